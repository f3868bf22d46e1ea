"""The t > 0 for which a complex polynomial p(xi, t) meets the root condition, decided exactly.

With xi = (1 + is)/(1 - is), the unit disc becomes the upper half-plane, and p becomes U + iV for
real U and V. All roots lie inside just if the Bezout matrix of U and V is positive definite
(Hermite). Its determinant, the resultant of p and its reflection in the circle, is 0 whenever a
root crosses. So one test settles each stretch between two zeros of that determinant.

If it is 0 throughout, U and V share a factor, whose roots are symmetric about the circle. They are
on it and simple just if the roots of its derivative are inside, which is the same question again.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.polys.domains.domain import Domain
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import ring

from .fields import Element, coefficients, polynomial, sign, without_denominators
from .intervals import ends
from .isolation import RealRoot, positive_roots, rational_in_gap

Line = tuple[sp.Expr, sp.Expr]  # start + t direction; both are complex with rational parts
Stretch = tuple[sp.Expr, sp.Expr]


@dataclass(frozen=True)
class MovingRoots:
    """U and V, in s and t. They may fall short of `degree`, which is that of p in xi."""

    real: Element
    imaginary: Element
    degree: int

    @classmethod
    def along(
        cls, field: Domain, terms: Mapping[tuple[int, ...], Element], *lines: Line
    ) -> MovingRoots:
        """From a real polynomial in xi and further variables, each of which runs along a line."""
        wide, s, t, i = ring("s t i", field)
        degree = max(j for j, *_ in terms)

        def number(value: sp.Expr) -> Element:
            real, imaginary = map(field.from_sympy, value.as_real_imag())
            return wide(real) + i.mul_ground(imaginary)

        places = [number(start) + t * number(direction) for start, direction in lines]
        by_power = [wide.zero] * (degree + 1)
        for (j, *powers), c in terms.items():
            term = wide(c)
            for place, power in zip(places, powers):
                term *= place**power if power else 1
            by_power[j] += term
        whole, below = wide.zero, wide.one
        for coefficient in reversed(by_power):
            whole, below = whole * (1 + i * s) + coefficient * below, below * (1 - i * s)
        plane = ring("s t", sp.ZZ if field.is_QQ else field)[0]
        parts = [plane.zero, plane.zero]
        for (j, k, turns), c in zip(whole, without_denominators(field, list(whole.values()))):
            parts[turns % 2] += plane({(j, k): -c if turns % 4 > 1 else c})
        return cls(parts[0], parts[1], degree)

    def stable_stretches(
        self, *, only_from_zero: bool = False, rounded: bool = False
    ) -> Iterator[Stretch]:
        """The longest open intervals of t > 0 that are stable throughout, ascending.

        Ends that are `rounded` to 60 bits need no factoring.
        """
        value = _rounded if rounded else _exactly
        if not (self.real or self.imaginary):
            return
        tests = [self] if self._crossings else self._tests()
        if not all(test._crossings for test in tests):
            return
        edges = positive_roots(sp.prod(test._crossings for test in tests))
        start: sp.Expr | None = None
        for near, far in itertools.pairwise([None, *edges, None]):
            sample = rational_in_gap(near, far)
            is_stable = all(test._is_inside(sample) for test in tests)
            if near and start is not None and not (is_stable and self._can_pass(near)):
                yield start, value(near)
                start = None
            if only_from_zero and start is None and (near or not is_stable):
                return
            if is_stable and start is None:
                start = value(near) if near else sp.S.Zero
        if start is not None:
            yield start, sp.oo

    def starts_stable(self) -> bool:
        """Whether t = 0 itself is stable."""
        t = self.real.ring.gens[1]
        still = MovingRoots(self.real.subs(t, 0), self.imaginary.subs(t, 0), self.degree)
        if not (still.real or still.imaginary):
            return False
        return all(test._is_inside(sp.S.Zero) for test in still._tests())

    def keeps_one_on_the_circle(self) -> bool:
        """Whether the root that starts at xi = 1 belongs to the symmetric factor."""
        return not self._split()[1].real.coeff(1)

    def _split(self) -> tuple[MovingRoots, MovingRoots]:
        """The rest, and the factor whose roots are symmetric about the circle."""
        common, real, imaginary = self.real.cofactors(self.imaginary)
        degree = max(real.degree(), imaginary.degree())
        symmetric = MovingRoots(common, common.ring.zero, self.degree - degree)
        return MovingRoots(real, imaginary, degree), symmetric

    def _tests(self) -> list[MovingRoots]:
        """Their roots are all inside just where p is stable, but for finitely many t."""
        rest, symmetric = self._split()
        return [rest, symmetric._derivative if symmetric.degree else symmetric]

    def _can_pass(self, point: RealRoot) -> bool:
        """Whether a point between two stable stretches is stable.

        No root is outside there. So the derivative has a root on the circle only at a multiple
        root (Gauss and Lucas), and just then is its determinant 0.
        """
        return not point.is_root_of(self._derivative._crossings)

    @cached_property
    def _derivative(self) -> MovingRoots:
        """By xi, up to a constant factor."""
        u, v, n, s = self.real, self.imaginary, self.degree, self.real.ring.gens[0]
        du, dv = u.diff(s), v.diff(s)
        return MovingRoots(n * u - s * du + dv, n * v - s * dv - du, n - 1)

    @cached_property
    def _crossings(self) -> sp.Poly:
        """The determinant. Interpolation in t is far quicker than elimination in polynomials."""
        domain, size = self.real.ring.domain, max(self.degree, 1)
        half = size * max(self.real.degree(1), self.imaginary.degree(1), 0)
        points = range(-half, half + 1)
        values = [DomainMatrix(self._bezout(t, 1), (size, size), domain).det() for t in points]
        return _interpolated(domain, points, values)

    def _is_inside(self, t: sp.Rational) -> bool:
        """Each pivot of Bareiss' elimination is a leading minor."""
        domain, rows = self.real.ring.domain, self._bezout(t.p, t.q)
        last = domain.one
        while rows:
            (pivot, *top), *rest = rows
            if sign(domain, pivot) <= 0:
                return False
            rows = [
                [
                    domain.exquo(pivot * entry - first * above, last)
                    for entry, above in zip(row, top)
                ]
                for first, *row in rest
            ]
            last = pivot
        return True

    def _bezout(self, top: int, bottom: int) -> list[list[Element]]:
        """A positive multiple of it, at t = top/bottom. A constant has no root unless it is 0."""
        n, zero = self.degree, self.real.ring.domain.zero
        most = max(self.real.degree(1), self.imaginary.degree(1))
        u, v = [zero] * (n + 1), [zero] * (n + 1)
        for values, part in ((u, self.real), (v, self.imaginary)):
            for (j, k), c in part.items():
                values[j] += c * (top**k * bottom ** (most - k))
        if n == 0:
            return [[u[0] ** 2 + v[0] ** 2]]
        rows: list[list[Any]] = [[zero] * n]
        for j in range(n):
            shifted = [*rows[-1][1:], zero]
            rows.append([shifted[k] + u[j] * v[k + 1] - v[j] * u[k + 1] for k in range(n)])
        return rows[1:]


def _interpolated(domain: Domain, points: range, values: list[Element]) -> sp.Poly:
    """By Newton's divided differences, which are whole if the coefficients are."""
    leading = []
    for width in range(1, len(points) + 1):
        leading.append(values[0])
        values = [domain.exquo(b - a, domain(width)) for a, b in itertools.pairwise(values)]
    ascending: list[Element] = []
    for point, difference in zip(reversed(points), reversed(leading)):
        pairs = zip([difference, *ascending], [*ascending, domain.zero])
        ascending = [lower - own * point for lower, own in pairs]
    return polynomial(domain, ascending).to_field()


def _rounded(root: RealRoot) -> sp.Expr:
    return sp.S(ends(root.value_of(polynomial(root.poly.domain, [0, 1]), 60))[0])


def _exactly(root: RealRoot) -> sp.Expr:
    """By way of its square if the polynomial is even, as half the degree factors far sooner."""
    ascending = coefficients(root.poly)
    if root.low == root.high or any(ascending[1::2]):
        return root.as_expr()
    halved = polynomial(root.poly.domain, ascending[::2])
    return sp.sqrt(RealRoot(halved, root.low**2, root.high**2).as_expr())
