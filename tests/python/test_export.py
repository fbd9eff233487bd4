"""NetworkX reads the GraphML that the command writes, and the command reads what NetworkX writes."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import pytest

COMMAND = Path(__file__).parents[2] / "target/release/geodesica"


def geodesica(*arguments: str | Path) -> str:
    return subprocess.run([COMMAND, *arguments], check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("direction", ["undirected", "directed"])
def test_networkx_reads_exported_graphml(tmp_path: Path, direction: str) -> None:
    """With one directed edge among undirected ones too."""
    label = '<img onerror="x"> & Zoë'
    nodes, edges, exported = tmp_path / "nodes.csv", tmp_path / "edges.csv", tmp_path / "out.graphml"
    nodes.write_text(f"id\tlabel\tsize\n=a\t{label}\t2.5\nb\tB\t\n東京\tC\t1\n", encoding="utf-8")
    rows = f"=a,b,1.5,{direction}\nb,東京,2,undirected\n東京,=a,3,undirected\n"
    edges.write_text(f"source,target,weight,type\n{rows}", encoding="utf-8")
    geodesica("embed", nodes, edges, "--geometry", "euclidean", "-o", exported)

    graph = nx.read_graphml(exported)
    assert list(graph) == ["=a", "b", "東京"]
    assert (graph.nodes["=a"]["label"], graph.nodes["=a"]["size"]) == (label, 2.5)
    assert "size" not in graph.nodes["b"]
    assert sorted(nx.get_edge_attributes(graph, "weight").values()) == [1.5, 2, 3]


@pytest.mark.parametrize("form", ["graphml", "json"])
def test_exported_graphml_keeps_every_type_and_the_graphs_own_attributes(tmp_path: Path, form: str) -> None:
    graph = nx.Graph(name="Ring", year=2011, directed_by_hand=False, scale=2.0)
    for node in range(3):
        own = {"internal": node == 1, "founded": 2000 + node, "height": 2000.0, "code": str(7 + node)}
        graph.add_node(f"n{node}", serial=2**60 + node, **own)
        graph.add_edge(f"n{node}", f"n{(node + 1) % 3}", weight=node + 1, leased=False, capacity=10.0)
    (nx.write_graphml if form == "graphml" else write_node_link)(graph, tmp_path / "in")
    geodesica("embed", tmp_path / "in", "--geometry", "euclidean", "-o", tmp_path / "out.graphml")

    back = nx.read_graphml(tmp_path / "out.graphml")
    pairs = [(graph.graph, back.graph)]
    pairs += [(graph.nodes[node] | {"degree": 2}, back.nodes[node]) for node in graph]
    pairs += [(graph.edges[edge], back.edges[edge]) for edge in graph.edges]
    for given, found in pairs:
        assert repr({name: found.get(name) for name in given}) == repr(given)


def write_node_link(graph: Any, path: Path) -> None:
    path.write_text(json.dumps(nx.node_link_data(graph)))


@pytest.mark.parametrize(
    "write",
    [
        nx.write_adjlist,
        nx.write_edgelist,
        nx.write_gexf,
        nx.write_gml,
        nx.write_graphml,
        nx.write_pajek,
        nx.write_weighted_edgelist,
        write_node_link,
    ],
)
def test_what_networkx_writes_is_read(tmp_path: Path, write: Callable[[Any, Path], None]) -> None:
    write(nx.les_miserables_graph(), tmp_path / "graph")
    summary = json.loads(geodesica("inspect", tmp_path / "graph"))
    assert (summary["nodes"], summary["edges"], summary["simple_edges"]) == (77, 254, 254)
