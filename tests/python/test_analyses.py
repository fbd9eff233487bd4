"""`embed`, `curvature` and `manifold`: every kind of input, against closed forms and against the command."""

import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
import typing
import xml.etree.ElementTree as ET
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import psutil
import pytest

import geodesica
from geodesica import _settings

pytestmark = pytest.mark.filterwarnings("ignore::geodesica.InputWarning")


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "geodesica", *arguments], capture_output=True, text=True)


def by_edge(frame):
    return {frozenset(row[:2]): row[2] for row in frame.itertuples(index=False)}


FORMS = {
    "networkx": lambda graph: graph,
    "directed": nx.DiGraph,
    "multigraph": lambda graph: nx.MultiGraph([*graph.edges, *graph.edges]),
    "igraph": igraph.Graph.from_networkx,
    "edge frame": nx.to_pandas_edgelist,
    "bare frame": lambda graph: pd.DataFrame([*graph.edges]),
    "square frame": nx.to_pandas_adjacency,
    "matrix": nx.to_numpy_array,
    "boolean matrix": lambda graph: nx.to_numpy_array(graph) > 0,
    "edge array": lambda graph: np.array(graph.edges),
    "edge list": lambda graph: [*graph.edges],
    "series": lambda graph: pd.Series(1, index=pd.MultiIndex.from_tuples(graph.edges), name="weight"),
    "sparse": nx.to_scipy_sparse_array,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_tree_has_the_curvatures_of_the_closed_form(form):
    tree = nx.random_labeled_tree(40, seed=1)
    expected = {frozenset([a, b]): 2 / tree.degree(a) + 2 / tree.degree(b) - 2 for a, b in tree.edges}
    assert by_edge(geodesica.curvature(FORMS[form](tree), lin_lu_yau=True)) == pytest.approx(expected)


def test_nodes_come_back_as_the_objects_that_they_were():
    nodes = [(0, 1), 1, "1", " 1", "", 2.5, frozenset([3]), "東京", 'a,"b"\n', "</script>", np.int64(7), "=x"]
    ring = nx.cycle_graph(nodes)
    assert geodesica.embed(ring, geometry="euclidean").to_frame().index.tolist() == nodes
    assert set(by_edge(geodesica.curvature(ring))) == {*map(frozenset, ring.edges)}

    names = ["007", "7", "NA", "#a", "Zürich", "a,b", 'say "x"', "=1+1"]
    edges = nx.to_pandas_edgelist(nx.cycle_graph(names))
    assert sorted(geodesica.embed(edges, geometry="euclidean").nodes) == sorted(names)


def test_a_distance_matrix_of_points_in_the_plane_is_recovered():
    points = np.random.default_rng(0).random((30, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    found = geodesica.embed(distances)
    assert (found.geometry, found.nodes, len(found.candidates)) == ("euclidean", [*range(30)], 4)
    drawn = found.scale * np.linalg.norm(found.coordinates[:, None] - found.coordinates, axis=2)
    assert drawn == pytest.approx(distances, abs=0.01)


def test_results_are_those_of_the_command(tmp_path, azure):
    path = tmp_path / "graph.graphml"
    nx.write_graphml(nx.karate_club_graph(), path)
    embedding = geodesica.embed(path, geometry="toroidal", weights="strength", seed=3, threads=1)
    flags = ["--geometry", "toroidal", "--weights", "strength", "--seed", "3"]
    assert embedding.to_dict() == json.loads(command("embed", path, *flags).stdout)
    assert embedding.periods.shape == (2, 2)

    manifold = geodesica.manifold(*azure, threshold=15, grid=16)
    written = json.loads(command("manifold", *azure, "--threshold", "15", "--grid", "16").stdout)
    assert manifold.to_dict() == written
    assert manifold.heights.ravel().tolist() == written["mesh"]["heights"]
    assert manifold.pairs["geodesic"].tolist() == [pair["geodesic"] for pair in written["pairs"]]
    assert pickle.loads(pickle.dumps(manifold)) == manifold

    places, delays = map(pd.read_csv, azure)
    assert geodesica.manifold(delays, places.set_index("id"), threshold=15, grid=16) == manifold


def test_a_matrix_of_delays_goes_with_the_rows_of_its_places(azure):
    places, delays = map(pd.read_csv, azure)
    matrix = delays.pivot(index="source", columns="target", values="rtt")
    matrix = matrix.reindex(index=places["id"], columns=places["id"])
    expected = by_edge(geodesica.manifold(*azure, grid=8).edges)
    for form in (matrix, matrix.to_numpy()):
        assert by_edge(geodesica.manifold(places, form, grid=8).edges) == expected


def test_a_suspect_is_kept_by_its_id():
    places = pd.DataFrame({"id": [1, 2, 3, 4], "latitude": [40, 50, 45, 55], "longitude": [0, 5, 15, 20]})
    pairs = [(1, 2, 1), (1, 3, 30), (1, 4, 40), (2, 3, 20), (2, 4, 25), (3, 4, 20)]
    delays = pd.DataFrame(pairs, columns=["source", "target", "rtt"])
    for keep, dropped in [([], "1"), ([1], "2"), (1, "2"), ("1", "2")]:
        manifold = geodesica.manifold(places, delays, keep=keep, grid=8)
        assert [place["id"] for place in manifold.to_dict()["dropped"]] == [dropped]


def test_several_snapshots_give_a_series(azure):
    places, delays = map(pd.read_csv, azure)
    times = pd.to_datetime(["2024-03-01", "2024-03-02"], utc=True)
    both = pd.concat([delays.assign(time=times[0]), delays.assign(time=times[1], rtt=delays["rtt"] + 2)])
    series = geodesica.manifold(places, both, grid=12)
    assert series.summary()["time"].tolist() == times.tolist()
    first, second = (frame.pairs["rtt_ms"].dropna() for frame in series)
    assert (second - first).tolist() == [2] * len(first)


def test_each_form_of_a_result_is_saved(tmp_path, azure):
    manifold = geodesica.manifold(*azure, grid=12)
    for ending in ("json", "svg", "glb", "graphml", "html"):
        manifold.save(tmp_path / f"m.{ending}")
    assert json.loads((tmp_path / "m.json").read_text()) == manifold.to_dict()
    assert ET.parse(tmp_path / "m.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "m.glb").read_bytes().startswith(b"glTF")
    assert nx.read_graphml(tmp_path / "m.graphml").number_of_edges() == len(manifold.edges)
    assert command("manifold", *azure, "--grid", "12", "-o", tmp_path / "command.html").returncode == 0
    assert all("data-session=" in path.read_text() for path in tmp_path.glob("*.html"))


def test_the_typed_settings_are_those_of_the_core():
    defaults = _settings.completed({})
    for part, typed in [("embedding", _settings.EmbeddingSettings), ("manifold", _settings.ManifoldSettings)]:
        fields = {_settings._FIELDS.get(name, name) for name in typed.__annotations__}
        assert fields == set(defaults[part]) - {"geometry", "snapshot", "first_defaults"}


@pytest.mark.parametrize("method", typing.get_args(_settings.Method))
def test_every_method_is_there(method):
    found = geodesica.embed(nx.balanced_tree(2, 4), method=method)
    assert found.method == method
    assert found.quality["stress"] < 0.3


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: geodesica.embed(nx.path_graph(3), sead=1), TypeError, "did you mean 'seed'"),
        (lambda: geodesica.embed(nx.path_graph(3), seed=-1), geodesica.InputError, "seed=-1"),
        (lambda: geodesica.embed(nx.path_graph(3), geometry="flat"), geodesica.InputError, "euclidean"),
        (lambda: geodesica.embed(nx.Graph()), geodesica.InputError, "no node"),
        (lambda: geodesica.embed(pd.DataFrame()), geodesica.InputError, "frame"),
        (lambda: geodesica.embed(np.ones((4, 5))), TypeError, r"\(4, 5\)"),
        (lambda: geodesica.embed(7), TypeError, "of type int"),
        (lambda: geodesica.embed("no such file.csv"), FileNotFoundError, "no such file.csv"),
        (lambda: geodesica.curvature(nx.path_graph(3), idleness=2), geodesica.InputError, "from 0 to 1"),
        (lambda: geodesica.manifold(nx.path_graph(3), threshold=np.nan), geodesica.InputError, "threshold"),
        (lambda: geodesica.manifold(b"id,latitude\na,1\n"), geodesica.InputError, r"line 1.*columns=\["),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_a_guess_is_a_warning_at_the_callers_line_and_a_table_settles_it():
    frame = pd.DataFrame({"n": [5, 6, 7], "left": [*"abc"], "right": [*"bca"]})
    with pytest.warns(geodesica.InputWarning, match="left") as caught:
        geodesica.curvature(frame)
    assert caught[0].filename == __file__
    found = geodesica.curvature(geodesica.Table(frame, columns=["source", "skip", "target"]))
    assert set(by_edge(found)) == {frozenset(pair) for pair in [(5, "b"), (6, "c"), (7, "a")]}


@pytest.fixture
def ctrl_c():
    """A process that a shell starts in the background ignores SIGINT, and Python leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c")
def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work(tmp_path):
    """The signal comes from a thread, which needs the GIL to see that the work has begun and to send it."""
    path = tmp_path / "grid.csv"
    nx.to_pandas_edgelist(nx.convert_node_labels_to_integers(nx.grid_2d_graph(70, 70))).to_csv(
        path, index=False
    )
    process, embed, pause = psutil.Process(), geodesica.embed, threading.Event().wait
    before = {thread.id for thread in process.threads()}

    def working():
        others = before | {thread.native_id for thread in threading.enumerate()}
        return [thread for thread in process.threads() if thread.id not in others]

    def interrupt():
        while not any(thread.user_time > 0.1 for thread in working()):
            pause(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        embed(path, method="sgd", threads=1)
    # The whole job takes many seconds.
    while threads := working():
        assert threads[0].user_time < 3
        pause(0.01)


def test_the_command_gives_its_exit_status():
    assert [command(*given).returncode for given in (["--version"], ["inspect", "missing"], ["x"])] == [
        0,
        1,
        2,
    ]


def test_save_never_overwrites_an_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_graphml(nx.petersen_graph(), "graph.graphml")
    shutil.copy(Path(__file__).parents[1] / "stored/v1-embedding-session.json", "session.json")
    Path("link.json").symlink_to("graph.graphml")
    Path("hard.svg").hardlink_to("graph.graphml")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    layout = geodesica.embed("graph.graphml", geometry="euclidean")
    cases = [(layout, name) for name in ("graph.graphml", "link.json", "hard.svg")]
    cases += [(geodesica.navigate("link.json", dimensions=2).embedding, "graph.graphml")]
    cases += [(geodesica.show("session.json"), "session.json")]
    monkeypatch.chdir("..")
    for result, name in cases:
        with pytest.raises(geodesica.InputError, match="the same file as the input"):
            result.save(tmp_path / name)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
