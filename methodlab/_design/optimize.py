"""Search a family in floats, round to small denominators, and prove the result exactly."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import sympy as sp

from .. import _limits as limits
from .._algebra.circle import Location, locate_roots
from .._algebra.fields import Z
from .._algebra.numbers import real
from .._analysis.error_model import Floats
from .._analysis.worst_case import worst_case
from .._errors import MethodLabError, NothingFound
from .._methods.classical import bdf, extrapolated_bdf, interpolatory
from .._methods.method import Method
from .family import barrier_text, checked_shape, family
from .landscape import Candidate, Landscape, is_feasible
from .search import Progress, search
from .workers import spreading

_ROUNDINGS_AT_ONCE = 100
_ROUNDING_LOSS = 0.005


def optimize(
    order: int,
    steps: int | None = None,
    lag: int = 1,
    seed: int = 0,
    *,
    start_gain_cap: float | None = 1.01,
    margin: float = 0,
    objective: Callable[[Candidate], float] | None = None,
    workers: Any = 1,
    progress: Progress | None = None,
) -> Method:
    """A rational method of this order with a small worst-case constant W, proven admissible.

    The search is seeded and repeatable. It does not prove that no better method exists.

    steps: `order` unless given. The result has fewer if more did not help.
    start_gain_cap: the start gain stays below this multiple of the norm of T^-1, the least
        that it can be. None lifts the cap.
    margin: the roots of sigma, and those of rho other than 1, keep this far inside the circle.
    objective: minimised in place of W. It gets the figures of `worst_case` and the float
        coefficients `a` and `b`, as in  lambda w: w.constant + w.noise_gain. inf or NaN
        rejects a candidate.
    workers: a number of processes or a map-like callable, as SciPy's differential_evolution
        takes it. The result does not depend on it. Processes need an objective made with def
        at the top of a module, and a script's call under  if __name__ == "__main__":
    progress: called now and then with the fraction done.

    >>> import methodlab as ml
    >>> designed = ml.optimize(order=3)
    >>> designed.is_admissible, ml.worst_case(designed).constant < 1.26
    (True, True)
    """
    order, steps, lag = checked_shape(order, steps, lag)
    if order > steps:
        raise MethodLabError(
            f"{barrier_text(order, steps, lag)}An admissible method of order {order} needs at "
            f"least {order} steps, not {steps}"
        )
    cap = math.inf if start_gain_cap is None else float(real(start_gain_cap, "start_gain_cap"))
    if cap < 1:
        raise MethodLabError("start_gain_cap is a multiple of the least start gain, so at least 1")
    exact_margin = real(margin, "margin")
    if not (exact_margin.is_Rational and 0 <= exact_margin < 1):
        raise MethodLabError(f"margin must be a number from 0 to below 1, not {margin}")
    if objective is not None and not callable(objective):
        raise MethodLabError("objective must be a function, such as lambda w: w.noise_gain")
    if not callable(workers) and workers != -1:
        limits.whole(workers, "workers", 1, 1024)
    seed = limits.whole(seed, "seed", 0)
    report = progress or (lambda _: None)
    sizes = range(max(order, lag), steps + 1)
    known: list[tuple[float, Method]] = []  # the best exact solution so far, with its score
    with spreading(workers, objective) as spread:
        for done, size in enumerate(sizes):
            members = family(order, size, lag)
            landscape = Landscape(members, order, float(exact_margin), cap, objective, steps)
            # Each size has its own stream, so it finds what a call for that size would.
            random = np.random.default_rng([seed, size])
            starts = landscape.locate([*(method for _, method in known), *_classical(order, lag)])
            trail = search(spread(landscape), starts, random, _part(report, done, len(sizes)))
            found = _proven_rounding(members, landscape, trail, 1 - exact_margin)
            known = sorted(known + found, key=lambda pair: pair[0])[:1]
        report(1.0)
        if known:
            method = known[0][1]
            return Method(method.a, method.b, f"designed (order {order}, {method.steps} steps)")
        best = trail[0]
        if objective is not None and not is_feasible(landscape.at(best)):
            # Is it the constraints that leave nothing, or the objective?
            free = Landscape(members, order, float(exact_margin), cap, None, steps)
            point = search(spread(free), starts, random, lambda _: None)[0]
            _refuse_rejecting_objective(landscape, point)
    cure = "another seed, more steps or a smaller margin"
    if needed := landscape.gain_excess(best):
        cure = (
            f"a cap on the start gain of {math.ceil(100 * cap * (1 + needed) - 1e-9) / 100} or more"
        )
    raise NothingFound(
        f"no admissible method of order {order} with {steps} step(s) and lag {lag} was found "
        f"within the constraints. One may still exist: try {cure}"
    )


def _part(progress: Progress, done: int, parts: int) -> Progress:
    return lambda fraction: progress((done + fraction) / parts)


def _classical(order: int, lag: int) -> list[Method]:
    """Starts for the search, which need not be admissible."""
    if lag > order:
        return []
    steps = max(order - 1, 1) if lag == 0 else order + lag - 1
    taus = range(1, min(steps, 2) + 1)
    rules = [interpolatory(tau, lag, steps) for tau in taus] if lag < 2 else []
    return [*rules, bdf(order), extrapolated_bdf(order)]


def _proven_rounding(
    members: Method, landscape: Landscape, trail: Floats, radius: sp.Rational
) -> list[tuple[float, Method]]:
    for values in _roundings(landscape, trail[0]):
        try:
            method = members.subs(dict(zip(members.parameters, values)))
        except MethodLabError:
            continue
        if _is_proven(method, landscape.order, radius, landscape.largest_gain):
            return [(landscape.at(np.array(values, float)), method)]
    return []


def _refuse_rejecting_objective(landscape: Landscape, point: Floats) -> None:
    landscape.last_rejection = None
    landscape.at(point)
    if landscape.last_rejection is not None:
        raise NothingFound(
            f"the objective returned {landscape.last_rejection} for the admissible methods that "
            "were tried, which rejects them; it must give a finite number of moderate size"
        )


def _roundings(landscape: Landscape, best: Floats) -> Iterator[list[sp.Rational]]:
    """Points with one common denominator: the smallest that loses little, then the next best."""
    target, passed_over = landscape.at(best), []
    if not is_feasible(target):
        return
    for denominator, numerators, value in _scored_roundings(landscape, best):
        point = [sp.Rational(int(numerator), denominator) for numerator in numerators]
        if value <= target + _ROUNDING_LOSS * abs(target):
            yield point
        elif is_feasible(value):
            passed_over.append((value, point))
        if denominator == 1000:  # a little more loss is worth coefficients that fit on a page
            tolerable = target + 4 * _ROUNDING_LOSS * abs(target)
            yield from (point for value, point in sorted(passed_over) if value <= tolerable)
    yield from (point for _, point in sorted(passed_over))


def _scored_roundings(landscape: Landscape, best: Floats) -> Iterator[tuple[int, Floats, float]]:
    denominators = [*range(1, 1001), *(int(1000 * 1.01**k) for k in range(1, 1400))]
    for first in range(0, len(denominators), _ROUNDINGS_AT_ONCE):
        batch = denominators[first : first + _ROUNDINGS_AT_ONCE]
        numerators = np.rint(np.outer(batch, best))
        yield from zip(batch, numerators, landscape(numerators / np.c_[batch]))


def _is_proven(method: Method, order: int, radius: sp.Rational, largest_gain: float) -> bool:
    if not (method.is_admissible and method.order == order):
        return False
    others = method.rho.exquo(sp.Poly(Z - 1, Z, domain=method.rho.domain))
    shrunk = (
        poly.compose(sp.Poly(radius * Z, Z, domain=poly.domain)) for poly in (others, method.sigma)
    )
    if any(locate_roots(poly) is Location.OUTSIDE for poly in shrunk):
        return False
    return worst_case(method).start_gain <= largest_gain * (1 + 1e-12)
