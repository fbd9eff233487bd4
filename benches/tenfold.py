"""Each job at ten times a typical size, against that size

Both times are the whole command, with default settings, on simulated data. For a job that works on all
pairs, ten times the nodes means a hundred times the pairs.
"""

import itertools
import math
import random
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benches.harness import Row, command, geodesica, head_to_head
from benches.reading import write_edges
from benches.traceroutes import series, simulated

Maker = Callable[[Path, int], list[Path]]


def latencies(folder: Path, count: int, hours: int = 1) -> list[Path]:
    """Places in a box the size of the US. Traffic between its two halves detours through its middle."""
    draw = random.Random(0)
    points = [(draw.uniform(28, 48), draw.uniform(-122, -72)) for _ in range(count)]
    places, delays = folder / "places.csv", folder / "delays.csv"
    places.write_text(
        "id,latitude,longitude\n" + "".join(f"p{n},{y},{x}\n" for n, (y, x) in enumerate(points))
    )
    lines = ["time,source,target,rtt_ms"]
    for hour, ((i, a), (j, b)) in itertools.product(
        range(hours), itertools.combinations(enumerate(points), 2)
    ):
        stops = [a, b] if (a[1] < -97) == (b[1] < -97) else [a, (38, -97), b]
        degrees = sum(map(math.dist, stops, stops[1:]))
        lines.append(f"{1_700_000_000 + 3600 * hour},p{i},p{j},{1.3 * degrees + draw.uniform(1, 8):.2f}")
    delays.write_text("\n".join(lines))
    return [places, delays]


def graph(model: str, folder: Path, nodes: int) -> list[Path]:
    path = folder / "graph.graphml"
    geodesica("generate", model, "--nodes", nodes, "-o", path, repeats=1)
    return [path]


def traceroutes(folder: Path, count: int) -> list[Path]:
    return simulated(folder, count // 100, 1, 100, 3)


SCALE_FREE: Maker = partial(graph, "barabasi-albert")
JOBS: list[tuple[str, int, str, Maker]] = [
    ("manifold", 50, "places", latencies),
    ("manifold --fit latency", 50, "places", latencies),
    ("manifold", 24, "snapshots", lambda folder, hours: latencies(folder, 50, hours)),
    ("curvature", 5000, "nodes", SCALE_FREE),
    ("curvature --weights length", 5000, "nodes", SCALE_FREE),
    *(
        (f"embed --geometry {geometry}", 1000, "nodes", SCALE_FREE)
        for geometry in ("euclidean", "hyperbolic", "spherical", "toroidal")
    ),
    *((f"embed --method {method}", 500, "nodes", SCALE_FREE) for method in ("smacof", "lgs")),
    ("embed --method landmark", 2000, "nodes", SCALE_FREE),
    ("navigate", 500, "nodes", SCALE_FREE),
    ("routes", 5000, "traceroutes", traceroutes),
    ("events", 5000, "traceroutes", traceroutes),
    ("stream", 50, "layers", series),
    ("anchor", 100, "nodes", partial(graph, "waxman")),
    ("inspect", 100_000, "edges", lambda folder, edges: [write_edges(folder / "edges.txt", edges, "")]),
]


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        for job, size, unit, make in JOBS:
            typical, [tenfold] = head_to_head(
                command(*job.split(), *make(Path(small), size)),
                command(*job.split(), *make(Path(large), 10 * size)),
                max_rounds=3,
            )
            yield tenfold.row(f"`{job}`, {10 * size:,} {unit} against {size:,}", "s", typical.seconds)
