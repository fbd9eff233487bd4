"""The viewer as a notebook widget. Its script is built from python/widget/."""

import base64
import html
import json
import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import anywidget
import traitlets
from IPython.display import display

from . import _data, _job, _results, _session, _settings
from ._data import Data
from ._results import Result
from ._session import HEIGHT, Session
from ._settings import State, Ui, View, World

#: The parts of the state that are traits of their own, besides the view.
_TRAIT_PARTS = ("selection", "camera", "style")


def show(
    data: Data,
    *more: Data,
    view: View | None = None,
    height: int = HEIGHT,
    ui: Ui = "minimal",
    portable: bool = True,
    world: World | None = None,
    **settings: Any,
) -> "Viewer":
    """An interactive picture of some data, or of a result, for a notebook.

    Args:
        data: An input or result of `embed` or `manifold`, traceroutes, a time series, or a saved session.
        view: By default, the one that suits the data.
        height: In CSS pixels.
        ui: `full` adds the app's side panel, and `none` shows only the picture.
        portable: Saves a whole viewer with the output, so that it works without Python. Otherwise only a
            picture is saved, which is a few megabytes smaller.
        world: How a manifold over the globe is shown. By default it is a flat map in Equal Earth.
        settings: Whatever `Viewer.update` takes.
    """
    if world is not None:
        settings["world"] = world
    return Viewer(_opened([data, *more], view, settings), height, ui, portable)


def _opened(data: list[Data], view: View | None, settings: Mapping[str, Any]) -> Session:
    if len(data) == 1 and isinstance(data[0], Result):
        session = data[0]._session
    else:
        session = _session.of(_data.loaded(data, is_series=view == "stream"))
    return _changed(session, {**settings, "view": view} if view else settings).solved()


def _changed(session: Session, given: Mapping[str, Any]) -> Session:
    state = _settings.completed(session.state)
    if given.get("view", state["view"]) != state["view"]:
        # The camera and the extent do not carry over to another space.
        state = _settings.changed(state, {"camera": None, "extent": None})
    if "selection" in given:
        given = {**given, "selection": session.nodes.ids_of(given["selection"])}
    after = _settings.changed(state, given)
    if after["style"]["world"] != state["style"]["world"] and "camera" not in given:
        after["camera"] = None
    return _at(session, after)


def _at(session: Session, state: State) -> Session:
    """The session in another state. It keeps its result if that state would give the same one."""

    def task(whole: State) -> object:
        diagrams = [whole[part] for part in ("events", "stream", "anchored")]
        routes = whole["routes"] | {"open": None, "time": None}
        return whole["view"], whole["embedding"], whole["manifold"] | {"snapshot": 0}, routes, diagrams

    is_same = task(_settings.completed(session.state)) == task(state)
    return replace(session, state=state, result=session.result if is_same else None)


def _traits_of(session: Session) -> dict[str, Any]:
    settings = {part: value for part, value in session.state.items() if part != "data"}
    traits = {part: settings.pop(part) for part in ("view", *_TRAIT_PARTS)}
    selection = [*map(session.nodes.of_id, traits["selection"])]
    return traits | {"selection": selection, "_style": traits["style"], "settings": settings}


