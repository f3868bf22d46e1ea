"""A decaying series in fixed point, with a proven bound on all that is left out.

For any list c of approximate terms, top/bottom - c = (top - bottom * c)/bottom. The sum of
magnitudes is submultiplicative, and for 1/bottom it is at most the product of 1/(1 - |z|) over
the characteristic roots z. So one bound on the residual covers rounding and the infinite tail.
"""

import itertools
import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import mul

import sympy as sp
from mpmath import iv

from .intervals import Interval, ends
from .precision import precision
from .roots import enclose_roots, interval_coefficients
from .series import Series

_MOST_PRODUCTS = 2_000_000


@dataclass(frozen=True)
class Expansion:
    """Term n is about terms[n]/2**shift, and about 0 past the end of the list.

    The errors e_n of all terms satisfy sum |e_n| <= error and sum n |e_n| <= error * reach,
    in the same units as `terms`. Those of the listed terms alone sum to `rounding` at most.
    """

    terms: list[int]
    shift: int
    error: int
    reach: int
    rounding: int


def expand(series: Series, bits: int) -> Expansion:
    """To an error below 2**-bits, unless a root is so near the circle that the work is cut."""
    moduli = _root_moduli(series)
    with precision(working_bits(bits, moduli)):
        top, bottom = interval_coefficients(series.top), interval_coefficients(series.bottom)
        return expand_intervals(top, bottom, moduli, bits, _MOST_PRODUCTS // len(bottom))


def working_bits(bits: int, moduli: Sequence[sp.Rational]) -> int:
    return bits + 3 * _inverse_norm(moduli).bit_length() + 2 * len(moduli) + 96


def expand_intervals(
    top: Sequence[Interval],
    bottom: Sequence[Interval],
    moduli: Sequence[sp.Rational],
    bits: int,
    most_terms: int,
) -> Expansion:
    """The same at the current precision, given bounds below 1 on the roots' moduli."""
    shift, inverse_norm = iv.prec, _inverse_norm(moduli)
    (top_fixed, top_slack), (bottom_fixed, bottom_slack) = _fixed(top), _fixed(bottom)
    degree, bottom_norm = len(bottom) - 1, (sum(map(abs, bottom_fixed)) >> shift) + 1
    negligible = (1 << shift - bits - 24) // (inverse_norm * bottom_norm * (degree + 1))
    terms, quiet = [], 0
    for term in _recurrence(top_fixed, bottom_fixed, shift):
        terms.append(term)
        quiet = quiet + 1 if abs(term) <= negligible else 0
        if len(terms) >= len(top) and (quiet >= degree or len(terms) >= most_terms):
            break
    rounding = len(terms) + top_slack + (bottom_slack * sum(map(abs, terms)) >> shift) + 1
    tail = bottom_norm * sum(map(abs, terms[max(len(terms) - degree, 0) :]))
    reach = len(terms) + degree + sum(int(1 / (1 - modulus)) + 1 for modulus in moduli)
    return Expansion(terms, shift, (rounding + tail) * inverse_norm, reach, rounding * inverse_norm)


def fixed_point_terms(series: Series, shift: int) -> Iterator[int]:
    """The terms times 2**shift, without end and without an error bound."""
    with precision(shift):
        top, bottom = (_fixed(interval_coefficients(p))[0] for p in (series.top, series.bottom))
    return _recurrence(top, bottom, shift)


def _recurrence(top: list[int], bottom: list[int], shift: int) -> Iterator[int]:
    feedback = bottom[1:]
    recent: deque[int] = deque(maxlen=len(feedback))
    for forcing in itertools.chain(top, itertools.repeat(0)):
        term = forcing - (sum(map(mul, feedback, recent)) >> shift)
        recent.appendleft(term)
        yield term


def _fixed(values: Sequence[Interval]) -> tuple[list[int], int]:
    """Integers near values * 2**precision, and a bound on their total distance from them."""
    bounds = [[end * 2**iv.prec for end in ends(value)] for value in values]
    lows = [low.p // low.q for low, _ in bounds]
    return lows, sum(high.p // high.q + 1 - low for low, (_, high) in zip(lows, bounds))


def _inverse_norm(moduli: Sequence[sp.Rational]) -> int:
    return int(math.prod(1 / (1 - modulus) for modulus in moduli)) + 1


def _root_moduli(series: Series) -> list[sp.Rational]:
    """Upper bounds below 1, one for each root. The caller knows that all lie inside."""
    bits = 64
    while True:
        with precision(bits):
            roots = enclose_roots(series.characteristic, bits)
            moduli = [ends(abs(box))[1] for box, times in roots for _ in range(times)]
        if all(modulus < 1 for modulus in moduli):
            return moduli
        bits *= 2
