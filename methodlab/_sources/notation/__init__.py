"""Methods as people print them: a recurrence, LaTeX, rho and sigma, or two lists.

Markup is rewritten as plain text, which is read as a sum of terms and then sorted into a and b.
Nothing in the text is ever run.
"""

import re
from dataclasses import replace

from ... import _limits as limits
from ..._algebra.precision import serial
from ..._errors import MethodLabError, shown
from .coefficients import Coefficients
from .lists import read_lists
from .markup import plain_text, without_labels
from .polynomials import read_polynomials
from .recurrence import read_recurrence

__all__ = ["Coefficients", "is_formula", "read_formula"]


def is_formula(text: str) -> bool:
    return bool(re.search(r"[=≈]|\\approx|[A-Za-z][_^]\{|\w\[\w[-+\]]", text))


@serial
def read_formula(text: str) -> Coefficients:
    """The text may begin with a name and a colon, as our own formulas do."""
    limits.whole(len(text), "the length of a method's formula", 0, limits.METHOD_LENGTH)
    try:
        if listed := read_lists(text):
            return listed
        name, _, formula = without_labels(text).rpartition(": ")
        plain = plain_text(formula)
        found = read_polynomials(plain) or read_recurrence(plain)
    except MethodLabError as error:
        raise MethodLabError(f"cannot read the method {shown(text)}: {error}") from None
    return replace(found, name=name.strip() or None)
