"""The model of the noise and the number of knots, as the data ask for them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._volterra.linear.arithmetic import Array
from .attempt import Attempt
from .basis import Basis, bases_for
from .measurements import Measurements
from .model import Model
from .residuals import CLEARLY_BETTER, correlation_beyond_chance, is_exact, tone_beyond_chance
from .response import Response
from .summed import Summed

_FEWEST_INTERVALS, _USUAL_INTERVALS, _MOST_INTERVALS = 32, 96, 384
_CROWDED = 0.6  # degrees of freedom an interval
_WIDE_RANGE = 1e3  # of f, beyond which its noise may well grow with it
_FEWEST_COUNTS = 0.5
_FLOOR_QUANTILE = 0.1


def best_attempt(
    data: Measurements,
    response: Response | Summed,
    terms: tuple[str, ...],
    nonnegative: bool,
    progress: Callable[[float], object],
) -> Attempt:
    distances = data.x - data.a
    intervals = int(np.clip(2 * len(distances), _FEWEST_INTERVALS, _USUAL_INTERVALS))

    def model(basis: Basis, done: float, share: float) -> Model:
        return Model(response, basis, distances, lambda part: progress(done + share * part))

    def refined(basis: Basis, done: float, share: float) -> Attempt:
        constant, first = np.ones(len(distances)), model(basis, done, 0.6 * share)
        best = _with_noise(Attempt(data, first, constant, False, terms, False))
        done += 0.6 * share
        while _needs_more_knots(best):
            basis = replace(basis, intervals=2 * basis.intervals)
            finer = replace(best, model=model(basis, done, 0.1 * share))
            if not _is_clearly_better(finer, best):
                break
            best, done = finer, done + 0.1 * share
        return best

    bases = bases_for(distances, intervals)
    best = refined(bases[0], 0, 1 / len(bases))
    if len(bases) > 1 and not is_exact(best):
        around_event = refined(bases[1], 0.5, 0.5)
        best = around_event if _is_clearly_better(around_event, best) else best
    return replace(best, nonnegative=True) if nonnegative else best


def _is_clearly_better(new: Attempt, old: Attempt) -> bool:
    return new.score < old.score - CLEARLY_BETTER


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
    if sigma is None:
        return relative if _is_clearly_better(relative, constant) else constant
    # Real noise has a floor, which shows where f passes through 0.
    floor = np.quantile(relative.deviations, _FLOOR_QUANTILE)
    floored = replace(relative, deviations=np.maximum(relative.deviations, floor))
    return floored if _is_clearly_better(floored, relative) else relative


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
    is_crowded = attempt.freedom > _CROWDED * intervals
    return is_crowded or bool(correlation_beyond_chance(attempt) or tone_beyond_chance(attempt))
