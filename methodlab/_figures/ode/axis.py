"""The stable stretches of an axis, for a consistent, null stable method.

The first starts at 0, and may have no length.

Stability can change only where the locus meets the axis, so one exact test settles each stretch
between two crossings. A crossing between two stable stretches is itself unstable only if a moving
root meets a fixed one there: two moving roots that meet on the circle leave it on one side.

A locus that lies along the imaginary axis keeps its roots on the circle until two of them meet.
Its crossings are then its turning points, and the places of the fixed roots.
"""

from collections.abc import Callable, Iterator

import sympy as sp

from ..._algebra.circle import Location, locate_roots
from ..._algebra.isolation import Quotient, lowest_terms
from ..._algebra.moving_roots import Stretch
from ..._formulas.method import Method
from .locus import Locus, cosines_where_zero


def real_stretches(method: Method, locus: Locus) -> Iterator[Stretch]:
    """As distances along the negative axis."""
    distance = lowest_terms(-locus.real, locus.norm)
    *on_axis, origin = cosines_where_zero(locus.sine_squared * locus.imaginary)
    negative = [cosine for cosine in on_axis if cosine.sign_of(locus.real) < 0]
    crossings = [Quotient(*distance, cosine) for cosine in (origin, *negative)]
    return _walk(crossings, locus, lambda x: _is_stable(method, -x))


def imaginary_stretches(method: Method, locus: Locus) -> Iterator[Stretch]:
    """As the y > 0 of iy. The walk is in y^2, which is rational in c."""
    squared = locus.real**2 + locus.sine_squared * locus.imaginary**2
    top, bottom = lowest_terms(squared, locus.norm**2)
    if locus.real.is_zero:
        turning = top.diff() * bottom - top * bottom.diff()
        on_axis = turning * locus.fixed * locus.sine_squared
    else:
        on_axis = locus.real
    finite = [cosine for cosine in cosines_where_zero(on_axis) if not cosine.is_root_of(bottom)]
    crossings = [Quotient(top, bottom, cosine) for cosine in finite]
    squares = _walk(crossings, locus, lambda square: _stays_in_the_disc(method, square))
    return ((sp.sqrt(near), sp.sqrt(far)) for near, far in squares)


def _walk(
    crossings: list[Quotient], locus: Locus, is_stable: Callable[[sp.Rational], bool]
) -> Iterator[Stretch]:
    """Walk outward. The crossings are distances from 0; they include 0, and may repeat."""
    ordered = sorted(crossings)
    start: sp.Expr | None = sp.S.Zero
    for near, far in zip(ordered, [*ordered[1:], None]):
        beyond = near.rational_up_to(far) if far else sp.floor(near.bounds(1)[1]) + 1
        goes_on = beyond is not None and is_stable(beyond)
        is_end = near.point.is_root_of(locus.fixed) or (beyond is not None and not goes_on)
        if start is not None and is_end:
            yield start, near.as_expr()
            start = None
        if start is None and goes_on:
            start = near.as_expr()
    if start is not None:
        yield start, sp.oo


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
