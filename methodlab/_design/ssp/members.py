"""Methods to use: nearly the best SSP coefficient, with small denominators.

Each is null stable. Its -a_j are nonnegative and sum to 1, so the companion matrix of rho is
stochastic and has bounded powers. Several roots of rho may lie on the circle, but all are simple.
"""

from fractions import Fraction

import sympy as sp

from ... import _limits as limits
from ..._errors import MethodLabError
from ..._formulas.method import Method, label
from .programme import Coefficients, Programme, of_order
from .rounding import denominator, rounded
from .search import enclose, proof_of_bound, unbounded_method
from .simplex import Vector

_ROUNDING_LOSS = Fraction(4, 1000)  # with room to spare below the promised 0.5%
_SMALL_DENOMINATOR = 10_000  # up to here, an exact optimum is worth more than a shorter neighbour


def best_ssp_method(
    order: int, steps: int | None, lag: int, error_constant: sp.Rational | None = None
) -> Method | None:
    """Within 0.5% of the best of all methods, or None if none has a positive coefficient.

    `error_constant` bounds |C_(order+1)/sigma(1)|, which is 0 for a method of a higher order.
    """
    return _best(of_order(*checked_shape(order, steps, lag), _bound(error_constant)))


def best_ssp_member(
    family: Method, order: int, error_constant: sp.Rational | None = None
) -> Method | None:
    """As `best_ssp_method`, among the members of a family that is affine in its parameters."""
    shape = checked_shape(max(order, family.order), family.steps, family.lag)
    return _best(of_order(*shape, _bound(error_constant), _equations_of(family)))


def checked_shape(order: int, steps: int | None, lag: int) -> tuple[int, int, int]:
    order = limits.whole(order, "the order", 1, 2 * limits.SSP_STEPS)
    steps = limits.whole(
        order if steps is None else steps, "the number of steps", 1, limits.SSP_STEPS
    )
    if (lag := limits.whole(lag, "the lag", 0)) > steps:
        raise MethodLabError(f"the lag may not exceed the number of steps, which is {steps}")
    return order, steps, lag


def as_method(coefficients: Coefficients, name: str | None = None) -> Method:
    half = len(coefficients) // 2
    return Method(coefficients[:half], coefficients[half:], name)


def _best(programme: Programme) -> Method | None:
    if proof_of_bound(programme, Fraction(0)):
        return None
    if unbounded := unbounded_method(programme):
        return as_method(unbounded)
    best = enclose(programme)
    if best.lower == best.upper and denominator(best.coefficients) <= _SMALL_DENOMINATOR:
        return as_method(best.coefficients)
    return as_method(rounded(programme, best.coefficients, (1 - _ROUNDING_LOSS) * best.upper))


def _bound(error_constant: sp.Rational | None) -> Fraction | None:
    return None if error_constant is None else Fraction(error_constant)


def _equations_of(family: Method) -> list[Vector]:
    """Rows that vanish on the multiples of the members, and nowhere else."""
    values = sp.Matrix([sp.cancel(value / family.a[-1]) for value in family.a + family.b])
    base = values.subs(dict.fromkeys(family.parameters, 0))
    span = sp.Matrix.hstack(base, *(values.diff(symbol) for symbol in family.parameters))
    if not all(entry.is_Rational for entry in span):
        raise MethodLabError(
            f"the best SSP coefficient is found by a linear programme, so the coefficients of "
            f"{label(family)}, divided by the last a, must be linear in its parameters, with "
            "rational factors. Give each product, quotient or root a parameter of its own"
        )
    _, whole = span.T.to_DM().to_field().clear_denoms(convert=True)
    return [list(map(int, row)) for row in whole.nullspace().to_list()]
