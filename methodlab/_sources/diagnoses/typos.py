"""The one wrong coefficient that keeps a printed table from its order, if there is one.

Each coefficient in turn is let loose, while the others stay within their digits. A repair is
offered only on evidence: it must look like a slip of the pen, or meet more conditions than one
free number could by chance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from ..._algebra.fields import field_of
from ..._algebra.nearest import Neighbourhood, rational
from ..._algebra.printed import Printed
from ..._formulas.order import Conditions, coefficient_names
from ..._formulas.readings import LAST_DIGIT, Reading, aligned, cut_off, is_rounded, roughly_aligned
from ..._formulas.rounding import is_numeric, near, simplest_solution
from ..listing import Listed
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
    place: str = ""
    ratio: sp.Expr | None = None  # of the right value to the printed one, unless that is 0

    def __str__(self) -> str:
        if self.place:
            return f"{self.right} in place of {self.printed} as {self.place}"
        return f"{self.name} = {self.right} in place of {self.printed}"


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
        names = coefficient_names(len(table) // 2 - 1)
        return [Typo(names[i], *texts, is_slip=True) for i, texts in multiples.items() if texts]
    if any(_is_in_last_digit(table[i], around) for i, around in repairs.items()):
        return []
    typos = (_credible(table, conditions, order, around) for around in repairs.values())
    return list(filter(None, typos))


def _in_formulas(table: Sequence[Printed], conditions: Conditions, order: int) -> list[Typo]:
    """With no digits to allow for, a coefficient can mend only a multiple of its own column."""
    if any(map(is_rounded, table)):
        return []
    size, factors = len(table), [sp.S(x) for row in conditions.rows(order) for x in row]
    field, elements = field_of([*(entry.value for entry in table), *factors])
    printed, *rows = (elements[k : k + size] for k in range(0, len(elements), size))
    defects = [sum(factor * value for factor, value in zip(row, printed)) for row in rows]
    typos = []
    for i, column in enumerate(zip(*rows)):
        change = next((defect / factor for defect, factor in zip(defects, column) if factor), 0)
        if not change or any(defect - change * factor for defect, factor in zip(defects, column)):
            continue
        values = [entry.value for entry in table]
        values[i] = sp.factor(field.to_sympy(printed[i] - change))
        # That the conditions hold for every value of a symbol counts as null stability does.
        if _is_method(values) and _is_telling(table[i], conditions, order, has_support=True):
            typos.append(_typo(table, i, str(values[i] * denominator(table[i])), is_slip=False))
    return typos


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
    if not _is_method(values):
        return None
    slip = find_slip(entry, around)
    if slip is None:
        is_clear = _distance(entry, around) >= _CLEAR * max(around.radii)
        has_support = is_stable(values[: len(values) // 2], conditions)
        if not (is_clear and _is_telling(entry, conditions, order, has_support)):
            return None
    right = written_like(as_listed(entry), values[i] * denominator(entry), is_simple, slip)
    typo = _typo(table, i, right, slip is not None)
    return replace(typo, ratio=values[i] / entry.value) if entry.value else typo


def _is_method(values: Sequence[sp.Expr]) -> bool:
    """Whether what is left after a repair solves an equation."""
    half = len(values) // 2
    return values[half - 1] != 0 and bool(sum(field_of(values[half:])[1]))


def _is_telling(entry: Printed, conditions: Conditions, order: int, has_support: bool) -> bool:
    """A repair uses up one of the conditions, and a new term needs more evidence."""
    spare = order + conditions.derivative - 1
    return spare + has_support - (entry.value == 0) >= _TELLING_CHECKS


def _typo(table: Sequence[Printed], i: int, right: str, is_slip: bool) -> Typo:
    entry = table[i]
    place = entry.place if isinstance(entry, Listed) else ""
    return Typo(coefficient_names(len(table) // 2 - 1)[i], entry.text, right, is_slip, place)
