"""Why a printed table misses its order: another convention, another equation, or a typo."""

from collections.abc import Sequence

import sympy as sp

from .._algebra.nearest import Neighbourhood
from .._algebra.printed import Printed
from .._methods.order import Conditions
from .._methods.readings import aligned, is_rounded
from .._methods.rounding import near
from .conventions import find_convention
from .typos import find_typos


def diagnose(table: Sequence[Printed], order: int) -> str:
    """`table` holds a0, ..., bm, and does not have this order to its digits."""
    half = len(table) // 2
    if found := find_convention(table[:half], table[half:], order):
        return f"{found} Give them in full and oldest first, with every term of a on the left."
    return find_fault(table, order)


def find_fault(table: Sequence[Printed], order: int) -> str:
    """The same, for a table whose convention is not in doubt."""
    steps = len(table) // 2 - 1
    if order > 2 * steps:
        return f"No {steps}-step method has order {order}."
    if _is_for_second_derivatives(table, order):
        return (
            f"There is no typo: the lists have order {order} for y'' = f, with h^2 in place of h, "
            "but not for y' = f."
        )
    if typos := find_typos(table, order):
        repairs = ", or with ".join(map(str, typos))
        return f"One coefficient explains it: order {order} holds with {repairs}."
    unexplained = f"No change of a single coefficient is a likely cause for missing order {order}"
    return f"{unexplained}{_how_far(table, order)}."


def _how_far(table: Sequence[Printed], order: int) -> str:
    around = near(table, order, aligned(table))
    if not any(map(is_rounded, table)) or around.stretch is sp.oo:
        return ""
    gap = max(abs(value - entry.value) for value, entry in zip(around.nearest(), table))
    return f"; the nearest method of that order differs by {float(gap):.2g}"


def _is_for_second_derivatives(table: Sequence[Printed], order: int) -> bool:
    rows = Conditions.uniform(len(table) // 2 - 1, 2).rows(order)
    centre = [entry.value for entry in table]
    return not Neighbourhood(rows, centre, aligned(table).radii).is_empty
