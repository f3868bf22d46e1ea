"""Where roots lie relative to the unit circle, decided exactly by Miller's reduction.

J. J. H. Miller, "On the location of zeros of certain classes of polynomials with applications
to numerical analysis". With p* the reversed polynomial, (p*(0) p - p(0) p*)/z has one root
fewer inside the circle than p and the same roots on it, provided that |p*(0)| > |p(0)|.
"""

import enum
from collections.abc import Sequence

import mpmath
import sympy as sp
from sympy.polys.domains.domain import Domain

from .fields import Element, coefficients, reverse, sign, without_denominators
from .precision import exclusive, precision
from .roots import approximate_roots, clear_outermost_root


class Location(enum.IntEnum):
    """The worst place where a polynomial has a root."""

    INSIDE = 0
    SIMPLE_ON_CIRCLE = 1
    MULTIPLE_ON_CIRCLE = 2
    OUTSIDE = 3


def reduce_degree(p: Sequence[Element]) -> list[Element]:
    return [p[-1] * p[j] - p[0] * p[-1 - j] for j in range(1, len(p))]


def derivative(p: Sequence[Element]) -> list[Element]:
    return [j * p[j] for j in range(1, len(p))]


def locate(field: Domain, ascending: Sequence[Element]) -> Location:
    """For a real polynomial whose last coefficient is not zero."""
    times = multiplicity_on_circle(field, ascending)
    return Location.OUTSIDE if times is None else Location(min(times, Location.MULTIPLE_ON_CIRCLE))


def multiplicity_on_circle(field: Domain, ascending: Sequence[Element]) -> int | None:
    """The highest of a root on the circle; None if a root lies outside."""
    p, derivatives = without_denominators(field, ascending), 0
    while len(p) > 1:
        if not p[0]:
            p = p[1:]
            continue
        reduced = reduce_degree(p)
        if not any(reduced):
            # The roots are symmetric about the circle. They all lie on it if those of p' lie
            # in the closed disc, and they are simple if those lie inside.
            reduced, derivatives = derivative(p), derivatives + 1
        elif sign(field, reduced[-1]) <= 0:
            return None
        if field.is_QQ:
            p = without_denominators(field, reduced)
        else:
            p = [coefficient / reduced[-1] for coefficient in reduced]
    return derivatives


def locate_roots(poly: sp.Poly) -> Location:
    return locate(poly.domain, coefficients(poly))


@exclusive()
def describe_worst_root(poly: sp.Poly) -> str:
    """Words for the exact verdict. Floats only say where about the root is."""
    location = locate_roots(poly)
    if poly.degree() == 0:
        return "no roots"
    if poly.is_monomial:
        return "no root but 0"
    if location is Location.SIMPLE_ON_CIRCLE:
        return f"a root on the unit circle at {_about(_on_circle(poly))}"
    if location is Location.MULTIPLE_ON_CIRCLE:
        factor, times = max(
            (pair for pair in poly.sqf_list()[1] if locate_roots(pair[0])), key=lambda p: p[1]
        )
        kind = {2: "double", 3: "triple"}.get(times, f"{times}-fold")
        return f"a {kind} root on the unit circle at {_about(_on_circle(factor))}"
    root, modulus = _outermost_with_modulus(poly)
    if location is Location.INSIDE:
        return f"all roots inside the circle, the largest of modulus {modulus}"
    return f"a root outside the unit circle near {_about(root)}, of modulus {modulus}"


def _on_circle(poly: sp.Poly) -> mpmath.mpc:
    """With no root outside, those on the circle are just those of the reversed polynomial too."""
    return _outermost(poly.gcd(reverse(poly)), 64)


def _outermost(poly: sp.Poly, bits: int) -> mpmath.mpc:
    with precision(bits):
        return max((root for root, _ in approximate_roots(poly, bits)), key=abs)


def _outermost_with_modulus(poly: sp.Poly) -> tuple[mpmath.mpc, str]:
    """The modulus is known not to be 1, so enough bits will show by how much."""
    if root := clear_outermost_root(poly):
        return root, mpmath.nstr(abs(root), 4)
    bits = 64
    while True:
        with precision(bits):
            root = _outermost(poly, bits)
            excess = abs(root) - 1
            if abs(excess) > 1e-3:
                return root, mpmath.nstr(abs(root), 4)
            if abs(excess) > mpmath.ldexp(1, 24 - bits):
                return root, f"1 {'+' if excess > 0 else '-'} {mpmath.nstr(abs(excess), 2)}"
        bits *= 2


def _about(root: mpmath.mpc) -> str:
    real, imaginary = (mpmath.nstr(v, 4).removesuffix(".0") for v in (root.real, abs(root.imag)))
    return real if imaginary == "0" else f"{real} ± {imaginary}i"
