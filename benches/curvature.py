"""Ollivier-Ricci curvature, against GraphRicciCurvature's exact method.

Our time is the whole command, with reading and writing. The peer's is its computation alone.
"""

from __future__ import annotations

import csv
import io
import multiprocessing
import os
import random
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import networkx as nx

from benches.harness import Call, Row, at_least, at_most, command, geodesica, head_to_head

Curvatures = dict[tuple[int, int], float]


def write_graph(graph: nx.Graph[int], folder: str, idleness: float) -> list[object]:
    """Writes the graph into a folder, and returns the arguments that compute its curvature."""
    path = Path(folder) / "edges.txt"
    nx.write_weighted_edgelist(graph, path)
    weights = "length" if nx.is_weighted(graph) else "ignore"
    return ["curvature", path, "--idleness", idleness, "--weights", weights]


def peer(graph: nx.Graph[int], idleness: float) -> Call[Curvatures]:
    """The peer's curvatures. Its CPU time includes that of the worker process that it forks."""
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    # Base 1 spreads the mass evenly, and no neighbour is left out.
    solver = OllivierRicci(graph, alpha=idleness, method="OTD", base=1, nbr_topk=len(graph), proc=1)
    start = sum(os.times()[:4])
    curvatures = solver.compute_ricci_curvature_edges()
    return Call(sum(os.times()[:4]) - start, curvatures)


def peer_in_new_process(graph: nx.Graph[int], idleness: float) -> Call[Curvatures]:
    """The peer keeps its graph and its caches in globals, so each run needs a new process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(peer, graph, idleness).result()


def compare(name: str, graph: nx.Graph[int], idleness: float, speedup: float | None) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        ours = command(*write_graph(graph, folder, idleness))
        theirs, [usage] = head_to_head(partial(peer_in_new_process, graph, idleness), ours)
    _, *table = csv.reader(io.StringIO(usage.output))
    found = {frozenset((int(source), int(target))): float(value) for source, target, value in table}
    error = max(abs(found[frozenset(edge)] - value) for edge, value in theirs.value.items())
    what = f"{name}, {graph.number_of_edges():,} edges, idleness {idleness}"
    yield usage.row(what, "s", theirs.seconds, at_least(speedup) if speedup else None, speedup=True)
    yield Row("… largest difference", error, target=at_most(1e-9))


def with_hubs(nodes: int, hubs: int, hub_degree: int) -> nx.Graph[int]:
    """A scale-free graph whose first nodes are linked to one another and to many more."""
    graph: nx.Graph[int] = nx.barabasi_albert_graph(nodes, 3, seed=5)
    draw = random.Random(5)
    for hub in range(hubs):
        graph.add_edges_from(
            (hub, other) for other in [*range(hub), *draw.sample(range(hubs, nodes), hub_degree)]
        )
    return graph


def rows() -> Iterator[Row]:
    yield from compare("Barabási-Albert, 2,000 nodes", nx.barabasi_albert_graph(2000, 5, seed=1), 0, 25)
    yield from compare("Barabási-Albert, 2,000 nodes", nx.barabasi_albert_graph(2000, 10, seed=2), 0.5, 25)
    yield from compare("Holme-Kim, 5,000 nodes", nx.powerlaw_cluster_graph(5000, 3, 0.5, seed=3), 0.5, 25)

    weighted: nx.Graph[int] = nx.barabasi_albert_graph(2000, 5, seed=4)
    draw = random.Random(4)
    nx.set_edge_attributes(weighted, {edge: draw.uniform(0.1, 1) for edge in weighted.edges}, "weight")
    yield from compare("Barabási-Albert with random lengths", weighted, 0.5, None)

    hubs = with_hubs(nodes=20_000, hubs=4, hub_degree=5000)
    with tempfile.TemporaryDirectory() as folder:
        usage = geodesica(*write_graph(hubs, folder, 0), repeats=2)
    yield usage.row(f"Four hubs of degree over 5,000, {hubs.number_of_edges():,} edges")
