"""`predict` and `plan`, against the simulated truth, brute force and the command."""

import itertools
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import geodesica

pytestmark = pytest.mark.filterwarnings("ignore::geodesica.InputWarning")

AZURE = [
    Path(__file__).parents[2] / f"www/examples/azure-world-{part}.csv" for part in ("places", "latencies")
]


@pytest.fixture(scope="module")
def plane():
    """Twenty places with whole numbers as ids, and their true RTTs. The last has no measurement."""
    points = np.random.default_rng(1).uniform(0, 3000, (20, 2))
    truth = 2 + 0.015 * np.linalg.norm(points[:, None] - points, axis=2)
    np.fill_diagonal(truth, 0)
    places = pd.DataFrame({"id": range(20), "x": points[:, 0], "y": points[:, 1], "weight": range(1, 21)})
    rows = [(a, b, truth[a, b]) for a, b in itertools.combinations(range(19), 2)]
    return truth, [places, pd.DataFrame(rows, columns=["source", "target", "rtt"])]


def test_a_place_without_delays_is_predicted_under_the_users_own_ids(plane):
    truth, frames = plane
    prediction = geodesica.predict(frames, score_surface=False)
    assert prediction.places.query("not measured").index.tolist() == [19]
    delays = prediction.delays_from(19)
    assert delays["delay_ms"].tolist() == pytest.approx(truth[19, delays.index].tolist(), rel=0.03)
    assert delays["rtt_ms"].isna().all()
    assert delays["delay_ms"].is_monotonic_increasing
    assert prediction.validation.loc[("places", "gaussian-process"), "mse_ms2"] < 0.1
    with pytest.raises(geodesica.InputError, match="no place with the id 77"):
        prediction.delays_from(77)


def test_a_plan_is_the_best_pair_of_additions(plane):
    truth, frames = plane
    plan = geodesica.plan(frames, sites=3, add=2)
    means = {
        pair: np.average(truth[[3, *pair]].min(axis=0), weights=range(1, 21))
        for pair in itertools.combinations(range(19), 2)
    }
    assert (plan.sites, tuple(sorted(plan.added)), plan.covered) == ([3], min(means, key=means.get), None)
    assert plan.mean_ms == pytest.approx(min(means.values()), rel=0.01)
    assert plan.assignments.query("not measured").index.tolist() == [19]
    assert plan.gains.loc[2, "added"] == plan.added
    assert set(plan.assignments["site"]) == {3, *plan.added}
    table = pd.DataFrame({"name": ["near", "far"], "x": [1500, 9000], "y": [1500, 9000]})
    assert geodesica.plan(frames, add=1, candidates=table).added == ["near"]
    assert set(geodesica.plan(frames, add=2, candidates=[4, 7]).added) == {4, 7}


def test_it_gives_what_the_command_does_and_draws_it(tmp_path):
    plan = geodesica.plan(AZURE, sites=["East US", "westeurope"], add=2, within=60, demand="gazetteer")
    flags = ["--sites", "East US,westeurope", "--add", "2", "--within", "60", "--demand", "gazetteer"]
    command = [sys.executable, "-m", "geodesica", "plan", *AZURE, *flags]
    assert plan.to_dict() == json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    plan.save(tmp_path / "plan.svg")
    assert f"{plan.covered:.0%} of population within 60 ms" in (tmp_path / "plan.svg").read_text()
    geodesica.predict(AZURE, at="Lagos", score_surface=False).save(tmp_path / "lagos.svg")
    assert "Delay from Lagos" in (tmp_path / "lagos.svg").read_text()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"add": 1, "sites": "Qwxzv"}, "there is no place"),
        ({"add": -1}, "-1"),
        ({"add": 1, "within": 0}, "above 0 ms"),
        ({"add": 1, "cities": True, "candidates": [1]}, "either"),
        ({"add": 1, "cities": True}, "in a plane"),
    ],
)
def test_a_bad_question_is_refused(plane, settings, message):
    with pytest.raises(geodesica.InputError, match=message):
        geodesica.plan(plane[1], **settings)


def test_the_picture_of_a_series_is_of_the_medians_too(plane, tmp_path):
    _, (places, delays) = plane
    days = [
        delays.assign(time=f"2024-01-0{day}", rtt=delays["rtt"] * factor)
        for day, factor in enumerate([3, 1, 1], 1)
    ]
    plan = geodesica.plan([places, pd.concat(days)], sites=3, add=1, within=20)
    once = geodesica.plan([places, delays], sites=3, add=1, within=20)
    assert plan.covered == once.covered
    plan.save(tmp_path / "plan.svg")
    assert f"{plan.covered:.0%} of demand within 20 ms" in (tmp_path / "plan.svg").read_text()
    assert (
        geodesica.predict([places, delays], at=(1.5, 2.5), score_surface=False).places.index[-1] == "1.5,2.5"
    )
