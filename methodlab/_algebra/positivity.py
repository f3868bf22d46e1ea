"""Whether a rational power series has a negative term, by exact signs and its dominant root."""

import enum
import itertools
import math
from collections.abc import Iterator, Sequence

import sympy as sp
from mpmath import iv

from .fields import Element, coefficients, polynomial, sign, without_denominators
from .intervals import Interval
from .precision import precision
from .roots import enclose_roots, interval_coefficients
from .series import Series

_BITS = 160
_MOST_TERMS = 1024


class Signs(enum.Enum):
    NONE_NEGATIVE = 0
    UNSETTLED = 1
    SOME_NEGATIVE = 2


def signs_of(series: Series) -> tuple[Signs, list[int]]:
    """The verdict, and the signs of the first terms."""
    length = len(coefficients(series.top)) + series.bottom.degree()
    signs = term_signs(series)
    head = list(itertools.islice(signs, length))
    if -1 in head:
        return Signs.SOME_NEGATIVE, head
    tail = length if series.is_finite else _positive_from(series, length)
    if tail is Signs.SOME_NEGATIVE:
        return tail, head
    if tail is Signs.UNSETTLED and opposite_roots(series.bottom).degree() > 0:
        halves = {signs_of(series.every(2, first))[0] for first in (0, 1)}
        return max(halves, key=lambda half: half.value), head
    while len(head) < (_MOST_TERMS if isinstance(tail, Signs) else tail):
        head.append(next(signs))
        if head[-1] < 0:
            return Signs.SOME_NEGATIVE, head
    return tail if isinstance(tail, Signs) else Signs.NONE_NEGATIVE, head


def opposite_roots(poly: sp.Poly) -> sp.Poly:
    """The factor of the roots whose negatives are roots too."""
    return poly.gcd(poly.compose(polynomial(poly.domain, [0, -1])))


def term_signs(series: Series) -> Iterator[int]:
    field = series.field
    top, bottom = (
        without_denominators(field, coefficients(p)) for p in (series.top, series.bottom)
    )
    return (sign(field, term) for term in scaled_terms(top, bottom))


def scaled_terms(top: Sequence[Element], bottom: Sequence[Element]) -> Iterator[Element]:
    """Term n of top/bottom times bottom[0]^(n + 1), which takes no division."""
    weights = [c * bottom[0] ** j for j, c in enumerate(bottom[1:])]
    latest: list[Element] = []
    for n in itertools.count():
        term = top[n] * bottom[0] ** n if n < len(top) else bottom[0] * 0
        for weight, earlier in zip(weights, latest):
            term = term - weight * earlier
        yield term
        latest = [term, *latest[: len(weights)]]


def _positive_from(series: Series, start: int) -> int | Signs:
    """An index from which on all terms are positive, or else the verdict on the tail.

    From `start` on, term n is a sum of c binomial(n + k - 1, n) r^n, over the roots r and each k
    up to their multiplicity. One part must outweigh all others, and go on to do so.
    """
    roots = enclose_roots(series.characteristic, _BITS)
    with precision(2 * _BITS):
        # By Pringsheim's theorem, no negative term means a positive root of the largest modulus.
        maybe = [box for box, _ in roots if 0 in box.imag and box.real.b > 0]
        if not maybe or max(box.real.b for box in maybe) < max(abs(box).a for box, _ in roots):
            return Signs.SOME_NEGATIVE
        (first, most), *others = sorted(roots, key=lambda root: abs(root[0]).b, reverse=True)
        if first.imag != 0 or any(abs(box).b >= first.real.a for box, _ in others):
            return Signs.UNSETTLED
        *lower, lead = _partial_fractions(series, first, most)
        if not lead.real.a > 0:
            return Signs.SOME_NEGATIVE if lead.real.b < 0 else Signs.UNSETTLED
        parts = [(abs(c), k, iv.mpf(1)) for k, c in enumerate(lower, 1)]
        for box, times in others:
            fractions = enumerate(_partial_fractions(series, box, times), 1)
            parts += [(abs(c), k, abs(box) / first.real) for k, c in fractions]
        n = start
        while n <= _MOST_TERMS:
            falls = all(k <= most or (q * (n + k)).b <= n + most for _, k, q in parts)
            rest = sum((c * math.comb(n + k - 1, n) * q**n for c, k, q in parts), iv.mpf(0))
            if falls and rest.b < (lead.real * math.comb(n + most - 1, n)).a:
                return n
            n += n // 2 + 1
    return Signs.UNSETTLED


def _partial_fractions(series: Series, root: Interval, times: int) -> list[Interval]:
    """The coefficients of 1/u, ..., 1/u^times, for u = 1 - root x."""
    top = _expanded(series.top, root, times)
    bottom = _expanded(series.bottom, root, 2 * times)[times:]
    found: list[Interval] = []
    for c in top:
        found.append((c - sum(b * f for b, f in zip(bottom[1:], reversed(found)))) / bottom[0])
    return found[::-1]


def _expanded(poly: sp.Poly, root: Interval, count: int) -> list[Interval]:
    """The first coefficients in u of the polynomial at x = (1 - u)/root."""
    scaled, power = [], iv.mpc(1)
    for c in interval_coefficients(poly):
        scaled.append(c / power)
        power *= root
    return [
        (-1) ** k * sum(c * math.comb(j, k) for j, c in enumerate(scaled)) for k in range(count)
    ]
