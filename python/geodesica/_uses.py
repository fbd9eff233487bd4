"""Applications of an embedding, comparisons of the layout methods, and graph generators."""

import json
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd

from . import _data, _job, _results, _settings
from ._data import Data, Nodes
from ._results import Embedding
from ._session import Session
from ._settings import EmbeddingSettings, Geometry, Weights


@dataclass(frozen=True, eq=False)
class Report:
    """The result of an application of an embedding, on the largest component of a graph."""

    #: The fields of the command's result that are not about single nodes.
    figures: dict[str, Any]
    #: A row for each node of `embedding`.
    nodes: pd.DataFrame = field(repr=False)
    embedding: Embedding


def navigate(
    data: Data,
    *more: Data,
    geometry: Geometry = "auto",
    threads: int | None = None,
    **settings: Unpack[EmbeddingSettings],
) -> Report:
    """Embeds a graph as `embed` does, and measures greedy routing, centralities and spreading on it.

    `nodes` has each node's `centre_distance`, its mean `arrival_time` in an epidemic and its centralities;
    `figures["correlations"]` has the rank correlation of each with `centre_distance`.
    """
    job = {"navigate": _settings.of_embedding(geometry, settings)}
    raw, embedding = _run(job, _data.loaded([data, *more]), threads)
    measures = {"arrival_time": raw.pop("arrival_time"), **raw.pop("centralities")}
    columns = {"centre_distance": raw.pop("centre_distance")}
    columns |= {name: measure["values"] for name, measure in measures.items()}
    raw["correlations"] = {name: measure["correlation"] for name, measure in measures.items()}
    return _report(raw, pd.DataFrame(columns), embedding)


def aggregate(
    data: Data,
    *more: Data,
    border: int | Iterable[Hashable] | None = None,
    dimensions: int | None = None,
    price: float | None = None,
    weights: Weights | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Report:
    """Summarises the distances between border nodes as coordinates, and as spanning trees of the same size.

    Args:
        border: The border nodes, or how many to take.
        dimensions: How many coordinates, or edges, to use for each border node.
        price: How many times worse it is to understate a distance than to overstate it.
    """
    files = _data.loaded([data, *more])
    settings = _chosen("border", border, files) | _given(dimensions=dimensions, price=price)
    job = {"aggregate": {"settings": settings, "weights": weights, "seed": seed}}
    raw, embedding = _run(job, files, threads)
    nodes = embedding.nodes
    raw["tree_edges"] = [(nodes[a], nodes[b], length) for a, b, length in raw["tree_edges"]]
    return _report(raw, embedding.to_frame(), embedding)


def mirrors(
    data: Data,
    *more: Data,
    mirrors: int | Iterable[Hashable] | None = None,
    tracers: int | None = None,
    placement: Literal["transit", "stub"] | None = None,
    measurements: int | None = None,
    dimensions: int | None = None,
    threshold: float | None = None,
    weights: Weights | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Report:
    """Estimates distances from a few tracers' measurements, and picks the nearest mirror for each node.

    Args:
        mirrors: The mirrors, or how many to take at random.
        tracers: How many nodes measure distances.
        placement: `transit` makes tracers of the nodes of highest degree, and `stub` of those of lowest.
        measurements: How many of its nearest tracers measure each node.
        threshold: A client takes the mirror that is nearest in the embedding if that distance is below this
            fraction of its shortest path to any mirror via the tracers. Otherwise it goes by those paths.
    """
    files = _data.loaded([data, *more])
    settings = _chosen("mirrors", mirrors, files) | _given(
        tracers=tracers,
        placement=placement,
        measurements=measurements,
        dimensions=dimensions,
        threshold=threshold,
    )
    job = {"mirrors": {"settings": settings, "weights": weights, "seed": seed}}
    raw, embedding = _run(job, files, threads)
    raw |= {name: embedding._nodes(raw[name]) for name in ("tracers", "mirrors")}
    choices = pd.DataFrame(raw.pop("choices"))
    choices["mirror"] = _results.index(embedding._nodes(choices["mirror"]))
    return _report(raw, choices, embedding)


def compare(
    data: Data,
    *more: Data,
    geometry: Geometry = "auto",
    threads: int | None = None,
    **settings: Unpack[EmbeddingSettings],
) -> pd.DataFrame:
    """Runs every method of `embed`. Each row has its time and measures, or a `note` if it was refused."""
    job = {"use": {"compare": _settings.of_embedding(geometry, settings)}}
    rows = []
    for row in json.loads(_job.run_and_warn(job, _data.files_of([data, *more]), threads)):
        outcome = row.get("outcome", {})
        measures = outcome.pop("quality", {}) | outcome.pop("measures", {})
        rows.append({"method": row["method"], **outcome, **measures, "note": row.get("refusal")})
    return pd.DataFrame(rows).set_index("method")


def dimension_curve(
    data: Data, *more: Data, threads: int | None = None, **settings: Unpack[EmbeddingSettings]
) -> tuple[pd.DataFrame, int]:
    """The `relative_error` and the `fitted_error` in 1 to 100 dimensions, and the optimal dimension."""
    job = {"use": {"dimension-curve": _settings.of("embedding", settings)}}
    raw = json.loads(_job.run_and_warn(job, _data.files_of([data, *more]), threads))
    curve = pd.DataFrame(raw["errors"], columns=["dimensions", "relative_error"]).set_index("dimensions")
    return curve.assign(fitted_error=raw["fit"]["errors"]), raw["fit"]["optimal"]


def generate(
    model: Literal["waxman", "barabasi-albert", "poisson", "tree", "popularity-similarity", "rectilinear"],
    nodes: int,
    *,
    degree: float | None = None,
    arity: int | None = None,
    exponent: float | None = None,
    temperature: float | None = None,
    seed: int = 0,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A random graph's nodes and edges. Every function here takes the two together as its data.

    Args:
        degree: The mean degree, for all but a tree.
        arity: How many children a node of a tree has.
        exponent: The exponent of the power-law degree distribution, for `popularity-similarity`.
        temperature: For `popularity-similarity`: 0 gives the most clustering, and 0.99 almost none.
    """
    recipe = _given(
        model=model, nodes=nodes, degree=degree, arity=arity, exponent=exponent, temperature=temperature
    )
    raw = json.loads(_job.run_and_warn({"use": {"generate": {"recipe": recipe, "seed": seed}}}, []))
    places = pd.DataFrame({"id": range(nodes)})
    edges = pd.DataFrame(np.array(raw["ends"], dtype=int).reshape(-1, 2), columns=["source", "target"])
    if raw["points"]:
        places[["x", "y"]] = raw["points"]
    if raw["weights"]:
        edges["weight"] = raw["weights"]
    return places, edges


def _given(**settings: object) -> dict[str, object]:
    return {name: value for name, value in settings.items() if value is not None}


def _chosen(name: str, nodes: int | Iterable[Hashable] | None, files: list[_job.File]) -> dict[str, object]:
    if isinstance(nodes, Iterable):
        return {name: Nodes(files).ids_of(nodes)}
    return _given(count=nodes)


def _run(job: _job.Job, files: list[_job.File], threads: int | None) -> tuple[dict[str, Any], Embedding]:
    raw = json.loads(_job.run_and_warn({"use": job}, files, threads))
    del raw["format"], raw["version"]
    return raw, Embedding(_job.line(raw.pop("embedding")), Session.without_data(files))


def _report(figures: dict[str, Any], rows: pd.DataFrame, embedding: Embedding) -> Report:
    return Report(figures, rows.set_axis(_results.index(embedding.nodes, "id")), embedding)
