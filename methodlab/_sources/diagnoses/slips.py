"""Slips of the pen in a printed number, and the right value as the source would print it."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

import sympy as sp

from ..._algebra.computed import Computed, places
from ..._algebra.nearest import Neighbourhood, rational
from ..._algebra.printed import Printed, read_printed
from ..._errors import MethodLabError
from ..listing import Listed

_LONGEST_EDITED = 60  # characters


def denominator(entry: Printed) -> int:
    return entry.denominator if isinstance(entry, Listed) else 1


def as_listed(entry: Printed) -> Printed:
    over = denominator(entry)
    return Printed(entry.text, entry.value * over, entry.half_unit * over)


def find_slip(entry: Printed, around: Neighbourhood) -> str | None:
    """The text that is one slip away and fits, if any."""
    if entry.value == 0 or not re.fullmatch(rf"[-+\d./eE]{{1,{_LONGEST_EDITED}}}", entry.text):
        return None
    assert around.loose is not None
    low, high = (rational(end) * denominator(entry) for end in around.loose_range())
    radius = around.radii[around.loose] * denominator(entry)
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


def wrong_multiple(table: Sequence[Printed], around: Neighbourhood) -> tuple[str, str] | None:
    """The loose entry as printed and as meant, if it slips in the 39 of 0.04167*(... + 39 f)."""
    assert around.loose is not None
    if not isinstance(entry := table[around.loose], Computed):
        return None
    multiple, factor = entry.formula.as_coeff_Mul()
    if not (multiple.is_Integer and factor.is_Symbol) or around.freedom:
        return None
    values, text = around.nearest(), entry.numbers[factor].text
    right = values[around.loose] / values[places(table)[factor]]
    return (
        (f"{multiple}*{text}", f"{right}*{text}") if str(right) in _edits(str(multiple)) else None
    )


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


def written_like(entry: Printed, value: sp.Expr, is_simple: bool, slip: str | None) -> str:
    """Over the source's denominator, or with its number of decimals, where that can be done."""
    if (over := re.fullmatch(r"[-+]?\d+/(\d+)", entry.text)) and (value * int(over[1])).is_Integer:
        return f"{value * int(over[1])}/{over[1]}"
    if is_simple and not (entry.half_unit and value.is_Rational and value.q > 1):
        return str(value)
    places = max(-Decimal(str(float(2 * entry.half_unit))).adjusted(), 0) if entry.half_unit else 12
    text = format(Decimal(f"{(value * 10**places).round()}e-{places}"), "f")
    if is_simple:
        return f"{text} ({value})"
    return slip or text
