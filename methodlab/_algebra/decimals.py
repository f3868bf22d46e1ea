"""Exact numbers as correctly rounded decimals."""

import math
from collections.abc import Callable
from fractions import Fraction

import sympy as sp

from .intervals import ends, narrow_interval


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def decimal_text(value: sp.Expr, digits: int, rounding: Callable[[Fraction], int] = round) -> str:
    """`digits` significant digits. Ties go to even, unless `rounding` is floor or ceil."""
    if not value.is_Rational:
        for guard in (16, 256, 4096):
            bounds = ends(narrow_interval(value, bits_for(digits) + guard))
            low, high = (decimal_text(end, digits, rounding) for end in bounds)
            if low == high:
                break
        return low
    if value == 0:
        return "0"
    number, ten = Fraction(value.p, value.q), Fraction(10)
    exponent = math.floor(math.log10(abs(value.p)) - math.log10(value.q)) - 1
    while abs(mantissa := rounding(number * ten ** (digits - 1 - exponent))) >= 10**digits:
        exponent += 1
    minus, text = "-" * (mantissa < 0), str(abs(mantissa))
    if -5 < exponent < 0:
        return f"{minus}0.{'0' * (-exponent - 1)}{text}"
    point, suffix = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent:+03d}")
    return f"{minus}{text[:point]}.{text[point:]}".rstrip(".") + suffix
