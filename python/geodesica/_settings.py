"""Converts keyword arguments to parts of the state. The core validates them and supplies the defaults."""

import difflib
import json
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from . import _core, _job
from ._core import InputError

State: TypeAlias = dict[str, Any]
Geometry: TypeAlias = Literal["auto", "euclidean", "hyperbolic", "spherical", "toroidal"]
View: TypeAlias = Geometry | Literal["manifold", "anchored", "routes", "events", "stream"]
Weights: TypeAlias = Literal["ignore", "length", "strength"]
World: TypeAlias = Literal["equal-earth", "globe"]
Ui: TypeAlias = Literal["full", "minimal", "none"]
Method: TypeAlias = Literal[
    "sgd", "sparse", "smacof", "classical", "landmark", "big-bang", "lgs", "tangent", "projection"
]

#: Arguments that are named as the command's flags are, and their fields in the state.
_FIELDS = {"threshold": "threshold_ms", "speed": "speed_km_per_s"}
#: The parts of the state whose fields may be given as keywords. If two share a name, the first wins.
_KEYWORD_PARTS = ("embedding", "manifold", "style")


class EmbeddingSettings(TypedDict, total=False):
    """A setting that is `None` is chosen from the data."""

    method: Method | None
    dimensions: int
    weights: Weights | None
    #: Ends by minimising distortion, at some cost in stress.
    polish: bool
    #: The graph's diameter in units of the hyperbolic plane or the sphere.
    extent: float | None
    seed: int
    #: For `smacof`, `landmark` and `lgs`: whether a pair's error counts equally, or by 1/d².
    weighting: Literal["equal", "relative"] | None
    #: For `landmark`.
    landmarks: int | None
    landmark_choice: Literal["random", "max-min"]
    #: For `lgs`: k, the number of other nodes to which each node preserves its distance.
    neighbours: int
    #: For `projection`: the fraction of the disk or the sphere that the drawing covers.
    coverage: float | None
    #: For `big-bang`.
    friction: float
    phases: int
    warm_start: bool
    moment: float | None


class SurfaceSettings(TypedDict, total=False):
    """A setting that is `None` is chosen from the data."""

    #: Places nearer than this are merged; 0 merges none.
    cluster_km: float | None
    #: Vertices along a side of the mesh.
    grid: int
    #: The regularisation weight λ. The latency fit chooses it by cross-validation.
    smoothness: float | None
    fit: Literal["curvature", "latency"]
    access_delays: bool
    base: Literal["map", "globe"] | None
    #: The reference speed in km/s. The default for RTTs is that of light in fibre.
    speed: float | None
    #: Leaves out triangle inequality violations: the pairs that are faster via a relay.
    without_violations: bool
    #: Places, by id or label, that are never dropped as mislocated. The other end of an impossible RTT is.
    keep: str | int | Iterable[str | int]


class ManifoldSettings(SurfaceSettings, total=False):
    #: Two places are joined when their RTT exceeds that of light in fibre by at most this many ms.
    threshold: float | None


def completed(state: Mapping[str, Any]) -> State:
    """Validates part of a state, and fills in the rest with defaults."""
    whole: State = json.loads(_core.complete_state(_job.to_json(state)))
    _refuse_unknown(state, whole)
    return whole


def of(part: str, given: Mapping[str, Any]) -> State:
    """One part of the state, from keywords."""
    return dict(changed(completed({}), given, parts=[part])[part])


def of_embedding(geometry: Geometry, given: Mapping[str, Any]) -> State:
    return of("embedding", given) | {"geometry": None if geometry == "auto" else geometry}


def changed(state: State, given: Mapping[str, Any], parts: Iterable[str] = _KEYWORD_PARTS) -> State:
    """A state with some fields replaced. By default, a keyword may also name a whole part."""
    part_of = {field: part for part in reversed([*parts]) for field in state[part] if field != "geometry"}
    wholes = [part for part in state if part != "data"] if parts is _KEYWORD_PARTS else []
    for name, value in given.items():
        field = _FIELDS.get(name, name)
        if field in part_of:
            change = {part_of[field]: {field: _ids(value) if field == "keep" else value}}
        elif name in wholes:
            change = {name: value}
        else:
            raise TypeError(_unknown(name, [*_FIELDS, *part_of, *wholes]))
        try:
            state = completed(_merged(state, change))
        except InputError as error:
            raise InputError(f"{name}={value!r}: {error}") from None
    return state


def _ids(places: object) -> list[str]:
    """One place or several, as the core names them: a table's numeric ids are text there."""
    if isinstance(places, Iterable) and not isinstance(places, str):
        return [str(place) for place in places]
    return [] if places is None else [str(places)]


def _merged(old: object, new: Any) -> Any:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{name: _merged(old.get(name), value) for name, value in new.items()}}
    return new


def _refuse_unknown(given: object, known: object) -> None:
    """Raises on unknown fields. The core ignores them, so that it can open the states of later releases."""
    if isinstance(given, Mapping) and isinstance(known, Mapping):
        for name, value in given.items():
            if name not in known:
                raise InputError(_unknown(str(name), known))
            _refuse_unknown(value, known[name])
    elif isinstance(given, list | tuple) and isinstance(known, list):
        for item, known_item in zip(given, known, strict=False):
            _refuse_unknown(item, known_item)


def _unknown(name: str, known: Iterable[str]) -> str:
    near = difflib.get_close_matches(name, [*known], n=1)
    return f"there is no setting {name!r}" + (f"; did you mean {near[0]!r}?" if near else "")
