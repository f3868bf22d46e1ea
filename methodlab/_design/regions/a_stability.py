"""A-stability as conditions on a family's parameters.

Let a method be consistent and null stable. It is A-stable just if its boundary locus stays out
of the left half-plane, and it is stable at one point there, for which we take z = -1. The first
part says that Re rho conj(sigma) >= 0 on the circle. With t = tan(theta/2)^2, that is a
polynomial in t which must not be negative for t >= 0.
"""

import itertools
from collections.abc import Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..._algebra.fields import Element, Z, field_of, polynomial
from ..._algebra.intervals import ends, narrow_interval
from ..._algebra.precision import precision
from ..._algebra.roots import horner, interval_coefficients, rational_between, real_roots, sign_at
from ..._algebra.semialgebraic.line import solution_set
from ..._formulas.method import Method, cleared
from .conditions import condition, positive_multiple

_CLOSED_FORM_DEGREE = 3
_NEARBY_BITS = 64


def a_stable_condition(family: Method) -> Boolean:
    """For several parameters, and 4 steps at most, which keeps the degree in t to 3."""
    return condition(family, "stable_at_minus_one") & _never_negative(_real_part(family))


def a_stable_set(family: Method) -> sp.Set:
    """For one parameter, and any degree in t."""
    (x,), real_part = family.parameters, _real_part(family)
    formula = condition(family, "stable_at_minus_one")
    if len(real_part) - 1 <= _CLOSED_FORM_DEGREE:
        return solution_set(formula & _never_negative(real_part), x)
    terms = (c.as_expr() * Z**j for j, c in enumerate(real_part))
    poly = sp.Poly(sp.Add(*terms), Z, x, extension=True).to_field()
    # Its sign pattern can change only where roots meet, or pass through 0 or infinity.
    edges = [real_part[0].as_expr(), real_part[-1].as_expr(), poly.sqf_part().discriminant()]
    critical = [sp.Poly(edge.as_expr(), x, extension=True).to_field() for edge in edges]
    return solution_set(formula, x, critical, lambda value: _is_never_negative_at(poly, value))


def _real_part(family: Method) -> list[Element]:
    """Ascending in t, without the power of t that divides it."""
    _, a, b = cleared(family)
    m, zero = family.steps, a[-1].ring.zero
    total = [zero] * (m + 1)
    for (j, p), (k, q) in itertools.product(enumerate(a), enumerate(b)):
        for power, weight in enumerate(_cosine(abs(j - k), m)):
            total[power] += p * q * weight
    used = [power for power, c in enumerate(total) if c]
    return total[used[0] : used[-1] + 1] if used else [zero]


def _cosine(k: int, m: int) -> list[int]:
    """(1 + t)^m cos(k theta), which is (1 + t)^(m - k) Re (1 + i sqrt(t))^(2k)."""
    real = polynomial(sp.ZZ, [(-1) ** j * sp.binomial(2 * k, 2 * j) for j in range(k + 1)])
    return [int(c) for c in reversed((real * polynomial(sp.ZZ, [1, 1]) ** (m - k)).all_coeffs())]


def _never_negative(p: Sequence[Element]) -> Boolean:
    """For t >= 0 and degree 3 at most.

    If both end coefficients are positive and another is negative, the polynomial dips below 0
    just if all its roots are real and distinct, that is, if its discriminant is positive.
    """
    plainly = sp.And(*(sp.Ge(positive_multiple(c), 0) for c in p))
    if len(p) <= 2:
        return plainly
    first, last = positive_multiple(p[0]), positive_multiple(p[-1])
    no_dip = sp.Le(positive_multiple(_discriminant(p)), 0)
    return sp.Or(
        plainly,
        sp.And(sp.Gt(first, 0), sp.Gt(last, 0), no_dip),
        sp.Eq(first, 0) & _never_negative(p[1:]),
        sp.Eq(last, 0) & _never_negative(p[:-1]),
    )


def _discriminant(p: Sequence[Element]) -> Element:
    if len(p) == 3:
        return p[1] * p[1] - 4 * p[0] * p[2]
    d, c, b, a = p
    return b * c * (b * c + 18 * a * d) - 4 * a * c * c * c - 4 * b * b * b * d - 27 * a * a * d * d


def _is_never_negative_at(poly: sp.Poly, value: sp.Expr) -> bool:
    x = poly.gens[1]
    if not value.is_Rational:
        # Work in the value's own field is slow. A close rational mostly shows where it dips.
        nearby = poly.eval(x, ends(narrow_interval(value, _NEARBY_BITS))[0])
        if any(_is_negative(poly.eval(Z, t), value) for t in _dips(nearby)):
            return False
    field, descending = field_of(
        [c.subs(x, value) for c in sp.Poly(poly.as_expr(), Z).all_coeffs()]
    )
    return not _dips(polynomial(field, descending[::-1]))


def _is_negative(poly: sp.Poly, value: sp.Expr) -> bool:
    """True only if an enclosure proves it."""
    with precision(2 * _NEARBY_BITS):
        point = narrow_interval(value, 2 * _NEARBY_BITS)
        return bool(horner(interval_coefficients(poly), point).b < 0)


def _dips(poly: sp.Poly) -> list[sp.Rational]:
    """A point of each stretch of t > 0 on which the polynomial is negative."""
    roots = real_roots([poly, polynomial(poly.domain, [0, 1])])
    edges = [*roots[roots.index(0) :], sp.oo]
    samples = (rational_between(*cell) for cell in itertools.pairwise(edges))
    return [t for t in samples if not poly.is_zero and sign_at(poly, t) < 0]
