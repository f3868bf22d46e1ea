"""Whether every polynomial near a given one has its roots on the same side of the unit circle.

By Rouché's theorem, p + d has as many roots inside a circle as p, if |d| < |p| all along it.
A factor that p shares with every d stays as it is, so it is divided out first.
"""

import functools
from collections.abc import Sequence

import sympy as sp
from sympy import QQ

from .circle import Location, locate, locate_roots
from .fields import Z, field_of, polynomial
from .nearest import rational

# A root far outside settles the matter, even if another is near the unit circle.
_WIDER_CIRCLES = [1 + sp.Rational(1, 2**k) for k in (1, 3, 5, 7, 10, 14, 20)]


def location_is_settled(p: Sequence[sp.Expr], changes: Sequence[Sequence[sp.Expr]]) -> bool:
    """Whether `locate` provably says the same of p + sum s d for all |s| <= 1. Lists ascend."""
    changes = [change for change in changes if any(change)]
    if not changes:
        return True
    field, elements = field_of([*p, *(value for change in changes for value in change)])
    polys = [polynomial(field, elements[k : k + len(p)]) for k in range(0, len(elements), len(p))]
    shared = functools.reduce(sp.Poly.gcd, polys)
    if locate_roots(shared) > Location.SIMPLE_ON_CIRCLE:
        return True
    rest, *moves = ([rational(c) for c in q.exquo(shared).all_coeffs()[::-1]] for q in polys)
    if any(len(move) > len(rest) for move in moves):
        return False

    def is_steady(radius: sp.Rational) -> bool:
        bound = sum(abs(c) * radius**j for move in moves for j, c in enumerate(move))
        return _exceeds_on_circle(_scaled(rest, radius), bound)

    return is_steady(sp.S.One) or any(
        locate(*field_of(_scaled(rest, radius))) is Location.OUTSIDE and is_steady(radius)
        for radius in _WIDER_CIRCLES
    )


def _scaled(p: Sequence[sp.Rational], radius: sp.Rational) -> list[sp.Rational]:
    return [c * radius**j for j, c in enumerate(p)]


def _exceeds_on_circle(p: Sequence[sp.Rational], bound: sp.Rational) -> bool:
    """|p|^2 - bound^2 is a polynomial in the cosine of the angle."""
    excess = sp.Poly(sum(c * c for c in p) - bound**2, Z, domain=QQ)
    for gap in range(1, len(p)):
        weight = 2 * sum(x * y for x, y in zip(p, p[gap:]))
        excess += sp.chebyshevt_poly(gap, Z, polys=True) * weight
    return bool(excess.eval(1) > 0) and not excess.intervals(inf=-1, sup=1)
