"""The boundary locus: the z for which rho - z sigma has a moving root on the unit circle.

The common factor of rho and sigma has fixed roots. Without it, and with c = cos(theta), the
locus rho/sigma at exp(i theta) is (E(c) + i sin(theta) F(c))/N(c) for real polynomials E, F and
N = |sigma|^2. At a pole all three vanish, so wherever E is not 0 the locus is finite and not 0.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from ..._algebra.fields import Element, Z, coefficients, polynomial
from ..._algebra.isolation import RealRoot, isolate, lowest_terms
from ..._formulas.method import Method


@dataclass(frozen=True)
class Locus:
    """Polynomials in c. For a consistent, null stable method F is not 0, but E may be."""

    real: sp.Poly  # E
    imaginary: sp.Poly  # F
    norm: sp.Poly  # N
    fixed: sp.Poly  # the squared modulus of the common factor

    @property
    def sine_squared(self) -> sp.Poly:
        return polynomial(self.real.domain, [1, 0, -1])


def boundary_locus(method: Method) -> Locus:
    rho, sigma = lowest_terms(method.rho, method.sigma)
    common = method.rho.exquo(rho)
    return Locus(
        real=real_on_circle(rho, sigma),
        imaginary=_on_circle(rho, sigma, _sine_over_sine),
        norm=real_on_circle(sigma, sigma),
        fixed=real_on_circle(common, common),
    )


def cosines_where_zero(poly: sp.Poly) -> list[RealRoot]:
    return isolate(poly, -sp.S.One, sp.S.One)


def real_on_circle(left: sp.Poly, right: sp.Poly) -> sp.Poly:
    """Re left(xi) right(1/xi), as a polynomial in c."""
    return _on_circle(left, right, _cosine)


def _on_circle(left: sp.Poly, right: sp.Poly, wave: Callable[[int], sp.Poly]) -> sp.Poly:
    """left(xi) right(1/xi), with wave(k) in place of each xi^k."""
    by_power: dict[int, Element] = {}
    terms = (enumerate(coefficients(poly)) for poly in (left, right))
    for (j, p), (k, q) in itertools.product(*terms):
        by_power[j - k] = p * q + by_power.get(j - k, 0)
    waves = (wave(k).set_domain(left.domain).mul_ground(c) for k, c in by_power.items())
    return sum(waves, polynomial(left.domain, []))


def _cosine(k: int) -> sp.Poly:
    """cos(k theta)."""
    return sp.chebyshevt_poly(abs(k), Z, polys=True)


def _sine_over_sine(k: int) -> sp.Poly:
    """sin(k theta)/sin(theta)."""
    return _cosine(k).diff().exquo_ground(k or 1)
