"""Stress layout, against s_gd2

Our time is the whole command: reading, distances, search, layout, scoring and writing. The peer's is its
layout call, on edges that are already in memory. Stress is computed here for both, from the coordinates.
"""

import json
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import s_gd2
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path

from benches.harness import (
    Call,
    Row,
    at_least,
    at_most,
    call,
    command,
    geodesica,
    head_to_head,
    shared,
    skipped,
)

Points = NDArray[np.float64]

FULL = ["dwt_1005.txt", "1138_bus.dot", "sierpinski3d.txt", "us_powergrid.csv"]
SPARSE = ["as-22july06.gml", "btree15.txt"]
SMALL_WORLD = "as20000102.txt"
CURVED = ["hyperbolic", "spherical", "toroidal"]
PIVOTS = 200
# Above this many nodes, stress is measured from a sample of them, the same for every layout.
EXACT_NODES = 7000
SAMPLED_SOURCES = 600


@dataclass(frozen=True)
class Layout:
    """The JSON result of `embed`."""

    result: dict[str, Any]

    @property
    def points(self) -> Points:
        return np.array(self.result["coordinates"])

    @property
    def edges(self) -> NDArray[np.int32]:
        return np.array(self.result["edges"], dtype=np.int32)


def embed(path: Path, geometry: str, *options: str) -> Layout:
    usage = geodesica("embed", path, "--geometry", geometry, *options, repeats=1)
    return Layout(json.loads(usage.output))


def peer(edges: NDArray[np.int32], pivots: int | None = None) -> Callable[[], Call[Points]]:
    """A timed call of s_gd2's full layout, or of its sparse one if `pivots` is given."""
    ends = edges[:, 0].copy(), edges[:, 1].copy()
    if pivots:
        return call(lambda: s_gd2.layout_sparse(*ends, pivots, random_seed=1))
    return call(lambda: s_gd2.layout(*ends, random_seed=1))


def stresses(edges: NDArray[np.int32], *layouts: Points) -> list[float]:
    """The stress of Euclidean layouts of one connected graph, each at its own best scale."""
    count = len(layouts[0])
    graph = coo_array((np.ones(len(edges)), edges.T), shape=(count, count)).tocsr()
    sources = np.random.default_rng(0).permutation(count)[
        : count if count <= EXACT_NODES else SAMPLED_SOURCES
    ]
    sums = np.zeros((len(layouts), 2))
    for batch in np.array_split(sources, len(sources) // 50 + 1):
        hops = shortest_path(graph, directed=False, unweighted=True, indices=batch)
        hops[hops == 0] = np.inf
        for sum_, (x, y) in zip(sums, (points.T for points in layouts), strict=True):
            ratios = np.sqrt((x[batch, None] - x) ** 2 + (y[batch, None] - y) ** 2) / hops
            sum_ += ratios.sum(), (ratios**2).sum()
    return [float(1 - ratios**2 / (len(sources) * (count - 1) * squares)) for ratios, squares in sums]


def full_rows(path: Path) -> Iterator[Row]:
    # This untimed run reads the graph, so that the peer gets the same edges.
    layout = embed(path, "euclidean")
    name = f"{path.stem} ({len(layout.points):,} nodes)"
    commands = [command("embed", path, "--geometry", geometry) for geometry in ("euclidean", *CURVED)]
    theirs, [plane, *curved] = head_to_head(peer(layout.edges), *commands)
    our_stress, their_stress = stresses(layout.edges, layout.points, theirs.value)
    yield plane.row(f"{name}: plane", "s", theirs.seconds, at_least(8), speedup=True)
    yield Row(f"{name}: plane, stress", our_stress, "", their_stress, at_most(1.02))
    for geometry, usage in zip(CURVED, curved, strict=True):
        what = f"{name}: {geometry}, against the peer's plane"
        yield usage.row(what, "s", theirs.seconds, at_least(1), speedup=True)


def sparse_rows(path: Path) -> Iterator[Row]:
    layout = embed(path, "euclidean", "--method", "sparse")
    name = f"{path.stem} ({len(layout.points):,} nodes): sparse"
    ours = command("embed", path, "--geometry", "euclidean", "--method", "sparse")
    theirs, [usage] = head_to_head(peer(layout.edges, PIVOTS), ours)
    our_stress, their_stress = stresses(layout.edges, layout.points, theirs.value)
    yield usage.row(f"{name}, against {PIVOTS} pivots", "s", theirs.seconds, at_least(10), speedup=True)
    yield Row(f"{name}, stress", our_stress, "", their_stress, at_most(1))


def small_world_rows(path: Path) -> Iterator[Row]:
    sparse, full = (embed(path, "euclidean", "--method", method) for method in ("sparse", "sgd"))
    ours, theirs = stresses(full.edges, sparse.points, full.points)
    yield Row(f"{path.stem}: sparse, stress against our full SGD", ours, "", theirs, at_most(1.15))


def large_rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.txt"
        nx.write_edgelist(nx.barabasi_albert_graph(100_000, 2, seed=0), path, data=False)
        usage = geodesica("embed", path, repeats=1)
        yield usage.row("100,000 nodes (Barabási-Albert): auto")


def rows() -> Iterator[Row]:
    for names, rows_of in (FULL, full_rows), (SPARSE, sparse_rows), ([SMALL_WORLD], small_world_rows):
        for name in names:
            path = shared(f"data/graphs/{name}")
            yield from rows_of(path) if path else [skipped(name)]
    yield from large_rows()
