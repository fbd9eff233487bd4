"""Reference solutions of the facility location problems that `geodesica plan` solves.

Each function takes `rtt_ms` with a row for each client and a column for each candidate, each client's RTT to
its nearest existing site (infinite if there is none), the clients' weights, and how many candidates to add.
"""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Optimum:
    added: tuple[int, ...]
    covered: float
    """The fraction of the weight that is within the budget, or 1 without a budget."""
    mean_ms: float


def evaluate(
    rtt_ms: Floats, existing_ms: Floats, weights: Floats, added: Iterable[int], within_ms: float | None = None
) -> Optimum:
    """The figures of any plan."""
    sites = sorted(int(site) for site in added)
    served_ms = np.minimum(existing_ms, rtt_ms[:, sites].min(axis=1, initial=np.inf))[weights > 0]
    shares = weights[weights > 0] / weights.sum()
    covered = 1.0 if within_ms is None else float(shares[served_ms <= within_ms].sum())
    return Optimum(tuple(sites), covered, float(shares @ served_ms))


def brute_force(
    rtt_ms: Floats, existing_ms: Floats, weights: Floats, count: int, within_ms: float | None = None
) -> Optimum:
    """Tries every plan. The best covers the most weight, and among equals has the least mean RTT."""
    candidates = rtt_ms.shape[1]
    count = min(count, candidates)
    shares = weights / weights.sum()
    best: tuple[float, float, tuple[int, ...]] = (np.inf, np.inf, ())
    # All choices of the last site are tried at once.
    for others in itertools.combinations(range(candidates - 1), count - 1) if count else ():
        first = others[-1] + 1 if others else 0
        before_ms = np.minimum(existing_ms, rtt_ms[:, list(others)].min(axis=1, initial=np.inf))
        served_ms = np.minimum(before_ms[:, None], rtt_ms[:, first:])
        # Sums of weights that differ only by rounding are ties.
        beyond = np.round(shares @ (served_ms > (np.inf if within_ms is None else within_ms)), 11)
        mean_ms = shares @ served_ms
        last = int(np.lexsort((mean_ms, beyond))[0])
        best = min(best, (float(beyond[last]), float(mean_ms[last]), (*others, first + last)))
    return evaluate(rtt_ms, existing_ms, weights, best[2], within_ms)


def milp_optimum(
    rtt_ms: Floats, existing_ms: Floats, weights: Floats, count: int, within_ms: float | None = None
) -> Optimum:
    """SciPy's optimum of the coverage if there is a budget, or else of the mean RTT."""
    if within_ms is None:
        return p_median(rtt_ms, existing_ms, weights, count)
    return maximal_covering(rtt_ms, existing_ms, weights, count, within_ms)


def maximal_covering(
    rtt_ms: Floats, existing_ms: Floats, weights: Floats, count: int, within_ms: float
) -> Optimum:
    """Church and ReVelle's program (1974). Of the plans that cover the most, it gives any one."""
    clients, candidates = rtt_ms.shape
    # A client counts as covered only as far as an open candidate is within its budget.
    reach = sparse.hstack([-sparse.csr_array((rtt_ms <= within_ms) * 1.0), sparse.eye_array(clients)])
    gains = np.where(existing_ms <= within_ms, 0.0, weights / weights.mean())
    added = _open_sites(candidates, count, -gains, [LinearConstraint(reach, ub=0)])
    return evaluate(rtt_ms, existing_ms, weights, added, within_ms)


def p_median(rtt_ms: Floats, existing_ms: Floats, weights: Floats, count: int) -> Optimum:
    """ReVelle and Swain's program (1970), with a variable for each pair that would lower a client's RTT."""
    clients, candidates = rtt_ms.shape
    ceiling_ms = np.minimum(existing_ms, rtt_ms.max(axis=1, initial=0.0))
    client, candidate = np.nonzero(rtt_ms < ceiling_ms[:, None])
    pairs, ones = np.arange(len(client)), np.ones(len(client))
    # A client uses at most one candidate, and only an open one.
    used = sparse.csr_array((ones, (client, candidates + pairs)), shape=(clients, candidates + len(pairs)))
    opened = sparse.csr_array((ones, (pairs, candidate)), shape=(len(pairs), candidates))
    constraints = [
        LinearConstraint(used, ub=1),
        LinearConstraint(sparse.hstack([-opened, sparse.eye_array(len(pairs))]), ub=0),
    ]
    costs = weights[client] / weights.mean() * (rtt_ms[client, candidate] - ceiling_ms[client])
    return evaluate(rtt_ms, existing_ms, weights, _open_sites(candidates, count, costs, constraints))


def _open_sites(candidates: int, count: int, costs: Floats, constraints: list[LinearConstraint]) -> list[int]:
    """Solves a program that has a binary variable for each candidate, and then fractions with these costs."""
    if not (count := min(count, candidates)):
        return []
    is_site = np.concatenate([np.ones(candidates), np.zeros(len(costs))])
    result = milp(
        np.concatenate([np.zeros(candidates), costs]),
        constraints=[*constraints, LinearConstraint(is_site, count, count)],
        integrality=is_site,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    if not result.success:
        raise RuntimeError(f"SciPy found no optimum: {result.message}")
    return [int(site) for site in np.flatnonzero(result.x[:candidates] > 0.5)]
