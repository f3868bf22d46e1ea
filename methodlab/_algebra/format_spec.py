"""Python's format specs for floats, applied to a rational of any size and to any precision."""

import re
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from .decimals import integer_text, rounded_digits

_SPEC = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zero>0?)"
    r"(?P<width>\d*)(?P<grouping>[,_]?)(?:\.(?P<places>\d+))?(?P<kind>[eEfFgG%]?)",
    re.DOTALL,
)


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
