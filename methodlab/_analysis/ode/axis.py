"""How far from 0 an axis is stable, for a consistent, null stable method.

Stability can change only where the locus meets the axis, so one exact test settles each stretch
between two crossings. A crossing between two stable stretches is itself unstable only if a moving
root meets a fixed one there: two moving roots that meet on the circle leave it on one side.
"""

from collections.abc import Callable

import sympy as sp

from ..._algebra.circle import Location, locate_roots
from ..._algebra.quotient import Quotient, lowest_terms
from ..._methods.method import Method
from .locus import Locus, cosines_where_zero


def real_reach(method: Method, locus: Locus) -> sp.Expr:
    """The length of the stable stretch of the negative axis that touches 0."""
    distance = lowest_terms(-locus.real, locus.norm)
    *on_axis, origin = cosines_where_zero(locus.sine_squared * locus.imaginary)
    negative = [cosine for cosine in on_axis if cosine.sign_of(locus.real) < 0]
    crossings = [Quotient(*distance, cosine) for cosine in (origin, *negative)]
    return _reach(crossings, locus, lambda x: _is_stable(method, -x))


def _reach(
    crossings: list[Quotient], locus: Locus, is_stable: Callable[[sp.Rational], bool]
) -> sp.Expr:
    """Walk outward. The crossings are distances from 0; they include 0, and may repeat."""
    ordered = sorted(crossings)
    for near, far in zip(ordered, [*ordered[1:], None]):
        beyond = near.rational_up_to(far) if far else sp.floor(near.bounds(1)[1]) + 1
        if near.point.is_root_of(locus.fixed) or (beyond is not None and not is_stable(beyond)):
            return near.as_expr()
    return sp.oo


def _is_stable(method: Method, z: sp.Rational) -> bool:
    characteristic = method.rho - method.sigma.mul_ground(z)
    if characteristic.degree() < method.steps:  # a root at infinity
        return False
    return locate_roots(characteristic) <= Location.SIMPLE_ON_CIRCLE
