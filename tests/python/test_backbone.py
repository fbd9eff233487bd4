"""`backbone`, against NetworkX's shortest paths and against the command."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import geodesica

pytestmark = pytest.mark.filterwarnings("ignore::geodesica.InputWarning")

OUTAGE = [Path(__file__).parents[2] / f"www/examples/outage-{part}.csv" for part in ("places", "latencies")]


@pytest.fixture(scope="module")
def kite():
    """A ring of four places with a fifth on a spur, as a graph and as frames with every pair's RTT."""
    graph = nx.Graph()
    graph.add_weighted_edges_from([(1, 2, 12), (2, 3, 14), (3, 4, 11), (4, 1, 17), (4, 5, 13)])
    places = {"id": [1, 2, 3, 4, 5], "latitude": [0, 0, 9, 9, 9], "longitude": [0, 8, 8, 0, -8]}
    lengths = dict(nx.all_pairs_dijkstra_path_length(graph))
    rows = [(a, b, lengths[a][b]) for a in graph for b in graph if a < b]
    return graph, [pd.DataFrame(places), pd.DataFrame(rows, columns=["source", "target", "rtt"])]


def by_pair(frame, column):
    return {frozenset(ends): value for *ends, value in frame[["source", "target", column]].itertuples(False)}


def test_it_finds_the_links_and_their_loads_under_the_users_own_ids(kite):
    graph, frames = kite
    result = geodesica.backbone(frames)
    loads = nx.edge_betweenness_centrality(graph, weight="weight")
    assert by_pair(result.links, "load") == pytest.approx({frozenset(edge): loads[edge] for edge in loads})
    assert result.inferred
    assert result.fit["median_error"] < 0.01
    assert sorted(result.places.index) == [1, 2, 3, 4, 5]
    assert result.affected.empty
    assert repr(result) == "<Backbone: 5 places, 5 inferred links>"
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("cut", [(1, 2), [2, 1], [(1, 2)], "1,2", ["2,1"], ("0,0", "0,8"), "0,0,0,8"])
def test_a_cut_can_be_written_in_several_ways(kite, cut):
    after = by_pair(geodesica.backbone(kite[1], cut=cut).affected, "after_ms")
    assert after == pytest.approx({frozenset([1, 2]): 42, frozenset([1, 3]): 28}, rel=0.02)


def test_a_place_that_is_taken_out_cuts_its_spur_off(kite):
    result = geodesica.backbone(kite[1], without=4)
    assert result.cut_off == [5]
    assert len(result.affected) == result.affected["after_ms"].isna().sum() == 3


@pytest.mark.parametrize(
    ("outage", "cause"),
    [({"cut": (1, 3)}, "no link"), ({"cut": [(1, 2, 3)]}, "two places"), ({"without": 9}, "no place")],
)
def test_an_outage_that_cannot_be_is_refused(kite, outage, cause):
    with pytest.raises(geodesica.InputError, match=cause):
        geodesica.backbone(kite[1], **outage)


def test_it_is_the_commands_result_and_can_be_saved_and_shown(tmp_path):
    result = geodesica.backbone(OUTAGE, cut="Atlanta,Washington", snapshot=0)
    words = ["backbone", *OUTAGE, "--cut", "ATL,WAS", "--snapshot", "0"]
    written = subprocess.run([sys.executable, "-m", "geodesica", *words], capture_output=True).stdout
    result.save(tmp_path / "backbone.json")
    assert result.to_dict() == json.loads(written) == json.loads((tmp_path / "backbone.json").read_text())
    result.save(tmp_path / "backbone.svg")
    assert "Atlanta" in (tmp_path / "backbone.svg").read_text()
    assert geodesica.show(result).settings["backbone"]["cut"] == [["ATL", "WAS"]]
