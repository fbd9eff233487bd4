"""The latency fit, against great circles.

The fit is scored by cross-validation: the held-out pairs are removed from the command's input. The baselines
are NumPy's least squares on the great-circle distance, with and without an access delay for each place.
The fit's constants were tuned on these data sets, so the scores are optimistic.
"""

import csv
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benches.harness import Row, at_most, geodesica, shared, skipped
from benches.manifold import WONDER, files

LATENCY = ("--fit", "latency", "--cluster-km", 0)
AZURE = [Path(f"www/examples/azure-world-{part}.csv") for part in ("places", "latencies")]


def predicted(places: list[Any], known: list[Any], asked: list[Any], *flags: object) -> list[float]:
    """The latency fit's predicted RTTs for the `asked` pairs, when its input has only the `known` pairs."""
    tables = {
        "places.csv": (places, ["id", "latitude", "longitude"]),
        "delays.csv": (known, ["source", "target", "rtt_ms"]),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, (records, columns) in tables.items():
            with Path(folder, name).open("w", newline="") as file:
                csv.writer(file).writerows([columns, *([row[key] for key in columns] for row in records)])
        paths = [Path(folder, name) for name in tables]
        pairs = json.loads(geodesica("manifold", *paths, *LATENCY, *flags, repeats=1).output)["pairs"]
    by_ends = {frozenset((pair["source"], pair["target"])): pair["predicted_ms"] for pair in pairs}
    return [by_ends[frozenset((pair["source"], pair["target"]))] for pair in asked]


def measured_pairs(result: Any, places_file: Path) -> list[Any]:
    """The measured pairs in the order of the places file, so that the folds do not depend on a result's."""
    with places_file.open(encoding="utf-8", newline="") as file:
        row_of = {place["id"]: row for row, place in enumerate(csv.DictReader(file))}
    pairs = (pair for pair in result["pairs"] if pair["rtt_ms"] is not None)
    return sorted(pairs, key=lambda pair: sorted((row_of[pair["source"]], row_of[pair["target"]])))


def held_out_errors(result: Any, places_file: Path) -> NDArray[np.float64]:
    """The mean squared errors of the great circle and of the surface, and then of both with access delays.

    This is 4-fold cross-validation. With 8,000 pairs or more, only the first fold is run.
    """
    places, pairs = result["places"], measured_pairs(result, places_file)
    delays = np.array([pair["rtt_ms"] for pair in pairs])
    distance = np.array([[1, pair["great_circle_km"]] for pair in pairs])
    ends = np.array([[place["id"] in (pair["source"], pair["target"]) for place in places] for pair in pairs])
    fold_of = np.random.default_rng(0).permutation(len(pairs)) % 4
    errors = []
    for fold in range(4 if len(pairs) < 8000 else 1):
        hidden = fold_of == fold
        known, asked = ([pairs[k] for k in np.flatnonzero(part)] for part in (~hidden, hidden))
        predictions = []
        for design, flags in ((distance, []), (np.hstack([distance, ends]), ["--access-delays"])):
            predictions.append(design[hidden] @ np.linalg.lstsq(design[~hidden], delays[~hidden])[0])
            predictions.append(predicted(places, known, asked, *flags))
        errors.append(np.array(predictions) - delays[hidden])
    return np.asarray(np.mean(np.hstack(errors) ** 2, axis=1))


def latency_rows(name: str, inputs: list[Path], max_seconds: float | None = None) -> Iterator[Row]:
    usage = geodesica("manifold", *inputs, *LATENCY, repeats=2)
    limit = None if max_seconds is None else at_most(max_seconds)
    yield usage.row(f"{name}, latency fit, unclustered", target=limit)
    errors = held_out_errors(json.loads(usage.output), inputs[0])
    baseline, surface, baseline_with_access, with_access = errors
    yield Row(f"{name}, held-out MSE, against the great circle", surface, "ms²", baseline, at_most(0.75))
    yield Row(
        f"{name}, held-out MSE, both with access delays", with_access, "ms²", baseline_with_access, at_most(1)
    )


def rows() -> Iterator[Row]:
    yield from latency_rows("Azure world", AZURE)
    data = shared("data")
    if data is None:
        yield skipped("The US, Europe and WonderNetwork")
        return
    yield from latency_rows("US", files(data / "latency/us"), max_seconds=2)
    yield from latency_rows("Europe", files(data / "latency/europe"), max_seconds=20)
    yield from latency_rows("WonderNetwork", [data / name for name in WONDER])
