"""The core's results, as arrays and frames."""

import json
import os
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, overload

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _job
from ._core import InputError
from ._data import Nodes
from ._job import File
from ._session import Session

_AXES = {
    "euclidean": ["x", "y", "z"],
    "hyperbolic": ["radius", "angle"],
    "spherical": ["x", "y", "z"],
    "toroidal": ["u", "v"],
}

#: The columns that a table of findings has even when nothing is above the margin.
FINDING_COLUMNS = {
    "detours": ["source", "target", "rtt_ms", "residual_ms", "ratio", "at_fault"],
    "violations": ["source", "target", "rtt_ms", "relay", "relayed_ms", "ratio", "at_fault"],
}


class Result:
    """The base class of all results. Two results are equal when all their values are."""

    def __init__(self, text: bytes, session: Session) -> None:
        self._json = text
        # Without its data, a result is opened as a file of its own.
        alone = replace(session, files=[File("result.json", text)], state={})
        self._session = replace(session if session.files else alone, result=text)

    def to_dict(self) -> dict[str, Any]:
        """The whole result, as in the command's JSON. Ids are strings."""
        return dict(json.loads(self._json))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the result as `.html`, `.json`, `.svg`, `.graphml` or, for a manifold, `.glb`."""
        self._session.save(path)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and (self._json == other._json or self._raw == other._raw)

    @cached_property
    def _raw(self) -> dict[str, Any]:
        return self.to_dict()

    def _nodes(self, ids: Iterable[str]) -> list[Hashable]:
        return [*map(self._session.nodes.of_id, ids)]


class Embedding(Result):
    """A point for each node, such that graph distance ≈ `scale` × distance in the space."""

    @property
    def geometry(self) -> str:
        return str(self._raw["geometry"])

    @property
    def method(self) -> str:
        return str(self._raw["method"])

    @property
    def nodes(self) -> list[Hashable]:
        return self._nodes(self._raw["nodes"])

    @property
    def coordinates(self) -> npt.NDArray[np.float64]:
        """A row for each node: Cartesian, radius and angle, a unit vector, or fractions of `periods`."""
        return np.array(self._raw["coordinates"], dtype=float)

    @property
    def scale(self) -> float:
        return float(self._raw["scale"])

    @property
    def periods(self) -> npt.NDArray[np.float64] | None:
        """The two vectors by which a torus repeats, as rows."""
        return np.array(self._raw["periods"], dtype=float) if "periods" in self._raw else None

    @property
    def quality(self) -> dict[str, Any]:
        """`stress` and `distortion`, and whatever else the method measures."""
        return dict(self._raw["quality"] | self._raw.get("measures", {}))

    @property
    def candidates(self) -> pd.DataFrame:
        """The quality in each geometry that was tried."""
        tried = self._raw.get("candidates", [self._raw])
        names = pd.Index([one["geometry"] for one in tried], name="geometry")
        return pd.DataFrame([one["quality"] for one in tried], index=names)

    def to_frame(self) -> pd.DataFrame:
        """The coordinates, indexed by node."""
        points, axes = self.coordinates, _AXES[self.geometry]
        width = points.shape[1]
        columns = axes[:width] if width <= len(axes) else [f"x{axis + 1}" for axis in range(width)]
        return pd.DataFrame(points, index=index(self.nodes, "id"), columns=columns)

    def __repr__(self) -> str:
        size, stress = len(self._raw["nodes"]), self.quality["stress"]
        return f"<Embedding: {size} nodes, {self.geometry}, stress {stress:.4g}>"


class MappedResult(Result):
    """A result about clusters of places."""

    @property
    def places(self) -> pd.DataFrame:
        """A row for each cluster of places, indexed by the id of its representative."""
        frame = self._table(self._raw["places"], ["id", "label"], ["latitude", "longitude", "x", "y"])
        frame["name"] = [place.get("name", place["label"]) for place in self._raw["places"]]
        frame["members"] = frame["members"].map(self._nodes)
        return frame.set_index("id")

    @property
    def dropped(self) -> pd.DataFrame:
        """The dropped places, each with its reason."""
        return self._table(self._raw["dropped"], ["id", "label", "reason"], []).set_index("id")

    @property
    def settings(self) -> dict[str, Any]:
        """The settings that were used, including those chosen from the data."""
        return dict(self._raw["settings"])

    def _table(self, rows: list[Any], texts: list[str], numbers: list[str]) -> pd.DataFrame:
        """A frame that has the given columns even when it has no rows."""
        frame = pd.DataFrame(rows)
        frame = frame.reindex(columns=[*dict.fromkeys([*texts, *numbers, *frame.columns])])
        return with_nodes(frame, self._session.nodes).astype(dict.fromkeys(numbers, float))


class LayerResult(MappedResult):
    """A result that is drawn as a layer over a manifold."""

    def __init__(self, text: bytes, session: Session) -> None:
        super().__init__(text, session)
        # Its picture lies on a manifold, which is computed only when a picture is asked for.
        self._session = replace(session, result=None)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the result as `.json`, or draws it over the manifold as `.html`, `.svg` or `.glb`."""
        is_json = Path(path).suffix.lower() == ".json"
        (replace(self._session, result=self._json) if is_json else self._session).save(path)


