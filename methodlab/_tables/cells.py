"""What a cell of a table can hold, and how it reads as plain text and as LaTeX."""

import re
from dataclasses import dataclass
from typing import TypeAlias

import mpmath
import sympy as sp
from mpmath.libmp import to_rational

from .._algebra.decimals import decimal_text, integer_text
from .._algebra.enclosure import Enclosure, has_short_form, proven_decimal
from .._algebra.long_numbers import exact_latex, exact_text
from .._algebra.precision import serial

_LONGEST_EXACT = 30  # characters, beyond which a decimal reads better


@dataclass(frozen=True)
class Math:
    """Mathematics that we wrote. A plain str is always text."""

    text: str
    latex: str


@dataclass(frozen=True)
class Style:
    decimals: bool = False
    digits: int | None = None
    float_digits: int = 17
    shown_digits: int = 4


Cell: TypeAlias = str | bool | int | float | None | Math | Enclosure | sp.Expr


@serial
def as_math(cell: Cell, style: Style) -> Math | str:
    """Every number becomes Math, and all else text."""
    if isinstance(cell, (str, Math)):
        return cell
    if cell is None or isinstance(cell, bool):
        return {None: "", True: "yes", False: "no"}[cell]
    if isinstance(cell, (float, mpmath.mpf)):
        return _decimal(
            _float_text(cell, min(style.digits or style.shown_digits, style.float_digits))
        )
    if isinstance(cell, Enclosure):
        if style.decimals or not has_short_form(cell):
            return _decimal(proven_decimal(cell, style.digits or 12))
        cell = cell.exact
    if isinstance(cell, int):
        return Math(integer_text(cell), integer_text(cell))
    assert cell is not None
    if style.decimals and cell.is_number and cell.is_finite:
        return _decimal(decimal_text(cell, style.digits or 12))
    return Math(exact_text(cell), exact_latex(cell))


def plain(cell: Cell, style: Style | None = None) -> str:
    content = as_math(cell, style or Style())
    return content if isinstance(content, str) else content.text


def short_text(value: sp.Expr) -> str:
    """Exact if that is short and in radicals."""
    if value.has(sp.CRootOf) or len(str(abs(value))) >= _LONGEST_EXACT:
        return decimal_text(value, 10)
    return str(value)


def _float_text(value: float | mpmath.mpf, digits: int) -> str:
    if not mpmath.isfinite(value):
        return str(float(value))
    ratio = value.as_integer_ratio() if isinstance(value, float) else to_rational(value._mpf_)
    return decimal_text(sp.Rational(*map(int, ratio)), digits)


def _decimal(text: str) -> Math:
    latex = re.sub(r"e([-+]\d+)", lambda power: rf" \cdot 10^{{{int(power[1])}}}", text)
    return Math(text, latex.replace("inf", r"\infty"))
