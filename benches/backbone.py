"""The backbone, against a greedy spanner

The peer takes the pairs by rising RTT, and links one if its path so far is over 1.1 × its RTT + 2 ms.
It runs in NumPy on the places and pairs of our result.
"""

import csv
import json
import statistics
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import numpy.typing as npt
from scipy.sparse.csgraph import shortest_path

from benches.harness import Row, at_most, geodesica, shared, skipped
from benches.wasm import engine, timed

Json = dict[str, Any]
Matrix = npt.NDArray[np.float64]
Link = frozenset[str]

#: ESnet's hours around the outage of 25 March 2025, in Unix milliseconds: 05:00 and 09:00 UTC.
QUIET, OUTAGE = 1742878800000, 1742893200000
#: A pair has slowed if its RTT has grown by more than this. ESnet's quiet hours differ by much less.
SLOWED_MS = 2


@dataclass(frozen=True)
class Simulation:
    """How delays are made from a topology. Each range is uniform, for each place or link."""

    name: str
    access_ms: tuple[float, float]
    stretch: tuple[float, float] = (1.3, 1.3)
    noise: float = 0.02
    missing: float = 0


SIMULATIONS = [
    Simulation("access 0–1 ms", (0, 1)),
    Simulation("access 0–3 ms", (0, 3)),
    Simulation("access 0–10 ms", (0, 10)),
    Simulation("access 0–3 ms, stretch 1.1–1.8", (0, 3), stretch=(1.1, 1.8)),
    Simulation("access 0–3 ms, 5% noise", (0, 3), noise=0.05),
    Simulation("access 0–3 ms, a quarter unmeasured", (0, 3), missing=0.25),
]


def backbone(*arguments: object) -> Json:
    return dict(json.loads(geodesica("backbone", *arguments, repeats=1).output))


def ends(row: Json) -> Link:
    return frozenset([row["source"], row["target"]])


def spanner(result: Json, cut: Link | None = None) -> tuple[set[Link], dict[Link, float]]:
    """The peer's links, and each measured pair's delay over them but for one that is `cut`."""
    index = {place["id"]: number for number, place in enumerate(result["places"])}
    paths = np.where(np.eye(len(index)), 0, np.inf)
    lengths, links = np.zeros_like(paths), set()
    for pair in sorted(result["pairs"], key=lambda pair: pair["rtt_ms"]):
        a, b, ms = index[pair["source"]], index[pair["target"]], pair["rtt_ms"]
        if paths[a, b] > 1.1 * ms + 2:
            links.add(ends(pair))
            lengths[a, b] = 0 if ends(pair) == cut else ms
            through = paths[:, [a]] + ms + paths[[b]]
            paths = np.minimum(paths, np.minimum(through, through.T))
    paths = shortest_path(lengths, directed=False)
    return links, {
        ends(pair): paths[index[pair["source"]], index[pair["target"]]] for pair in result["pairs"]
    }


def between_places(result: Json, pairs: Iterable[Iterable[str]]) -> set[Link]:
    """The pairs of a result's places that some pairs of their members join."""
    place = {member: place["id"] for place in result["places"] for member in place["members"]}
    return {
        link
        for link in (frozenset(place.get(end, "") for end in pair) - {""} for pair in pairs)
        if len(link) == 2
    }


def f1_scores(result: Json, true_links: Iterable[Iterable[str]]) -> tuple[float, float]:
    """Ours and the peer's."""
    truth = between_places(result, true_links)

    def f1(found: set[Link]) -> float:
        return 2 * len(found & truth) / (len(found) + len(truth))

    return f1({ends(link) for link in result["links"]}), f1(spanner(result)[0])


def f1_row(what: str, scores: list[tuple[float, float]]) -> Row:
    ours, peer = zip(*scores, strict=True)
    return Row(what, statistics.median(ours), peer=statistics.median(peer))


def esnet_rows(folder: Path) -> Iterator[Row]:
    def scores(path: Path, *flags: object) -> tuple[float, float]:
        with path.open(encoding="utf-8") as file:
            links = [
                (row["source_id"], row["target_id"]) for row in csv.DictReader(file) if row["throughput"]
            ]
        return f1_scores(backbone(folder / "probes.csv", path, *flags), links)

    snapshots = sorted((folder / "links").iterdir())
    yield f1_row("ESnet, first snapshot, F1", [scores(snapshots[0])])
    yield f1_row("ESnet, every sixth snapshot, median F1", [scores(path) for path in snapshots[::6]])
    yield f1_row("ESnet, first snapshot, unclustered, F1", [scores(snapshots[0], "--cluster-km", 0)])


