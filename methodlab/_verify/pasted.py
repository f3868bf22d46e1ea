"""A formula that is pasted into a claims file."""

import re
from typing import Any

import sympy as sp

from .._algebra.printed import Printed
from .._analysis.recovery import table_of
from .._errors import MethodLabError, shown
from .._io.documents import LATEX_QUOTES
from .._methods import names
from .._methods.method import Method
from .._methods.notation import read_formula

# What TOML makes of \frac, \beta, \right, \theta or \nu in double quotes, without complaint.
_SWALLOWED = re.compile(
    r"[\f\b\r]|\t(frac|heta|au|ext|imes|ilde)|\n(u|eq|abla|onumber)\b(?![_\[(])"
)


def is_pasted(value: Any) -> bool:
    return isinstance(value, str) and names.is_formula(value)


def read_pasted(text: Any) -> tuple[Method, tuple[list[Printed], list[Printed]]]:
    """The method, and its a and b with their digits, which a family does not keep."""
    if not is_pasted(text):
        raise MethodLabError(
            f"formula must be an equation such as 'y[n+1] = y[n] + h*f[n]', not {shown(text)}. "
            "A name goes in the key method"
        )
    if _SWALLOWED.search(text):
        raise MethodLabError(f"TOML took a backslash in the formula for an escape. {LATEX_QUOTES}")
    method, found = names.method(text), read_formula(text)
    a, b = (
        [c if isinstance(c, Printed) else Printed(str(c), sp.S(c)) for c in side]
        for side in (found.a, found.b)
    )
    return method, (a, b)


def reading(method: Method) -> str:
    """As the lists to which the notes refer."""
    texts = [entry.text for entry in table_of(method)]
    half = len(texts) // 2
    return f"a = [{', '.join(texts[:half])}], b = [{', '.join(texts[half:])}], oldest first"
