"""How to write the cure of a diagnosis in a claims file."""

import json
import re
from collections.abc import Sequence

from .._algebra.printed import Printed
from .._formulas.order import Conditions
from .._formulas.rounding import has_equal_steps
from .._sources.diagnoses.case import Cause
from .._sources.listing import Notation


def cure(cause: Cause, given: Notation, has_lists: bool = True) -> str:
    """`given` is the claim's notation. Without lists, the claim has a formula."""
    steps = _change_of_form(cause, given, has_lists)
    if cause.notation and cause.table:
        conditions, over = cause.table.conditions, cause.notation.denominator
        if has_lists and not cause.rewritten:
            kept_nodes = conditions if cause.nodes is None else None
            steps += _change_of_notation(given, cause.notation, kept_nodes)
        else:
            steps += _turning_the_nodes(conditions) if given.newest_first else []
            keys = f"{', '.join(['a', *_lines(given)])} and b" if has_lists else "the formula"
            entries, over = (cause.rewritten, over) if cause.rewritten else (None, 1)
            line = _recurrence(entries or cause.table.entries, conditions, over)
            first = "".join(f"First {step}. " for step in steps)
            return f"{first}In place of {keys}, write: formula = '{line}'"
    return f"In the claim, {' and '.join(steps)}." if steps else ""


def _change_of_form(cause: Cause, given: Notation, has_lists: bool) -> list[str]:
    steps = []
    if cause.derivative == 2:
        steps.append("write derivative = 2" if has_lists else "write h^2 in place of h")
    if cause.derivative == 1:
        steps.append("remove derivative" if has_lists else "write h in place of h^2")
    is_turned = has_lists and cause.notation and cause.notation.newest_first != given.newest_first
    if cause.nodes and not is_turned:  # newest_first turns listed nodes as well
        times = [int(t) if t.is_Integer else str(t) for t in given.turned(cause.nodes)]
        steps.append(f"write nodes = {json.dumps(times)}")
    if cause.nodes == ():
        steps.append("remove nodes")
    return steps


def change_of_keys(given: Notation, right: Notation, conditions: Conditions) -> str:
    return f"In the claim, {' and '.join(_change_of_notation(given, right, conditions))}."


def _change_of_notation(
    given: Notation, right: Notation, conditions: Conditions | None
) -> list[str]:
    """With `conditions`, the nodes are to keep their meaning."""
    old, new = _lines(given), _lines(right)
    steps = [f"remove {key}" for key in old if key not in new]
    steps += [f"write {key} = {value}" for key, value in new.items() if old.get(key) != value]
    if conditions and given.newest_first != right.newest_first:
        steps += _turning_the_nodes(conditions)
    return steps


def _turning_the_nodes(conditions: Conditions) -> list[str]:
    return [] if has_equal_steps(conditions) else ["reverse the nodes, if they are listed"]


def _lines(notation: Notation) -> dict[str, str]:
    lines = {"newest_first": "true"} if notation.newest_first else {}
    return lines | ({"denominator": str(notation.denominator)} if notation.denominator > 1 else {})


def _recurrence(entries: Sequence[Printed], conditions: Conditions, over: int) -> str:
    """Solved for the newest value, with the source's own digits."""
    a, b = (
        [(entry, f"[n+{j}]" if j else "[n]") for j, entry in enumerate(side)][::-1]
        for side in conditions.split(entries)
    )
    power = "h" if conditions.derivative == 1 else "h^2"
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
