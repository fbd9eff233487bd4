"""`launch.py REPORT COMMAND...` runs a command, and writes its CPU seconds and peak bytes to a file.

A process inherits its parent's peak memory. Starting the command from this small parent keeps the benchmark's
own memory out of the measurement, apart from a floor of about 10 MB.
"""

import os
import sys

if __name__ == "__main__":
    report, *command = sys.argv[1:]
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    os.write(os.open(report, os.O_WRONLY), f"{usage.ru_utime + usage.ru_stime} {peak_bytes}".encode())
    sys.exit(os.waitstatus_to_exitcode(status))
