"""The order conditions: q! C_q = sum_j j^q a_j - q sum_j j^(q-1) b_j = 0 for q = 0, ..., p."""

import itertools
from collections.abc import Mapping, Sequence

import sympy as sp
from sympy.polys.domains.domain import Domain
from sympy.polys.matrices import DomainMatrix

from .._algebra.fields import Element, field_of, without_denominators
from .._errors import MethodLabError


def coefficient_names(steps: int) -> list[str]:
    return [f"{letter}{j}" for letter in "ab" for j in range(steps + 1)]


def condition_row(q: int, steps: int) -> list[int]:
    """The factors of a_0, ..., a_m, b_0, ..., b_m in q! C_q."""
    nodes = range(steps + 1)
    return [j**q for j in nodes] + [-q * j ** (q - 1) if q else 0 for j in nodes]


def condition_rows(order: int, steps: int) -> list[list[int]]:
    return [condition_row(q, steps) for q in range(order + 1)]


def second_derivative_rows(order: int, steps: int) -> list[list[int]]:
    """The conditions for  sum_j a_j y_j = h^2 sum_j b_j y''_j."""
    nodes = range(steps + 1)
    return [
        [j**q for j in nodes] + [-q * (q - 1) * j ** (q - 2) if q > 1 else 0 for j in nodes]
        for q in range(order + 2)
    ]


def defect(q: int, a_and_b: Sequence[Element]) -> Element:
    """q! C_q."""
    return sum(c * factor for factor, c in zip(condition_row(q, len(a_and_b) // 2 - 1), a_and_b))


def first_unmet_condition(field: Domain, a: Sequence[Element], b: Sequence[Element]) -> int:
    scaled = without_denominators(field, [*a, *b])
    left, right = scaled[: len(a)], scaled[len(a) :]
    if sum(left):
        return 0
    for q in itertools.count(1):
        left = [c * j for j, c in enumerate(left)]
        if sum(left) - sum(right) * q:
            break
        right = [c * j for j, c in enumerate(right)]
    return q


def order_of(a_and_b: Sequence[sp.Expr]) -> int:
    field, elements = field_of(a_and_b)
    half = len(elements) // 2
    return max(first_unmet_condition(field, elements[:half], elements[half:]) - 1, 0)


def solve_conditions(
    order: int, values: Mapping[str, sp.Expr], unknowns: Sequence[str]
) -> dict[str, sp.Expr]:
    """`values`, for a0, ..., bm, changed so as to have this order.

    The conditions fix as many of the unknowns as they can, the first ones first.
    """
    names, steps = list(values), len(values) // 2 - 1
    field, elements = field_of(list(values.values()))
    columns = [names.index(name) for name in unknowns]
    rows = [
        [field.convert(condition_row(q, steps)[j]) for j in columns] + [-defect(q, elements)]
        for q in range(order + 1)
    ]

    def reduced(count: int) -> tuple[DomainMatrix, tuple[int, ...]]:
        return DomainMatrix(rows[:count], (count, len(columns) + 1), field).rref()

    changes, pivots = reduced(order + 1)
    if len(columns) in pivots:
        q = next(q for q in range(order + 1) if len(columns) in reduced(q + 1)[1])
        others = " together with those before it" if q else ""
        raise MethodLabError(f"order condition {q}, {condition_text(q)}, cannot be met{others}")
    for row, pivot in zip(changes.to_list(), pivots):
        elements[columns[pivot]] += row[-1]
    return dict(zip(names, map(field.to_sympy, elements)))


def side_conditions(
    order: int, values: Mapping[str, sp.Expr], unknowns: Sequence[str]
) -> list[sp.Expr]:
    """What must vanish for this order, whatever the unknowns are."""
    rows = sp.Matrix([condition_row(q, len(values) // 2 - 1) for q in range(order + 1)])
    free = rows[:, [list(values).index(name) for name in unknowns]]
    without_unknowns = free.T.to_DM().to_field().nullspace().to_Matrix() * rows
    return [sp.cancel(entry) for entry in without_unknowns * sp.Matrix(list(values.values()))]


def condition_text(q: int) -> str:
    known = {0: "sum a_j = 0", 1: "sum j a_j = sum b_j", 2: "sum j^2 a_j = 2 sum j b_j"}
    return known.get(q, f"sum j^{q} a_j = {q} sum j^{q - 1} b_j")


def dahlquist_barrier(steps: int, lag: int) -> int:
    """The highest order of a null stable method."""
    return steps if lag else steps + 2 - steps % 2
