"""A claim of the lists a and b of a method that is named, in the source's own notation."""

from collections.abc import Mapping, Sequence

import sympy as sp

from .._algebra.printed import Printed
from .._formulas.formula import Rule
from .._formulas.method import Method
from .._sources.diagnoses.conventions import find_convention
from .._sources.listing import Notation
from .claims import Claim
from .cures import change_of_keys, cure
from .judging import judge
from .results import CONFIRMED

Lists = Mapping[str, Sequence[Printed]]


def as_claimed(claim: Claim, method: Rule) -> dict[str, list[sp.Expr]]:
    return _written(method, _lists(claim), claim.notation)


def other_notation(claim: Claim, method: Rule) -> str:
    """A note, if the claimed lists are right in another notation."""
    lists = _lists(claim)
    if method.parameters:
        return ""
    for newest_first in (claim.notation.newest_first, not claim.notation.newest_first):
        for over in (claim.notation.denominator, _denominator(method, lists, newest_first)):
            notation = Notation(newest_first, over)
            if notation != claim.notation and _agree(lists, _written(method, lists, notation)):
                change = change_of_keys(claim.notation, notation, method._conditions)
                return f"The entries are right in another notation. {change}"
    if len(lists) < 2 or not method.order:
        return ""
    found = find_convention(lists["a"], lists["b"], method._conditions, method.order)
    if not found or Method(*found.conditions.split(found.values)) != Method(method.a, method.b):
        return ""
    change = cure(found.cause, claim.notation)
    return f"{found.cause.text} {change}" if change else ""


def _lists(claim: Claim) -> Lists:
    return {key: claim.statements[key] for key in "ab" if key in claim.statements}


def _agree(lists: Lists, own: Mapping[str, Sequence[sp.Expr]]) -> bool:
    return all(
        len(entries) == len(own[key]) and set(map(judge, entries, own[key])) == {CONFIRMED}
        for key, entries in lists.items()
    )


def _denominator(method: Rule, lists: Lists, newest_first: bool) -> int:
    own = sum(_written(method, lists, Notation(newest_first))["b"])
    ratio = sum(entry.value for entry in lists.get("b", ())) / own if own else sp.S.One
    return max(int(ratio.round()), 1) if ratio.is_finite else 1


def _shortened(values: list[sp.Expr], size: int) -> list[sp.Expr]:
    """Without the zeros that a list of this size leaves out: the newest, and then the oldest."""
    kept = list(values)
    for end in (-1, 0):
        while len(kept) > size and kept[end] == 0:
            del kept[end]
    return kept if len(kept) == size else values


def _written(method: Rule, lists: Lists, notation: Notation) -> dict[str, list[sp.Expr]]:
    """A source may scale a and b by any common factor, and may keep shared leading zeros."""
    padding = [sp.S.Zero] * (max(map(len, lists.values())) - len(method.a))
    full = {"a": method.a, "b": [notation.denominator * c for c in method.b]}
    own = {
        key: notation.turned(_shortened([*padding, *values], len(lists.get(key, values))))
        for key, values in full.items()
    }
    pairs = [pair for key in lists for pair in zip(lists[key], own[key])]
    scales = [sp.S.One, 1 / method.a[-1]]
    if "a" in lists:  # b alone says something only at a known scale
        # Not from a rounded entry: the scale could then be bent to fit wrong digits.
        leading = notation.turned(lists["a"])[-1]
        sure = [(leading, method.a[-1])] if leading.value.is_Integer else []
        sure += [pair for pair in pairs if not pair[0].half_unit]
        usable = ((p.value, c) for p, c in sure if c != 0 and p.value != 0)
        scales += [value / c for value, c in usable if not value.is_infinite]
    scale = max(
        dict.fromkeys(scales), key=lambda s: sum(judge(p, s * c) == CONFIRMED for p, c in pairs)
    )
    return {key: [scale * c for c in values] for key, values in own.items()}
