"""The record of a balancing run: every grid tried, and how it compared with the finer ones."""

from dataclasses import dataclass

import numpy as np

from .._tables.table import Table, Tabular
from .discretization.solution import Solution, label_with_start


@dataclass(frozen=True)
class Comparison:
    """Where the solutions for `n` and `finer_n` differ most, relative to the threshold."""

    n: int
    finer_n: int
    x: float
    difference: float
    threshold: float

    @property
    def ratio(self) -> float:
        return self.difference / self.threshold


@dataclass(frozen=True)
class Trial:
    """One grid of the ladder, with its worst comparison. The finest grid has none."""

    solution: Solution
    comparison: Comparison | None

    @property
    def n(self) -> int:
        return self.solution.n

    @property
    def h(self) -> float:
        return self.solution.h

    @property
    def passed(self) -> bool:
        return self.comparison is None or self.comparison.ratio <= 1


@dataclass(frozen=True, eq=False, repr=False)
class BalancedSolution(Solution, Tabular):
    """The chosen solution. `trials` runs from the finest grid to the coarsest that was solved."""

    trials: tuple[Trial, ...]
    notes: tuple[str, ...]

    @property
    def stopped_by(self) -> Comparison | None:
        """The comparison that ruled out the next coarser grid, if there is one."""
        return next((trial.comparison for trial in self.trials if trial.n < self.n), None)

    def _table(self) -> Table:
        rows = []
        for trial in self.trials:
            worst = trial.comparison
            found = (worst.finer_n, worst.x, worst.ratio) if worst else (None, None, None)
            verdict = "chosen" if trial.n == self.n else "passed" if trial.passed else "failed"
            rows.append((trial.n, trial.h, *found, verdict))
        columns = ("n", "h", "against n", "at x", "difference/threshold", "verdict")
        title = (
            f"Balancing with {label_with_start(self.method, self.start)}, delta = {self.delta:.3g}"
        )
        return Table(title, columns, rows, self.notes)


def compare(coarse: Solution, fine: Solution, allowed: float | None) -> Comparison:
    """At the coarse nodes. Unless a difference is `allowed`, the threshold is the sharp one."""
    shared = slice(0, None, round(coarse.h / fine.h))
    count = len(coarse.u)
    difference = abs(coarse.u - fine.u[shared][:count]).reshape(count, -1).max(axis=1)
    if allowed is None:
        assert coarse.noise_bound is not None and fine.noise_bound is not None
        threshold = 1.05 * (coarse.noise_bound + fine.noise_bound[shared][:count])
    else:
        threshold = np.full(count, allowed)
    j = int(np.argmax(difference / threshold))
    return Comparison(coarse.n, fine.n, *map(float, (coarse.x[j], difference[j], threshold[j])))
