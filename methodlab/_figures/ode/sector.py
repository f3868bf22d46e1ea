"""The widest stable sector about the negative axis, for a method that is stable on all of it.

Unstable points lie next to every point of the locus, and a sector that the locus stays out of is
stable throughout. So the A(alpha) angle is the least angle between the locus and that axis:
tan(alpha)^2 is the infimum of (1 - c^2) F^2/E^2 over the c in [-1, 1] with E(c) < 0.
"""

import math

import mpmath
import sympy as sp

from ..._algebra.fields import polynomial
from ..._algebra.isolation import Quotient, lowest_terms
from ..._algebra.precision import precision
from .locus import Locus, cosines_where_zero
from .positivity import is_ever_negative, is_negative_beside

_BITS = 80  # those of a float, and a guard


def enters_left_half_plane(locus: Locus) -> bool:
    return is_ever_negative(locus.real)


def squared_tangents(locus: Locus) -> list[Quotient]:
    """Exact values, the least of which is tan(alpha)^2, if the locus enters the left half-plane.

    The infimum is taken at a stationary point, or is the limit at an end of {E < 0}.
    """
    real, imaginary = lowest_terms(locus.real, locus.imaginary)
    sine_squared, c = locus.sine_squared, polynomial(real.domain, [0, 1])
    turning = sine_squared * (imaginary.diff() * real - imaginary * real.diff())
    stationary = turning - c * imaginary * real
    top, bottom = lowest_terms(sine_squared * imaginary**2, real**2)
    return [
        Quotient(top, bottom, cosine)
        for poly in (stationary, imaginary, locus.real * sine_squared)
        for cosine in cosines_where_zero(poly)
        if is_negative_beside(locus.real, cosine) and not cosine.is_root_of(bottom)
    ]


def least_angle(locus: Locus) -> float:
    """In degrees. Rounding never makes it 90, which would say A-stable, or 0, which says none."""
    least = min(tangent.bounds(_BITS)[0] for tangent in squared_tangents(locus))
    if least == 0:
        return 0.0
    return min(max(_degrees(least), math.ulp(0)), math.nextafter(90, 0))


def least_tangent(locus: Locus) -> sp.Expr:
    return sp.sqrt(min(squared_tangents(locus)).as_expr())


def _degrees(tangent_squared: sp.Rational) -> float:
    with precision(_BITS):
        tangent = mpmath.sqrt(mpmath.mpf(tangent_squared.p) / tangent_squared.q)
        return float(mpmath.degrees(mpmath.atan(tangent)))
