"""Multidimensional scaling, against scikit-learn

Our time is the whole command: reading, distances, layout, scoring and writing. The peer's is its `smacof`
call, from one random start and with its default tolerance, on a distance matrix that is already in memory.
Both minimise the same stress: the sum of squared errors over the sum of squared distances. It is computed
here for both, from the coordinates.
"""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform
from sklearn.manifold import smacof

from benches.harness import Row, at_least, at_most, call, command, geodesica, head_to_head, shared, skipped

CASES = [
    ("connected_watts_300.txt", 2),
    ("dwt_1005.txt", 2),
    ("price_1000.txt", 2),
    ("1138_bus.dot", 10),
    ("price_1000.txt", 100),
]
LARGE = "as-22july06.gml"


def stress(points: NDArray[np.float64], hops: NDArray[np.float64]) -> float:
    targets = squareform(hops)
    return float(((pdist(points) - targets) ** 2).sum() / (targets**2).sum())


def smacof_rows(path: Path, dimensions: int) -> Iterator[Row]:
    ours = command("embed", path, "--method", "smacof", "--dimensions", dimensions)
    # This untimed run reads the graph, so that the peer gets the same distances.
    result = json.loads(ours().output)
    points, edges = np.array(result["coordinates"]), np.array(result["edges"])
    graph = coo_array((np.ones(len(edges)), edges.T), shape=(len(points), len(points))).tocsr()
    hops = shortest_path(graph, directed=False, unweighted=True)
    peer = call(lambda: smacof(hops, n_components=dimensions, n_init=1, random_state=0)[0])
    theirs, [usage] = head_to_head(peer, ours)
    name = f"{path.stem}, SMACOF in {dimensions} dimensions"
    yield usage.row(name, "s", theirs.seconds, at_least(3), speedup=True)
    yield Row(f"{name}, stress", stress(points, hops), "", stress(theirs.value, hops), at_most(1.002))


def landmark_rows(path: Path) -> Iterator[Row]:
    usage = geodesica("embed", path, "--method", "landmark", "--dimensions", 100, repeats=1)
    name = f"{path.stem}, landmark MDS in 100 dimensions"
    yield usage.row(name)
    yield Row(f"{name}, peak memory", usage.peak_mb, "MB", target=at_most(500))
    yield Row(f"{name}, distortion", json.loads(usage.output)["quality"]["distortion"])


def rows() -> Iterator[Row]:
    graphs = shared("data/graphs")
    if graphs is None:
        yield skipped("SMACOF and landmark MDS")
        return
    for name, dimensions in CASES:
        yield from smacof_rows(graphs / name, dimensions)
    yield from landmark_rows(graphs / LARGE)
