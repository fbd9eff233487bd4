"""Prediction, against a Gaussian process in NumPy

The peer is `harness/gaussian_process.py`. Both sides get the same places, without the mislocated ones, and
the same known pairs. Hidden pairs are the folds of `latency.py`. Hidden places are a quarter of the places,
with all their pairs. Small sets run all four folds, and those of 8,000 pairs or more the first alone.
"""

import csv
import json
import statistics
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benches.harness import Row, at_least, at_most, call, command, geodesica, head_to_head, shared, skipped
from benches.harness import gaussian_process as peer
from benches.harness.gaussian_process import Floats, Kind, Mask
from benches.latency import AZURE, measured_pairs
from benches.manifold import WONDER, files
from benches.wasm import engine, timed

KINDS: tuple[Kind, ...] = ("pairs", "places")
#: The range of the share of hidden delays that the 90% intervals must hold.
COVERAGE: dict[Kind, tuple[float, float]] = {"pairs": (87, 93), "places": (84, 95)}
FOLDS = 4


@dataclass(frozen=True)
class Mesh:
    """The well-located places of a data set, and the least RTT of each measured pair."""

    ids: list[str]
    labels: list[str]
    positions: Floats
    #: Symmetric, with NaN for a pair that was not measured.
    delays: Floats
    #: The two ends of each measured pair, in the order that the folds are dealt in.
    ends: tuple[list[int], list[int]]

    @classmethod
    def of(cls, inputs: list[Path]) -> "Mesh":
        result = json.loads(geodesica("manifold", *inputs, "--cluster-km", 0, "--grid", 8, repeats=1).output)
        places, pairs = result["places"], measured_pairs(result, inputs[0])
        index = {place["id"]: number for number, place in enumerate(places)}
        ends = [index[pair["source"]] for pair in pairs], [index[pair["target"]] for pair in pairs]
        delays = np.full((len(places), len(places)), np.nan)
        delays[ends] = delays[ends[::-1]] = [pair["rtt_ms"] for pair in pairs]
        positions = np.array([[place["latitude"], place["longitude"]] for place in places])
        return cls([*index], [place["label"] for place in places], positions, delays, ends)

    def write(self, folder: Path, hidden: Mask | None = None) -> list[Path]:
        """Writes all the places, and the delays that are not hidden."""
        pairs = [(a, b) for a, b in zip(*self.ends, strict=True) if hidden is None or not hidden[a, b]]
        tables: dict[str, list[tuple[object, ...]]] = {
            "places.csv": [
                ("id", "name", "latitude", "longitude"),
                *zip(self.ids, self.labels, *self.positions.T, strict=True),
            ],
            "delays.csv": [
                ("source", "target", "rtt_ms"),
                *((self.ids[a], self.ids[b], self.delays[a, b]) for a, b in pairs),
            ],
        }
        for name, table in tables.items():
            with (folder / name).open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(table)
        return [folder / name for name in tables]

    def folds(self, kind: Kind) -> Iterator[Mask]:
        """The pairs that each fold hides."""
        count = len(self.ends[0]) if kind == "pairs" else len(self.ids)
        fold_of = np.random.default_rng(0).permutation(count) % FOLDS
        for fold in range(FOLDS if len(self.ends[0]) < 8000 else 1):
            chosen, hidden = fold_of == fold, np.zeros(self.delays.shape, dtype=bool)
            if kind == "pairs":
                hidden[self.ends] = chosen
            else:
                hidden[chosen] = True
            yield (hidden | hidden.T) & ~np.isnan(self.delays)

    def predicted(self, hidden: Mask, folder: Path) -> Floats:
        """The matrices of our prediction and of its interval's two ends, without the hidden delays."""
        usage = geodesica("predict", *self.write(folder, hidden), "--score-surface", "no", repeats=1)
        index = {name: number for number, name in enumerate(self.ids)}
        found = np.zeros((3, *self.delays.shape))
        for pair in json.loads(usage.output)["pairs"]:
            a, b = index[pair["source"]], index[pair["target"]]
            found[:, a, b] = found[:, b, a] = pair["predicted_ms"], pair["low_ms"], pair["high_ms"]
        return found


def accuracy_rows(name: str, mesh: Mesh, kind: Kind, folder: Path) -> list[Row]:
    """The first row has the squared errors."""
    columns = []
    for hidden in mesh.folds(kind):
        theirs = peer.predict(mesh.positions, np.where(hidden, np.nan, mesh.delays), kind)
        columns.append(np.stack([mesh.delays, theirs, *mesh.predicted(hidden, folder)])[:, np.triu(hidden)])
    measured, theirs, ours, low, high = np.hstack(columns)
    error, their_error = (float(np.mean((side - measured) ** 2)) for side in (ours, theirs))
    held = 100 * float(np.mean((low <= measured) & (measured <= high)))
    least, most = COVERAGE[kind]
    what = f"{name}, hidden {kind}"
    return [
        Row(f"{what}: MSE", error, "ms²", their_error, at_most(1.03) if kind == "pairs" else None),
        Row(
            f"{what}: within the interval", held, "%", target=at_least(least) if held < 90 else at_most(most)
        ),
        Row(f"{what}: median width", float(np.median(high - low)), "ms"),
    ]


def speed_rows(wonder: Mesh, world: list[Path], folder: Path) -> Iterator[Row]:
    inputs = wonder.write(folder)
    # One fit of ours serves both kinds of question, and the peer needs a fit for each.
    for kind in KINDS:
        baseline = call(partial(peer.predict, wonder.positions, wonder.delays, kind))
        theirs, (ours,) = head_to_head(baseline, command("predict", *inputs), max_rounds=3, budget_seconds=30)
        what = (
            f"WonderNetwork's {len(wonder.ids)} places, the whole command, against the peer's fit for {kind}"
        )
        yield ours.row(what, "ms", theirs.seconds, at_least(10), speedup=True)
    usage = geodesica("predict", *world, repeats=2)
    yield usage.row("World, the whole command", target=at_most(5))
    yield Row("World, its memory", usage.peak_mb, "MB", target=at_most(300))
    for name, given in (("WonderNetwork", inputs), ("World", world)):
        origins = ("Lagos", "Frankfurt, Germany", "-12,-77", "Ulaanbaatar", "Nairobi", "Perth, Australia")
        figures = engine(given, *({"prediction": {"origin": origin}} for origin in origins), repeats=2)
        yield timed(f"{name} in wasm, from the files to the first map of delay", figures, "seconds")
        # A new origin has no preview, so its first picture is the final one.
        yield timed(
            f"{name} in wasm, a new origin, to its picture and panel", figures, "first_picture", at_most(50)
        )


def rows() -> Iterator[Row]:
    data = shared("data")
    if data is None:
        yield skipped("Prediction")
        return
    world = [data / "latency/world" / name for name in ("places.csv", "latencies.csv.gz")]
    sets = {
        "US": files(data / "latency/us"),
        "Europe": files(data / "latency/europe"),
        "WonderNetwork": [data / name for name in WONDER],
        "Azure": AZURE,
        "World": world,
    }
    meshes = {name: Mesh.of(inputs) for name, inputs in sets.items()}
    with tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            ratios = []
            for name, mesh in meshes.items():
                own = accuracy_rows(name, mesh, kind, Path(folder))
                ratios.append(own[0].ratio or np.nan)
                yield from own
            what = f"Hidden {kind}: geometric mean of the MSE over the peer's"
            yield Row(what, statistics.geometric_mean(ratios), target=at_most(0.9 if kind == "pairs" else 1))
        yield from speed_rows(meshes["WonderNetwork"], world, Path(folder))
