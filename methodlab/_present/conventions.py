"""What the rows of coefficients mean, for a table's notes and for comments in source code."""

from collections.abc import Sequence

import sympy as sp

from .._formulas.formula import Formula, Rule
from .._formulas.nodes import ratios_of, step_ratios


def is_in_ratios(formula: Formula) -> bool:
    if formula._has_equal_steps or not formula._rule:
        return False
    return tuple(ratios_of(formula._rule.nodes)) == tuple(step_ratios(formula.steps))


def sides(rule: Rule, newest_first: bool) -> list[tuple[str, Sequence[sp.Expr]]]:
    rows = [("a", rule.a), ("b", rule.b)]
    rows += [] if rule._has_equal_steps else [("nodes", rule.nodes)]
    return [(name, values[::-1] if newest_first else values) for name, values in rows]


def convention(listed: Sequence[Formula], newest_first: bool) -> list[str]:
    at = "r-j" if newest_first else "r+j"
    derivatives = {each.derivative for each in listed}
    if derivatives == {1} and not _any_uneven(listed):
        return [
            f"The sum of a(j) phi({at}) equals h times the sum of b(j) psi({at}), for j = 0 to m."
        ]
    is_mixed = len(derivatives) > 1
    step, y = ("h^d", "y^(d)") if is_mixed else ("h^2", "y''") if 2 in derivatives else ("h", "y'")
    lines = [
        f"The sum of a(j) y({at}) equals {step} times the sum of b(j) {y}({at}), for j = 0 to m."
    ]
    if is_mixed:
        lines.append("Here d is the order of the derivative.")
    if _any_uneven(listed):
        lines.append("For unequal steps, h is the newest step.")
    return lines


def node_notes(listed: Sequence[Formula], lists_nodes: bool = True) -> list[str]:
    notes = []
    if lists_nodes and _any_uneven(listed):
        notes.append("The nodes are the times of the values, in any unit and from any origin.")
    steps = {each.steps for each in listed if is_in_ratios(each)}
    if 2 in steps:
        notes.append("The ratio w is the newest step over the one before.")
    if steps - {2}:
        notes.append("With the steps h1, h2, ... oldest first, w1 = h2/h1, w2 = h3/h2, and so on.")
    return notes


def figure_notes(listed: Sequence[Formula]) -> list[str]:
    """What the error constant and null stability mean for these stencils."""
    notes = []
    if any(each.derivative == 2 for each in listed):
        notes.append(
            "For y'' = f, order p means exact up to degree p + 1, and null stability allows double "
            "roots on the unit circle."
        )
    if _any_uneven(listed):
        notes.append("For unequal steps, h is the newest step, and the unit of the error constant.")
    if _any_uneven([each for each in listed if each.derivative == 1]):
        notes.append(
            "For unequal steps, null stability is that of the coefficients held fixed from step to "
            "step. It is no proof for step ratios that vary."
        )
    return notes


def _any_uneven(listed: Sequence[Formula]) -> bool:
    return not all(each._has_equal_steps for each in listed)
