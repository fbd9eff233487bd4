"""Predicted delays with their intervals, and plans of where to add sites."""

import json
import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

import pandas as pd

from . import _data, _job, _settings
from ._core import InputError
from ._data import Data, Nodes, Table
from ._results import LayerResult
from ._session import Session
from ._settings import State

#: One place or several. Each is an id, a label, a name in the gazetteer, or `"LAT,LON"`.
#: A tuple of two floats is one position too.
Places: TypeAlias = Hashable | Iterable[Hashable]


class Answer(LayerResult):
    """What a prediction and a plan share. No places are merged in either."""

    def __init__(self, text: bytes, session: Session) -> None:
        super().__init__(text, session)
        if "medians_of" in self._raw["settings"]:
            # The files would be drawn at one snapshot, so the picture is made from the medians in the result.
            self._session = replace(session, files=[], result=text)

    @property
    def summary(self) -> str:
        """The answer in sentences."""
        return " ".join(self._raw["summary"])

    @property
    def places(self) -> pd.DataFrame:
        """A row for each place, indexed by its id. `measured` says whether it has any delay."""
        return self._table(self._raw["places"], ["id", "label"], ["latitude", "longitude"]).set_index("id")


class Prediction(Answer):
    """The RTT of every pair of places, measured or not, with a 90% interval."""

    @property
    def pairs(self) -> pd.DataFrame:
        """Every pair, with its measurement if it has one, and the prediction with its interval."""
        numbers = ["rtt_ms", "predicted_ms", "low_ms", "high_ms"]
        return self._table(self._raw["pairs"], ["source", "target"], numbers)

    def delays_from(self, place: Hashable) -> pd.DataFrame:
        """The pairs of one place, indexed by the other end and nearest first. `delay_ms` is the measurement,
        or else the prediction. The place is one of `places`, by its id."""
        pairs = self.pairs
        is_source = pairs["source"].map(lambda end: end == place)
        own = pairs[is_source | pairs["target"].map(lambda end: end == place)]
        if own.empty:
            raise InputError(f"there is no place with the id {place!r}: `.places` lists them")
        others = own["target"].where(is_source, own["source"]).rename("id")
        own = own.drop(columns=["source", "target"]).set_index(others)
        own.insert(0, "delay_ms", own["rtt_ms"].fillna(own["predicted_ms"]))
        return own.sort_values("delay_ms", kind="stable")

    @property
    def validation(self) -> pd.DataFrame:
        """Each method's errors on hidden `pairs` and on hidden `places`, and how the intervals did."""
        rows = [
            {"hidden": kind, "pairs": scores["hidden"], **score}
            | ({name: scores[name] for name in ("coverage", "median_width_ms")} if rank == 0 else {})
            for kind, scores in self._raw["validation"].items()
            if scores
            for rank, score in enumerate(scores["methods"])
        ]
        numbers = ["mse_ms2", "median_error_ms", "coverage", "median_width_ms"]
        return self._table(rows, ["hidden", "method", "pairs"], numbers).set_index(["hidden", "method"])

    @property
    def mislocated(self) -> pd.DataFrame:
        """The places whose delays are faster than light, each with the likeliest city."""
        numbers = ["latitude", "longitude", "radius_km"]
        return self._table(self._raw["mislocated"], ["id", "city"], numbers).set_index("id")

    def __repr__(self) -> str:
        unmeasured = sum(pair["rtt_ms"] is None for pair in self._raw["pairs"])
        return f"<Prediction: {len(self._raw['places'])} places, {unmeasured} pairs never measured>"


class Plan(Answer):
    """The best additions to some sites, and how each place is then served."""

    @property
    def sites(self) -> list[Hashable]:
        """Today's sites."""
        return self._nodes(self._raw["sites"])

    @property
    def added(self) -> list[Hashable]:
        """The additions, the most useful first."""
        return self._nodes(self._raw["added"])

    @property
    def covered_before(self) -> float | None:
        """The fraction of the demand that today's sites have within the budget, if there is one."""
        return self._number("covered_before")

    @property
    def covered(self) -> float | None:
        """The same with the additions."""
        return self._number("covered")

    @property
    def mean_ms(self) -> float:
        """The mean RTT to the nearest site with the additions, weighted by demand."""
        return float(self._raw["mean_ms"])

    @property
    def assignments(self) -> pd.DataFrame:
        """Each place with its nearest site, and whether the RTT to that is `measured`."""
        numbers = ["rtt_ms", "low_ms", "high_ms", "before_ms", "weight"]
        frame = self._table(self._raw["assignments"], ["id", "site"], numbers)
        frame["site"] = frame["site"].map(self._session.nodes.of_id)
        return frame.set_index("id")

    @property
    def gains(self) -> pd.DataFrame:
        """The best plan for each number of additions, up to a few more than were asked for."""
        frame = self._table(self._raw["gains"], ["added"], ["covered", "mean_ms"])
        frame["added"] = frame["added"].map(self._nodes)
        return frame.set_index(frame["added"].map(len).rename("additions"))

    def _number(self, name: str) -> float | None:
        return None if self._raw[name] is None else float(self._raw[name])

    def __repr__(self) -> str:
        return f"<Plan: {self._raw['summary'][0]}>"


