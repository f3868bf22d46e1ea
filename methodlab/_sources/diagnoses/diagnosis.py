"""Why a printed table misses its order: another convention, another equation, or a typo."""

from collections.abc import Sequence

import sympy as sp

from ..._algebra.printed import Printed
from ..._formulas.order import Conditions
from ..._formulas.readings import aligned
from ..._formulas.rounding import can_unround, is_classical, near
from .conventions import find_convention
from .typos import find_typos


def diagnose(table: Sequence[Printed], conditions: Conditions, order: int) -> str:
    """`table` holds a0, ..., bm, and does not have this order to its digits."""
    half = len(table) // 2
    if found := find_convention(table[:half], table[half:], conditions, order):
        return f"{found} Give them in full and oldest first, with every term of a on the left."
    if is_classical(conditions) and has_order(table, Conditions.uniform(half - 1, 2), order):
        return (
            f"There is no typo: the lists have order {order} for y'' = f, with h^2 in place of h, "
            "but not for y' = f."
        )
    return typo_note(table, conditions, order) or unexplained(table, conditions, order)


def has_order(table: Sequence[Printed], conditions: Conditions, order: int) -> bool:
    """At least this one, to the digits of the table."""
    if can_unround(table, conditions):
        return not near(table, conditions, order, aligned(table)).is_empty
    return conditions.order_of([entry.value for entry in table]) >= order


def typo_note(table: Sequence[Printed], conditions: Conditions, order: int) -> str:
    if _is_out_of_reach(conditions, order) or not (typos := find_typos(table, conditions, order)):
        return ""
    repairs = ", or with ".join(map(str, typos))
    return f"One coefficient explains it: order {order} holds with {repairs}."


def unexplained(table: Sequence[Printed], conditions: Conditions, order: int) -> str:
    if _is_out_of_reach(conditions, order):
        return f"No {len(table) // 2 - 1}-step method has order {order}."
    note = f"No change of a single coefficient is a likely cause for missing order {order}"
    return f"{note}{_how_far(table, conditions, order)}."


def _is_out_of_reach(conditions: Conditions, order: int) -> bool:
    return order > 2 * (len(conditions.nodes) - 1)


def _how_far(table: Sequence[Printed], conditions: Conditions, order: int) -> str:
    if not can_unround(table, conditions):
        return ""
    around = near(table, conditions, order, aligned(table))
    if around.stretch is sp.oo:
        return ""
    gap = max(abs(value - entry.value) for value, entry in zip(around.nearest(), table))
    return f"; the nearest method of that order differs by {float(gap):.2g}"
