"""What `ssp_limit` returns: a method from below and a checked certificate from above."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import sympy as sp

from ..._algebra.decimals import decimal_text
from ..._formulas.method import Method
from ..._tables.cells import Cell
from ..._tables.table import Table, Tabular
from .certificate import Certificate
from .members import as_method, checked_shape
from .programme import of_order, ssp_of
from .rounding import rounded
from .search import WIDTH, enclose, proof_of_bound, unbounded_method
from .simplex import Vector

_DIGITS = 15
_LONGEST_EXACT = 10**6  # a denominator beyond which a decimal reads better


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
    shape = order, steps, lag = checked_shape(order, steps, lag)
    programme, zero = of_order(*shape), Fraction(0)
    if duals := proof_of_bound(programme, zero):
        return SspLimit(*shape, sp.S.Zero, sp.S.Zero, None, _certified(shape, zero, duals))
    name = f"SSP({steps},{order})"
    if unbounded := unbounded_method(programme):
        return SspLimit(*shape, sp.oo, sp.oo, as_method(unbounded, name), None)
    best = enclose(programme)
    coefficients = best.coefficients
    if best.lower < best.upper:
        coefficients = rounded(programme, coefficients, (1 - WIDTH) * best.lower)
    lower, upper = sp.Rational(ssp_of(coefficients)), sp.Rational(best.upper)
    certificate = _certified(shape, best.upper, best.duals)
    return SspLimit(*shape, lower, upper, as_method(coefficients, name), certificate)


def _certified(
    shape: tuple[int, int, int], bound: Fraction, duals: Sequence[Vector]
) -> Certificate:
    """The dual vector of the order conditions holds the coefficients of a polynomial."""
    polynomials = tuple(tuple(c // math.gcd(*dual) for c in dual) for dual in duals)
    certificate = Certificate(*shape, sp.Rational(bound), polynomials)
    if not certificate.check():
        raise AssertionError(f"the certificate for order, steps and lag {shape} is not valid")
    return certificate
