"""The table of fractional weights, and the convention that goes with them."""

import itertools
from collections.abc import Iterator, Sequence

import sympy as sp

from .. import _limits as limits
from .._algebra.circle import Location, locate
from .._algebra.long_numbers import exact_text
from .._errors import MethodLabError
from .._formulas.display import common_denominator
from .._formulas.formula import label
from .._formulas.method import Method
from .._formulas.powers import gamma_power
from .._formulas.verdicts import require_few_steps
from .._tables.cells import Cell, Math
from .._tables.table import Table

_DEFAULT_LAST = 5  # with a symbolic power, later weights no longer fit a line


def weight_count(n: int | None) -> int:
    """w(0) to w(n)."""
    return limits.whole(_DEFAULT_LAST if n is None else n, "n", 0, limits.TERMS - 1) + 1


def fractional(methods: Sequence[Method], power: sp.Expr, numbers: str, n: int | None) -> Table:
    if numbers == "decimals" and power.free_symbols:
        raise MethodLabError(
            f"with the power {power} the weights are formulas, and have no decimals; give the "
            "power a value, or leave out numbers and digits"
        )
    notes = convention(methods, power)
    count = weight_count(n)
    indices: list[Cell] = [*range(count)]
    if numbers == "common":
        indices.insert(0, "factor")
        notes.append("Each w(j) is its entry times the factor at the top of its column.")
        columns = [_with_factor_first(method, power, count) for method in methods]
    else:
        columns = [list(method.gamma(count, power)) for method in methods]
    return Table(
        f"Fractional weights w(j), for the power {exact_text(power)}",
        [Math("j", "j"), *_headers(methods)],
        list(zip(indices, *columns)),
        notes,
        notes_are_caption=True,
        aligns_points=True,
    )


def convention(methods: Sequence[Method], power: sp.Expr) -> list[str]:
    notes = [
        f"w(j) is term j of the series gamma^P, with P = {exact_text(power)}. h^P times the sum of "
        "w(j) f(x - jh) approximates the Riemann-Liouville integral of order P at x. Full order "
        "in general needs starting weights too.",
        "For the derivative of order alpha, take the power -alpha. That gives Lubich's weights, "
        "and for BDF1 those of Grünwald and Letnikov.",
    ]
    for method in methods:
        require_few_steps(method)
    return notes + [note for method in methods for note in _cautions(method)]


def _cautions(method: Method) -> Iterator[str]:
    name = label(method)
    if not method.order:
        yield f"Caution: {name} is not consistent, so its sum approximates no such integral."
    if method.lag:
        yield (
            f"Caution: {name} is explicit, with lag {method.lag}, so its sum belongs to "
            f"x + lag P h, not to x."
        )
    if method.parameters:
        yield f"For {name}, a power that is not whole needs parameters with gamma(0) > 0."
        return
    sides = {"rho": method._a, "sigma": method._b[: len(method._b) - method.lag]}
    for letter, side in sides.items():
        if locate(method._field, side) is Location.OUTSIDE:
            yield (
                f"Caution: {letter} of {name} has a root outside the unit circle, so weights or "
                "rounding errors can grow exponentially."
            )


def _with_factor_first(method: Method, power: sp.Expr, count: int) -> list[sp.Expr]:
    factor, terms = gamma_power(method, power, count, label(method))
    denominator = common_denominator(terms)
    return [factor / denominator, *(term * denominator for term in terms)]


def _headers(methods: Sequence[Method]) -> Iterator[str]:
    """Distinct, as they are keys in JSON, and with any lag, as CSV has no notes."""
    used = {"j"}
    for method in methods:
        stem = label(method) + (f" (lag {method.lag})" if method.lag else "")
        options = itertools.chain([stem], (f"{stem} ({j})" for j in itertools.count(2)))
        used.add(header := next(option for option in options if option not in used))
        yield header
