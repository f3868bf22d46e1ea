"""The three arithmetics: doubles, any number of digits, and rationals."""

from .... import _limits as limits
from ...._errors import MethodLabError
from ..dense import Array
from .base import Arithmetic
from .digits import Digits
from .double import Double
from .exact import Exact

__all__ = ["DOUBLE", "Arithmetic", "Array", "Digits", "choose_arithmetic"]

DOUBLE = Double()


def choose_arithmetic(digits: int | None, exact: bool) -> Arithmetic:
    if exact and digits is not None:
        raise MethodLabError("choose one arithmetic: give either digits or exact, not both")
    if exact:
        return Exact()
    return DOUBLE if digits is None else Digits(limits.whole(digits, "digits", 1, limits.DIGITS))
