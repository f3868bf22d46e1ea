"""Why a printed method misses its order: one wrong coefficient, or rounded decimals."""

from collections.abc import Mapping
from fractions import Fraction

import sympy as sp

from .._algebra.fields import field_of
from .._algebra.numbers import simplest_between
from .._errors import MethodLabError
from .._methods.method import Method
from .._methods.order import condition_row, defect, solve_conditions

Printed = dict[str, sp.Expr]  # a0, ..., am, b0, ..., bm


def diagnose(printed: Printed, order: int, rounding: Mapping[str, sp.Rational]) -> str:
    """`rounding` holds half a unit of the last digit for each coefficient printed as a decimal."""
    if order > len(printed) - 2:
        return f"No method with {len(printed) // 2 - 1} steps has order {order}."
    if nearby := nearby_exact_method(printed, order, rounding):
        return (
            "The decimals are rounded, which breaks the order conditions. An exact method of "
            f"order {nearby.order} that rounds to them has a = {list(nearby.a)}, "
            f"b = {list(nearby.b)}."
        )
    repairs = [
        f"{name} = {right} in place of {wrong}"
        for name, wrong, right in single_repairs(printed, order)
    ]
    if repairs:
        return (
            f"One coefficient explains it: order {order} holds with {', or with '.join(repairs)}."
        )
    return f"No change of a single coefficient gives order {order}."


def single_repairs(printed: Printed, order: int) -> list[tuple[str, sp.Expr, sp.Expr]]:
    """Each (name, printed value, right value) that alone would give this order."""
    field, values = field_of(list(printed.values()))
    residuals = [defect(q, values) for q in range(order + 1)]
    columns = zip(*(condition_row(q, len(values) // 2 - 1) for q in range(order + 1)))
    repairs = []
    for name, value, column in zip(printed, values, columns):
        change = next((-r / factor for r, factor in zip(residuals, column) if factor), None)
        if change and not any(r + change * factor for r, factor in zip(residuals, column)):
            repairs.append((name, field.to_sympy(value), field.to_sympy(value + change)))
    return repairs


def nearby_exact_method(
    printed: Printed, order: int, rounding: Mapping[str, sp.Rational]
) -> Method | None:
    """Free coefficients take the simplest fraction that fits; the conditions fix the others."""
    decimals = [name for name in printed if name in rounding and printed[name] != 0]
    if not decimals:
        return None
    simplest = {
        name: sp.Rational(
            simplest_between(*(Fraction(printed[name] + side * rounding[name]) for side in (-1, 1)))
        )
        for name in decimals
    }
    # Short decimals such as 1.0 are likely exact, so they are the last to be solved for.
    unknowns = sorted(decimals, key=lambda name: (rounding[name], -simplest[name].q))
    for guess in (simplest, printed):
        try:
            exact = solve_conditions(order, printed | {n: guess[n] for n in decimals}, unknowns)
            if all(abs(exact[name] - printed[name]) <= rounding[name] for name in decimals):
                values = list(exact.values())
                return Method(values[: len(values) // 2], values[len(values) // 2 :])
        except MethodLabError:
            return None
    return None
