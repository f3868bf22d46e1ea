"""Roots of exact polynomials: approximate, enclosed in proven boxes, or isolated on the line."""

import itertools
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

import mpmath
import numpy as np
import sympy as sp
from mpmath import iv

from .._errors import MethodLabError
from .fields import Z
from .intervals import Interval, ends, narrow_interval, precision


def approximate_roots(poly: sp.Poly, bits: int = 64) -> list[tuple[mpmath.mpc, int]]:
    """Each distinct root with its multiplicity, which is exact."""
    (zeros,), rest = poly.terms_gcd()
    roots = [(mpmath.mpc(0), zeros)] if zeros else []
    for factor, times in rest.sqf_list()[1]:
        roots += [(root, times) for root in _simple_roots(factor, bits)]
    return roots


def enclose_roots(poly: sp.Poly, bits: int) -> list[tuple[Interval, int]]:
    """A proven complex box about each distinct root. A real root's box has no height."""
    factors = poly.sqf_list()[1]
    return [(box, times) for factor, times in factors for box in _boxes(factor, bits)]


def clear_outermost_root(poly: sp.Poly) -> mpmath.mpc | None:
    """A root far outside the circle, if doubles find one: all roots of degree 100 take long."""
    with mpmath.workprec(64 + 8 * poly.degree()):
        values = [mpmath.mpf(narrow_interval(c, mpmath.mp.prec).a) for c in poly.all_coeffs()]
        guess = max(_first_guess(values) or [mpmath.mpc(0)], key=abs)
        value, slope = mpmath.polyval(values, guess, derivative=True)
        if abs(guess) > 1.1 and poly.degree() * abs(value) < 1e-6 * abs(slope):
            return mpmath.mpc(mpmath.chop(guess.real, 1e-6), mpmath.chop(guess.imag, 1e-6))
    return None


def horner(ascending: Iterable[Interval], point: Interval) -> Interval:
    value = iv.mpf(0)
    for coefficient in reversed(list(ascending)):
        value = value * point + coefficient
    return value


def interval_coefficients(poly: sp.Poly) -> list[Interval]:
    return [narrow_interval(c, iv.prec) for c in reversed(poly.all_coeffs())]


def likely_period(roots: Iterable[mpmath.mpc]) -> int | None:
    """The least q that seems to make each root**q positive. A hint, for the caller to prove."""
    period = 1
    for root in roots:
        turns = float(mpmath.arg(root)) / math.tau
        nearest = Fraction(turns).limit_denominator(128)
        if abs(turns - nearest) > 1e-14:
            return None
        period = math.lcm(period, nearest.denominator)
    return period


def real_roots(polys: Iterable[sp.Poly]) -> list[sp.Expr]:
    """The distinct real roots, exact and ascending. Over an algebraic field they include the
    roots of the conjugate polynomials."""
    factors = set()
    for poly in polys:
        if poly.degree() > 0:
            rational = poly.lift() if poly.domain.is_AlgebraicField else poly
            factors |= {f.monic().replace(poly.gen, Z) for f, _ in rational.factor_list()[1]}
    roots = [root for factor in factors for root in factor.real_roots()]
    bits = 64
    while True:
        boxes = sorted(((narrow_interval(r, bits), r) for r in roots), key=lambda pair: pair[0].a)
        if all(left.b < right.a for (left, _), (right, _) in itertools.pairwise(boxes)):
            return [root for _, root in boxes]
        bits *= 2


def rational_between(left: sp.Expr, right: sp.Expr) -> sp.Rational:
    """A short rational strictly between two distinct reals, either of which may be infinite."""
    if left.is_infinite:
        return sp.Integer(0) if right.is_infinite else sp.floor(right) - 1
    if right.is_infinite:
        return sp.ceiling(left) + 1
    bits = 8
    while True:
        low, high = ends(narrow_interval(left, bits))[1], ends(narrow_interval(right, bits))[0]
        if low < high:
            return (low + high) / 2
        bits *= 2


@lru_cache(maxsize=256)
def _simple_roots(poly: sp.Poly, bits: int) -> tuple[mpmath.mpc, ...]:
    for extra in (64, 256, 1024, 8192):
        with mpmath.workprec(bits + extra):
            values = [mpmath.mpf(narrow_interval(c, bits + extra).a) for c in poly.all_coeffs()]
        with mpmath.workprec(bits):
            try:
                roots = mpmath.polyroots(
                    values, maxsteps=extra, extraprec=extra, roots_init=_first_guess(values)
                )
            except mpmath.libmp.NoConvergence:
                continue
            return tuple(map(mpmath.mpc, roots))
    raise MethodLabError("the roots are too close together or too far apart to be computed")


def _first_guess(descending: list[mpmath.mpf]) -> list[mpmath.mpc] | None:
    doubles = np.array([float(value / descending[0]) for value in descending])
    if not np.isfinite(doubles).all():
        return None
    # The nudge parts equal guesses, and lets real guesses move to complex roots.
    nudges = 1e-11 * np.exp(1j * np.arange(1, len(doubles)))
    return [mpmath.mpc(guess) for guess in np.roots(doubles) + nudges]


def _boxes(poly: sp.Poly, bits: int) -> list[Interval]:
    """Some root lies within degree * |p(z)/p'(z)| of any z, so disjoint discs hold one each."""
    while True:
        centres = _simple_roots(poly, bits)
        with precision(2 * bits):
            values, slopes = interval_coefficients(poly), interval_coefficients(poly.diff())
            points = [iv.mpc(centre.real, centre.imag) for centre in centres]
            radii = [
                (poly.degree() * abs(horner(values, z)) / abs(horner(slopes, z))).b for z in points
            ]
            pairs = itertools.combinations(zip(points, radii), 2)
            if all(abs(z - w).a > (r + s).b for (z, r), (w, s) in pairs):
                spreads = [iv.mpf([-1, 1]) * radius for radius in radii]
                # Roots come in conjugate pairs, so the one root in a real-centred disc is real.
                return [
                    iv.mpc(z.real + spread, z.imag + spread if centre.imag else 0)
                    for centre, z, spread in zip(centres, points, spreads)
                ]
        bits *= 2
