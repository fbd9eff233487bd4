"""A series of manifolds, against one of its snapshots alone

Both times are the whole command. The month of hourly snapshots is simulated.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benches.harness import Row, at_most, geodesica, shared, skipped
from benches.tenfold import latencies


def month() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        files = latencies(Path(folder), 100, hours=720)
        for form in (".json", ".html"):
            usage = geodesica("manifold", *files, "-o", Path(folder, f"month{form}"), repeats=1)
            what = f"720 snapshots of 100 places to `{form}`"
            yield usage.row(what)
            yield Row(f"{what}, peak memory", usage.peak_mb, "MB", target=at_most(1000))


def rows() -> Iterator[Row]:
    yield from month()
    data = shared("data/latency")
    if data is None:
        yield skipped("The US and ESnet series")
        return
    probes, snapshots = data / "us-halfday/probes.csv", sorted(data.glob("us-halfday/latencies_*.csv"))
    for fit in ("curvature", "latency"):
        one, series = (
            geodesica("manifold", probes, *files, "--fit", fit, repeats=5)
            for files in (snapshots[:1], snapshots)
        )
        yield series.row(f"US, 24 snapshots against the first, {fit} fit", "ms", one.seconds, at_most(10))
    esnet = geodesica("manifold", data / "esnet/probes.csv", *data.glob("esnet/links/*.csv"), repeats=3)
    yield esnet.row("ESnet, 169 snapshots", "ms")
