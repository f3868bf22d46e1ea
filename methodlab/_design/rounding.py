"""From a search's floats to rational points with small denominators."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from .._figures.error_model import Floats
from .landscape import Landscape, is_feasible

Rounding = tuple[float, list[sp.Rational]]  # a score, and its point

_SMALL = 1000
_DENOMINATORS = [*range(1, _SMALL + 1), *(int(_SMALL * 1.01**k) for k in range(1, 1400))]
_AT_ONCE = 50
_POINTS = 6


def roundings(landscape: Landscape, trail: Floats, loss: float) -> Iterator[Rounding]:
    """Points with one common denominator: the smallest that loses little, then the next best.

    The best point lies on the edge of the constraints, where most roundings break them. Earlier
    points of the trail lie further in, so a few of those are rounded too.
    """
    seen = set()  # a simple point recurs with each multiple of its denominator
    for score, point in _candidates(landscape, trail, loss):
        if tuple(point) not in seen:
            seen.add(tuple(point))
            yield score, point


def _candidates(landscape: Landscape, trail: Floats, loss: float) -> Iterator[Rounding]:
    scores = landscape(trail)
    if not is_feasible(best := scores[0]):
        return
    allowance = loss * abs(best) + 1e-12
    levels = best + allowance * np.linspace(0, 0.9, _POINTS)
    centres = trail[np.unique(np.searchsorted(scores, levels, side="right") - 1)]
    passed_over: list[Rounding] = []
    for first in range(0, len(_DENOMINATORS), _AT_ONCE):
        if first == _SMALL:  # a little more loss is worth coefficients that fit on a page
            yield from (r for r in sorted(passed_over) if r[0] <= best + 4 * allowance)
        for score, point in _feasible(landscape, centres, _DENOMINATORS[first : first + _AT_ONCE]):
            if score <= best + allowance:
                yield score, point
            else:
                passed_over.append((score, point))
    yield from sorted(passed_over)


def _feasible(landscape: Landscape, centres: Floats, denominators: list[int]) -> Iterator[Rounding]:
    """The best rounding for each denominator, if it keeps the constraints."""
    bottoms = np.array(denominators)[:, None, None]
    tops = np.rint(bottoms * centres)
    points = (tops / bottoms).reshape(len(denominators) * len(centres), centres.shape[1])
    for bottom, rows, scores in zip(denominators, tops, landscape(points).reshape(len(tops), -1)):
        if is_feasible(score := scores.min()):
            yield float(score), [sp.Rational(int(top), bottom) for top in rows[scores.argmin()]]
