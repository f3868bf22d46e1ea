"""Power series that are quotients of polynomials, with exact terms."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.polys.domains.domain import Domain

from .fields import Element, Z, coefficients, polynomial, reverse
from .roots import approximate_roots, likely_period

_LONGEST_PERIOD = 5040


def divide(
    field: Domain, top: Sequence[Element], bottom: Sequence[Element], count: int
) -> list[Element]:
    """The first terms of top/bottom, both ascending."""
    terms: list[Element] = []
    for n in range(count):
        known = sum((c * t for c, t in zip(bottom[1:], reversed(terms)) if c), field.zero)
        terms.append(((top[n] if n < len(top) else field.zero) - known) / bottom[0])
    return terms


@dataclass(frozen=True)
class Series:
    """top/bottom in lowest terms, with bottom(0) = 1. Build one with `quotient`."""

    top: sp.Poly
    bottom: sp.Poly

    @property
    def field(self) -> Domain:
        return self.bottom.domain

    @property
    def is_finite(self) -> bool:
        return self.bottom.degree() == 0

    @property
    def characteristic(self) -> sp.Poly:
        """Term n is in the end a combination of the n-th powers of this polynomial's roots."""
        return reverse(self.bottom)

    def terms(self, count: int) -> list[Element]:
        return divide(self.field, coefficients(self.top), coefficients(self.bottom), count)

    def __add__(self, other: Series) -> Series:
        top = self.top * other.bottom + other.top * self.bottom
        return quotient(top, self.bottom * other.bottom)

    def __neg__(self) -> Series:
        return Series(-self.top, self.bottom)

    def total(self) -> Element:
        """The sum of all terms, if it converges."""
        at_one = [sum(coefficients(p), self.field.zero) for p in (self.top, self.bottom)]
        return at_one[0] / at_one[1]

    def derivative(self) -> Series:
        top = self.top.diff() * self.bottom - self.top * self.bottom.diff()
        return quotient(top, self.bottom**2)

    def every(self, stride: int, first: int) -> Series:
        """Terms first, first + stride, ...; the characteristic roots get raised to `stride`."""
        bottom = self.bottom
        if stride > 1 and not self.is_finite:
            inner = sp.Dummy()
            # Not through an expression: SymPy would search the field for each coefficient.
            terms = {(j, 0): c for j, c in enumerate(coefficients(bottom))}
            lifted = sp.Poly.from_dict(terms, inner, Z, domain=self.field)
            bottom = lifted.resultant(sp.Poly(inner**stride - Z, inner, Z, domain=self.field))
        count = bottom.degree() + len(coefficients(self.top)) // stride + 1
        head = polynomial(self.field, self.terms(first + stride * count)[first::stride])
        return quotient(polynomial(self.field, coefficients(head * bottom)[:count]), bottom)

    def spread(self, stride: int, first: int) -> Series:
        """The reverse of `every`: zeros fill the other places."""
        inner, shift = (sp.Poly(Z**k, Z, domain=self.field) for k in (stride, first))
        return Series(self.top.compose(inner) * shift, self.bottom.compose(inner))

    def split(self) -> tuple[Series, Series]:
        """The lasting and the decaying part, if no characteristic root is outside the circle."""
        on_circle = self.bottom.gcd(self.characteristic)
        inside = self.bottom.exquo(on_circle)
        if on_circle.degree() == 0:
            return quotient(self.top * 0, on_circle), self
        lasting = (self.top * inside.invert(on_circle)).rem(on_circle)
        decaying = (self.top - lasting * inside).exquo(on_circle)
        return quotient(lasting, on_circle), quotient(decaying, inside)

    def period(self) -> int | None:
        """The period of a lasting part, or None if it has none of a usable length."""
        period = likely_period(root for root, _ in approximate_roots(self.characteristic))
        if period is None or period > _LONGEST_PERIOD:
            return None
        cycle = sp.Poly({period: 1, 0: -1}, Z, domain=self.field)
        return period if cycle.rem(self.bottom).is_zero else None


def quotient(top: sp.Poly, bottom: sp.Poly) -> Series:
    common = top.gcd(bottom)
    top, bottom = top.exquo(common), bottom.exquo(common)
    field, scale = bottom.domain, coefficients(bottom)[0]
    return Series(*(polynomial(field, [c / scale for c in coefficients(p)]) for p in (top, bottom)))


def finite(field: Domain, terms: Sequence[Element]) -> Series:
    return Series(polynomial(field, terms), polynomial(field, [field.one]))


def power_equation(top: Sequence[Any], bottom: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """Polynomials for which w = (top/bottom)^power solves  left xi w' = power right w.

    They are  top bottom  and  xi (top' bottom - bottom' top).
    """
    left, right = ([0 * top[0]] * (len(top) + len(bottom) - 1) for _ in range(2))
    for (j, p), (k, q) in itertools.product(enumerate(top), enumerate(bottom)):
        left[j + k] += p * q
        right[j + k] += p * q * (j - k)
    return left, right


def power_terms(top: Sequence[Any], bottom: Sequence[Any], power: Any, count: int) -> list[Any]:
    """The series of (top/bottom)^power, scaled to begin with 1, in any type of number."""
    left, right = power_equation(top, bottom)
    right = [c * power for c in right]
    terms = [top[0] / top[0]]
    for n in range(1, count):
        reach = range(1, min(n + 1, len(left)))
        parts = ((right[j] - left[j] * (n - j)) * terms[n - j] for j in reach)
        terms.append(sum(parts, 0 * top[0]) / (left[0] * n))
    return terms[:count]
