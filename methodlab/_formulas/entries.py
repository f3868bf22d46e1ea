"""The lists a and b as a user gives them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy as sp

from .. import _limits as limits
from .._algebra.numbers import exact
from .._algebra.printed import Printed, is_decimal, read_printed
from .._errors import MethodLabError, shown
from .readings import as_meant


def entries(a: Any, b: Any) -> list[Any]:
    """a0, ..., am, b0, ..., bm, not yet read as numbers."""
    left, right = listed(a, "a"), listed(b, "b")
    if len(left) != len(right):
        raise MethodLabError(
            f"a has {len(left)} coefficients and b has {len(right)}. Give both for "
            "j = 0, ..., m, with zeros where a term is absent"
        )
    return left + right


def listed(values: Any, letter: str) -> list[Any]:
    if isinstance(values, str):
        inner = values.strip().removeprefix("[").removesuffix("]")
        values = re.split(r",(?![^(]*\))", inner) if "," in inner else inner.split()
    try:
        if isinstance(values, (Mapping, set, frozenset, bytes)):
            raise TypeError
        found = [value for _, value in zip(range(limits.STEPS + 2), values)]
    except TypeError:
        raise MethodLabError(f"{letter} must be a list of numbers, not {shown(values)}") from None
    if len(found) > limits.STEPS + 1:
        raise MethodLabError(f"{letter} has more steps than the limit of {limits.STEPS}")
    return found


def exact_values(given: Sequence[Any]) -> list[sp.Expr]:
    return [_value(entry, name) for entry, name in _with_names(given)]


def without_the_step(values: list[sp.Expr], size: int) -> list[sp.Expr]:
    """If h divides every a and is in no b, the a's are a difference quotient, and h its step."""
    h = next((s for value in values for s in value.free_symbols if s.name == "h"), None)
    if h is None:
        return values
    cleared = [sp.cancel(value * h) for value in values[:size]] + values[size:]
    return values if any(value.has(h) for value in cleared) else cleared


def warn_of_long_floats(given: Sequence[Any]) -> None:
    for entry, name in _with_names(given):
        if not isinstance(entry, (str, Printed)):
            exact(entry, name)


def printed_table(given: Sequence[Any], values: Sequence[sp.Expr]) -> tuple[Printed, ...] | None:
    """The digits of each entry, if any is a decimal."""
    if not any(isinstance(entry, Printed) or is_decimal(entry) for entry in given):
        return None
    return tuple(as_meant(list(map(_printed, given, values))))


def _value(entry: Any, name: str) -> sp.Expr:
    if isinstance(entry, str) and is_decimal(entry):
        return read_printed(entry, name).value
    return entry.value if isinstance(entry, Printed) else exact(entry, name, quiet=True)


def _with_names(given: Sequence[Any]) -> Iterator[tuple[Any, str]]:
    return zip(given, (f"{letter}[{j}]" for letter in "ab" for j in range(len(given) // 2)))


def _printed(entry: Any, value: sp.Expr) -> Printed:
    if isinstance(entry, Printed):
        return entry
    if is_decimal(entry):
        return read_printed(entry, "a coefficient")
    return Printed(entry.strip() if isinstance(entry, str) else str(value), value)
