"""The order conditions, solved for parameters that the user chose."""

from collections.abc import Mapping, Sequence

import sympy as sp

from .._algebra.precision import exclusive
from .._algebra.systems import NotParametrised, Solution, real_solutions, value_at
from .._errors import MethodLabError
from .._formulas.method import Method, label
from .._formulas.order import coefficient_names, condition_text, defect

Values = dict[str, sp.Expr]  # of a0, ..., bm


@exclusive()
def members_of_order(family: Method, order: int) -> Method:
    values = dict(zip(coefficient_names(family.steps), family.a + family.b))
    defects = [family._field.to_sympy(defect(q, family._a + family._b)) for q in range(order + 1)]
    # Solving for what only the b's hold leaves the a's free, and they decide null stability.
    unknowns = sorted(family.parameters, key=lambda x: any(a.has(x) for a in family.a))
    if found := _members(defects, unknowns, values, order):
        solved = list(_only(found, order).values())
        return Method(solved[: family.steps + 1], solved[family.steps + 1 :])
    q = order
    while q and _has_none(defects[:q], unknowns, values):
        q -= 1
    raise MethodLabError(
        f"no member of {label(family)} has order {order}: order condition {q}, "
        f"{condition_text(q)}, cannot be met{' together with those before it' if q else ''}. "
        "Free more coefficients or lower the order"
    )


@exclusive()
def meeting(conditions: Sequence[sp.Expr], values: Values, order: int) -> Values:
    """The values where the conditions vanish; unchanged if that is nowhere."""
    unknowns = sorted(set().union(*(c.free_symbols for c in conditions)), key=str)
    found = _members(conditions, unknowns, values, order)
    return _only(found, order) if found else values


def _members(
    conditions: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], values: Values, order: int
) -> list[tuple[Solution, Values]]:
    """The solutions that give a method. Of those that give the same, such as c and -c, one."""
    if not unknowns:
        return [] if any(c != 0 for c in conditions) else [({}, values)]
    try:
        solutions = real_solutions(conditions, unknowns)
    except NotParametrised as equations:
        raise MethodLabError(
            f"order {order} holds only where {equations}; fix values that meet that"
        ) from None
    members: dict[Method, tuple[Solution, Values]] = {}
    for solution in solutions:
        at = {name: value_at(value, solution) for name, value in values.items()}
        if member := _method(at):
            members.setdefault(member, (solution, at))
    return list(members.values())


def _method(values: Mapping[str, sp.Expr | None]) -> Method | None:
    both, half = list(values.values()), len(values) // 2
    if None in both or both[half - 1] == 0 or all(b == 0 for b in both[half:]):
        return None
    takes_a_step = any(c != 0 for c in both[: half - 1] + both[half:-1])
    return Method(both[:half], both[half:]) if takes_a_step else None


def _has_none(conditions: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], values: Values) -> bool:
    try:
        return not _members(conditions, unknowns, values, len(conditions) - 1)
    except MethodLabError:  # there are solutions, too tangled to write out
        return False


def _only(members: list[tuple[Solution, Values]], order: int) -> Values:
    if len(members) > 1:
        listed = "; or ".join(
            ", ".join(f"{x} = {solution[x]}" for x in sorted(solution, key=str))
            for solution, _ in members
        )
        raise MethodLabError(
            f"order {order} has {len(members)} separate solutions: {listed}. Choose one with fix"
        )
    return members[0][1]
