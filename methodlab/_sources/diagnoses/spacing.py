"""The unequal steps for which a table was derived, where its coefficients give them away."""

import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
import sympy as sp

from ..._formulas.order import Conditions
from ..._formulas.readings import is_plain, most_digits
from ..listing import PrintedTable

MOST_STEPS = 6
_STARTS = 12
_RATIO_RANGE = 4  # steps are sought within e^4 of the newest, either way
_TELLING_DIGITS = 6  # with fewer, simple nodes fit decimals by chance
_DENOMINATOR = 30  # of a node, in units of the newest step


def on_nodes(nodes: Sequence[sp.Expr], derivative: int) -> Conditions:
    step = nodes[-1] - nodes[-2]
    return Conditions(tuple(sp.cancel((t - nodes[0]) / step) for t in nodes), derivative)


def symbolic_nodes(symbols: Sequence[sp.Symbol], steps: int) -> Iterator[list[sp.Expr]]:
    """For each usual meaning of the symbols: ratios of steps, either way up, or their sizes."""
    one = sp.S.One
    for turn in dict.fromkeys([tuple(symbols), tuple(reversed(symbols))]):
        choices: list[Sequence[sp.Expr]] = [turn] if len(turn) == steps else []
        if len(turn) in (1, steps - 1):
            ratios = turn * (steps - 1) if len(turn) == 1 else turn
            for each in (ratios, [1 / ratio for ratio in ratios]):
                choices.append(list(itertools.accumulate(each, operator.mul, initial=one)))
        if len(turn) == steps - 1:  # in units of the newest step
            choices.append([*turn, one])
        for sizes in choices:
            yield list(itertools.accumulate(sizes, initial=sp.S.Zero))


def fitting_nodes(table: PrintedTable, order: int) -> list[sp.Expr] | None:
    """Whole numbers on which the table has this order. Floats only propose them.

    The evidence is that the conditions fix the nodes, and yet they are simple fractions. That
    says nothing if one linear condition fixes one node, as for any consistent AB2.
    """
    steps, derivative, values = table.conditions.steps, table.conditions.derivative, table.values
    is_vague = table.has_decimals and most_digits(table.entries) < _TELLING_DIGITS
    if not 2 <= steps <= MOST_STEPS or order > 2 * steps or (is_vague and not is_plain(values)):
        return None
    entries = PrintedTable.exactly(values, table.conditions).entries if is_vague else table.entries
    for guess in _guesses(np.array(values, dtype=float), steps, derivative, order):
        nodes = [sp.Rational(Fraction(t).limit_denominator(_DENOMINATOR)) for t in guess]
        sizes = {later - earlier for earlier, later in itertools.pairwise(nodes)}
        if len(sizes) == 1 or min(sizes) <= 0:
            continue
        if PrintedTable(entries, on_nodes(nodes, derivative)).has_order(order):
            scale = math.lcm(*(node.q for node in nodes))
            return [(node - nodes[0]) * scale for node in nodes]
    return None


def _guesses(values: np.ndarray, steps: int, derivative: int, order: int) -> Iterator[np.ndarray]:
    """Nodes that end in 0, 1, from least squares in the logarithms of the older steps."""
    from scipy.optimize import least_squares

    unknowns, size = steps - 1, np.abs(values).max()
    if not 0 < size < math.inf:
        return

    def nodes(logs: np.ndarray) -> np.ndarray:
        return np.array([*-np.cumsum(np.exp(logs))[::-1], 0, 1])

    def defects(logs: np.ndarray) -> np.ndarray:
        rows = np.array(Conditions(tuple(nodes(logs)), derivative).rows(order), dtype=float)
        return rows @ (values / size) / (np.abs(rows) @ np.abs(values / size) + 1e-300)

    starts = np.random.default_rng(0).uniform(-1.5, 1.5, (_STARTS, unknowns))
    for start in (np.zeros(unknowns), *starts):
        with np.errstate(all="ignore"):
            fit = least_squares(
                defects, start, bounds=(-_RATIO_RANGE, _RATIO_RANGE), gtol=1e-14, max_nfev=40
            )
        involved = np.sum(np.abs(fit.jac).max(axis=1) > 1e-6)
        is_fixed = np.linalg.matrix_rank(fit.jac, tol=1e-7) == unknowns and involved >= 2
        if is_fixed and np.abs(fit.fun).max() < 1e-5:
            yield nodes(fit.x)
