"""The series of magnitudes |c_n| in closed form, where the signs provably settle."""

import itertools
from functools import reduce
from operator import add

import mpmath
from mpmath import iv

from .expansion import expand_intervals
from .fields import coefficients, magnitude
from .intervals import ends
from .precision import precision
from .roots import approximate_roots, enclose_roots, interval_coefficients, likely_period
from .series import Series, finite

EXACT_TERMS = 600
_LONGEST_PATTERN = 64
_BITS = 384


def magnitudes(series: Series) -> Series | None:
    """The series of |c_n|, or None if no pattern of signs can be proven."""
    field = series.field
    if series.is_finite:
        return finite(field, [magnitude(field, c) for c in coefficients(series.top)])
    period = likely_period(_dominant_roots(series))
    if period is None or period > _LONGEST_PATTERN:
        return None
    if period > 1:
        parts = []
        for first in range(period):
            if (part := magnitudes(series.every(period, first))) is None:
                return None
            parts.append(part.spread(period, first))
        return reduce(add, parts)
    if (settled := _settled_sign(series)) is None:
        return None
    start, final_sign = settled
    series = series if final_sign > 0 else -series
    return series + finite(field, [magnitude(field, c) - c for c in series.terms(start)])


def _dominant_roots(series: Series) -> list[mpmath.mpc]:
    with precision(128):
        roots = [root for root, _ in approximate_roots(series.characteristic, 128)]
        least = max(map(abs, roots)) * (1 - mpmath.ldexp(1, -80))
        return [root for root in roots if abs(root) >= least]


def _settled_sign(series: Series) -> tuple[int, int] | None:
    """An index from which all terms share a sign, and that sign.

    With a dominant positive root r of multiplicity k, the c_n / r**n are k-fold partial sums
    of a decaying series. Its error bound fixes the sign of the first partial sums for good,
    and from there on each further level of sums is monotone.
    """
    with precision(_BITS):
        *others, (dominant, times) = sorted(
            enclose_roots(series.characteristic, _BITS), key=lambda root: abs(root[0]).a
        )
        rate = dominant.real
        if dominant.imag != 0 or not rate.a > 0:
            return None
        moduli = [ends(abs(box) / rate)[1] for box, count in others for _ in range(count)]
        if any(modulus >= 1 for modulus in moduli):
            return None
        top, bottom = (
            [c / rate**j for j, c in enumerate(interval_coefficients(p))]
            for p in (series.top, series.bottom)
        )
        for _ in range(times):
            bottom = list(itertools.accumulate(bottom, iv.fadd))[:-1]  # divides by 1 - xi
        expansion = expand_intervals(top, bottom, moduli, 64, most_terms=20_000)
    final_sign = 1 if sum(expansion.terms) > 0 else -1
    sums = [final_sign * term for term in expansion.terms] + [0] * EXACT_TERMS
    for level in range(times):
        sums, error = list(itertools.accumulate(sums)), expansion.error * len(sums) ** level
        if sums[-1] <= error:
            return None
    start = max((n + 1 for n, value in enumerate(sums) if value <= error), default=0)
    return (start, final_sign) if start <= EXACT_TERMS else None
