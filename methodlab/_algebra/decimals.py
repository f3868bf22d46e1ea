"""Exact numbers as correctly rounded decimals, also by Python's format specs for floats."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from .intervals import ends, narrow_interval

_SPEC = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zero>0?)"
    r"(?P<width>\d*)(?P<grouping>[,_]?)(?:\.(?P<places>\d+))?(?P<kind>[eEfFgG%]?)",
    re.DOTALL,
)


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


def format_rational(value: sp.Rational, spec: str) -> str:
    """What format(float(value), spec) would give if floats did not round or overflow."""
    as_double = format(float(value), spec)  # also refuses a bad spec in Python's own words
    parts = _SPEC.fullmatch(spec)
    if parts is None or not (parts["kind"] or parts["places"]):
        return as_double  # its digits are the locale's, or those of a double
    size, places = abs(Fraction(value.p, value.q)), int(parts["places"] or 6)
    kind, alternate = parts["kind"].lower(), bool(parts["alternate"])
    if kind == "e":
        whole, decimals, suffix = _scientific(size, places)
    elif kind == "f":
        whole, decimals, suffix = _fixed(size, places)
    elif kind == "%":
        whole, decimals, suffix = *_fixed(100 * size, places)[:2], "%"
    else:
        whole, decimals, suffix = _general(size, max(places, 1), alternate, keep_point=not kind)
    rest = ("." if decimals or alternate else "") + decimals + suffix
    is_negative = value < 0 and not (parts["z"] and not (whole + decimals).strip("0"))
    sign = "-" if is_negative else parts["sign"].strip("-")
    return _padded(sign, whole, rest.upper() if parts["kind"].isupper() else rest, parts)


def _fixed(size: Fraction, places: int) -> tuple[str, str, str]:
    whole, decimals = divmod(round(size * 10**places), 10**places)
    return integer_text(whole), integer_text(decimals).zfill(places) if places else "", ""


def _scientific(size: Fraction, places: int) -> tuple[str, str, str]:
    digits, exponent = rounded_digits(size, places + 1)
    return digits[0], digits[1:], f"e{exponent:+03d}"


def _general(
    size: Fraction, digits: int, keep_zeros: bool, keep_point: bool
) -> tuple[str, str, str]:
    _, exponent = rounded_digits(size, digits)
    if -4 <= exponent < (digits - 1 if keep_point else digits):
        whole, decimals, suffix = _fixed(size, digits - 1 - exponent)
    else:
        whole, decimals, suffix = _scientific(size, digits - 1)
    if not keep_zeros:
        decimals = decimals.rstrip("0")
    return whole, decimals or ("0" if keep_point and not suffix else ""), suffix


def _padded(sign: str, whole: str, rest: str, parts: re.Match[str]) -> str:
    fill = parts["fill"] or ("0" if parts["zero"] else " ")
    align, width = parts["align"] or ("=" if parts["zero"] else ">"), int(parts["width"] or 0)
    if separator := parts["grouping"]:
        room = width - len(sign + rest)
        zeros = f"0{room}" if room > 0 and fill + align == "0=" else ""  # they are grouped too
        whole = format(Decimal(whole), f"{zeros},f").replace(",", separator)
    if align == "=":
        return sign + (whole + rest).rjust(width - len(sign), fill)
    return format(sign + whole + rest, f"{fill}{align}{width or ''}")
