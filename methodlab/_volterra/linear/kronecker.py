"""Triangular Toeplitz systems in mpmath, by divide and conquer.

A convolution is one product of two long integers (Kronecker substitution). That product is
exact, so every sum is rounded once, however much the solution grows or decays.
"""

from collections.abc import Sequence
from typing import Any

import mpmath
import numpy as np

from .direct import Array

_SHORT = 24
_WIDEST_RANGE = 8192  # bits; beyond it the integers would be mostly zeros


def solve_toeplitz_digits(column: Array, rhs: Array) -> Array:
    """v in  sum_(j <= i) column[i - j] v[j] = rhs[i],  for each column of rhs."""
    if column[0] == 0:
        raise np.linalg.LinAlgError
    solutions = rhs.T.tolist()
    for values in solutions:
        _substitute(column.tolist(), values, 0, len(values))
    return np.array(solutions, object).T


def _substitute(column: list[Any], values: list[Any], first: int, end: int) -> None:
    if end - first <= _SHORT:
        for i in range(first, end):
            known = mpmath.fdot(values[first:i], column[i - first : 0 : -1])
            values[i] = (values[i] - known) / column[0]
        return
    middle = (first + end) // 2
    _substitute(column, values, first, middle)
    history = _terms(values[first:middle], column[: end - first], middle - first)
    values[middle:end] = [value - known for value, known in zip(values[middle:end], history)]
    _substitute(column, values, middle, end)


def convolution(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
    """As many terms as `second` has."""
    return _terms(first, second, 0)


def _terms(short: Sequence[Any], long: Sequence[Any], start: int) -> list[Any]:
    """Terms start, ..., len(long) - 1 of the convolution."""
    for own, other, flipped in ((short, long, False), (long, short, True)):
        if any(isinstance(value, mpmath.mpc) for value in own):
            parts = [z.real for z in own], [z.imag for z in own]
            real, imaginary = (
                _terms(other, p, start) if flipped else _terms(p, other, start) for p in parts
            )
            return [re + im * 1j for re, im in zip(real, imaginary)]
    wanted = range(start, len(long))
    (low, high), (other_low, other_high) = _bit_range(short), _bit_range(long)
    if (bits := high - low + other_high - other_low) > _WIDEST_RANGE + 2 * mpmath.mp.prec:
        return [mpmath.fdot(short, long[max(i + 1 - len(short), 0) : i + 1][::-1]) for i in wanted]
    width = (bits + len(short).bit_length()) // 8 + 1
    product = _packed(short, low, width) * _packed(long, other_low, width)
    count, half = len(short) + len(long), 1 << 8 * width - 1
    data = (product + _offsets(count, width)).to_bytes(count * width, "little")
    sums = (int.from_bytes(data[i * width : (i + 1) * width], "little") - half for i in wanted)
    return [mpmath.mpf((total, low + other_low)) for total in sums]


def _bit_range(values: Sequence[mpmath.mpf]) -> tuple[int, int]:
    parts = [value._mpf_ for value in values if value] or [(0, 0, 0, 0)]
    return min(part[2] for part in parts), max(part[2] + part[3] for part in parts)


def _packed(values: Sequence[mpmath.mpf], low: int, width: int) -> int:
    """One signed digit of `width` bytes for each value, in units of 2**low."""
    half = 1 << 8 * width - 1
    digits = (int(mpmath.libmp.to_fixed(value._mpf_, -low)) + half for value in values)
    data = b"".join(digit.to_bytes(width, "little") for digit in digits)
    return int.from_bytes(data, "little") - _offsets(len(values), width)


def _offsets(count: int, width: int) -> int:
    return int.from_bytes((bytes(width - 1) + b"\x80") * count, "little")
