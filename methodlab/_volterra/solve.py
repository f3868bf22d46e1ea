"""The solver's entry point."""

from typing import Any

from .._methods.names import MethodLike
from .linear.arithmetic import DOUBLE, choose_arithmetic
from .problem.grid import Grid
from .problem.samples import RightHandSide, check_start_value
from .problem.slips import check_letters, warn_if_first_column_is_x
from .scheme.accuracy.advice import warn_if_inaccurate
from .scheme.accuracy.blow_up import Data
from .scheme.discretize import discretize, noise_level
from .scheme.gain import gains
from .scheme.scheme import Scheme
from .scheme.solution import Solution


def solve(
    kernel: Any,
    f: Any,
    interval: Any = (0, 1),
    n: int | None = None,
    method: MethodLike = "ab4",
    digits: int | None = None,
    exact: bool = False,
    *,
    delta: float | None = None,
    allow_inadmissible: bool = False,
) -> Solution:
    """Solve  integral from a to x of k(x, y) u(y) dy = f(x)  for u, in n steps (Algorithm 3.3).

    kernel: a formula in x and y, a callable k(x, y), a number, or a `Convolution`. It needs
        k(x, x) != 0, and values only for y <= x.
    f: a formula in x, a callable, or the samples f(x_0), ..., f(x_n). For several right-hand
        sides, a list of functions or an array with one column for each.
    n: taken from the samples if there are any, and otherwise 256 unless given.
    digits, exact: work in mpmath at that many digits, or in rationals, instead of in doubles.
    delta: a bound on the noise in f. The solution then has a `noise_bound`. To have the step
        chosen from it, use `balance`.
    allow_inadmissible: run a method that will not converge, instead of refusing it.

    The result has `x`, `u`, `h`, `n` and `method`, and can be called at any x in the interval.

    >>> import methodlab as ml
    >>> solution = ml.solve("cos(x-y)", "1-cos(x)", n=256, method="bdf4")
    >>> round(float(solution(0.37)), 9)
    0.37
    >>> ml.solve("1+x*y", "x^2/2+x^4/3", n=4, method="bdf3", exact=True).u
    array([0, 1/4, 1/2, 3/4, 1], dtype=object)
    """
    arithmetic = choose_arithmetic(digits, exact)
    delta = None if delta is None else noise_level(delta)
    with arithmetic.active():
        rhs = RightHandSide(f, arithmetic)
        equation = discretize(kernel, rhs, interval, n, method, arithmetic, allow_inadmissible)
        grid, chosen = equation.grid, equation.method
        check_letters(kernel, f)
        warn_if_first_column_is_x(rhs.samples, grid)
        values = rhs.on(grid)
        check_start_value(values, grid, equation.diagonal[0], delta, rhs.is_formula)
        u = Scheme(equation.kernel, grid, chosen).solve(values)
    bound = None
    if delta is not None:
        with DOUBLE.active():
            rough = Grid(grid.start, grid.step, grid.n, DOUBLE)
            bound = gains(equation.kernel.in_doubles(), rough, chosen) * delta / rough.h
    if chosen.is_admissible:
        with arithmetic.active():
            warn_if_inaccurate(equation, Data(values, rhs.is_formula, delta), u, bound)
    return Solution(chosen, grid, u[:, 0] if rhs.is_single else u, delta=delta, noise_bound=bound)
