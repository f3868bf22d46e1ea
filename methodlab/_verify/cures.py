"""What to change in a claim whose lists follow another convention."""

import re
from collections.abc import Sequence

from .._algebra.printed import Printed
from .._formulas.method import Method
from .._formulas.order import Conditions
from .._formulas.rounding import has_equal_steps
from .._sources.diagnoses.conventions import Convention, find_convention
from .._sources.listing import Notation
from .subjects import Subject

_UNCLAIMED_ORDER = 2  # the evidence that is asked for if no order is claimed


def convention_note(
    a: Sequence[Printed],
    b: Sequence[Printed],
    notation: Notation,
    conditions: Conditions,
    order: int | None,
    meant: Subject | None = None,
) -> str:
    """Empty unless the lists fit a convention other than `notation`, and give `meant` in it."""
    found = find_convention(a, b, conditions, order or _UNCLAIMED_ORDER)
    if found is None or (meant is not None and found.method != Method(meant.a, meant.b)):
        return ""
    if found.needs_rewriting:
        keys = ", ".join(["a", *_lines(notation)])
        turn = _turning_the_nodes(conditions) if notation.newest_first else []
        first = "".join(f" First {step}." for step in turn)
        return f"{found}{first} In place of {keys} and b, write: formula = '{_recurrence(found)}'"
    return (
        f"{found} {change_of_keys(notation, found.notation, conditions)}"
        if found.notation != notation
        else ""
    )


def change_of_keys(given: Notation, right: Notation, conditions: Conditions | None = None) -> str:
    """With `conditions`, the nodes are to keep their meaning."""
    old, new = _lines(given), _lines(right)
    steps = [f"remove {key}" for key in old if key not in new]
    steps += [f"write {key} = {value}" for key, value in new.items() if old.get(key) != value]
    if conditions and given.newest_first != right.newest_first:
        steps += _turning_the_nodes(conditions)
    return f"In the claim, {' and '.join(steps)}."


def _turning_the_nodes(conditions: Conditions) -> list[str]:
    return [] if has_equal_steps(conditions) else ["reverse the nodes, if they are listed"]


def _lines(notation: Notation) -> dict[str, str]:
    lines = {"newest_first": "true"} if notation.newest_first else {}
    return lines | ({"denominator": str(notation.denominator)} if notation.denominator > 1 else {})


def _recurrence(convention: Convention) -> str:
    """Solved for the newest value, with the source's own digits."""
    half, over = len(convention.table) // 2, convention.notation.denominator
    a, b = (
        [(entry, f"[n+{j}]" if j else "[n]") for j, entry in enumerate(side)][::-1]
        for side in (convention.table[:half], convention.table[half:])
    )
    power = "h" if convention.conditions.derivative == 1 else "h^2"
    step = f"{power}/{over}" if over > 1 else power
    return f"{_sum(a[:1], 'y')} = {_sum(a[1:], 'y', sign=-1)} + {step}*({_sum(b, 'f')})"


def _sum(terms: Sequence[tuple[Printed, str]], letter: str, sign: int = 1) -> str:
    text = ""
    for entry, index in terms:
        if entry.value == 0:
            continue
        number = re.fullmatch(r"([-+]?)([\d.]+(?:/\d+|[eE][-+]?\d+)?)", entry.text)
        is_negative, size = (number[1] == "-", number[2]) if number else (False, f"({entry.text})")
        factor = "" if size == "1" else f"{size}*"
        text += f" {'-' if is_negative == (sign > 0) else '+'} {factor}{letter}{index}"
    return text[3:] if text.startswith(" +") else f"-{text[3:]}"
