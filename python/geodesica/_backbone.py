"""The backbone: the few links that explain some delays, and what losing them would do."""

import json
from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

import pandas as pd

from . import _data, _job, _settings
from ._core import InputError
from ._data import Data, Nodes
from ._results import LayerResult
from ._session import Session

#: Two places, or one text with a comma between them.
Cut: TypeAlias = tuple[Hashable, Hashable] | str


class Backbone(LayerResult):
    """The links whose shortest paths explain some delays. Unless the data is a graph, they are inferred."""

    @property
    def inferred(self) -> bool:
        """False if the links are a graph's own edges."""
        return bool(self._raw["inferred"])

    @property
    def links(self) -> pd.DataFrame:
        """The links with their delays and loads, the most harmful to lose first."""
        numbers = ["rtt_ms", "load", "load_after", "curvature", "mean_added_ms", "measured_ms"]
        return self._table(self._raw["links"], ["source", "target"], numbers)

    @property
    def affected(self) -> pd.DataFrame:
        """The pairs that the outage slows, the worst first. `after_ms` is NaN where no route is left."""
        return self._table(self._raw.get("affected", []), ["source", "target"], ["before_ms", "after_ms"])

    @property
    def cut_off(self) -> list[Hashable]:
        """The places that the outage parts from the rest."""
        return self._nodes(self._raw["cut_off"])

    @property
    def pairs(self) -> pd.DataFrame:
        """The measured pairs, each with the delay of its route."""
        return self._table(self._raw["pairs"], ["source", "target"], ["rtt_ms", "route_ms"])

    @property
    def fit(self) -> dict[str, Any]:
        """`median_error`: that of the routes' delays, relative to the measured ones."""
        return dict(self._raw["fit"])

    def __repr__(self) -> str:
        places, links = len(self._raw["places"]), len(self._raw["links"])
        outage = f", {len(self._raw['affected'])} pairs affected" if "affected" in self._raw else ""
        return f"<Backbone: {places} places, {links} {'inferred ' if self.inferred else ''}links{outage}>"


def backbone(
    data: Data,
    *more: Data,
    cluster_km: float | None = None,
    cut: Cut | Iterable[Cut] = (),
    without: Hashable | Iterable[Hashable] = (),
    snapshot: int | None = None,
    speed: float | None = None,
    keep: str | int | Iterable[str | int] = (),
    threads: int | None = None,
) -> Backbone:
    """Infers the few links whose shortest paths explain the round-trip times (RTTs) between places.

    A place is named by its id, its label, a name in the gazetteer, or `"LAT,LON"`.

    Args:
        data: As for `manifold`. A graph's links are its own edges.
        cluster_km: Places nearer than this are merged; 0 merges none. By default, each city's are.
        cut: A link to cut, as `(a, b)` or `"a,b"`; or a list of them.
        without: A place to take out, or a list of them.
        snapshot: Which of several to use, counted from 0. By default, each pair's median RTT.
        speed: As for `manifold`.
        keep: As for `manifold`.
    """
    given = {"cluster_km": cluster_km, "speed": speed, "keep": keep, "snapshot": snapshot or 0}
    settings, files = _settings.of("manifold", given), _data.loaded([data, *more])
    nodes = Nodes(files)
    places = without if isinstance(without, Iterable) and not isinstance(without, str) else [without]
    request = {
        "settings": settings,
        "snapshot": snapshot,
        "cut": _cuts(cut, nodes),
        "without": nodes.ids_of(place for place in places if place is not None),
    }
    text = _job.run_and_warn({"backbone": request}, files, threads)
    found = json.loads(text)
    layer = {"shown": True, "cut": found["cut"], "without": found["without"]}
    return Backbone(
        text, Session(files, {"view": "manifold", "manifold": settings, "backbone": layer}, nodes)
    )


def _cuts(given: Any, nodes: Nodes) -> list[str | list[str]]:
    """Each cut as a text that the core splits, or as two names."""
    cuts = [] if given is None else [given] if isinstance(given, str) else [*given]

    def is_place(item: object) -> bool:
        # In a list, a text with a comma is a cut of its own.
        if isinstance(item, str):
            return isinstance(given, tuple) or "," not in item
        return not isinstance(item, Iterable)

    if len(cuts) == 2 and all(map(is_place, cuts)):
        cuts = [cuts]
    for cut in cuts:
        if not isinstance(cut, str) and not (hasattr(cut, "__len__") and len(cut) == 2):
            raise InputError(f"a cut is two places, not {cut!r}")
    return [cut if isinstance(cut, str) else nodes.ids_of(cut) for cut in cuts]
