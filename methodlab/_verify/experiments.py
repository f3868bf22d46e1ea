"""The paper's Tables 1 to 4, run again.

Each printed row rests on one random draw of the noise. It is reproduced if its error lies
within the range of many seeded draws.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from .._algebra.enclosure import Enclosure
from .._algebra.numbers import exact
from .._algebra.printed import read_printed
from .._volterra.balance import balance
from .._volterra.convergence import convergence, noisy_errors
from .._volterra.discretization.discretization import Discretization
from .._volterra.discretization.discretize import discretize
from .._volterra.linear.arithmetics import DOUBLE
from .._volterra.problem.problem import pose
from .._volterra.problem.right_side import RightHandSide
from .judging import judge
from .results import CONTINUED, REFUTED, REPRODUCED, ROUNDING, Check

DRAWS, BALANCING_DRAWS, CONTINUED_DIGITS = 1000, 20, 30

Experiment = dict[str, Any]


def check_a_priori_table(table: Experiment) -> Iterator[Check]:
    for row, n in enumerate(table["n"]):
        system = _system(table, n)
        p = system.method.order
        delta = sp.Rational(1, n) ** (p + 1)
        yield _error_check(table, row, system, delta)
        yield _columns_check(table, row, system, delta, sp.Rational(p, p + 1))
    for n in table.get("continue_with", []):
        error, ratio = _with_more_digits(table, n)
        subject = f"N = {n}, {CONTINUED_DIGITS} digits: error, ratio"
        yield Check(table["where"], subject, "", f"{error:.2e}, {ratio:.2f}", CONTINUED)


def check_balancing_table(table: Experiment) -> Iterator[Check]:
    f = RightHandSide(table["f"], DOUBLE).functions[0]
    for row, n in enumerate(table["n"]):
        delta = exact(table["first_delta"], "delta") / 4**row
        random, level = np.random.default_rng(row), float(delta)

        def noisy(x: Any, random: Any = random, level: float = level) -> Any:
            return f(x) + random.uniform(-level, level, x.shape)

        chosen = {
            balance(
                table["kernel"], noisy, level, method=table["method"], threshold=table["beta"]
            ).n
            for _ in range(BALANCING_DRAWS)
        }
        subject = f"delta = {level:.2e}: N in {BALANCING_DRAWS} draws"
        verdict = REPRODUCED if chosen == {n} else REFUTED
        yield Check(table["where"], subject, str(n), ", ".join(map(str, sorted(chosen))), verdict)
        system = _system(table, n)
        yield _error_check(table, row, system, delta)
        yield _columns_check(table, row, system, delta, sp.S.Half)


def _system(table: Experiment, n: int) -> Discretization:
    return discretize(pose(table["kernel"], table["f"], (0, 1), DOUBLE), table["method"], n)


def _with_more_digits(table: Experiment, n: int) -> tuple[float, Any]:
    kernel, f, u, method = (table[key] for key in ("kernel", "f", "u", "method"))
    study = convergence(kernel, f, u, (0, 1), [n], method, CONTINUED_DIGITS, delta="a_priori")
    return study.errors[0], study.ratios[0]


def _error_check(table: Experiment, row: int, system: Discretization, delta: sp.Rational) -> Check:
    f, u = system.problem.rhs, RightHandSide(table["u"], DOUBLE)
    errors = noisy_errors(system, u, float(delta), seed=0, draws=DRAWS)
    printed, n = read_printed(table["error"][row], "error"), system.grid.n
    too_low = printed.value + printed.half_unit < errors.min()
    too_high = printed.value - printed.half_unit > errors.max()
    verdict, note = REFUTED if too_low or too_high else REPRODUCED, ""
    if too_high and delta < 32 * DOUBLE.epsilon * abs(f.on(system.grid)).max():
        verdict = ROUNDING
        note = (
            "Here delta is only a few roundings of f in doubles, so the error depends on the order "
            f"of the operations. The rows at {CONTINUED_DIGITS} digits are free of that."
        )
    computed = f"{errors.min():.2e} to {errors.max():.2e}"
    return Check(
        table["where"], f"N = {n}: error", _like(printed.value, 3), computed, verdict, note
    )


def _columns_check(
    table: Experiment, row: int, system: Discretization, delta: sp.Rational, rate: sp.Rational
) -> Check:
    """The columns that follow from the others. The paper takes max |f| up to node N - lag."""
    n, error = system.grid.n, read_printed(table["error"][row], "error")
    size = abs(RightHandSide(table["f"], DOUBLE).on(system.grid)[: n + 1 - system.method.lag]).max()
    scale = sp.Rational(float(delta**rate))
    computed = {
        "delta": delta,
        "percent": 100 * delta / sp.Rational(size),
        "step_ratio": 1 / (n * sp.sqrt(delta)),
        "ratio": Enclosure(*((error.value + side * error.half_unit) / scale for side in (-1, 1))),
    }
    printed = {key: read_printed(table[key][row], key) for key in computed if key in table}
    agree = all(judge(printed[key], computed[key]) != REFUTED for key in printed)
    computed["ratio"] = error.value / scale
    return Check(
        table["where"],
        f"N = {n}: other columns",
        ", ".join(_like(entry.value, entry.digits) for entry in printed.values()),
        ", ".join(_like(computed[key], entry.digits) for key, entry in printed.items()),
        REPRODUCED if agree else REFUTED,
        "These are delta, 100 delta/max |f|, h/delta^(1/2) in Table 4, and the error's ratio to "
        "its rate. The ratio is found from the rounded error, so its last digit may differ.",
    )


def _like(value: sp.Expr, digits: int) -> str:
    return f"{float(value):#.{digits}g}" if value >= 1 else f"{float(value):.{digits - 1}e}"