class Viewer(anywidget.AnyWidget):
    """The widget from `show`. Its traits follow the user's actions; assign to them, or `observe` them."""

    _esm = _job.static("widget.js")

    #: `None` chooses the view that suits the data.
    view = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    #: The selected nodes, as the objects that the data had.
    selection: "traitlets.List[Hashable]" = traitlets.List().tag(
        sync=True,
        to_json=lambda nodes, viewer: viewer._session.nodes.ids_of(nodes),
        from_json=lambda ids, viewer: [*map(viewer._session.nodes.of_id, ids)],
    )
    #: `centre`, `zoom`, `turn` and `tilt`; `None` fits the picture to the frame.
    camera: traitlets.Any = traitlets.Any().tag(sync=True)
    style: "traitlets.Dict[str, Any]" = traitlets.Dict()
    #: The other parts of the state, such as `embedding` and `manifold`.
    settings: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    height = traitlets.Int(HEIGHT, min=1).tag(sync=True)
    #: The message for the last change that the viewer refused. It is cleared by a change from Python.
    error = traitlets.Unicode(None, allow_none=True).tag(sync=True)
    #: `style`, as it is sent. Under that name, Jupyter's front end would take it for a child widget.
    _style: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    _page = traitlets.Unicode().tag(sync=True)
    _key = traitlets.Unicode().tag(sync=True)

    def __init__(self, session: Session, height: int, ui: Ui, portable: bool) -> None:
        self._session, self._ui, self._is_portable = session, ui, portable
        self._received = bytearray()
        self._drawn: tuple[Session, str | None, str] | None = None
        page = self._draw(session, height)[1]
        super().__init__(height=height, _page=page, _key=os.urandom(8).hex(), **_traits_of(session))
        self.on_msg(self._receive)

    def __setattr__(self, name: str, value: Any) -> None:
        """An assignment is an `update`: it is checked, and a dictionary need hold only what changes."""
        if name in ("view", *_TRAIT_PARTS, "settings") and self.comm is not None:
            self.update(**(value if name == "settings" else {name: value}))
        else:
            super().__setattr__(name, value)

    @property
    def result(self) -> Result:
        """The result for the current view and settings, computed here if the browser has not sent it."""
        session = self._session = self._present().solved()
        return _results.of(session.result or b"", session)

    def update(self, **settings: Any) -> None:
        """Changes several things at once. The rest stay as they are.

        A keyword is `view`, `selection` or `camera`; a setting of `embed` or `manifold`; or a field of the
        style, such as `node_color`. A diagram view's settings are one dictionary: `routes={"target": …}`.
        """
        self._adopt(_changed(self._present(), settings))

    def load(self, data: Data, *more: Data, view: View | None = None, **settings: Any) -> None:
        """Shows other data, with the arguments of `show`."""
        session = _opened([data, *more], view, settings)
        self._adopt(session, _page=self._draw(session, self.height)[1])

    def recenter(self, node: Hashable) -> None:
        """Flies to a node."""
        self.send({"recenter": self._session.nodes.ids_of([node])[0]})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes what is shown, as `.html`, `.json`, `.svg`, `.graphml` or, for a manifold, `.glb`."""
        self.result.save(path)

    @traitlets.observe("_style")
    def _follow_style(self, change: Mapping[str, Any]) -> None:
        self.set_trait("style", change["new"])

    def _present(self) -> Session:
        parts = {"view": self.view, "camera": self.camera, "style": self._style}
        selection = self._session.nodes.ids_of(self.selection)
        return _at(self._session, _settings.completed({**self.settings, **parts, "selection": selection}))

    def _adopt(self, session: Session, **more: str) -> None:
        self._session = session
        with self.hold_sync(), self.hold_trait_notifications():
            for name, value in (_traits_of(session) | more).items():
                self.set_trait(name, value)

    def _receive(self, _: object, content: Mapping[str, bool], buffers: Sequence[memoryview]) -> None:
        """Receives a result from the browser, which comes in chunks with the state that it belongs to."""
        if content["first"]:
            self._received.clear()
        self._received += buffers[0]
        if not content["last"]:
            return
        sent = json.loads(self._received)
        self._received.clear()
        session = _session.from_stored(sent)
        if session.files:
            # The user has dropped other files on the viewer.
            self._adopt(session, _page=self._draw(session.solved(), self.height)[1])
        else:
            self._session = replace(self._session, state=session.state, result=session.result)

    def _draw(self, session: Session, height: int) -> tuple[str | None, str]:
        """The static picture and the page."""
        if self._drawn is None or self._drawn[0] != session:
            still = session.still(height)
            self._drawn = session, still, session.page(self._ui, still)
        return self._drawn[1:]

    def _fallback(self) -> dict[str, str]:
        """What is saved with the notebook: a picture, which its script turns into a viewer if it may run."""
        still, page = self._draw(self.result._session, self.height)
        words = html.escape(f"Geodesica: {repr(self.result).strip('<>')}")
        inside = f"<p>{words}. It is too large for a static picture: trust the notebook or run this cell.</p>"
        if still:
            source = f"data:image/svg+xml;base64,{base64.b64encode(still.encode()).decode()}"
            inside = f'<img alt="{words}" src="{source}" style="max-width: 100%; max-height: 100%">'
        tag = f'<div class="geodesica-standby geodesica-{self._key}" style="height: {self.height}px"'
        text = f"{tag}>{inside}</div>"
        if self._is_portable:
            script = _job.static("widget.js")
            text = (
                f'{tag} data-page="{html.escape(page)}">{inside}</div><script type="module">{script}</script>'
            )
        return {"text/html": text} | ({"image/svg+xml": still} if still else {})

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        return data | self._fallback(), metadata

    def _ipython_display_(self) -> None:
        """Displays two outputs: the widget, and a fallback that the widget hides.

        In a single output, a notebook would always prefer the widget. Without its kernel it would then show
        an error, and when exported it would show nothing until scripts had loaded from other sites.
        """
        data, metadata = super()._repr_mimebundle_() or ({}, {})
        for bundle in (data | {"text/plain": repr(self)}, self._fallback()):
            display(bundle, metadata=metadata, raw=True)  # type: ignore[no-untyped-call]

    def __repr__(self) -> str:
        return f"<geodesica.Viewer of {', '.join(file.name for file in self._session.files)[:200]}>"
