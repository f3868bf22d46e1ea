"""Exact numbers as correctly rounded decimals."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from .intervals import ends, narrow_interval


def integer_text(number: int) -> str:
    """Unlike str, at any length."""
    return str(Decimal(int(number)))


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def rounded_digits(
    number: Fraction, digits: int, rounding: Callable[[Fraction], int] = round
) -> tuple[str, int]:
    """The significant digits, without a sign, and the power of ten of the first."""
    if not number:
        return "0" * digits, 0
    ten = Fraction(10)
    exponent = math.floor(math.log10(abs(number.numerator)) - math.log10(number.denominator)) - 1
    while abs(mantissa := rounding(number * ten ** (digits - 1 - exponent))) >= 10**digits:
        exponent += 1
    return integer_text(abs(mantissa)), exponent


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
    text, exponent = rounded_digits(Fraction(value.p, value.q), digits, rounding)
    minus = "-" if value < 0 else ""
    if -5 < exponent < 0:
        return f"{minus}0.{'0' * (-exponent - 1)}{text}"
    point, suffix = (exponent + 1, "") if 0 <= exponent < digits else (1, f"e{exponent:+03d}")
    return f"{minus}{text[:point]}.{text[point:]}".rstrip(".") + suffix
