"""A number with proven rational bounds, and a closed form where one is known."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp
from mpmath import iv

from .decimals import decimal_text, format_rational
from .intervals import ends, exp, interval, narrow_interval
from .long_numbers import printable
from .precision import precision

_LONGEST_SHOWN = 10**24
_FORMAT_BITS = 4096  # beyond the 1000 digits that can be asked of a constant


@dataclass(frozen=True, repr=False, eq=False)
class Enclosure:
    """lower <= value <= upper, and `exact` is the value or None.

    The private arithmetic holds for non-negative numbers, which all our constants are.
    """

    lower: sp.Rational
    upper: sp.Rational
    exact: sp.Expr | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(self, name, value if value is None else printable(value))

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __eq__(self, other: object) -> bool:
        """A constant with a closed form equals that number."""
        return bool(self._key == (other._key if isinstance(other, Enclosure) else other))

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> object:
        return (self.lower, self.upper) if self.exact is None else self.exact

    def __format__(self, spec: str) -> str:
        """As for a float, but where the bounds leave the digits open, both bounds are shown."""
        if not spec:
            return repr(self)
        low, high = (format_rational(end, spec) for end in (self.lower, self.upper))
        if low != high and self.exact is not None:
            closer = ends(narrow_interval(self.exact, _FORMAT_BITS))
            low, high = (format_rational(end, spec) for end in closer)
        if low == high:
            return low
        return "[{}, {}]".format(*decimal_bounds(self, len(low.strip()) + 2))

    def __repr__(self) -> str:
        return str(self.exact) if has_short_form(self) else proven_decimal(self, 15)

    def _repr_latex_(self) -> str | None:
        return f"${sp.latex(self.exact)}$" if has_short_form(self) else None


def enclose(value: sp.Expr, bits: int) -> Enclosure:
    if value.is_Rational:
        return Enclosure(value, value, value)
    return Enclosure(*ends(narrow_interval(value, bits)), value)


def add(*terms: Enclosure) -> Enclosure:
    known = all(term.exact is not None for term in terms)
    exact = _total(term.exact for term in terms) if known else None
    return Enclosure(_total(t.lower for t in terms), _total(t.upper for t in terms), exact)


def _total(values: Iterable[sp.Expr]) -> sp.Expr:
    """The first sp.Add loads SymPy's tensor package, which a sum of rationals can do without."""
    return sum(values, sp.S.Zero)


def multiply(*factors: Enclosure) -> Enclosure:
    if any(factor.upper == 0 for factor in factors):
        return enclose(sp.Integer(0), 0)
    known = all(factor.exact is not None for factor in factors)
    exact = sp.Mul(*(factor.exact for factor in factors)) if known else None
    if exact is not None and not exact.has(sp.Function):
        exact = sp.expand(exact)
    lower, upper = sp.Mul(*(f.lower for f in factors)), sp.Mul(*(f.upper for f in factors))
    return Enclosure(lower, upper, exact)


def reciprocal(value: Enclosure) -> Enclosure:
    exact = None if value.exact is None else 1 / value.exact
    return Enclosure(1 / value.upper, 1 / value.lower, exact)


def exponential(value: Enclosure, bits: int) -> Enclosure:
    if value.upper == 0:
        return enclose(sp.Integer(1), bits)
    with precision(bits):
        lower, upper = ends(exp(iv.mpf([interval(value.lower).a, interval(value.upper).b])))
    return Enclosure(lower, upper, None if value.exact is None else sp.exp(value.exact))


def maximum(first: Enclosure, second: Enclosure) -> Enclosure:
    if first.lower >= second.upper or first == second:
        return first
    if second.lower >= first.upper:
        return second
    return Enclosure(max(first.lower, second.lower), max(first.upper, second.upper))


def is_tight(value: Enclosure, digits: int) -> bool:
    return bool((value.upper - value.lower) * 10**digits <= value.lower)


def has_short_form(value: Enclosure) -> bool:
    """Whether a person would rather read the closed form than a decimal."""
    if value.exact is None or sp.count_ops(value.exact) > 8:
        return False
    return all(abs(r.p) * r.q < _LONGEST_SHOWN for r in value.exact.atoms(sp.Rational))


def proven_decimal(value: Enclosure, digits: int) -> str:
    """The value correctly rounded, or its bounds if they do not settle that many digits."""
    if value.exact is not None:
        return decimal_text(value.exact, digits)
    low, high = decimal_text(value.lower, digits), decimal_text(value.upper, digits)
    return low if low == high else "[{}, {}]".format(*decimal_bounds(value, digits))


def decimal_bounds(value: Enclosure, digits: int) -> tuple[str, str]:
    return decimal_text(value.lower, digits, math.floor), decimal_text(
        value.upper, digits, math.ceil
    )
