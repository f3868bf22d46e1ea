"""A number as a source prints it: its value, and how many digits that is given to."""

import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import sympy as sp

from .._errors import MethodLabError
from .formula import decimal_value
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


def read_printed(given: Any, what: str) -> Printed:
    text = str(given).strip().replace("−", "-")
    text = re.sub(r"^([-+]?\d*\.\d*) *[*×·] *10(?:\^|\*\*)[({]?([-+]?\d+)[)}]?$", r"\1e\2", text)
    if text.lower() in ("inf", "infinity", "oo"):
        return Printed(text, sp.oo)
    if not (match := _DECIMAL.fullmatch(text)) and not isinstance(given, Decimal):
        return Printed(text, real(given, what))
    try:
        number = Decimal(match[1]) if match else given
    except InvalidOperation:
        raise MethodLabError(f"{what} has an exponent beyond all limits") from None
    value, (_, digits, exponent) = decimal_value(number), number.as_tuple()
    return Printed(
        text, value, sp.Rational(10) ** exponent / 2, len(digits), bool(match and match[2])
    )