def outage_rows(folder: Path) -> Iterator[Row]:
    """A cut in a quiet hour, against the RTTs that were measured during the real one."""
    places = folder / "probes.csv"
    quiet = backbone(places, folder / f"links/{QUIET}.csv", "--cut", "Denver,Salt Lake City")
    before = {ends(pair): pair["rtt_ms"] for pair in quiet["pairs"]}
    during = {
        ends(pair): pair["rtt_ms"] for pair in backbone(places, folder / f"links/{OUTAGE}.csv")["pairs"]
    }
    both = before.keys() & during.keys()
    slowed = {pair for pair in both if during[pair] - before[pair] > SLOWED_MS}
    ours = {ends(pair): pair["after_ms"] - pair["before_ms"] for pair in quiet["affected"]}
    whole, cut = spanner(quiet)[1], spanner(quiet, frozenset(quiet["cut"][0]))[1]
    peer = {pair: cut[pair] - whole[pair] for pair in both}
    named = [{pair for pair in both if added.get(pair, 0) > SLOWED_MS} for added in (ours, peer)]
    errors = [
        100
        * statistics.median(abs((before[pair] + added.get(pair, 0)) / during[pair] - 1) for pair in slowed)
        for added in (ours, peer)
    ]
    what = "Denver to Salt Lake City"
    right, wrong = [len(own & slowed) for own in named], [len(own - slowed) for own in named]
    yield Row(f"{what}: named, of the {len(slowed)} pairs that slowed", right[0], peer=right[1])
    yield Row(f"{what}: named wrongly, of {len(both) - len(slowed)} others", wrong[0], peer=wrong[1])
    yield Row(f"{what}: median error of the slowed pairs' RTTs", errors[0], "%", errors[1])


def topologies(folder: Path) -> Iterator[Any]:
    """The largest component of each network's located nodes. Abilene is there in two formats."""
    for path in {path.stem: path for path in sorted(folder.iterdir())}.values():
        text = path.read_text(encoding="utf-8")
        graph: Any = nx.Graph(
            nx.parse_gml(text.replace("graph [", "graph [ multigraph 1", 1), label="id")
            if path.suffix == ".gml"
            else nx.parse_graphml(text)
        )
        located = graph.subgraph(node for node in graph if "Latitude" in graph.nodes[node])
        if located.number_of_edges():
            largest = max(nx.connected_components(located), key=len)
            yield nx.convert_node_labels_to_integers(graph.subgraph(largest), ordering="sorted")


class Simulated:
    """A topology's RTTs as files, with the truth behind them."""

    def __init__(self, graph: Any, simulation: Simulation, folder: Path) -> None:
        random, count = np.random.default_rng(0), len(graph)
        degrees = np.array(
            [[graph.nodes[node][axis] for axis in ("Latitude", "Longitude")] for node in range(count)]
        )
        y, x = np.radians(degrees).T
        points = np.column_stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)])
        fibre_ms = 2 * 63.83 * np.arcsin(np.linalg.norm(points[:, None] - points, axis=2) / 2)
        self.links = [(str(a), str(b)) for a, b in graph.edges]
        self.lengths = np.zeros((count, count))
        for a, b in graph.edges:
            self.lengths[min(a, b), max(a, b)] = 0.1 + fibre_ms[a, b] * random.uniform(*simulation.stretch)
        self.access = random.uniform(*simulation.access_ms, count)
        rtts = self.rtts() * (1 + simulation.noise * random.standard_normal((count, count)))
        rows = [
            (a, b, rtts[a, b])
            for a in range(count)
            for b in range(a)
            if random.random() >= simulation.missing
        ]
        self.files = [folder / "places.csv", folder / "delays.csv"]
        tables = ["id,latitude,longitude", "source,target,rtt"], [np.c_[np.arange(count), degrees], rows]
        for path, header, table in zip(self.files, *tables, strict=True):
            np.savetxt(path, table, "%.7g", ",", header=header, comments="")

    def rtts(self, cut: Link | None = None) -> Matrix:
        """Without noise."""
        lengths = self.lengths.copy()
        if cut:
            lengths[*sorted(map(int, cut))] = 0
        return np.asarray(shortest_path(lengths, directed=False) + self.access[:, None] + self.access)

    def errors_after_cut(self, result: Json) -> list[tuple[float, float]]:
        """Our and the peer's median error on the slowed pairs, for up to three true links that both have."""
        peers, before, errors = spanner(result)[0], self.rtts(), []
        links = sorted(result["links"], key=lambda link: -link["load"])
        common = [ends(link) for link in links if ends(link) in peers & set(map(frozenset, self.links))]
        for cut in [cut for cut in common if np.isfinite(self.rtts(cut)).all()][:3]:
            after, found = (
                self.rtts(cut),
                backbone(*self.files, "--cluster-km", 0, "--cut", ",".join(sorted(cut))),
            )
            ours = {ends(pair): pair["rtt_ms"] for pair in found["pairs"]}
            ours |= {ends(pair): pair["after_ms"] or np.inf for pair in found["affected"]}
            peer = spanner(result, cut)[1]
            truth = {pair: after[*map(int, pair)] for pair in peer}
            slowed = [pair for pair in truth if truth[pair] > 1.001 * before[*map(int, pair)]]
            medians = [
                statistics.median(abs(own[pair] / truth[pair] - 1) for pair in slowed)
                for own in (ours, peer)
                if slowed
            ]
            errors += [(medians[0], medians[1])] if medians else []
        return errors


