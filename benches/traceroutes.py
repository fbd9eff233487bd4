"""Traceroutes, streams and anchored layouts

The traceroutes are simulated, with three packets for each hop, and are read from a file of JSON lines.
Parsing is compared on real results, with ripe.atlas.sagan on lines that are already in memory.
The rows in wasm time the engine alone: not the worker's messages, nor decoding and drawing on the page.
"""

import gzip
import json
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benches.harness import (
    ROOT,
    Row,
    at_least,
    at_most,
    call,
    command,
    geodesica,
    head_to_head,
    shared,
    skipped,
)
from benches.wasm import engine, timed


def simulated(folder: Path, *sizes: int) -> list[Path]:
    """`sizes` are the numbers of probes, targets, rounds and failures."""
    results, prefixes = folder / "results.jsonl", folder / "prefixes.tsv"
    command = ["cargo", "run", "-q", "--release", "--example", "simulate_traceroutes", "--", *map(str, sizes)]
    with results.open("wb") as output:
        subprocess.run([*command, str(prefixes)], cwd=ROOT, stdout=output, check=True)
    return [results, prefixes]


def event_rows(folder: Path) -> Iterator[Row]:
    files = simulated(folder, 1300, 4, 50, 5)
    usage, size = geodesica("events", *files), files[0].stat().st_size / 1e6
    yield usage.row(f"260,000 traceroutes ({size:.0f} MB) to events", target=at_most(5))
    yield Row("… peak memory", usage.peak_mb, "MB", target=at_most(500))


def parsing_rows(folder: Path) -> Iterator[Row]:
    from ripe.atlas.sagan import TracerouteResult

    packed, plain = shared("data/traceroute/atlas/f-root-2015.jsonl.gz"), folder / "f-root.jsonl"
    if packed is None:
        yield skipped("Parsing")
        return
    plain.write_bytes(gzip.decompress(packed.read_bytes()))
    lines, quiet = plain.read_text().splitlines(), TracerouteResult.ACTION_IGNORE
    peer = call(lambda: sum(len(TracerouteResult(line, on_error=quiet).hops) for line in lines))
    theirs, [ours] = head_to_head(peer, command("inspect", plain))
    yield ours.row(f"Parsing {len(lines):,} real results", "s", theirs.seconds, at_least(20), speedup=True)


def layout_row(name: str, files: list[Path], probes: list[str]) -> Row:
    """A change of period builds the graph, orders it, lays it out and encodes its diagram."""
    choice = ["--probes", ",".join(probes)] if probes else []
    every = json.loads(geodesica("routes", *files, *choice, repeats=1).output)
    clusters = {node["cluster"] for node in every["nodes"] if node["cluster"]}
    routes = {"open": sorted(clusters), "probes": probes}
    states = [{"view": "routes", "routes": {**routes, "span": [start, 1e10]}} for start in (0, 1, 2)]
    size = f"{len(every['probes'])} probes and {len(every['nodes'])} vertices"
    what = f"{name} of {size}, all ASes open, wasm engine"
    return timed(what, engine(files, *states), "settled", at_most(200))


def layout_rows(folder: Path) -> Iterator[Row]:
    # A simulated probe has few routers of its own, so more than 50 are needed for 500 routers.
    yield layout_row("Simulated routes", simulated(folder, 250, 1, 20, 3), [str(n + 1) for n in range(250)])
    results = shared("data/traceroute/atlas/anchor-mesh-2019.jsonl.gz")
    table = shared("data/traceroute/asn/pfx2as-v4-slice.tsv")
    yield layout_row("Real routes", [results, table], []) if results and table else skipped("Real routes")


def series(folder: Path, layers: int) -> list[Path]:
    """Random walks of 120 steps."""
    rng, path = random.Random(layers), folder / "series.csv"
    levels, lines = [rng.uniform(0, 9) for _ in range(layers)], []
    for time in range(1700, 1820):
        levels = [max(0, level + rng.gauss(0, 1)) for level in levels]
        lines.append(",".join([str(time), *(f"{level:.3f}" for level in levels)]))
    path.write_text("\n".join([",".join(["year", *(f"layer {n}" for n in range(layers))]), *lines]))
    return [path]


def stream_rows(folder: Path) -> Iterator[Row]:
    """A change of seed orders the layers, finds the baseline, and encodes the labelled diagram."""
    for layers, limit in ((50, at_most(20)), (500, None)):
        figures = engine(
            series(folder, layers), *({"stream": {"seed": seed}} for seed in range(3)), repeats=15
        )
        yield timed(f"Stream of {layers} layers and 120 times, wasm engine", figures, "settled", limit)
        yield timed("… rebuilding its diagram, without drawing it", figures, "drawing", at_most(50))


def anchored_rows() -> Iterator[Row]:
    network = shared("data/geo/zoo/Kdl.gml")
    if network is None:
        yield skipped("The anchored layout")
        return
    figures = engine(
        [network], *({"view": "anchored", "camera": {"centre": [x, 0]}} for x in (0, 0.02, 0.04))
    )
    yield timed(
        "Kdl, 754 nodes, first diagram after a pan, wasm engine", figures, "first_picture", at_most(100)
    )
    yield timed("… until the layout is finished", figures, "settled")


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for part in (event_rows, parsing_rows, stream_rows, layout_rows):
            yield from part(Path(folder))
    yield from anchored_rows()
