"""Converts other libraries' graphs to node-link JSON, which the core and the viewer both read."""

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

Attributes = Mapping[Any, Any]


class Graph(NamedTuple):
    nodes: Iterable[tuple[Hashable, Attributes]]
    edges: Iterable[tuple[Hashable, Hashable, Attributes]]
    directed: bool
    #: Whether the edges name their ends by their indices in `nodes`.
    by_index: bool = False
    #: Those of the graph itself.
    attributes: Attributes | None = None


def recognised(data: Any) -> Graph | None:
    """`data` as a graph, or `None`. It is recognised by its class name, so no library has to be imported."""
    classes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(data).__mro__}
    if ("networkx", "Graph") in classes:
        return Graph(data.nodes(data=True), data.edges(data=True), data.is_directed(), attributes=data.graph)
    if ("igraph", "Graph") in classes:
        return _of_igraph(data)
    if classes & {("scipy", "sparray"), ("scipy", "spmatrix")}:
        return _of_sparse(data)
    return None


def _of_igraph(graph: Any) -> Graph:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    are_names_ids = None not in names and len(set(names)) == graph.vcount()
    nodes = names if are_names_ids else range(graph.vcount())
    edges = ((*edge.tuple, edge.attributes()) for edge in graph.es)
    described = zip(nodes, (v.attributes() for v in graph.vs), strict=True)
    return Graph(
        described, edges, graph.is_directed(), True, {name: graph[name] for name in graph.attributes()}
    )


def _of_sparse(matrix: Any) -> Graph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise TypeError(f"a sparse matrix must be square, but this one has the shape {matrix.shape}")
    cells = matrix.tocsr().astype(float).tocoo()
    directed = bool((cells != cells.T).nnz)
    triples = zip(cells.row.tolist(), cells.col.tolist(), cells.data.tolist(), strict=True)
    edges = ((a, b, {"weight": weight}) for a, b, weight in triples if weight and (directed or a <= b))
    return Graph(((node, {}) for node in range(cells.shape[0])), edges, directed)


def node_link(graph: Graph) -> tuple[bytes, dict[str, Hashable]]:
    """Returns the JSON file, and the node that each of its ids stands for."""
    nodes: dict[str, Hashable] = {}
    listed = []
    for node, given in graph.nodes:
        text = str(_plain(node)).encode(errors="backslashreplace").decode()
        own_id, attributes = text.strip(), _attributes(given)
        # 1 and "1" are two nodes.
        while not own_id or own_id in nodes:
            own_id += f"#{len(nodes)}"
        if own_id != text and "name" not in attributes:
            attributes.setdefault("label", text)
        nodes[own_id] = node
        # Inside "data", an attribute may be called "id" or "source".
        listed.append({"id": own_id, "data": attributes} if attributes else {"id": own_id})

    id_of = dict(zip(range(len(nodes)) if graph.by_index else nodes.values(), nodes, strict=True))
    edges = [
        {"source": id_of[a], "target": id_of[b], "data": _attributes(given)}
        if given
        else (id_of[a], id_of[b])
        for a, b, given in graph.edges
    ]
    document = {"directed": graph.directed, "nodes": listed, "edges": edges}
    own = {"graph": _attributes(graph.attributes)} if graph.attributes else {}
    # ASCII escapes keep the readers from normalising the text.
    return json.dumps(document | own, separators=(",", ":")).encode(), nodes


def _attributes(given: Attributes) -> dict[str, object]:
    return {str(name): _value(value) for name, value in given.items()}


def _value(value: object) -> object:
    value = _plain(value)
    if value is None or isinstance(value, str | int | float):
        return value
    return str(list(value) if isinstance(value, tuple) else value)


def _plain(value: object) -> object:
    """Converts NumPy's numbers to Python's, in tuples too. They would print as `np.int64(1)`."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return tuple(map(_plain, value)) if type(value) is tuple else value