def zoo_rows(zoo: Path, folder: Path) -> Iterator[Row]:
    graphs, errors = [*topologies(zoo)], []
    for simulation in SIMULATIONS:
        clustered, unclustered = [], []
        for graph in graphs:
            simulated = Simulated(graph, simulation, folder)
            result = backbone(*simulated.files, "--cluster-km", 0)
            unclustered.append(f1_scores(result, simulated.links))
            clustered.append(f1_scores(backbone(*simulated.files), simulated.links))
            errors += simulated.errors_after_cut(result) if simulation is SIMULATIONS[1] else []
        yield f1_row(f"Zoo, {simulation.name}, median F1", clustered)
        yield f1_row("The same, unclustered", unclustered)
    ours, peer = (100 * statistics.median(side) for side in zip(*errors, strict=True))
    yield Row(
        f"Zoo, {SIMULATIONS[1].name}: median error after a cut, over {len(errors)} cuts", ours, "%", peer
    )


def mesh_rows(name: str, *files: Path) -> Iterator[Row]:
    result = backbone(*files)
    (links, paths), places = spanner(result), len(result["places"])
    error = statistics.median(abs(paths[ends(pair)] / pair["rtt_ms"] - 1) for pair in result["pairs"])
    yield Row(
        f"{name}, links for each of {places} places", len(result["links"]) / places, peer=len(links) / places
    )
    yield Row(f"{name}, median error", 100 * result["fit"]["median_error"], "%", 100 * error)


def cut_row(files: list[Path]) -> Row:
    """Cuts the busiest links, one after another."""
    result = backbone(*files)
    busiest = sorted(result["links"], key=lambda link: -link["load"])[:4]
    cuts = [[], *([[link["source"], link["target"]]] for link in busiest)]
    states = ({"backbone": {"shown": True, "cut": cut}} for cut in cuts)
    what = f"World, a cut on {len(result['places'])} places in wasm, to its picture and panel"
    return timed(what, engine(files, *states, repeats=3), "first_picture", at_most(50))


def rows() -> Iterator[Row]:
    data = shared("data")
    if data is None:
        yield skipped("The backbone")
        return
    latency = data / "latency"
    world = [latency / "world/places.csv", latency / "world/latencies.csv.gz"]
    yield from esnet_rows(latency / "esnet")
    yield from outage_rows(latency / "esnet")
    for name, region in [("US", "us"), ("Europe", "europe")]:
        yield from mesh_rows(name, latency / region / "probes.csv", latency / region / "latencies.csv")
    yield from mesh_rows("WonderNetwork", data / "geo/wonder-servers.csv", data / "geo/wonder-pings.csv.gz")
    yield from mesh_rows("World", *world)
    with tempfile.TemporaryDirectory() as folder:
        yield from zoo_rows(data / "geo/zoo", Path(folder))
    yield geodesica("backbone", *world).row("World, the whole command", target=at_most(1))
    yield cut_row(world)