def predict(
    data: Data,
    *more: Data,
    at: Places = (),
    score_surface: bool | None = None,
    snapshot: int | None = None,
    speed: float | None = None,
    keep: str | int | Iterable[str | int] = (),
    seed: int = 0,
    threads: int | None = None,
) -> Prediction:
    """Predicts the round-trip time (RTT) of every pair of places, with a 90% interval.

    A place that has a position and no delays is a new place, like one of `at`.

    Args:
        data: As for `manifold`.
        at: A place to predict from, or a list of them. A picture is from the first.
        score_surface: Whether the validation scores the latency fit too. By default, up to 64 places.
        snapshot: Which of several to use, counted from 0. By default, each pair's median RTT.
        speed: As for `manifold`.
        keep: As for `manifold`.
        seed: That of the validation's splits.
    """
    files = _data.loaded([data, *more])
    nodes, delays = Nodes(files), _delays(snapshot, speed, keep, seed)
    request = {"delays": delays, "at": _names(at, nodes), "scores_surface": score_surface}
    text = _job.run_and_warn({"predict": request}, files, threads)
    found = json.loads(text)
    origin = (found["at"] or [place["id"] for place in found["places"] if place["measured"]])[0]
    return Prediction(text, Session(files, _state(delays, origin=origin), nodes))


def plan(
    data: Data,
    *more: Data,
    sites: Places = (),
    add: int,
    within: float | None = None,
    candidates: Places | Data = None,
    cities: bool = False,
    demand: str | None = None,
    snapshot: int | None = None,
    speed: float | None = None,
    keep: str | int | Iterable[str | int] = (),
    seed: int = 0,
    threads: int | None = None,
) -> Plan:
    """Chooses the sites to add that bring most demand within a budget of delay.

    Measured RTTs are used where there are any, and the others are predicted.

    Args:
        data: As for `manifold`.
        sites: Today's site, or a list of them.
        add: How many sites to add.
        within: The budget in ms. Without one, the plan minimises the mean RTT.
        candidates: A list of places, or the path or frame of a table of them. By default, those with delays.
        cities: Whether the candidates are the world's cities of a million people or more.
        demand: A column of the places, `"equal"`, or `"gazetteer"` for the populations of their cities. By
            default it is the column `weight`, `users` or `population`, or else equal.
        snapshot: As for `predict`.
        speed: As for `manifold`.
        keep: As for `manifold`.
        seed: As for `predict`.
    """
    if not isinstance(demand, str | None):
        raise TypeError("demand must be the name of a column of the places")
    if cities and candidates is not None:
        raise InputError("give either candidates or cities=True")
    files = _data.loaded([data, *more])
    nodes, delays = Nodes(files), _delays(snapshot, speed, keep, seed)
    sources = {None: "automatic", "equal": "equal", "gazetteer": "population"}
    asked = {
        "sites": _names(sites, nodes),
        "add": add,
        "within_ms": within,
        "demand": sources.get(demand, {"column": demand}),
        "among": "cities" if cities else "measured" if candidates is None else "listed",
        "candidates": _candidates(candidates, nodes),
    }
    state = _settings.completed({**_state(delays), "plan": asked})
    text = _job.run_and_warn({"plan": {"delays": delays, "settings": state["plan"]}}, files, threads)
    del state["data"]
    return Plan(text, Session(files, state, nodes))


def _delays(snapshot: int | None, speed: float | None, keep: object, seed: int) -> dict[str, Any]:
    settings = _settings.of("manifold", {"speed": speed, "keep": keep, "snapshot": snapshot or 0})
    return {"settings": settings, "snapshot": snapshot, **_settings.of("prediction", {"seed": seed})}


def _state(delays: dict[str, Any], origin: str | None = None) -> State:
    """What a picture starts from. It shows no validation."""
    prediction = {"origin": origin, "scores_surface": False, "seed": delays["seed"]}
    layers = {"backbone": {"shown": False}, "prediction": prediction}
    return {"view": "manifold", "manifold": delays["settings"], **layers}


def _names(places: Any, nodes: Nodes) -> list[str]:
    if isinstance(places, tuple) and [isinstance(part, float) for part in places] == [True, True]:
        return [f"{places[0]},{places[1]}"]
    is_several = isinstance(places, Iterable) and not isinstance(places, str)
    return nodes.ids_of(places if is_several else [] if places is None else [places])


def _candidates(given: Any, nodes: Nodes) -> list[dict[str, Any]]:
    if isinstance(given, str | os.PathLike | pd.DataFrame | Table):
        return list(_job.ask("candidates", _data.loaded(given)))
    return [{"id": name} for name in _names(given, nodes)]
