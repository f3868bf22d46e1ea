"""How far from 0 an axis is stable, for a consistent, null stable method.

Stability can change only where the locus meets the axis, so one exact test settles each stretch
between two crossings. A crossing between two stable stretches is itself unstable only if a moving
root meets a fixed one there: two moving roots that meet on the circle leave it on one side.

A locus that lies along the imaginary axis keeps its roots on the circle until two of them meet.
Its crossings are then its turning points, and the places of the fixed roots.
"""

from collections.abc import Callable

import sympy as sp

from ..._algebra.circle import Location, locate_roots
from ..._algebra.isolation import Quotient, lowest_terms
from ..._formulas.method import Method
from .locus import Locus, cosines_where_zero


def real_reach(method: Method, locus: Locus) -> sp.Expr:
    """The length of the stable stretch of the negative axis that touches 0."""
    distance = lowest_terms(-locus.real, locus.norm)
    *on_axis, origin = cosines_where_zero(locus.sine_squared * locus.imaginary)
    negative = [cosine for cosine in on_axis if cosine.sign_of(locus.real) < 0]
    crossings = [Quotient(*distance, cosine) for cosine in (origin, *negative)]
    return _reach(crossings, locus, lambda x: _is_stable(method, -x))


def imaginary_reach(method: Method, locus: Locus) -> sp.Expr:
    """The y of the stable stretch (-iy, iy). The walk is in y^2, which is rational in c."""
    squared = locus.real**2 + locus.sine_squared * locus.imaginary**2
    top, bottom = lowest_terms(squared, locus.norm**2)
    if locus.real.is_zero:
        turning = top.diff() * bottom - top * bottom.diff()
        on_axis = turning * locus.fixed * locus.sine_squared
    else:
        on_axis = locus.real
    finite = [cosine for cosine in cosines_where_zero(on_axis) if not cosine.is_root_of(bottom)]
    crossings = [Quotient(top, bottom, cosine) for cosine in finite]
    return sp.sqrt(_reach(crossings, locus, lambda square: _stays_in_the_disc(method, square)))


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


def _stays_in_the_disc(method: Method, y_squared: sp.Rational) -> bool:
    """Whether iy is stable, between crossings, where no roots meet on the circle.

    rho - iy sigma times its conjugate is real, and its roots have the same moduli.
    """
    product = method.rho**2 + (method.sigma**2).mul_ground(y_squared)
    return locate_roots(product) < Location.OUTSIDE
