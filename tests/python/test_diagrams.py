"""The diagram views through `show`."""

import json
from pathlib import Path

import pandas as pd
import pytest

import geodesica

EXAMPLES = Path(__file__).parents[2] / "www" / "examples"


def test_traceroutes_show_their_routes_and_events(tmp_path):
    files = sorted(EXAMPLES.glob("reroute-*"))
    viewer = geodesica.show(*files, routes={"probes": ["1", "2"]})
    assert [own["probe"]["id"] for own in viewer.result.to_dict()["probes"]] in (["1", "2"], ["2", "1"])
    viewer.update(view="events", events={"min_impact": 2})
    viewer.save(tmp_path / "events.json")
    impacts = [event["impact"] for event in json.loads((tmp_path / "events.json").read_text())["events"]]
    assert min(impacts) >= 2
    assert repr(geodesica.show(tmp_path / "events.json").result) == "<Diagram: events>"
    assert len(geodesica.manifold(*files)) > 1
    with pytest.raises(geodesica.InputError, match="needs a graph"):
        geodesica.show(*files, view="anchored")


@pytest.mark.parametrize(
    ("index", "view", "times"),
    [
        (pd.date_range("1970-01-02", periods=3), None, [86_400, 172_800, 259_200]),
        (pd.period_range("1970Q1", periods=3, freq="Q"), None, [0, 90 * 86_400, 181 * 86_400]),
        ([1990, 1991, 1992], "stream", [1990, 1991, 1992]),
    ],
)
def test_an_index_of_times_is_the_axis_of_a_stream(index, view, times):
    frame = pd.DataFrame({"tape": [1, 2, 3], "disc": [3, 1, 2]}, index=index)
    result = geodesica.show(frame, view=view, stream={"order": "given"}).result.to_dict()
    assert result["times"] == times
    assert result["layers"] == [{"name": "tape", "values": [1, 2, 3]}, {"name": "disc", "values": [3, 1, 2]}]


def test_a_column_of_times_wins_over_the_numbers_of_the_rows():
    frame = pd.DataFrame({"year": [1, 2, 3], "tape": [5, 1, 2]}, index=[1500, 1600, 1700])
    assert geodesica.show(frame, view="stream").result.to_dict()["times"] == [1, 2, 3]


def test_a_frame_is_a_stream_and_a_graph_can_be_anchored(tmp_path):
    frame = pd.DataFrame({"year": [2000, 2001, 2002], "tape": [9, 5, 1], "disc": [0, 4, 8]})
    result = geodesica.show(frame, stream={"baseline": "flat", "order": "onset"}).result.to_dict()
    assert result["baseline"] == [0, 0, 0]
    assert result["layers"] == [{"name": "tape", "values": [9, 5, 1]}, {"name": "disc", "values": [0, 4, 8]}]

    viewer = geodesica.show(
        geodesica.generate("rectilinear", 30), view="anchored", anchored={"rectilinear": True}
    )
    assert viewer.result.to_dict()["rectilinear"]["solved"]
    viewer.save(tmp_path / "figure.svg")
    assert (tmp_path / "figure.svg").read_text().count("<circle") >= 60
