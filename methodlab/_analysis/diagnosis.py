"""Why a printed method misses its order: rounded decimals, one wrong coefficient, or reversal."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from .._algebra.numbers import simplest_between
from .._errors import MethodLabError
from .._methods.method import Method
from .._methods.order import condition_row, solve_conditions

Printed = dict[str, sp.Expr]  # a0, ..., am, b0, ..., bm
Rounding = Mapping[str, sp.Rational]  # half a unit of the last digit, for each decimal


def diagnose(printed: Printed, order: int, rounding: Rounding, texts: Mapping[str, str]) -> str:
    """`texts` holds each coefficient as the source writes it."""
    if order > len(printed) - 2:
        return f"No method with {len(printed) // 2 - 1} steps has order {order}."
    if nearby := _as_method(_exact_values(printed, order, rounding)):
        return (
            "The decimals are rounded, which breaks the order conditions. An exact method of "
            f"order {nearby.order} that rounds to them has a = {list(nearby.a)}, "
            f"b = {list(nearby.b)}."
        )
    if _is_reversed(printed, order, rounding):
        return (
            f"The lists seem to be reversed: read backwards, they have order {order} and are null "
            "stable. Give the oldest coefficient first."
        )
    # Among exact values, the first conditions clear nearly every suspect at little cost.
    suspects = [n for n in printed if rounding or _exact_values(printed, min(order, 3), {}, n)]
    repairs = [
        f"{name} = {_written_like(texts[name], repaired[name])} in place of {texts[name]}"
        for name in suspects
        if (repaired := _exact_values(printed, order, rounding, suspect=name))
    ]
    if repairs:
        return (
            f"One coefficient explains it: order {order} holds with {', or with '.join(repairs)}."
        )
    return f"No change of a single coefficient gives order {order}."


def looks_rounded(method: Method) -> bool:
    """Whether the coefficients are decimals, and nearly meet the first condition that they fail."""
    values = method.a + method.b
    if (
        not all(v.is_Rational and 10**20 % v.q == 0 for v in values)
        or max(v.q for v in values) < 100
    ):
        return False
    terms = [
        v * k for v, k in zip(values, condition_row(method._first_unmet_condition, method.steps))
    ]
    return bool(500 * abs(sum(terms)) < sum(map(abs, terms)))


def _exact_values(
    printed: Printed, order: int, rounding: Rounding, suspect: str | None = None
) -> Printed | None:
    """Values of this order that round to the printed ones, all but the suspect.

    Free decimals take the simplest fraction that fits; the conditions fix the others.
    """
    decimals = [name for name in rounding if printed[name] != 0 and name != suspect]
    simplest = {
        name: sp.Rational(
            simplest_between(*(Fraction(printed[name] + side * rounding[name]) for side in (-1, 1)))
        )
        for name in decimals
    }
    # Short decimals such as 1.0 are likely exact, so they are the last to be solved for.
    unknowns = sorted(decimals, key=lambda name: (rounding[name], -simplest[name].q))
    for guess in (printed | simplest, printed):
        try:
            exact = solve_conditions(order, guess, [suspect, *unknowns] if suspect else unknowns)
        except MethodLabError:
            return None
        if all(abs(exact[name] - printed[name]) <= rounding[name] for name in decimals):
            return exact
    return None


def _is_reversed(printed: Printed, order: int, rounding: Rounding) -> bool:
    """Reversal has the same effect on the order as negating b. Null stability tells them apart."""
    steps = len(printed) // 2 - 1
    mirror = {name: f"{name[0]}{steps - int(name[1:])}" for name in printed}
    backwards = {name: printed[mirror[name]] for name in printed}
    meant = _as_method(_exact_values(backwards, order, {mirror[n]: r for n, r in rounding.items()}))
    if meant is None or not meant.is_null_stable:
        return False
    return meant.a[0] == 0 or not Method(meant.a[::-1], meant.b[::-1]).is_null_stable


def _as_method(values: Printed | None) -> Method | None:
    listed = list((values or {}).values())
    try:
        return Method(listed[: len(listed) // 2], listed[len(listed) // 2 :])
    except MethodLabError:
        return None


def _written_like(text: str, value: sp.Expr) -> str:
    """Over the source's denominator, or with its number of decimals, where that can be done."""
    if (over := re.fullmatch(r"[-+]?\d+/(\d+)", text)) and (value * int(over[1])).is_Integer:
        return f"{value * int(over[1])}/{over[1]}"
    if decimals := re.fullmatch(r"[-+]?\d*\.(\d+)", text):
        places = len(decimals[1])
        return f"{Decimal(f'{int((value * 10**places).round())}e-{places}'):f} ({value})"
    return str(value)
