"""The engine in WebAssembly, against the same work natively

Both sides read the files, compute and write the result, and the best of the same number of runs counts. The
wasm runs under Node, which has Chromium's V8. Its runs share a process, so the best one has been optimised
by V8. The first preview and the rows in Chromium are wall-clock times; the others are CPU times.
"""

import json
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import networkx as nx

from benches.harness import ROOT, Row, Target, at_most, geodesica, shared, skipped

GEOMETRIES = ["euclidean", "hyperbolic", "spherical", "toroidal"]


def script(name: str, *arguments: object) -> dict[str, float]:
    """Runs one of the TypeScript drivers, and returns its measurements."""
    command = [ROOT / "node_modules/.bin/tsx", ROOT / "benches" / name, *arguments]
    figures: dict[str, float] = json.loads(subprocess.check_output([str(part) for part in command]))
    return figures


def engine(files: Sequence[Path], *states: object, repeats: int = 5) -> dict[str, float]:
    return script("engine.ts", repeats, json.dumps(states), *files)


def timed(
    what: str, figures: dict[str, float], key: str, target: Target | None = None, peer: float | None = None
) -> Row:
    """One of the engine's times in ms, with its memory. The peer's time is in seconds."""
    theirs = None if peer is None else 1000 * peer
    return Row(what, 1000 * figures[key], "ms", theirs, target, peak_mb=figures["megabytes"])


def manifold_rows(folder: Path) -> Iterator[Row]:
    files = [folder / "probes.csv", folder / "latencies.csv"]
    native = geodesica("manifold", *files, "--threshold", 10, repeats=7).seconds
    wasm = engine(files, *({"manifold": {"threshold_ms": ms}} for ms in (10, 14, 22, 12)), repeats=7)
    yield timed("US manifold, 50×50", wasm, "seconds", at_most(2), native)
    yield timed(
        "US manifold, first preview from the engine after a new threshold",
        wasm,
        "first_picture",
        at_most(100),
    )


def layout_rows(path: Path, repeats: int) -> Iterator[Row]:
    for geometry in GEOMETRIES:
        native = geodesica("embed", path, "--geometry", geometry, repeats=repeats).seconds
        wasm = engine([path], {"view": geometry}, repeats=repeats)
        yield timed(f"{path.stem}, {geometry}", wasm, "seconds", at_most(2.5), native)


def slider_rows(path: Path) -> Iterator[Row]:
    states = (
        {"embedding": {"method": "lgs", "neighbours": k}} for k in (64, 2, 4, 8, 16, 32, 100, 300, 1000)
    )
    figures = engine([path], *states, repeats=2)
    yield timed(f"{path.stem}, slowest LGS layout after a change of k", figures, "settled", at_most(500))


def browser_rows(folder: Path) -> Iterator[Row]:
    large, dense = folder / "large.txt", folder / "dense.txt"
    nx.write_edgelist(nx.barabasi_albert_graph(100_000, 2, seed=1), large, data=False)
    nx.write_edgelist(nx.watts_strogatz_graph(20_000, 10, 0.002, seed=1), dense, data=False)
    figures = script("browser.ts", large, dense)
    yield Row(
        "100,000 nodes in Chromium, best fit of four, until the last frame is submitted",
        figures["large_seconds"],
        "s",
    )
    yield Row(
        "100,000 nodes in Chromium, memory of both modules",
        figures["large_megabytes"],
        "MB",
        target=at_most(500),
    )
    for geometry in GEOMETRIES:
        name = f"Panning 100,000 edges, {geometry}, script time per frame"
        yield Row(name, figures[f"{geometry}_frame_ms"], "ms", target=at_most(2))


def rows() -> Iterator[Row]:
    data = shared("data")
    if data is None:
        yield skipped("The US manifold and the layouts")
    else:
        yield from manifold_rows(data / "latency/us")
        for name, repeats in [("dwt_1005.txt", 9), ("us_powergrid.csv", 3)]:
            yield from layout_rows(data / "graphs" / name, repeats)
        for name in ["dwt_1005.txt", "grid_cluster.txt", "price_1000.txt"]:
            yield from slider_rows(data / "graphs" / name)
    with tempfile.TemporaryDirectory() as folder:
        yield from browser_rows(Path(folder))
