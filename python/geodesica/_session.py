"""A session: the data, state and result from which a picture or a page is made."""

import base64
import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from . import _core, _job
from ._core import InputError
from ._data import Nodes
from ._job import File
from ._settings import State, Ui

_WIDTH, HEIGHT = 900, 560
#: A larger static picture would slow its page too much to be useful as a fallback.
_MAX_STILL_BYTES = 3 << 20


@dataclass(frozen=True)
class Session:
    files: Sequence[File]
    #: The state or any part of it, without `data`.
    state: State
    nodes: Nodes
    #: The result as JSON, if it has been computed.
    result: bytes | None = None
    #: The paths that it was made from, which `save` does not overwrite. They outlast `files`.
    inputs: frozenset[Path] = field(default=frozenset(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "inputs", self.inputs | _job.origins(self.files))

    @classmethod
    def without_data(cls, files: Sequence[File]) -> Self:
        """A session for a result that was made from some files, and that stands by itself."""
        return cls([], {}, Nodes(files), inputs=_job.origins(files))

    def solved(self) -> Self:
        if self.result is not None:
            return self
        return replace(self, result=_job.run_and_warn({"solve": self.state}, self.files))

    def export(self, output: str, height: int = HEIGHT) -> bytes:
        return self._run("export", output=output, viewport=[_WIDTH, height])

    def still(self, height: int = HEIGHT) -> str | None:
        """The static SVG that is shown where scripts cannot run, or `None` if it is too large."""
        svg = self.export("svg", height)
        return svg.decode() if len(svg) <= _MAX_STILL_BYTES else None

    def page(self, ui: Ui, still: str | None) -> str:
        return self._run("page", ui=ui, still=still, template=_job.static("viewer.html")).decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        path = Path(path).expanduser()
        _job.check_output(path, self.inputs)
        match path.suffix.lower():
            case ".html":
                content = self.page("full", self.still()).encode()
            case ".json":
                content = self.solved().result or b""
            case ".svg" | ".glb" | ".graphml" as ending:
                content = self.export(ending[1:])
            case _:
                raise InputError(f"{path}: the name must end in .html, .json, .svg, .glb or .graphml")
        _job.write(path, content)

    def _run(self, job: str, **settings: object) -> bytes:
        result = self.result and self.result.decode()
        return _job.run({job: {"state": self.state, "result": result, **settings}}, self.files)[0]


def of(files: Sequence[File]) -> Session:
    """A session of the data with default settings or, for a session file, the session that it holds."""
    content = files[0].read()
    if len(files) > 1 or not re.search(rb'"format"\s*:\s*"geodesica/session"', content[:200]):
        return Session(files, {}, Nodes(files))
    try:
        stored = json.loads(content)
        if stored["version"] == 1:
            return replace(from_stored(stored), inputs=_job.origins(files))
        cause = f"this release cannot open version {stored['version']} of a session"
    except (ValueError, KeyError, TypeError) as error:
        cause = f"this session is damaged: {error}"
    raise InputError(f"{files[0].name}: {cause}")


def from_stored(stored: Mapping[str, Any]) -> Session:
    """A session from the `state` and `result` that the viewer writes."""
    state = json.loads(_core.complete_state(json.dumps(stored["state"])))
    if "backbone" not in stored["state"]:
        # The first release stored it, and so it keeps the defaults that the manifold had then.
        state["manifold"]["first_defaults"] = True
        state["backbone"]["shown"] = False
        state["style"] |= {"true_scale": True, "world": "globe", "thinned": False}
    data = state.pop("data")
    reading = stored["state"].get("data", {}).get("reading", {})
    set_options = {name: reading.get(name, True) for name in ("rows_order_nodes", "skips_gazetteer")}
    set_options["places"] = data["reading"]["places"]
    files = [
        File(
            file["name"],
            base64.b64decode(file["content"]) if file["base64"] else file["content"].encode(),
            data["reading"]["tables"].get(file["name"], {}),
            set_options=set_options,
        )
        for file in data["files"]
    ]
    return Session(files, state, Nodes([]), _job.line(stored["result"]) if stored.get("result") else None)
