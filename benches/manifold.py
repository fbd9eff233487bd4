"""The latency manifold, against LAPACK's banded Cholesky factorisation.

One factorisation of a 50×50 mesh's matrix is a lower bound on the cost of a Gauss-Newton step. Our time is
the whole command on the paper's US data: reading, curvature, the surface, all geodesics and writing.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy.linalg import cholesky_banded

from benches.harness import Call, Row, Usage, at_most, call, command, geodesica, head_to_head, shared, skipped

GRID = 50
BANDS = 3 * GRID + 4
"""The smoothness term couples vertices up to three rows and three columns apart."""
WONDER = ["geo/wonder-servers.csv", "geo/wonder-pings.csv.gz"]


def cholesky() -> Callable[[], Call[object]]:
    """A timed factorisation, in the faster of LAPACK's two storage orders."""
    bands = np.random.default_rng(0).uniform(-1, 1, (BANDS, GRID * GRID))
    bands[0] = 2 * BANDS
    lower, upper = np.asfortranarray(bands), np.asfortranarray(bands[::-1])
    orders = [
        call(lambda: cholesky_banded(lower, lower=True, check_finite=False)),
        call(lambda: cholesky_banded(upper, lower=False, check_finite=False)),
    ]
    return lambda: min((order() for order in orders), key=lambda run: run.seconds)


def files(folder: Path) -> list[Path]:
    return [folder / "probes.csv", folder / "latencies.csv"]


def manifold(folder: Path, *flags: object) -> Usage:
    return geodesica("manifold", *files(folder), *flags, repeats=7)


def rows() -> Iterator[Row]:
    data = shared("data/latency")
    if data is None:
        yield skipped("The US and European manifolds")
        return
    us, peer = data / "us", cholesky()
    cases: dict[str, list[object]] = {
        "threshold from the data": [],
        "10 ms": ["--threshold", 10],
        "22 ms": ["--threshold", 22],
        "10 ms, smoothness 0.0002": ["--threshold", 10, "--smoothness", 0.0002],
    }
    for name, flags in cases.items():
        theirs, [usage] = head_to_head(peer, command("manifold", *files(us), *flags))
        yield usage.row(f"US, 50×50, {name}", "ms", theirs.seconds, at_most(60))

    default, fine, finest = (manifold(us, "--threshold", 10, "--grid", grid) for grid in (50, 100, 200))
    yield fine.row("US, 100×100, against 50×50", "ms", default.seconds, at_most(6))
    yield finest.row("US, 200×200", "ms")
    yield Row("US, 200×200, peak memory", finest.peak_mb, "MB", target=at_most(300))
    yield manifold(data / "europe").row("Europe, 50×50", "ms")
    yield manifold(data / "europe", "--cluster-km", 0).row("Europe, 50×50, unclustered", "ms")
    wonder = geodesica("manifold", *(data.parent / name for name in WONDER))
    yield wonder.row("WonderNetwork, curvature fit on the globe", "ms")
