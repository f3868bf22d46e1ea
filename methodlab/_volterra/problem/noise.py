"""The noise in samples: the level that a user states, and the one that they show."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._algebra.numbers import positive
from ..._errors import MethodLabError
from ..linear.arithmetics import Array

FEWEST_FOR_NOISE = 17  # in fewer samples, their shape passes for noise
DEVIATIONS = 4  # of noise, to cover the largest of many values
_NOISE_WINDOW = 2**11
MEDIAN_TO_DEVIATION = 1.4826
_BOUND_IN_DEVIATIONS = 3
_FEWEST_EDGES = 16


def noise_level(delta: Any) -> float:
    level = float(positive(delta, "the noise level delta"))
    if not 1e-300 < level < 1e300:
        raise MethodLabError("the noise level delta must lie between 1e-300 and 1e300")
    return level


def noise_deviation(f: Array) -> float:
    """The standard deviation of white noise. A difference of high order leaves little else."""
    return max(min(_deviations(f), default=0.0), _quantum(f) / math.sqrt(12))


def estimated_noise_bound(f: Array) -> float:
    return _BOUND_IN_DEVIATIONS * noise_deviation(f)


def _quantum(f: Array) -> float:
    """The height of the stairs, in samples so dense that most of them round to the one before."""
    steps = abs(np.diff(f))
    moves = steps != 0
    return float(steps[moves].min()) if np.count_nonzero(np.diff(moves)) >= _FEWEST_EDGES else 0.0


def _deviations(f: Array) -> Iterator[float]:
    """One estimate for each order of differences. The median ignores kinks."""
    if len(f) > 4 * _NOISE_WINDOW:  # stretches from all over do as well as the whole
        stretch = len(f) // 32
        f = f[: 32 * stretch].reshape(32, stretch)[:, : _NOISE_WINDOW // 32]
    differences = f.astype(complex) if f.dtype == object else f
    for order in range(1, min(max(f.shape[-1] // 4, 2), 8, f.shape[-1] - 1) + 1):
        differences = np.diff(differences)
        typical = np.median(abs(differences)) or np.mean(abs(differences))
        yield float(MEDIAN_TO_DEVIATION * typical / math.comb(2 * order, order) ** 0.5)
