"""Plans, against brute force and SciPy's MILP

The places are WonderNetwork's, without the mislocated ones. The peers get the measured RTTs, with our
predictions for the few pairs that have none. Today's sites are Washington, Frankfurt and Tokyo.
"""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benches.harness import Row, at_least, at_most, call, geodesica, shared, skipped
from benches.harness.siting import brute_force, milp_optimum
from benches.manifold import WONDER
from benches.prediction import Mesh
from benches.wasm import engine, timed

TODAY = ["Washington", "Frankfurt", "Tokyo"]


def sample(mesh: Mesh, count: int) -> Mesh:
    """Today's sites, and a seeded sample of the other places."""
    order = np.random.default_rng(0).permutation(len(mesh.ids))
    kept = sorted(order, key=lambda place: mesh.labels[place] not in TODAY)[:count]
    delays = mesh.delays[np.ix_(kept, kept)]
    sources, targets = np.nonzero(np.triu(~np.isnan(delays)))
    ids, labels = ([names[place] for place in kept] for names in (mesh.ids, mesh.labels))
    return Mesh(ids, labels, mesh.positions[kept], delays, (sources.tolist(), targets.tolist()))


def plan_rows(mesh: Mesh, count: int, folder: Path) -> Iterator[Row]:
    predicted = mesh.predicted(np.zeros(mesh.delays.shape, dtype=bool), folder)[0]
    delays, inputs = np.where(np.isnan(mesh.delays), predicted, mesh.delays), mesh.write(folder)
    is_site = np.isin(mesh.labels, TODAY)
    problem = delays[:, ~is_site], delays[:, is_site].min(axis=1), np.ones(len(delays)), count
    solver, name, slack = (brute_force, "brute force", 1e-9) if count <= 3 else (milp_optimum, "MILP", 0.01)
    for within in (20, 50, None):
        budget = [] if within is None else ["--within", within]
        usage = geodesica("plan", *inputs, "--sites", ",".join(TODAY), "--add", count, *budget)
        ours, best = json.loads(usage.output), call(partial(solver, *problem, within))()
        what = f"{count} among {len(delays)}, against {name}"
        if within is None:
            yield Row(f"{what}: mean RTT", ours["mean_ms"], "ms", best.value.mean_ms, at_most(1 + slack))
        else:
            figures = 100 * ours["covered"], "%", 100 * best.value.covered
            yield Row(f"{what}: within {within} ms", *figures, at_least(1 - slack))


def wasm_rows(inputs: list[Path]) -> Iterator[Row]:
    for count in (2, 10):
        moved = (["Lagos", *TODAY[1:]], ["-12,-77", *TODAY[1:]], TODAY[1:], ["Sydney", "Chicago"])
        plans = ({"plan": {"sites": sites, "add": count, "within_ms": 50}} for sites in (TODAY, *moved))
        what = f"All 246 places in wasm, {count} additions after a site has moved, to the picture and panel"
        yield timed(what, engine(inputs, *plans, repeats=3), "settled", at_most(200))


def rows() -> Iterator[Row]:
    data = shared("data")
    if data is None:
        yield skipped("Plans")
        return
    inputs = [data / name for name in WONDER]
    mesh = Mesh.of(inputs)
    with tempfile.TemporaryDirectory() as folder:
        yield from plan_rows(sample(mesh, 100), 3, Path(folder))
        yield from plan_rows(mesh, 10, Path(folder))
    yield from wasm_rows(inputs)
