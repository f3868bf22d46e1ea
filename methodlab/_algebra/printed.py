"""A number as a source prints it: its value, and how many digits that is given to."""

import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np
import sympy as sp

from .._errors import MethodLabError
from .expressions import decimal_value
from .numbers import real

_DECIMAL = re.compile(r"([-+]?(?:(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+))(\.\.\.|…)?")


@dataclass(frozen=True)
class Printed:
    """`half_unit` is 0 for an exact number. A decimal that ends in dots may be cut, not rounded."""

    text: str
    value: sp.Expr
    half_unit: sp.Rational = sp.S.Zero
    digits: int = 0
    may_be_cut: bool = False


def is_decimal(given: Any) -> bool:
    """Whether it is written with digits after a point, or with an exponent."""
    if isinstance(given, str):
        return bool(_DECIMAL.fullmatch(_tidied(given)))
    return isinstance(given, (float, np.floating, Decimal)) or hasattr(given, "_mpf_")


def read_printed(given: Any, what: str) -> Printed:
    text = _tidied(str(given))
    if text.lower() in ("inf", "infinity", "oo"):
        return Printed(text, sp.oo)
    if not (match := _DECIMAL.fullmatch(text)) and not isinstance(given, Decimal):
        return Printed(text, real(given, what))
    try:
        number = Decimal(match[1]) if match else given
    except InvalidOperation:
        raise MethodLabError(f"{what} has an exponent beyond all limits") from None
    value, (_, digits, exponent) = decimal_value(number), number.as_tuple()
    half_unit = sp.Rational(10) ** exponent / 2
    if isinstance(given, (np.float16, np.float32)):  # these print more digits than they hold
        half_unit = max(half_unit, sp.Rational(float(np.spacing(abs(given)))))
    return Printed(text, value, half_unit, len(digits), bool(match and match[2]))


def _tidied(text: str) -> str:
    text = text.strip().replace("−", "-")
    text = re.sub(r"^([-+]?\d*\.\d*)[dD]([-+]?\d+)$", r"\1e\2", text)  # Fortran's 4.1667D-01
    return re.sub(r"^([-+]?\d*\.\d*) *[*×·] *10(?:\^|\*\*)[({]?([-+]?\d+)[)}]?$", r"\1e\2", text)
