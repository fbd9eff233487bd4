"""The `geodesica` command."""

import signal
import sys

from . import _core, _job


def main() -> None:
    # Python's own handler would defer Ctrl-C until the command has finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    pages = map(_job.static, ["viewer.html", "viewer.runner.html"])
    sys.exit(_core.command(["geodesica", *sys.argv[1:]], *pages))


if __name__ == "__main__":
    main()
