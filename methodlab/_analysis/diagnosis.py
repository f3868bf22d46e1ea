"""Why a printed table misses its order: another convention, another equation, or a typo."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from .._algebra.circle import Location, locate
from .._algebra.fields import field_of
from .._algebra.nearest import Neighbourhood
from .._algebra.printed import Printed
from .._methods.order import second_derivative_rows
from .._methods.readings import aligned, is_rounded
from .._methods.rounding import near, simplest_solution
from .typos import find_typos


def diagnose(table: Sequence[Printed], order: int) -> str:
    """`table` holds a0, ..., bm, and does not have this order to its digits."""
    steps = len(table) // 2 - 1
    if order > 2 * steps:
        return f"No method with {steps} steps has order {order}."
    if _is_reversed(table, order):
        return (
            f"The lists seem to be reversed: read backwards, they have order {order} and are null "
            "stable. Give the oldest coefficient first."
        )
    if _is_for_second_derivatives(table, order):
        return (
            f"There is no typo: the lists have order {order} for y'' = f, with h^2 in place of h, "
            "but not for y' = f."
        )
    if typos := find_typos(table, order):
        repairs = ", or with ".join(map(str, typos))
        return f"One coefficient explains it: order {order} holds with {repairs}."
    if _is_solved_for_the_newest(table, order):
        return (
            f"The signs of a seem to be those of the right-hand side: order {order} holds if all "
            "but the last are changed. Give a with every term on the left."
        )
    unexplained = f"No change of a single coefficient is a likely cause for missing order {order}"
    return f"{unexplained}{_how_far(table, order)}."


def _how_far(table: Sequence[Printed], order: int) -> str:
    around = near(table, order, aligned(table))
    if not any(map(is_rounded, table)) or around.stretch is sp.oo:
        return ""
    gap = max(abs(value - entry.value) for value, entry in zip(around.nearest(), table))
    return f"; the nearest method of that order differs by {float(gap):.2g}"


def _is_reversed(table: Sequence[Printed], order: int) -> bool:
    """Reversal has the same effect on the order as negating b. Null stability tells them apart."""
    half = len(table) // 2
    backwards = [*reversed(table[:half]), *reversed(table[half:])]
    around = near(backwards, order, aligned(backwards))
    if around.is_empty:
        return False
    a = simplest_solution(around)[0][:half]
    return _is_null_stable(a) and not _is_null_stable(a[::-1])


def _is_solved_for_the_newest(table: Sequence[Printed], order: int) -> bool:
    """Many sources print phi[r+m] = sum_j a[j] phi[r+j] + ..."""
    steps = len(table) // 2 - 1
    moved = [replace(entry, value=-entry.value) for entry in table[:steps]] + list(table[steps:])
    return not near(moved, order, aligned(moved)).is_empty


def _is_null_stable(a: Sequence[sp.Expr]) -> bool:
    return a[-1] != 0 and locate(*field_of(a)) <= Location.SIMPLE_ON_CIRCLE


def _is_for_second_derivatives(table: Sequence[Printed], order: int) -> bool:
    rows = second_derivative_rows(order, len(table) // 2 - 1)
    centre = [entry.value for entry in table]
    return not Neighbourhood(rows, centre, aligned(table).radii).is_empty
