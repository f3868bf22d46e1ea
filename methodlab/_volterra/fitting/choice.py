"""The model of the noise and the number of knots, as the data ask for them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..linear.arithmetic import Array
from .attempt import Attempt
from .basis import basis_for
from .measurements import Measurements
from .model import Model
from .residuals import CLEARLY_BETTER, correlation_beyond_chance, is_exact
from .response import Response

_FEWEST_INTERVALS, _USUAL_INTERVALS, _MOST_INTERVALS = 32, 96, 384
_CROWDED = 0.6  # degrees of freedom an interval
_WIDE_RANGE = 1e3  # of f, beyond which its noise may well grow with it
_FEWEST_COUNTS = 0.5


def best_attempt(
    data: Measurements,
    response: Response,
    terms: tuple[str, ...],
    nonnegative: bool,
    progress: Callable[[float], object],
) -> Attempt:
    distances = data.x - data.a
    intervals = int(np.clip(2 * len(distances), _FEWEST_INTERVALS, _USUAL_INTERVALS))

    def model(intervals: int, done: float, share: float) -> Model:
        basis = basis_for(distances, intervals)
        return Model(response, basis, distances, lambda part: progress(done + share * part))

    constant = np.ones(len(distances))
    best = _with_noise(Attempt(data, model(intervals, 0, 0.6), constant, False, terms, False))
    done = 0.7
    while _needs_more_knots(best):
        finer = replace(best, model=model(2 * best.model.basis.intervals, done, 0.1))
        if finer.score > best.score - CLEARLY_BETTER:
            break
        best, done = finer, done + 0.1
    return replace(best, nonnegative=True) if nonnegative else best


def _with_noise(constant: Attempt) -> Attempt:
    """Noise that depends on f is taken from the samples first, and then from that fit."""
    sigma, f = constant.data.sigma, constant.data.f
    if isinstance(sigma, np.ndarray):
        return replace(constant, deviations=sigma, is_known=True)
    if sigma == "counts":
        first = replace(constant, deviations=np.sqrt(np.maximum(f, 1)), is_known=True)
        return replace(first, deviations=np.sqrt(np.maximum(first.fitted, _FEWEST_COUNTS)))
    if not f.any() or (sigma is None and not _has_wide_range(constant.data)):
        return constant
    first = replace(constant, deviations=_sizes(f, f))
    relative = replace(first, deviations=_sizes(first.fitted, f))
    return relative if sigma or relative.score < constant.score - CLEARLY_BETTER else constant


def _sizes(values: Array, f: Array) -> Array:
    return np.maximum(abs(values), abs(f[f != 0]).min())


def _has_wide_range(data: Measurements) -> bool:
    later = data.f[data.x > data.a]
    has_one_sign = (later > 0).all() or (later < 0).all()
    return bool(has_one_sign and abs(later).max() > _WIDE_RANGE * abs(later).min())


def _needs_more_knots(attempt: Attempt) -> bool:
    intervals = attempt.model.basis.intervals
    if 2 * intervals > min(_MOST_INTERVALS, 2 * len(attempt.data.x)) or is_exact(attempt):
        return False
    if attempt.is_ruled_by_the_kernels_noise:
        return False
    return attempt.freedom > _CROWDED * intervals or correlation_beyond_chance(attempt) > 0
