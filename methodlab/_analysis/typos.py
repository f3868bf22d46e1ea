"""The one wrong coefficient that keeps a printed table from its order, if there is one.

Each coefficient in turn is let loose, while the others stay within their digits. A repair is
offered only on evidence: it must look like a slip of the pen, or meet more conditions than one
free number could by chance.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import sympy as sp

from .._algebra.circle import Location, locate
from .._algebra.fields import field_of
from .._algebra.nearest import Neighbourhood, rational
from .._algebra.printed import Printed, read_printed
from .._errors import MethodLabError
from .._methods.order import coefficient_names
from .._methods.readings import LAST_DIGIT, Reading, aligned, cut_off, is_rounded, roughly_aligned
from .._methods.rounding import near, simplest_solution
from .listing import Listed

_CLEAR = 1000  # half units by which a number is wrong beyond all doubt of rounding
_LONGEST_EDITED = 60  # characters


@dataclass(frozen=True)
class Typo:
    name: str
    printed: str
    right: str
    is_slip: bool
    place: str = ""

    def __str__(self) -> str:
        if self.place:
            return f"{self.right} in place of {self.printed} as {self.place}"
        return f"{self.name} = {self.right} in place of {self.printed}"


def find_typos(table: Sequence[Printed], order: int) -> list[Typo]:
    """Repairs of which any one gives this order; none if rounding might be all that is wrong."""
    if not near(table, order, cut_off(table)).is_empty:
        return []
    repairs = _repairs(table, order, aligned(table))
    if not repairs and roughly_aligned(table) != aligned(table):
        repairs = _repairs(table, order, roughly_aligned(table))
    if any(_is_in_last_digit(table[i], around) for i, around in repairs.items()):
        return []
    typos = [typo for around in repairs.values() if (typo := _credible(table, order, around))]
    slips = [typo for typo in typos if typo.is_slip]
    return slips or (typos if len(typos) == 1 else [])


def _repairs(table: Sequence[Printed], order: int, reading: Reading) -> dict[int, Neighbourhood]:
    # The first conditions clear nearly every suspect at little cost.
    suspects = [i for i in range(len(table)) if not near(table, min(order, 3), reading, i).is_empty]
    tried = {i: near(table, order, reading, loose=i) for i in suspects}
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


def _credible(table: Sequence[Printed], order: int, around: Neighbourhood) -> Typo | None:
    assert around.loose is not None
    i, half = around.loose, len(table) // 2
    values, is_simple = simplest_solution(around)
    a, b, entry = values[:half], values[half:], table[i]
    if a[-1] == 0 or sp.expand(sum(b)) == 0:
        return None  # what is left solves no equation
    slip = _slip(entry, around)
    if slip is None:
        is_clear = _distance(entry, around) >= _CLEAR * max(around.radii)
        is_stable = locate(*field_of(a)) <= Location.SIMPLE_ON_CIRCLE
        # A repair uses up one of the order + 1 conditions, and a new term needs more evidence.
        checks = order + is_stable - (entry.value == 0)
        if not is_clear or checks < 3:
            return None
    right = _written_like(_as_listed(entry), values[i] * _denominator(entry), is_simple, slip)
    place = entry.place if isinstance(entry, Listed) else ""
    return Typo(coefficient_names(half - 1)[i], entry.text, right, slip is not None, place)


def _denominator(entry: Printed) -> int:
    return entry.denominator if isinstance(entry, Listed) else 1


def _as_listed(entry: Printed) -> Printed:
    over = _denominator(entry)
    return Printed(entry.text, entry.value * over, entry.half_unit * over)


def _slip(entry: Printed, around: Neighbourhood) -> str | None:
    """The text that is one slip away and fits, if any."""
    if entry.value == 0 or not re.fullmatch(rf"[-+\d./eE]{{1,{_LONGEST_EDITED}}}", entry.text):
        return None
    assert around.loose is not None
    low, high = (rational(end) * _denominator(entry) for end in around.loose_range())
    radius = around.radii[around.loose] * _denominator(entry)
    fitting = {}
    for text in dict.fromkeys(_edits(entry.text.removeprefix("+"))):
        if not _is_roughly_within(text, low, high, radius):
            continue
        try:
            edited = read_printed(text, "a coefficient")
        except MethodLabError:
            continue
        slack = min(edited.half_unit, 10 * radius)
        if low - slack <= edited.value <= high + slack:
            fitting[text] = (len(text) != len(entry.text), abs(2 * edited.value - low - high))
    return min(fitting, key=fitting.__getitem__, default=None)


def _edits(text: str) -> Iterator[str]:
    """A wrong sign; one digit wrong, lost or added; or two neighbours swapped."""
    sign, body = ("-", text[1:]) if text.startswith("-") else ("", text)
    yield body if sign else f"-{body}"
    for k in range(len(body) + 1):
        before, here, after = sign + body[:k], body[k : k + 1], body[k + 1 :]
        yield from (before + digit + here + after for digit in "0123456789")
        if here.isdigit():
            yield from (before + digit + after for digit in ("", *"0123456789"))
        yield before + after[:1] + here + after[1:]


def _is_roughly_within(text: str, low: sp.Rational, high: sp.Rational, radius: sp.Rational) -> bool:
    """Floats discard nearly all edits, before any is read exactly."""
    top, _, bottom = text.partition("/")
    try:
        value = float(top) / float(bottom or 1)
    except (ValueError, ZeroDivisionError):
        return False
    slack = 10 * float(radius) + 1e-9 * abs(value)
    return float(low) - slack <= value <= float(high) + slack


def _written_like(entry: Printed, value: sp.Expr, is_simple: bool, slip: str | None) -> str:
    """Over the source's denominator, or with its number of decimals, where that can be done."""
    if (over := re.fullmatch(r"[-+]?\d+/(\d+)", entry.text)) and (value * int(over[1])).is_Integer:
        return f"{value * int(over[1])}/{over[1]}"
    if is_simple and not (entry.half_unit and value.is_Rational and value.q > 1):
        return str(value)
    places = max(-Decimal(str(float(2 * entry.half_unit))).adjusted(), 0) if entry.half_unit else 12
    text = f"{Decimal(int((value * 10**places).round())).scaleb(-places):f}"
    if is_simple:
        return f"{text} ({value})"
    return slip or text
