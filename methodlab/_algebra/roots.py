"""Roots of exact polynomials: approximate, enclosed in proven boxes, or isolated on the line."""

import inspect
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
from .fields import Element, Z, coefficients, sign, without_denominators
from .intervals import Interval, ends, interval, narrow_interval
from .precision import precision

# mpmath 1.4 wants to be told the order of the coefficients, and 1.3 cannot be.
_DESCENDING = {"asc": False} if "asc" in inspect.signature(mpmath.polyroots).parameters else {}
_QUICK_SIGN_BITS = 256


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
    with precision(64 + 8 * poly.degree()):
        values = [mpmath.mpf(narrow_interval(c, mpmath.mp.prec).a) for c in poly.all_coeffs()]
        guess = max(_first_guess(values) or [mpmath.mpc(0)], key=abs)
        value, slope = mpmath.polyval(values, guess, derivative=True, **_DESCENDING)
        if abs(guess) > 1.1 and poly.degree() * abs(value) < 1e-6 * abs(slope):
            return mpmath.mpc(mpmath.chop(guess.real, 1e-6), mpmath.chop(guess.imag, 1e-6))
    return None


def horner(ascending: Iterable[Interval], point: Interval) -> Interval:
    value = iv.mpf(0)
    for coefficient in reversed(list(ascending)):
        value = value * point + coefficient
    return value


def interval_coefficients(poly: sp.Poly) -> list[Interval]:
    return list(_enclosed_coefficients(poly, iv.prec))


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


def sign_at(poly: sp.Poly, point: sp.Rational) -> int:
    if poly.domain.is_AlgebraicField:  # where exact signs are slow
        with precision(_QUICK_SIGN_BITS):
            enclosure = horner(interval_coefficients(poly), interval(point))
            if 0 not in enclosure:
                return 1 if enclosure.a > 0 else -1
    descending = without_denominators(poly.domain, coefficients(poly)[::-1])
    return sign(poly.domain, scaled_value(descending, point.p, point.q))


def scaled_value(descending: Iterable[Element], top: int, bottom: int) -> Element:
    """The value at top/bottom, times a power of bottom."""
    value, scale = 0, 1
    for coefficient in descending:
        value, scale = value * top + coefficient * scale, scale * bottom
    return value


def real_roots(polys: Iterable[sp.Poly]) -> list[sp.Expr]:
    """The distinct real roots of polynomials over fields, exact and ascending."""
    square_free = [poly.sqf_part() for poly in polys if poly.degree() > 0]
    factors = set()
    for poly in square_free:
        rational = poly.lift() if poly.domain.is_AlgebraicField else poly
        factors |= {f.monic().replace(poly.gen, Z) for f, _ in rational.factor_list()[1]}
    roots = _ascending([root for factor in factors for root in factor.real_roots()])
    # Lifting brought in the roots of the conjugate polynomials, where none of ours changes sign.
    samples = (rational_between(*cell) for cell in itertools.pairwise([-sp.oo, *roots, sp.oo]))
    signs = [[sign_at(poly, sample) for poly in square_free] for sample in samples]
    return [root for root, below, above in zip(roots, signs, signs[1:]) if below != above]


def rational_between(left: sp.Expr, right: sp.Expr) -> sp.Rational:
    """A short rational strictly between two distinct reals, either of which may be infinite."""
    bits = 8
    if left.is_infinite and right.is_infinite:
        return sp.S.Zero
    if left.is_infinite:
        return sp.floor(ends(narrow_interval(right, bits))[0]) - 1
    if right.is_infinite:
        return sp.ceiling(ends(narrow_interval(left, bits))[1]) + 1
    while True:
        low, high = ends(narrow_interval(left, bits))[1], ends(narrow_interval(right, bits))[0]
        if low < high:
            return short_rational(low, high)
        bits *= 2


def short_rational(low: sp.Rational, high: sp.Rational) -> sp.Rational:
    """One strictly between low < high, whose denominator is a small power of 2."""
    scale = 2 ** int(1 / (high - low)).bit_length()
    return sp.Rational(low.p * scale // low.q + 1, scale)


def _ascending(distinct: list[sp.Expr]) -> list[sp.Expr]:
    bits = 64
    while True:
        boxes = sorted(((narrow_interval(r, bits), r) for r in distinct), key=lambda b: b[0].a)
        if all(left.b < right.a for (left, _), (right, _) in itertools.pairwise(boxes)):
            return [root for _, root in boxes]
        bits *= 2


@lru_cache(maxsize=256)
def _enclosed_coefficients(poly: sp.Poly, bits: int) -> tuple[Interval, ...]:
    return tuple(narrow_interval(c, bits) for c in reversed(poly.all_coeffs()))


@lru_cache(maxsize=256)
def _simple_roots(poly: sp.Poly, bits: int) -> tuple[mpmath.mpc, ...]:
    for extra in (64, 256, 1024, 8192):
        with precision(bits + extra):
            values = [mpmath.mpf(narrow_interval(c, bits + extra).a) for c in poly.all_coeffs()]
        with precision(bits):
            try:
                guess = _first_guess(values)
                roots = mpmath.polyroots(
                    values, maxsteps=extra, extraprec=extra, roots_init=guess, **_DESCENDING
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
