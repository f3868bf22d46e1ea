"""The best SSP coefficient: its proven limit, and methods near it with small denominators.

Each is null stable. Its -a_j are nonnegative and sum to 1, so the companion matrix of rho is
stochastic and has bounded powers. Several roots of rho may lie on the circle, but all are simple.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import sympy as sp

from ..._algebra.decimals import decimal_text
from ..._algebra.simplex import Vector
from ..._errors import MethodLabError
from ..._formulas.formula import label
from ..._formulas.method import Method
from ..._limits import SSP_STEPS
from ..._tables.cells import Cell
from ..._tables.table import Table, Tabular
from ..family import checked_shape, method_of
from .certificate import Certificate
from .lattice import denominator, rounded
from .programme import (
    WIDTH,
    Programme,
    enclose,
    of_order,
    proof_of_bound,
    ssp_of,
    unbounded_method,
)

_DIGITS = 15
_LONGEST_EXACT = 10**6  # a denominator beyond which a decimal reads better
_ROUNDING_LOSS = Fraction(4, 1000)  # with room to spare below the promised 0.5%
_SMALL_DENOMINATOR = 10_000  # up to here, an exact optimum is worth more than a shorter neighbour


@dataclass(frozen=True)
class SspLimit(Tabular):
    order: int
    steps: int
    lag: int
    lower: sp.Expr
    upper: sp.Expr
    method: Method | None = field(repr=False)
    certificate: Certificate | None = field(repr=False)

    def _table(self) -> Table:
        kind = {0: "implicit", 1: "explicit"}.get(self.lag, f"lag {self.lag}")
        steps = "1 step" if self.steps == 1 else f"{self.steps} steps"
        title = f"Best SSP coefficient: order {self.order}, {steps}, {kind}"
        return Table(title, ("quantity", "value"), [*self._bounds(), *self._coefficients()])

    def _bounds(self) -> list[tuple[Cell, Cell]]:
        if self.method is None:
            return [("proven", "no such method has a positive one")]
        if self.lower == self.upper:
            return [("proven, exactly", "unbounded" if self.upper == sp.oo else str(self.upper))]
        return [
            ("proven, at least", decimal_text(self.lower, _DIGITS, math.floor)),
            ("proven, at most", decimal_text(self.upper, _DIGITS, math.ceil)),
        ]

    def _coefficients(self) -> list[tuple[Cell, Cell]]:
        if self.method is None:
            return []
        is_short = all(value.q <= _LONGEST_EXACT for value in self.method.a + self.method.b)
        return [
            (f"{letter}{j}", str(c) if is_short or c.is_Integer else decimal_text(c, _DIGITS))
            for letter, side in (("a", self.method.a), ("b", self.method.b))
            for j, c in enumerate(side)
            if c
        ]


def ssp_limit(order: int, steps: int, lag: int = 1) -> SspLimit:
    """The best SSP coefficient of all methods of at least this order, with proof.

    The methods have up to `steps` steps, and their last `lag` b's are 0. Lag 0 is implicit.

    lower, upper: rationals that enclose it, and differ by less than 1e-14 of it. They are equal
        if it is a simple fraction, 0 if no method has a positive one, and oo if it is unbounded.
    method: a rational, null stable method whose SSP coefficient is exactly `lower`, or None if
        that is 0. Its denominators can be long; `optimize` with goal="ssp" gives short ones.
    certificate: the proof of `upper`, or None if that is oo. It has been checked in rationals,
        and its `check()` does so again.

    >>> import methodlab as ml
    >>> best = ml.ssp_limit(order=3, steps=4)
    >>> best.lower, best.upper, best.method.b
    (1/3, 1/3, (4/9, 0, 0, 16/9, 0))
    >>> ml.ssp_limit(4, 4).upper
    0
    """
    shape = order, steps, lag = checked_shape(order, steps, lag, SSP_STEPS)
    programme, zero = of_order(*shape), Fraction(0)
    if duals := proof_of_bound(programme, zero):
        return SspLimit(*shape, sp.S.Zero, sp.S.Zero, None, _certified(shape, zero, duals))
    name = f"SSP({steps},{order})"
    if unbounded := unbounded_method(programme):
        return SspLimit(*shape, sp.oo, sp.oo, method_of(unbounded, name), None)
    best = enclose(programme)
    coefficients = best.coefficients
    if best.lower < best.upper:
        coefficients = rounded(programme, coefficients, (1 - WIDTH) * best.lower)
    lower, upper = sp.Rational(ssp_of(coefficients)), sp.Rational(best.upper)
    certificate = _certified(shape, best.upper, best.duals)
    return SspLimit(*shape, lower, upper, method_of(coefficients, name), certificate)


def _certified(
    shape: tuple[int, int, int], bound: Fraction, duals: Sequence[Vector]
) -> Certificate:
    """The dual vector of the order conditions holds the coefficients of a polynomial."""
    polynomials = tuple(tuple(c // math.gcd(*dual) for c in dual) for dual in duals)
    certificate = Certificate(*shape, sp.Rational(bound), polynomials)
    if not certificate.check():
        raise AssertionError(f"the certificate for order, steps and lag {shape} is not valid")
    return certificate


def best_ssp_method(
    order: int, steps: int | None, lag: int, error_constant: sp.Rational | None = None
) -> Method | None:
    """Within 0.5% of the best of all methods, or None if none has a positive coefficient.

    `error_constant` bounds |C_(order+1)/sigma(1)|, which is 0 for a method of a higher order.
    """
    return _best(of_order(*checked_shape(order, steps, lag, SSP_STEPS), _bound(error_constant)))


def best_ssp_member(
    family: Method, order: int, error_constant: sp.Rational | None = None
) -> Method | None:
    """As `best_ssp_method`, among the members of a family that is affine in its parameters."""
    shape = checked_shape(max(order, family.order), family.steps, family.lag, SSP_STEPS)
    return _best(of_order(*shape, _bound(error_constant), _equations_of(family)))


def _best(programme: Programme) -> Method | None:
    if proof_of_bound(programme, Fraction(0)):
        return None
    if unbounded := unbounded_method(programme):
        return method_of(unbounded)
    best = enclose(programme)
    if best.lower == best.upper and denominator(best.coefficients) <= _SMALL_DENOMINATOR:
        return method_of(best.coefficients)
    return method_of(rounded(programme, best.coefficients, (1 - _ROUNDING_LOSS) * best.upper))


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
