"""Steadiness of the automatic threshold and of the bridges.

Each snapshot, or each noisy copy of one, is run alone with default settings, and compared with the last.
"""

import csv
import gzip
import itertools
import json
import random
import statistics
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from benches.harness import GEODESICA, Row, at_least, at_most, shared, skipped

COPIES = 10
NOISE = 0.01


def read(path: Path) -> list[dict[str, str]]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def written(tables: Iterable[list[dict[str, str]]]) -> Iterator[Path]:
    """Each table in turn, as a file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "delays.csv")
        for table in tables:
            with path.open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(table[0]))
                writer.writeheader()
                writer.writerows(table)
            yield path


def noisy(path: Path, column: str) -> Iterator[Path]:
    """Copies in which each RTT has its own Gaussian noise."""
    table, draw = [row for row in read(path) if row[column]], random.Random(0)
    return written(
        [row | {column: str(float(row[column]) * draw.gauss(1, NOISE))} for row in table]
        for _ in range(COPIES)
    )


def first_day(path: Path) -> Iterator[Path]:
    table = read(path)
    hours = sorted({row["time"] for row in table})[:24]
    return written([row for row in table if row["time"] == hour] for hour in hours)


def compared(what: str, places: Path, snapshots: Iterable[Path], has_target: bool = False) -> Iterator[Row]:
    edges, tops = [], []
    for delays in snapshots:
        line = [str(GEODESICA), "manifold", str(places), str(delays), "--grid", "8"]
        result = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
        edges.append(len(result["edges"]))
        tops.append({(at["source"], at["target"]) for at in result["findings"]["bridges"][:5]})
    change = max(abs(now / before - 1) for before, now in itertools.pairwise(edges))
    kept = statistics.median(len(a & b) for a, b in itertools.pairwise(tops))
    listed = statistics.median(map(len, tops))
    yield Row(
        f"{what}: greatest change in edges", 100 * change, "%", target=at_most(30) if has_target else None
    )
    yield Row(
        f"{what}: bridges kept, of the first {listed:g}", kept, "", target=at_least(4) if has_target else None
    )


def rows() -> Iterator[Row]:
    if not (data := shared("data")):
        yield skipped("Steadiness")
        return
    us, europe, esnet, vultr = (
        data / "latency" / name for name in ("us-halfday", "europe", "esnet", "vultr")
    )
    yield from compared("US, 24 half-days", us / "probes.csv", sorted(us.glob("latencies*")), has_target=True)
    yield from compared("Europe, 1% noise", europe / "probes.csv", noisy(europe / "latencies.csv", "rtt"))
    pings = noisy(data / "geo" / "wonder-pings.csv.gz", "min")
    yield from compared("WonderNetwork, 1% noise", data / "geo" / "wonder-servers.csv", pings)
    yield from compared("ESnet, first 24 hours", esnet / "probes.csv", sorted(esnet.glob("links/*"))[:24])
    yield from compared("Vultr, first 24 hours", vultr / "probes.csv", first_day(vultr / "latencies.csv.gz"))
