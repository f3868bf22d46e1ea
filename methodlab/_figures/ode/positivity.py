"""Quotients with no negative real part outside the unit circle, on which energy estimates rest."""

import sympy as sp

from ..._algebra.circle import Location, locate_roots
from ..._algebra.fields import polynomial
from ..._algebra.isolation import RealRoot, lowest_terms
from .locus import cosines_where_zero, real_on_circle


def is_positive_real(top: sp.Poly, bottom: sp.Poly) -> bool:
    """Whether Re top/bottom >= 0 for |xi| > 1.

    That is, (bottom - top)/(bottom + top) is at most 1 in modulus on the circle, and has no pole
    outside it.
    """
    top, bottom = lowest_terms(top, bottom)
    return has_schur_sum(top, bottom) and not is_ever_negative(real_on_circle(top, bottom))


def has_schur_sum(top: sp.Poly, bottom: sp.Poly) -> bool:
    total = top + bottom
    return total.degree() >= top.degree() and locate_roots(total) is Location.INSIDE


def is_ever_negative(poly: sp.Poly) -> bool:
    """On [-1, 1]."""
    return not poly.is_zero and any(is_negative_beside(poly, cosine) for cosine in edges(poly))


def edges(poly: sp.Poly) -> list[RealRoot]:
    """The ends of the pieces of [-1, 1] on which it keeps its sign."""
    return cosines_where_zero(poly * polynomial(poly.domain, [1, 0, -1]))


def is_negative_beside(poly: sp.Poly, cosine: RealRoot) -> bool:
    """Whether it is so at points of [-1, 1] that come as close to this one as we like."""
    below, above = cosine.signs_beside(poly)
    return (below < 0 and cosine.high > -1) or (above < 0 and cosine.low < 1)
