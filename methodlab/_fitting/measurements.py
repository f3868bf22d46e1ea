"""A user's x, f and sigma, checked and sorted."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._algebra.numbers import positive, real
from .._errors import MethodLabError, one_of, option
from .._volterra.linear.arithmetics import DOUBLE, Array
from .._volterra.problem.functions import Function, is_function
from .._volterra.problem.lagged import real_column

FEWEST_POINTS = 5
NOISE_KINDS = ("counts", "relative")


@dataclass(frozen=True, eq=False)
class Measurements:
    """Sorted by x. `rows` says where each sample stood among those that the user gave.

    `sigma` holds the standard deviations, names a kind of noise, or is None if it is not known.
    """

    x: Array
    f: Array
    sigma: Array | str | None
    a: float
    rows: Array
    given_x: Array

    @property
    def skipped(self) -> int:
        return len(self.given_x) - len(self.x)

    @property
    def length(self) -> float:
        return float(self.x[-1] - self.a)

    @property
    def step(self) -> float:
        """The mean one, from the first row that was given to the last."""
        return float(self.given_x[-1] - self.given_x[0]) / (len(self.given_x) - 1)

    def as_given(self, values: Array) -> Array:
        return values[np.argsort(self.rows)]


def read_measurements(x: Any, f: Any, a: Any, sigma: Any) -> Measurements:
    points = real_column(x, "x")
    values = real_column(Function(f, "f", 1, DOUBLE)(points) if is_function(f) else f, "f")
    if len(values) != len(points):
        raise MethodLabError(f"x has {len(points)} samples and f has {len(values)}; give one each")
    noise = _read_sigma(sigma, len(points))
    missing = np.isnan(points + values + (noise if isinstance(noise, np.ndarray) else 0))
    rows = np.flatnonzero(~missing)
    rows = rows[np.argsort(points[rows], kind="stable")]
    if (distinct := np.count_nonzero(np.diff(points[rows])) + bool(len(rows))) < FEWEST_POINTS:
        raise MethodLabError(f"a fit needs f at {FEWEST_POINTS} or more points x, not {distinct}")
    start = float(np.nanmin(points)) if a is None else float(real(a, option("a")))
    if points[rows[0]] < start:
        raise MethodLabError(
            f"the sample at x = {points[rows[0]]:.6g} lies before a = {start:.6g}, where the "
            "integral starts. Leave out such samples, or lower " + option("a")
        )
    if isinstance(noise, str) and noise == "counts" and values[rows].min() < 0:
        raise MethodLabError(
            "counts cannot be negative; keep the background in, with " + option("offset", True)
        )
    noise = noise[rows] if isinstance(noise, np.ndarray) else noise
    return Measurements(points[rows], values[rows], noise, start, rows, points)


def _read_sigma(sigma: Any, count: int) -> Array | str | None:
    if sigma is None:
        return None
    if isinstance(sigma, str) and sigma.strip()[:1].isalpha():
        return one_of(sigma.strip().lower(), NOISE_KINDS, "sigma (numbers also work)")
    if np.ndim(sigma) == 0:
        return np.full(
            count, float(positive(sigma, option("sigma") + " (leave it out for exact data)"))
        )
    deviations = real_column(sigma, "sigma")
    if len(deviations) != count:
        raise MethodLabError(f"sigma has {len(deviations)} values, but there are {count} samples")
    if (deviations <= 0).any():
        raise MethodLabError(
            f"sigma is not positive at index {np.argmax(deviations <= 0)}. Give every sample a "
            "standard deviation above 0; for sqrt(f), give " + option("sigma", "counts")
        )
    return deviations
