"""Rational numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from .... import _limits as limits
from ...._algebra.expressions import power
from ...._algebra.long_numbers import exact_text, printable
from ...._algebra.numbers import exact
from ...._errors import MethodLabError, option
from ..dense import Array
from .base import Arithmetic, pointwise


@dataclass(frozen=True)
class Exact(Arithmetic):
    def number(self, value: Any) -> Fraction | float:
        """NaN stands for a value that is not finite."""
        if isinstance(value, Fraction):
            return value
        if isinstance(value, (float, np.floating)) and not np.isfinite(value):
            return np.nan
        number = exact(value, "in exact arithmetic, every value", quiet=True)
        if number.has(sp.I):  # SymPy leaves (1 + I)*(1 - I) as it is
            number = sp.expand_complex(number)
        if number.is_Rational:
            return Fraction(number.p, number.q)
        if number.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            return np.nan
        raise MethodLabError(
            option("exact", True)
            + f" works in rational numbers, and {exact_text(number)[:70]} is not one. "
            "Use " + option("digits", 50) + " instead"
        )

    def is_finite(self, values: Array) -> Array:
        return values == values

    def public(self, values: Any) -> Any:
        def shown_to_users(value: Fraction) -> sp.Rational:
            return printable(sp.Rational(value.numerator, value.denominator))

        return np.frompyfunc(shown_to_users, 1, 1)(values)

    def compile(self, formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Callable[..., Any]:
        def substituted(*point: Any) -> sp.Expr:
            value = formula.xreplace(dict(zip(variables, map(sp.Rational, point))))
            return value.replace(
                power, lambda b, e: b**e if e.is_Integer and abs(e) < 999 else power(b, e)
            )

        return pointwise(substituted, variables)

    def size_limit(self, is_toeplitz: bool) -> tuple[int, str]:
        return limits.N_EXACT, "exact arithmetic"
