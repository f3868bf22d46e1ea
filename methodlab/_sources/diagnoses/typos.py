"""The one wrong coefficient that keeps a printed table from its order, if there is one.

Each coefficient in turn is let loose, while the others stay within their digits. A repair is
offered only on evidence: it must look like a slip of the pen, or meet more conditions than one
free number could by chance.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from ..._algebra.fields import field_of
from ..._algebra.nearest import Neighbourhood, rational
from ..._algebra.printed import Printed
from ..._formulas.order import Conditions, coefficient_names
from ..._formulas.readings import LAST_DIGIT, Reading, aligned, cut_off, is_rounded, roughly_aligned
from ..._formulas.rounding import is_numeric, near, simplest_solution
from ..listing import Listed, PrintedTable
from .case import Case, Cause
from .conventions import is_stable
from .slips import as_listed, denominator, find_slip, written_like, wrong_multiple

_CLEAR = 1000  # half units by which a number is wrong beyond all doubt of rounding
_TELLING_CHECKS = 3


@dataclass(frozen=True)
class Typo:
    name: str
    printed: str
    right: str
    is_slip: bool
    values: Sequence[sp.Expr]  # a0, ..., bm, once it is mended
    place: str = ""
    ratio: sp.Expr | None = None  # of the right value to the printed one, unless that is 0

    def __str__(self) -> str:
        if self.place:
            return f"{self.right} in place of {self.printed} as {self.place}"
        return f"{self.name} = {self.right} in place of {self.printed}"


def one_typo(case: Case) -> Cause | None:
    entries, conditions = case.table.entries, case.table.conditions
    if case.has and not case.claimed:
        return None
    order = case.claimed or _order_within_one_change(case.table, case.evidence)
    if not 0 < order <= 2 * conditions.steps:
        return None
    if not (typos := find_typos(entries, conditions, order)):
        return None
    repairs = ", or with ".join(map(str, typos))
    text = f"One coefficient explains it: order {order} holds with {repairs}."
    if len(typos) > 1:
        return Cause(text)
    meant = PrintedTable.exactly(typos[0].values, conditions)
    return Cause(text, meant, order, ratio=typos[0].ratio)


def _order_within_one_change(table: PrintedTable, least: int) -> int:
    """The highest order that some one coefficient can give, or 0 if that is below `least`."""
    entries, conditions = table.entries, table.conditions

    def is_in_reach(order: int) -> bool:
        if table.can_unround:
            return bool(_repairs(entries, conditions, order, roughly_aligned(entries)))
        return any(_exact_repairs(entries, conditions, order))

    best = 0
    for order in range(least, 2 * conditions.steps + 1):
        if not is_in_reach(order):
            break
        best = order
    return best


def find_typos(table: Sequence[Printed], conditions: Conditions, order: int) -> list[Typo]:
    """Repairs of which any one gives this order; none if rounding might be all that is wrong."""
    search = _within_digits if is_numeric(table, conditions) else _in_formulas
    typos = search(table, conditions, order)
    slips = [typo for typo in typos if typo.is_slip]
    return slips or (typos if len(typos) == 1 else [])


def _within_digits(table: Sequence[Printed], conditions: Conditions, order: int) -> list[Typo]:
    if not near(table, conditions, order, cut_off(table)).is_empty:
        return []
    repairs = _repairs(table, conditions, order, aligned(table))
    if not repairs and roughly_aligned(table) != aligned(table):
        repairs = _repairs(table, conditions, order, roughly_aligned(table))
    multiples = {i: wrong_multiple(table, around) for i, around in repairs.items()}
    if any(multiples.values()):
        names = coefficient_names(conditions.steps)
        return [
            Typo(names[i], *texts, is_slip=True, values=repairs[i].nearest()[: len(table)])
            for i, texts in multiples.items()
            if texts
        ]
    if any(_is_in_last_digit(table[i], around) for i, around in repairs.items()):
        return []
    typos = (_credible(table, conditions, order, around) for around in repairs.values())
    return list(filter(None, typos))


def _in_formulas(table: Sequence[Printed], conditions: Conditions, order: int) -> list[Typo]:
    if any(map(is_rounded, table)):
        return []
    typos = []
    for i, values in _exact_repairs(table, conditions, order):
        # That the conditions hold for every value of a symbol counts as null stability does.
        is_telling = _is_telling(table[i], conditions, order, has_support=True)
        if is_telling and _is_method(values, conditions):
            right = str(values[i] * denominator(table[i]))
            typos.append(_typo(table, conditions, i, right, values, is_slip=False))
    return typos


def _exact_repairs(
    table: Sequence[Printed], conditions: Conditions, order: int
) -> Iterator[tuple[int, list[sp.Expr]]]:
    """With no digits to allow for, a coefficient can mend only a multiple of its own column."""
    size, factors = len(table), [sp.S(x) for row in conditions.rows(order) for x in row]
    field, elements = field_of([*(entry.value for entry in table), *factors])
    printed, *rows = (elements[k : k + size] for k in range(0, len(elements), size))
    defects = [sum(factor * value for factor, value in zip(row, printed)) for row in rows]
    for i, column in enumerate(zip(*rows)):
        change = next((defect / factor for defect, factor in zip(defects, column) if factor), 0)
        if not change or any(defect - change * factor for defect, factor in zip(defects, column)):
            continue
        values = [entry.value for entry in table]
        values[i] = sp.factor(field.to_sympy(printed[i] - change))
        yield i, values


def _repairs(
    table: Sequence[Printed], conditions: Conditions, order: int, reading: Reading
) -> dict[int, Neighbourhood]:
    # The first conditions clear nearly every suspect at little cost.
    suspects = [
        i
        for i in range(len(table))
        if not near(table, conditions, min(order, 3), reading, i).is_empty
    ]
    tried = {i: near(table, conditions, order, reading, loose=i) for i in suspects}
    return {i: around for i, around in tried.items() if not around.is_empty}


def _is_in_last_digit(entry: Printed, around: Neighbourhood) -> bool:
    assert around.loose is not None
    if not is_rounded(entry):
        return False
    radius = around.radii[around.loose]
    if entry.half_unit >= _CLEAR * radius:  # its last digits are zeros that were left out
        return bool(_distance(entry, around) <= entry.half_unit)
    change = abs(around.nearest()[around.loose] - entry.value)
    return bool(change < LAST_DIGIT * max(entry.half_unit, radius))


def _distance(entry: Printed, around: Neighbourhood) -> sp.Expr:
    low, high = map(rational, around.loose_range())
    return max(low - rational(entry.value), rational(entry.value) - high, 0)


def _credible(
    table: Sequence[Printed], conditions: Conditions, order: int, around: Neighbourhood
) -> Typo | None:
    assert around.loose is not None
    i, entry = around.loose, table[around.loose]
    values, is_simple = simplest_solution(around, conditions)
    if not _is_method(values, conditions):
        return None
    slip = find_slip(entry, around)
    if slip is None:
        is_clear = _distance(entry, around) >= _CLEAR * max(around.radii)
        has_support = is_stable(conditions.split(values)[0], conditions)
        if not (is_clear and _is_telling(entry, conditions, order, has_support)):
            return None
    right = written_like(as_listed(entry), values[i] * denominator(entry), is_simple, slip)
    typo = _typo(table, conditions, i, right, values, slip is not None)
    return replace(typo, ratio=values[i] / entry.value) if entry.value else typo


def _is_method(values: Sequence[sp.Expr], conditions: Conditions) -> bool:
    """Whether what is left after a repair solves an equation."""
    a, b = conditions.split(values)
    return a[-1] != 0 and bool(sum(field_of(b)[1]))


def _is_telling(entry: Printed, conditions: Conditions, order: int, has_support: bool) -> bool:
    """A repair uses up one of the conditions, and a new term needs more evidence."""
    spare = order + conditions.derivative - 1
    return spare + has_support - (entry.value == 0) >= _TELLING_CHECKS


def _typo(
    table: Sequence[Printed],
    conditions: Conditions,
    i: int,
    right: str,
    values: Sequence[sp.Expr],
    is_slip: bool,
) -> Typo:
    entry = table[i]
    place = entry.place if isinstance(entry, Listed) else ""
    return Typo(coefficient_names(conditions.steps)[i], entry.text, right, is_slip, values, place)
