"""The order that decimals have to their digits, and the exact coefficients behind them.

Decimals have order p to their digits if an exact method of order p rounds to them. The order
conditions are linear, so that is a linear programme.
"""

import bisect
import itertools
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import sympy as sp

from .. import _limits as limits
from .._algebra.nearest import Neighbourhood
from .._algebra.printed import Printed
from .._errors import warn
from .order import Conditions
from .readings import Reading, is_plain, is_rounded, most_digits, readings
from .recognition import classical_name

_TELLING_DIGITS = 4  # with fewer, an order condition is often met by chance
_is_expected: ContextVar[bool] = ContextVar("rounding is expected", default=False)


@dataclass(frozen=True)
class Unrounded:
    """`values` is a0, ..., bm. `is_simple` if it has no digits that the table leaves to chance."""

    values: list[sp.Expr]
    is_simple: bool
    neighbourhood: Neighbourhood
    doubt: str


def near(
    table: Sequence[Printed],
    conditions: Conditions,
    order: int,
    reading: Reading,
    loose: int | None = None,
) -> Neighbourhood:
    values, radii, newest = (
        [entry.value for entry in table],
        list(reading.radii),
        len(table) // 2 - 1,
    )
    # In a table of tiny numbers, all zeros would fit, and meet every condition.
    if values[newest].is_Rational:
        radii[newest] = min(radii[newest], abs(values[newest]) / 2)
    return Neighbourhood(conditions.rows(order), values, radii, loose)


def is_numeric(table: Sequence[Printed], conditions: Conditions) -> bool:
    """Whether `near` applies: its linear programme needs numbers, and rational nodes."""
    has_symbols = any(entry.value.free_symbols for entry in table)
    return not has_symbols and all(sp.S(node).is_Rational for node in conditions.nodes)


def has_equal_steps(conditions: Conditions) -> bool:
    return all(later - earlier == 1 for earlier, later in itertools.pairwise(conditions.nodes))


def is_classical(conditions: Conditions) -> bool:
    """Whether they are those of a `Method`."""
    return conditions.derivative == 1 and has_equal_steps(conditions)


def can_unround(table: Sequence[Printed], conditions: Conditions) -> bool:
    is_short = len(table) // 2 - 1 <= limits.ANALYSIS_STEPS
    return any(map(is_rounded, table)) and is_short and is_numeric(table, conditions)


def highest_order(table: Sequence[Printed], conditions: Conditions) -> int:
    """A less likely reading must earn its place, as it may gain one order by chance."""
    best = conditions.order_of([entry.value for entry in table])
    for rank, reading in enumerate(readings(table, conditions)):
        is_telling = most_digits(table) >= _TELLING_DIGITS if reading.doubt else best == 0
        gain = 1 if rank == 0 or is_telling else 2
        if not near(table, conditions, best + gain, reading).is_empty:
            best = _last_order_met(table, conditions, reading, best + gain)
    return best


def _last_order_met(
    table: Sequence[Printed], conditions: Conditions, reading: Reading, met: int
) -> int:
    higher = range(met + 1, len(table) - 1)
    return met + bisect.bisect(
        higher, False, key=lambda p: near(table, conditions, p, reading).is_empty
    )


def unround(table: Sequence[Printed], conditions: Conditions, order: int) -> Unrounded | None:
    """Exact coefficients of this order or more, by the likeliest reading that has any."""
    for reading in readings(table, conditions):
        if not (around := near(table, conditions, order, reading)).is_empty:
            return Unrounded(*simplest_solution(around, conditions), around, reading.doubt)
    return None


def simplest_solution(around: Neighbourhood, conditions: Conditions) -> tuple[list[sp.Expr], bool]:
    """Pin the values that are simple fractions, and move the others as little as possible."""
    is_met, printed = around.stretch == 0, around.centre
    if is_met and around.loose is None and is_plain(printed):
        return printed, True
    fractions = {
        i: around.simplest(i) for i, r in enumerate(around.radii) if r and i != around.loose
    }
    chance = {i: _chance(value, around.radii[i]) for i, value in fractions.items()}
    for i in sorted(chance, key=chance.__getitem__):
        if chance[i] > 1 or not around.freedom:
            break
        if not (narrower := around.pinned(i, fractions[i])).is_empty:
            around = narrower
    if not around.freedom:
        return around.nearest(), True
    if is_met and around.loose is None:
        return printed, False
    values = around.nearest()
    sign = (-1) ** conditions.derivative
    is_symmetric = (
        _mirrored(printed, sign) == printed and _mirrored(around.radii, 1) == around.radii
    )
    if is_symmetric and _has_symmetric_nodes(conditions):
        # A symmetric method has its roots on the circle only as long as it stays symmetric.
        values = [(x + y) / 2 for x, y in zip(values, _mirrored(values, sign))]
    return values, False


def likely_original(
    table: Sequence[Printed], conditions: Conditions, as_read: int = 0
) -> Unrounded | None:
    """The exact coefficients, if the decimals seem to have lost order by being rounded.

    `as_read` is the order that they have already. The float 5/12 is read as that fraction.
    """
    if not can_unround(table, conditions):
        return None
    printed = [entry.value for entry in table]
    as_printed, order = conditions.order_of(printed), highest_order(table, conditions)
    found = unround(table, conditions, order) if order > max(as_printed, as_read) else None
    if found and as_printed and is_plain(printed) and found.neighbourhood.freedom:
        return None  # so few digits can fit the next order by chance
    return found


def description(values: Sequence[sp.Expr], conditions: Conditions, is_simple: bool) -> str:
    """A few words for the method with these coefficients."""
    half, order = len(values) // 2, conditions.order_of(values)
    if is_classical(conditions) and (name := classical_name(values[:half], values[half:], order)):
        return f"{name} (order {order})"
    if is_simple and len(lists := f"a = {values[:half]}, b = {values[half:]}") < 120:
        return f"{lists} (order {order})"
    return f"a method of order {order}"


def warn_if_rounded(table: Sequence[Printed], conditions: Conditions, as_read: int) -> bool:
    """Whether the decimals look rounded."""
    if _is_expected.get():
        return True
    if found := likely_original(table, conditions, as_read):
        meant = description(found.values, conditions, found.is_simple)
        cure = ", or get the exact method from ml.recover(a, b)" if is_classical(conditions) else ""
        warn(
            f"these decimals look like {meant}, rounded. "
            f"They are taken exactly, which gives order {as_read}. Give fractions{cure}"
        )
    return found is not None


@contextmanager
def expecting_rounding() -> Iterator[None]:
    """For callers that go on to recover the exact method, and say so themselves."""
    token = _is_expected.set(True)
    try:
        yield
    finally:
        _is_expected.reset(token)


def _chance(fraction: sp.Rational, radius: sp.Rational) -> float:
    """Below 1 if the fraction is too simple to be so near by chance.

    About 0.6 q^2 r numbers in 1 have a denominator up to q within r. The higher power asks for
    more evidence from a large denominator.
    """
    return float(4 * radius * sp.Float(fraction.q) ** 2.5)


def _has_symmetric_nodes(conditions: Conditions) -> bool:
    return len({x + y for x, y in zip(conditions.nodes, reversed(conditions.nodes))}) == 1


def _mirrored(values: Sequence[sp.Expr], sign: int) -> list[sp.Expr]:
    half = len(values) // 2
    return [sign * value for value in reversed(values[:half])] + list(reversed(values[half:]))