class Manifold(MappedResult):
    """A surface whose curvature follows a network's, with the RTTs that its geodesics predict."""

    @property
    def edges(self) -> pd.DataFrame:
        """The edges of the thresholded graph, with their RTT, residual and Ollivier-Ricci curvature."""
        return self._table(self._raw["edges"], ["source", "target"], ["rtt_ms", "residual_ms", "curvature"])

    @property
    def pairs(self) -> pd.DataFrame:
        """Every pair of places, measured or not."""
        numbers = ["rtt_ms", "great_circle_km", "geodesic", "predicted_ms"]
        return self._table(self._raw["pairs"], ["source", "target"], numbers)

    @property
    def findings(self) -> dict[str, pd.DataFrame]:
        """A table for each kind, worst first: `bridges`, `detours`, `violations`, `mislocated` and more.

        The detours and the violations are all those above the margin. `detour_places` and `violation_places`
        have the places at fault.
        """
        if "findings" not in self._raw:
            # An early result has none.
            return {}
        lists = {name: rows for name, rows in self._raw["findings"].items() if isinstance(rows, list)}
        detours, violations = self._slow_pairs
        lists |= slow_pair_lists("detour", detours) | slow_pair_lists("violation", violations)
        return {name: self._table(rows, FINDING_COLUMNS.get(name, []), []) for name, rows in lists.items()}

    @cached_property
    def _slow_pairs(self) -> list[dict[str, Any]]:
        listed = self._raw["findings"]
        # These have no margin, so they are empty only if nothing is slow, or the result had no findings.
        if not listed["detours"] and not listed["violations"]:
            return [{"by_ms": [], "places": []}] * 2
        return list(_job.ask({"slow-pairs": self._raw}, []))

    @property
    def heights(self) -> npt.NDArray[np.float64]:
        """The optimised heights. On a map, `[i, j]` is `i` steps east and `j` north; a globe has a list."""
        mesh = self._raw["mesh"]
        heights = np.array(mesh["heights"], dtype=float)
        return heights if mesh.get("vertices") else heights.reshape(mesh["grid"], -1)

    @property
    def fit(self) -> dict[str, Any]:
        """`great_circle_r2` and `geodesic_r2`, with the regression lines and the `held_out` scores."""
        return dict(self._raw["fit"])

    @property
    def loss(self) -> dict[str, float]:
        return dict(self._raw["loss"])

    def _summary_row(self) -> dict[str, Any]:
        """This manifold's row in a summary table."""
        counts = {name: len(self._raw[name]) for name in ("places", "edges")}
        return counts | {name: self.fit[name] for name in ("great_circle_r2", "geodesic_r2")}

    def __repr__(self) -> str:
        places, edges, _, r2 = self._summary_row().values()
        return f"<Manifold: {places} places, {edges} edges{'' if r2 is None else f', r² {r2:.3f}'}>"


class ManifoldSeries(Result, Sequence[Manifold]):
    """A manifold for each snapshot, over one mesh."""

    def summary(self) -> pd.DataFrame:
        """A row for each snapshot, with its time, its size and the r² of each predictor."""
        frames = pd.DataFrame(self._raw["frames"], columns=["name", "time"]).rename(
            columns={"name": "snapshot"}
        )
        frames["time"] = pd.to_datetime(frames["time"], unit="s", utc=True)
        return frames.join(pd.DataFrame([manifold._summary_row() for manifold in self]))

    def __len__(self) -> int:
        return len(self._raw["frames"])

    @overload
    def __getitem__(self, at: int) -> Manifold: ...
    @overload
    def __getitem__(self, at: slice) -> list[Manifold]: ...
    def __getitem__(self, at: int | slice) -> Manifold | list[Manifold]:
        if isinstance(at, slice):
            return [self[one] for one in range(len(self))[at]]
        return Manifold(_job.line(self._raw["frames"][at]["manifold"]), replace(self._session, files=[]))

    def __repr__(self) -> str:
        return f"<ManifoldSeries: {len(self)} snapshots>"


def slow_pair_lists(kind: str, found: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    """The rows of the core's detours or violations, and those of their places at fault, by their tables."""

    def row(pair: dict[str, Any]) -> dict[str, Any]:
        own = dict(pair)
        reference = own.pop("reference_ms")
        if kind == "detour":
            del own["relay"]
            own["residual_ms"] = own["rtt_ms"] - reference
        else:
            own["relayed_ms"] = reference
        return dict.fromkeys(FINDING_COLUMNS[f"{kind}s"]) | own

    return {f"{kind}s": [*map(row, found["by_ms"])], f"{kind}_places": found["places"]}


def index(nodes: list[Hashable], name: str | None = None) -> "pd.Index[Any]":
    """An index of nodes, in which tuples stay tuples and do not become a `MultiIndex`."""
    return pd.Index(nodes, name=name, tupleize_cols=False)


def with_nodes(frame: pd.DataFrame, nodes: Nodes) -> pd.DataFrame:
    """A frame with the user's own objects in its columns of ids."""
    for column in {"id", "source", "target", "relay"}.intersection(frame.columns):
        frame[column] = index([*map(nodes.of_id, frame[column])])
    if "at_fault" in frame:
        at_fault = [None if pd.isna(one) else nodes.of_id(one) for one in frame["at_fault"]]
        frame["at_fault"] = pd.Series(at_fault, index=frame.index, dtype=object)
    return frame


class Diagram(Result):
    """The result of a diagram view: routes, events, a streamgraph or an anchored layout. See `to_dict`."""

    def __repr__(self) -> str:
        return f"<Diagram: {self.to_dict()['format'].removeprefix('geodesica/')}>"


def of(text: bytes, session: Session) -> Result:
    """Wraps the JSON of a result in the class for its format."""
    kinds: dict[bytes, type[Result]] = {
        b"embedding": Embedding,
        b"manifold": Manifold,
        b"manifold-series": ManifoldSeries,
        **dict.fromkeys([b"routes", b"events", b"stream", b"anchored"], Diagram),
    }
    named = re.search(rb'"format":\s*"geodesica/([^"]*)"', text)
    if not named or named[1] not in kinds:
        raise InputError("this is not the result of any view")
    return kinds[named[1]](text, session)
