"""The applications of an embedding, against their published results.

Table I is that of Zhang, Yang and Radicchi (2021). Its runs are long, so each runs once.
"""

import csv
import json
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benches.harness import Row, at_least, at_most, geodesica, shared, skipped

# Relative error, optimal dimension, success rate and arrival-time correlation.
PUBLISHED = {
    "euroroad.gml": (0.049, 3, 0.924, 0.967),
    "as20000102.txt": (0.042, 11, 0.903, 0.785),
    "p2p-Gnutella08.txt": (0.084, 14, 0.973, 0.985),
    "poisson": (0.102, 9, 1.0, 0.986),
    "tree": (0.015, 13, 0.913, 0.879),
}


def result(*arguments: object) -> Any:
    return json.loads(geodesica(*arguments, repeats=1).output)


def generated(folder: Path, model: str, nodes: int, seed: int = 0, ending: str = "csv") -> Path:
    path = folder / f"{model}.{ending}"
    geodesica("generate", model, "--nodes", nodes, "--seed", seed, "-o", path, repeats=1)
    return path


def table_row(name: str, path: Path) -> Iterator[Row]:
    error, dimension, success, correlation = PUBLISHED[name]
    usage = geodesica("navigate", path, "--dimensions", 100, repeats=1)
    ours = json.loads(usage.output)
    yield usage.row(f"{name}: navigate in 100 dimensions")
    yield Row(f"… relative error (published {error})", ours["relative_error"], target=at_most(error + 0.02))
    yield Row(f"… success rate (published {success})", ours["success_rate"], target=at_least(success - 0.1))
    yield Row("… arrival-time correlation", ours["arrival_time"]["correlation"], peer=correlation)
    yield Row("… optimal dimension", optimal_dimension(path), peer=dimension)


def optimal_dimension(path: Path) -> float:
    curve = geodesica("embed", path, "--method", "smacof", "--dimension-curve", repeats=1).output
    return float(next(csv.DictReader(curve.splitlines()))["optimal_dimension"])


def mean(results: list[Any], method: str, figure: str) -> float:
    return statistics.fmean(one[method][figure] for one in results)


def aggregation(folder: Path) -> Iterator[Row]:
    graphs = (generated(folder, "waxman", 600, seed, "graphml") for seed in range(5))
    runs = [
        [result("aggregate", path, "--weights", "length", "--price", p) for p in (1, 512)] for path in graphs
    ]
    for price, results in zip((1, 512), zip(*runs, strict=True), strict=True):
        for figure in ("mean_distortion", "worst_distortion"):
            ours, trees = (mean(list(results), method, figure) for method in ("big_bang", "spanning_trees"))
            yield Row(f"Aggregation at price {price}: {figure}, against spanning trees", ours, peer=trees)
        yield Row("… fraction understated", mean(list(results), "big_bang", "understated"))


def mirrors(folder: Path) -> Iterator[Row]:
    for placement in ("transit", "stub"):
        results = []
        for seed in range(5):
            path = generated(folder, "barabasi-albert", 1000, seed)
            results.append(result("mirrors", path, "--weights", "length", "--placement", placement))
        for estimator in ("euclidean", "additive", "threshold"):
            yield Row(
                f"Mirrors, {placement} tracers, {estimator}: within twice",
                mean(results, estimator, "within_twice"),
            )
            yield Row("… median error", mean(results, estimator, "median_error"))


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for name in PUBLISHED:
            path = shared(f"data/graphs/{name}") if "." in name else generated(Path(folder), name, 1000)
            yield from table_row(name, path) if path else [skipped(name)]
        yield from aggregation(Path(folder))
        yield from mirrors(Path(folder))
