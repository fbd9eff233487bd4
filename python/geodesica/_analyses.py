"""The analyses. Each runs natively, without the GIL, and stops at Ctrl-C."""

import json
from typing import Any, Unpack

import numpy as np
import pandas as pd

from . import _data, _job, _results, _settings
from ._core import InputError
from ._data import Data, Nodes
from ._results import Embedding, Manifold, ManifoldSeries
from ._session import Session
from ._settings import EmbeddingSettings, Geometry, ManifoldSettings, Weights


def inspect(data: Data, *more: Data) -> dict[str, Any]:
    """What was understood of some data, as `geodesica inspect` says it: its `kind`, size and `warnings`."""
    return dict(_job.ask("inspect", _data.files_of([data, *more])))


def embed(
    data: Data,
    *more: Data,
    geometry: Geometry = "auto",
    start: Embedding | None = None,
    threads: int | None = None,
    **settings: Unpack[EmbeddingSettings],
) -> Embedding:
    """Lays a graph out in the Euclidean plane, the hyperbolic plane, the sphere or a torus.

    Args:
        data: A path, a NetworkX or igraph graph, a pandas frame or a NumPy matrix; or several.
        geometry: `auto` tries all four, and keeps the plane unless another is clearly better.
        start: An earlier Euclidean result, for `big-bang` to restart from or `projection` to project.
        threads: One per core by default. The thread count never changes a result.
    """
    chosen = _settings.of_embedding(geometry, settings)
    if start is not None:
        if chosen["method"] not in ("big-bang", "projection"):
            raise InputError('start needs method="big-bang" or "projection"')
        chosen["warm_start"] = True
    job = {"embed": {"settings": chosen, "start": start and start.to_dict()}}
    state = {"view": geometry, "embedding": chosen | {"geometry": None}}
    files = _data.loaded([data, *more])
    return Embedding(_job.run_and_warn(job, files, threads), Session(files, state, Nodes(files)))


def curvature(
    data: Data,
    *more: Data,
    idleness: float = 0,
    lin_lu_yau: bool = False,
    weights: Weights = "ignore",
    threads: int | None = None,
) -> pd.DataFrame:
    """The Ollivier-Ricci curvature of each edge, in the columns `source`, `target` and `curvature`.

    Args:
        data: As for `embed`. Directions, loops and repeated edges are ignored.
        idleness: The fraction of a node's mass that stays at the node, from 0 to 1.
        lin_lu_yau: Gives the limit of curvature / (1 − idleness) as the idleness goes to 1.
        weights: Whether edge weights are ignored, are lengths, or are strengths (length = 1 / weight).
    """
    if lin_lu_yau and idleness:
        raise InputError("give an idleness or lin_lu_yau, not both")
    files = _data.files_of([data, *more])
    job = {"curvature": {"idleness": None if lin_lu_yau else idleness, "weights": weights}}
    answer = json.loads(_job.run_and_warn(job, files, threads))
    nodes = _results.index([*map(Nodes(files).of_id, answer["nodes"])])
    ends, values = np.array(answer["ends"], dtype=int), np.array(answer["values"], dtype=float)
    return pd.DataFrame({"source": nodes[ends[::2]], "target": nodes[ends[1::2]], "curvature": values})


def manifold(
    data: Data, *more: Data, threads: int | None = None, **settings: Unpack[ManifoldSettings]
) -> Manifold | ManifoldSeries:
    """Fits a latency manifold to the round-trip times (RTTs) between places.

    Several snapshots give a `ManifoldSeries`.

    Args:
        data: Places and RTTs in any order, each a path or a frame; or a graph whose nodes have positions.
    """
    # Its picture has its own edges, and not the backbone's links.
    state = {"view": "manifold", "manifold": _settings.of("manifold", settings), "backbone": {"shown": False}}
    files = _data.loaded([data, *more])
    text = _job.run_and_warn({"manifold": state["manifold"]}, files, threads)
    result = _results.of(text, Session(files, state, Nodes(files)))
    assert isinstance(result, Manifold | ManifoldSeries)
    return result


def findings(data: Data, *more: Data) -> dict[str, pd.DataFrame]:
    """What stands out in round-trip times (RTTs), whether or not their places have positions.

    There is a table for each kind, worst first: `changes`, `violations` (all those above the margin),
    `violation_places`, `asymmetries`, `slow_pairs`, `fast_pairs`, `slow_places` and `fast_places`. With
    several snapshots, a first column counts them from 0.
    """
    files = _data.files_of([data, *more])
    snapshots, nodes = json.loads(_job.run_and_warn("findings", files)), Nodes(files)
    for found in snapshots:
        found |= _results.slow_pair_lists("violation", found["clear_violations"])

    def table(kind: str) -> pd.DataFrame:
        numbered = ((number, row) for number, found in enumerate(snapshots) for row in found[kind])
        rows = [{"snapshot": number} | row if len(snapshots) > 1 else row for number, row in numbered]
        columns = None if rows else _results.FINDING_COLUMNS.get(kind)
        return _results.with_nodes(pd.DataFrame(rows, columns=columns), nodes)

    return {kind: table(kind) for kind, rows in snapshots[0].items() if isinstance(rows, list)}
