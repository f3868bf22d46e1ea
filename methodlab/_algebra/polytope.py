"""Exact linear programmes over a box cut by equations, by the bounded simplex method.

The equations are kept solved for one variable each, their pivot. Bland's rule, which always
takes the first variable that helps, rules out cycling. SymPy's own simplex method has no
bounded variables and no warm start, and is far too slow for a programme per coefficient.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from sympy import QQ

Rational: TypeAlias = Any  # an element of QQ


class Polytope:
    """The x with rows x = rows point and |x[i]| <= limits[i], where None sets no limit.

    `rows` must be in reduced echelon form with these `pivots`, and `point` must lie inside.
    """

    def __init__(
        self,
        rows: Sequence[Sequence[Rational]],
        pivots: Sequence[int],
        point: Sequence[Rational],
        limits: Sequence[Rational | None],
    ) -> None:
        self.rows, self.pivots = [list(row) for row in rows], list(pivots)
        self.point, self.limits = list(point), list(limits)

    @property
    def free(self) -> list[int]:
        return [j for j in range(len(self.point)) if j not in self.pivots]

    def edge(self, j: int) -> dict[int, Rational]:
        """How the variables move when the free variable j rises by 1."""
        return {j: QQ.one} | {p: -row[j] for p, row in zip(self.pivots, self.rows) if row[j]}

    def maximize(self, weights: Sequence[Rational]) -> Rational:
        """The largest weights . x, which must be finite. `point` moves to where it is taken."""
        while found := self._rising_edge(weights):
            j, edge = found
            step, blocking = min(
                (self._room(i, rate) / abs(rate), i)
                for i, rate in edge.items()
                if self.limits[i] is not None
            )
            for i, rate in edge.items():
                self.point[i] += step * rate
            if blocking != j:
                self._exchange(self.pivots.index(blocking), j)
        return sum((w * x for w, x in zip(weights, self.point)), QQ.zero)

    def shorten_edges(self) -> None:
        """Choose pivots that move by no more than twice the free variable, along any edge."""
        while True:
            entries = [(abs(row[j]), r, j) for r, row in enumerate(self.rows) for j in self.free]
            size, r, j = max(entries, default=(0, 0, 0))
            if size <= 2:
                return
            self._exchange(r, j)

    def _rising_edge(self, weights: Sequence[Rational]) -> tuple[int, dict[int, Rational]] | None:
        for j in self.free:
            edge = self.edge(j)
            slope = sum(weights[i] * rate for i, rate in edge.items() if weights[i])
            if slope and (self.limits[j] is None or self._room(j, slope)):
                return j, edge if slope > 0 else {i: -rate for i, rate in edge.items()}
        return None

    def _room(self, i: int, rate: Rational) -> Rational:
        return self.limits[i] - (self.point[i] if rate > 0 else -self.point[i])

    def _exchange(self, r: int, j: int) -> None:
        solved = [entry / self.rows[r][j] for entry in self.rows[r]]
        self.rows = [
            [entry - row[j] * other for entry, other in zip(row, solved)] if row[j] else row
            for row in self.rows
        ]
        self.rows[r], self.pivots[r] = solved, j
