"""Search a family in floats, round to small denominators, and prove the result exactly."""

import itertools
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
from .._methods.method import Method
from .family import barrier_text, checked_shape, family
from .landscape import Candidate, Landscape, is_feasible
from .workers import mapping

Progress = Callable[[float], Any]

_RUNS, _GENERATIONS_A_PARAMETER, _MEMBERS_A_PARAMETER = 3, 50, 8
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

    steps: `order` unless given.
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
    random = np.random.default_rng(limits.whole(seed, "seed", 0))
    members = family(order, steps, lag)
    landscape = Landscape(members, order, float(exact_margin), cap, objective)
    with mapping(workers, objective) as spread:
        best = _search(landscape, random, spread, progress or (lambda _: None))
        if objective is not None and not is_feasible(landscape(best)):
            # Is it the constraints that leave nothing, or the objective?
            free = Landscape(members, order, float(exact_margin), cap, None)
            _refuse_rejecting_objective(landscape, _search(free, random, spread, lambda _: None))
    for values in _roundings(landscape, best):
        try:
            method = members.subs(dict(zip(members.parameters, values)))
        except MethodLabError:
            continue
        if _is_proven(method, order, 1 - exact_margin, landscape.largest_gain):
            return Method(method.a, method.b, f"designed (order {order}, {method.steps} steps)")
    cure = "another seed, more steps or a smaller margin"
    if needed := landscape.gain_excess(best):
        cure = (
            f"a cap on the start gain of {math.ceil(100 * cap * (1 + needed) - 1e-9) / 100} or more"
        )
    raise NothingFound(
        f"no admissible method of order {order} with {steps} step(s) and lag {lag} was found "
        f"within the constraints. One may still exist: try {cure}"
    )


def _search(
    landscape: Landscape, random: np.random.Generator, workers: Any, progress: Progress
) -> Floats:
    from scipy.optimize import differential_evolution

    size = landscape.directions.shape[1]
    if size == 0:
        return np.zeros(0)
    generations = _GENERATIONS_A_PARAMETER * (size + 1)
    results: list[Any] = []
    reach = 2.0 ** (len(landscape.origin) // 2)  # no coefficient of a stable rho is larger

    def report(intermediate_result: Any) -> None:
        progress((len(results) + intermediate_result.nit / generations) / _RUNS)

    for _ in range(_RUNS):
        population = random.normal(0, 0.5, (_MEMBERS_A_PARAMETER * size + 8, size))
        results.append(
            differential_evolution(
                landscape,
                [(-reach, reach)] * size,
                strategy="randtobest1bin",
                maxiter=generations,
                tol=1e-4,
                mutation=(0.5, 0.9),
                recombination=0.95,
                seed=random,
                callback=report,
                polish=False,
                init=population,
                updating="deferred",
                workers=workers,
            )
        )
    progress(1.0)
    return min(results, key=lambda result: result.fun).x


def _refuse_rejecting_objective(landscape: Landscape, point: Floats) -> None:
    landscape.last_rejection = None
    landscape(point)
    if landscape.last_rejection is not None:
        raise NothingFound(
            f"the objective returned {landscape.last_rejection} for the admissible methods that "
            "were tried, which rejects them; it must give a finite number of moderate size"
        )


def _roundings(landscape: Landscape, best: Floats) -> Iterator[list[sp.Rational]]:
    """Points with one common denominator: the smallest that loses little, then the next best."""
    target, passed_over = landscape(best), []
    if not is_feasible(target):
        return
    larger = (int(1000 * 1.01**k) for k in range(1, 1400))
    for denominator in itertools.chain(range(1, 1001), larger):
        numerators = np.rint(best * denominator)
        value = landscape(numerators / denominator)
        point = [sp.Rational(int(numerator), denominator) for numerator in numerators]
        if value <= target + _ROUNDING_LOSS * abs(target):
            yield point
        elif is_feasible(value):
            passed_over.append((value, point))
        if denominator == 1000:  # a little more loss is worth coefficients that fit on a page
            tolerable = target + 4 * _ROUNDING_LOSS * abs(target)
            yield from (point for value, point in sorted(passed_over) if value <= tolerable)
    yield from (point for _, point in sorted(passed_over))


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
