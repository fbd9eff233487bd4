"""A plain Gaussian process on pairs of places, in NumPy: the baseline for the predictor.

Z is the matrix of residuals from the great-circle line, and M the mask of measured pairs. Between places,
K = 1 + exp(-distance / length) + nugget * I. Conjugate gradients solve M * (K A K) + ridge * A = M * Z, and
the prediction is the line plus K A K. The three constants are chosen on an inner split.
"""

from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Kind = Literal["pairs", "places"]

EARTH_RADIUS_KM = 6378.137
# As multiples of the median distance.
LENGTHS = (0.3, 1.0)
NUGGETS = (0.03, 0.3)
RIDGES = (0.01, 0.1, 1.0)
# Conjugate gradients stop at this share of the first residual, or after this many steps.
TOLERANCE = 1e-4
MAX_STEPS = 1000


def great_circle_km(positions: Floats) -> Floats:
    """The distances between all places, from a row of latitude and longitude in degrees for each."""
    latitude, longitude = np.radians(positions).T
    points = np.stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)], axis=1
    )
    return np.asarray(EARTH_RADIUS_KM * np.arccos(np.clip(points @ points.T, -1, 1)))


def solve(kernel: Floats, residuals: Floats, known: Mask, ridge: float) -> Floats:
    """K A K, where A solves the Gaussian process's equations on the known pairs."""
    weights = np.zeros_like(kernel)
    remainder = np.where(known, residuals, 0.0)
    direction = remainder.copy()
    size = first = np.vdot(remainder, remainder)
    for _ in range(MAX_STEPS):
        if size <= TOLERANCE**2 * first:
            break
        image = known * (kernel @ direction @ kernel) + ridge * direction
        step = size / np.vdot(direction, image)
        weights += step * direction
        remainder -= step * image
        previous, size = size, np.vdot(remainder, remainder)
        direction = remainder + size / previous * direction
    return np.asarray(kernel @ weights @ kernel)


def fitted(km: Floats, delays: Floats, known: Mask, constants: tuple[float, ...]) -> Floats:
    """The prediction for every pair, under one choice of length, nugget and ridge."""
    length, nugget, ridge = constants
    line = np.polyval(np.polyfit(km[known], delays[known], 1), km)
    kernel = 1 + np.exp(-km / (length * np.median(km[known]))) + nugget * np.eye(len(km))
    return np.asarray(line + solve(kernel, delays - line, known, ridge))


def inner_split(known: Mask, kind: Kind, seed: int) -> Mask:
    """A quarter of the known pairs, or all those of a quarter of the measured places."""
    random = np.random.default_rng(seed)
    if kind == "pairs":
        upper = np.triu(random.random(known.shape) < 0.25, 1)
        return np.asarray(known & (upper | upper.T))
    measured = np.flatnonzero(known.any(axis=1))
    hidden = np.zeros(len(known), dtype=bool)
    hidden[random.permutation(measured)[: len(measured) // 4]] = True
    return np.asarray(known & (hidden[:, None] | hidden))


def predict(positions: Floats, delays: Floats, kind: Kind, seed: int = 0) -> Floats:
    """The predicted RTT of every pair of places.

    `positions` has a row of latitude and longitude for each place. `delays` is symmetric, with NaN for an
    unknown pair; a hidden place has a whole row of them. `kind` says what the caller has hidden.
    """
    km = great_circle_km(positions)
    known = ~np.isnan(delays) & ~np.eye(len(km), dtype=bool)
    hidden = inner_split(known, kind, seed)

    def error(constants: tuple[float, ...]) -> float:
        return float(np.mean((fitted(km, delays, known & ~hidden, constants) - delays)[hidden] ** 2))

    return fitted(km, delays, known, min(product(LENGTHS, NUGGETS, RIDGES), key=error))
