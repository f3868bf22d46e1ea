"""The names of the classical methods, and which of them a list of coefficients is."""

import re
from collections.abc import Sequence

import sympy as sp

_FAMILIES = {(1, 1): "AB", (1, 0): "AM", (2, 1): "Nystrom", (2, 0): "MS"}


def triple_name(tau: int, mu: int, m: int) -> str:
    return f"{_FAMILIES[tau, mu]}{m}" if (tau, mu) in _FAMILIES else f"({tau},{mu},{m})"


def triple_of(name: str) -> tuple[int, int, int] | None:
    """The inverse of `triple_name`."""
    if match := re.fullmatch(r"\((\d{1,3}),(\d{1,3}),(\d{1,3})\)", name):
        return int(match[1]), int(match[2]), int(match[3])
    for (tau, mu), family in _FAMILIES.items():
        if match := re.fullmatch(rf"{family}(\d{{1,3}})", name):
            return tau, mu, int(match[1])
    return None


def classical_name(a: Sequence[sp.Expr], b: Sequence[sp.Expr], order: int) -> str | None:
    """A classical method is the only one with its pattern of zeros and its order."""
    while a[0] == 0 and b[0] == 0:
        a, b = a[1:], b[1:]
    m = len(a) - 1
    values, slopes = ([j for j, value in enumerate(side) if value != 0] for side in (a, b))
    if slopes == [m] and order >= m:
        return f"BDF{m}"
    if len(values) == 2 and slopes and order > slopes[-1]:
        return triple_name(m - values[0], m - slopes[-1], m)
    return None
