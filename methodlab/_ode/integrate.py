"""A run of a formula on an initial value problem."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _limits as limits
from .._algebra.precision import precision, serial
from .._errors import MethodLabError, shown
from .._formulas.formula import label
from .._sources.names import MethodLike, named_formula
from .plan import plan_of
from .stepper import Stepper
from .system import Function, Space, bits_for


@dataclass(frozen=True, eq=False)
class Run:
    """The times `t`, and `y[component, time]`, as SciPy's solve_ivp gives them.

    `nfev` counts the evaluations of both parts of the slope, with those for the start and for
    differences. `njev` counts Jacobians, and `nlu` their factorisations.
    """

    t: np.ndarray
    y: np.ndarray
    nfev: int
    njev: int
    nlu: int


@serial
def integrate(
    formula: MethodLike,
    fun: Function,
    interval: Any,
    y0: Any,
    n: int,
    *,
    jac: Any = None,
    implicit: Function | None = None,
    dy0: Any = None,
    start: Any = None,
    digits: int | None = None,
) -> Run:
    """Run any formula or scheme on y' = fun(t, y), in n equal steps. No error is controlled.

    interval: (t0, t1). Time may run backward.
    y0: a list, or one number, and then fun gets one number. Make it complex if the solution is.
    jac: the Jacobian, dense or sparse, or a function of t and y that returns it. Without it,
        Newton's method takes differences.
    implicit: for an IMEX pair, the part g(t, y) that is added to fun. Then jac is that of g.
    dy0: the first y', with a formula for y'' = fun(t, y).
    start: the values y_1, y_2, ... that the formula needs after y0, or a function of t that gives
        them. Without it they come from Radau IIA collocation of a high enough order.
    digits: compute in mpmath, whose numbers fun gets and must return.

    The result has `t`, `y[component, time]`, and the counts `nfev`, `njev` and `nlu`. A blow-up or
    a failure of Newton's method raises a MethodLabError that gives its time.

    >>> import methodlab as ml
    >>> run = ml.integrate("bdf4", lambda t, y: -y * y, (0, 1), [1], 100)
    >>> run.y.shape, round(float(run.y[0, -1]), 6)
    ((1, 101), 0.5)
    """
    chosen = named_formula(formula)
    n = limits.whole(n, "n, the number of steps,")
    if n <= (least := plan_of(chosen).last_start):
        raise MethodLabError(
            f"{label(chosen)} needs {least} step(s) to start, so n must be at least {least + 1}"
        )
    with precision(bits_for(digits)), np.errstate(all="ignore"):
        space = Space(y0, digits is not None, dy0)
        limits.whole(n * space.size, "n times the number of components", 1, limits.ODE_VALUES)
        t0, t1 = _ends(interval, space)
        h = (t1 - t0) / n
        stepper = Stepper(
            chosen, fun, space, t0, h, y0, jac=jac, implicit=implicit, dy0=dy0, start=start
        )
        y = np.empty((n + 1, space.size), space.dtype)
        y[0] = stepper.y0
        for j, value in zip(range(1, n + 1), stepper):
            y[j] = value
        t = np.append(np.arange(n) * h + t0, t1)
    return Run(t, y.T, *stepper.counts)


def _ends(interval: Any, space: Space) -> list[Any]:
    ends = space.numbers(interval, "the interval")
    if ends.shape != (2,) or ends[0] == ends[1] or any(end.imag for end in ends):
        raise MethodLabError(
            f"the interval must be two different real times, such as (0, 1), not {shown(interval)}"
        )
    return [end.real for end in ends.tolist()]
