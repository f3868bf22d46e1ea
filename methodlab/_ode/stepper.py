"""The one stepper, which carries out any formula's plan."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._errors import Breakdown, MethodLabError, shown
from .._formulas.formula import Formula, label
from .instability import instability
from .newton import Coupling, Newton, NoRoot
from .plan import plan_of, read_rows
from .start import Radau
from .system import Function, Slope, Space, is_finite

_CALM, _SUSPECT = 3, 1e10  # sizes, in units of the largest starting value
_GUESS_POINTS = 6


class _Stage(NamedTuple):
    """Its rows are places in the history, flattened to [row and channel, component]."""

    rows: list[int]
    weights: np.ndarray  # of the history, without the stage's own slopes
    newton: Newton | None
    slopes: list[tuple[int, int, Slope, Any]]  # those to keep: row, value's row, function, time
    solved: tuple[int, Any] | None  # the row and weight of a slope that the equation itself gives


class Stepper:
    """Iterating gives y_1, y_2, ... without end. Do so with NumPy's warnings off."""

    def __init__(
        self,
        formula: Formula,
        fun: Function,
        space: Space,
        t0: Any,
        h: Any,
        y0: Any,
        *,
        jac: Any = None,
        implicit: Function | None = None,
        dy0: Any = None,
        start: Any = None,
    ) -> None:
        self.formula, self.plan = formula, plan_of(formula)
        self.space, self.t0, self.h = space, t0, h
        self.slopes = self._slopes(fun, implicit, jac)
        self.y0, self.given = space.state(y0, "y0"), self._given(start)
        if formula.derivative == 1 and dy0 is not None:
            raise MethodLabError(
                f"{label(formula)} is for y' = f, so leave out dy0; for y'' = f take a formula "
                "such as stormer4, or write a system in y and y'"
            )
        if formula.derivative == 2 and dy0 is None and start is None:
            raise MethodLabError(f"{label(formula)} is for y'' = f; give dy0, the first y'")
        self.dy0 = None if dy0 is None else space.state(dy0, "dy0")
        self.stages = [self._stage(each) for each in self.plan.stages]
        self.newtons = [stage.newton for stage in self.stages if stage.newton]

    @property
    def counts(self) -> tuple[int, int, int]:
        """Evaluations of the slopes and of Jacobians, and factorisations."""
        return (
            sum(slope.calls for slope in self.slopes.values()),
            sum(slope.jacobians for slope in self.slopes.values()),
            sum(newton.factorisations for newton in self.newtons),
        )

    def __iter__(self) -> Iterator[np.ndarray]:
        self.made, self.calm = 0, (self.t0, self.y0)
        try:
            begun = [self.y0]
            for y in self._starting_values() if self.given is None else self.given:
                begun.append(y)
                if len(begun) <= self.plan.first:
                    self.made += 1
                    yield y
            yield from self._steps(begun)
        except NoRoot:
            raise self._breakdown(
                "Newton's method failed",
                "Take more steps, and check jac if you gave it; or the solution may end there",
            ) from None
        except (OverflowError, FloatingPointError):
            raise self._breakdown(
                "the run blew up",
                "Take more steps, or an implicit formula if the problem is stiff; or the solution "
                "itself, or its slope, may not be finite there",
            ) from None

    def _steps(self, begun: list[np.ndarray]) -> Iterator[np.ndarray]:
        history, width = self._history(begun), len(self.plan.channels)
        older, newer, solution = history[:-width], history[width:], history[-width]
        # Newton's first guess extrapolates the solution's last values.
        k = min(len(history) // width - 1, self.plan.first, _GUESS_POINTS)
        past = history[-width * (k + 1) : -width : width]
        ahead = np.array([[(-1) ** (k - j + 1) * math.comb(k, j) for j in range(k)]], history.dtype)
        unit = max(abs(y).max() for y in begun) or 1
        calm, suspect = _CALM * unit, _SUSPECT * unit
        t0, h, stages = self.t0, self.h, self.stages
        for n in itertools.count(self.plan.first):
            t = t0 + n * h
            for rows, weights, newton, slopes, solved in stages:
                if newton:
                    known = weights.dot(history)
                    guess = ahead.dot(past).repeat(len(rows), axis=0)
                    for row, value in zip(rows, newton.solve(t, known, guess, past[-1])):
                        history[row] = value
                    if solved:
                        history[solved[0]] = (value - known[0]) / solved[1]
                else:
                    history[rows[0]] = weights.dot(history)
                for row, source, slope, time in slopes:
                    history[row] = slope(t + time, history[source].copy())
            y = solution.copy()
            size = abs(y).max()
            if size <= calm:
                self.calm = t, y
            elif not (size <= suspect and (y.dtype != object or is_finite(y))):
                if not is_finite(y) or self._instability():
                    raise OverflowError
                suspect = size * size / unit  # the solution itself grows
            self.made = n
            yield y
            older[:] = newer

    def _starting_values(self) -> Iterator[np.ndarray]:
        if count := self.plan.last_start:
            order, d = max(self.formula.order, 1), self.formula.derivative
            slopes, is_stiff = list(self.slopes.values()), bool(self.newtons)
            radau = Radau(slopes, self.space, self.h, order, d, is_stiff)
            self.newtons.append(radau.newton)
            yield from radau.values(self.t0, self.y0, self.dy0, count)

    def _history(self, begun: list[np.ndarray]) -> np.ndarray:
        plan, space = self.plan, self.space
        _, rows, width = plan.weights.shape
        history = np.zeros((rows, width, space.size), space.dtype)
        for row, y in zip(range(rows - 2, -1, -1), reversed(begun[: plan.first])):
            history[row, 0] = y
        for (row, s), seed in plan.seeds.items():
            history[row, s] = space.rounded([*seed.values()]).dot([begun[j] for j in seed])
        for row, c in np.argwhere(read_rows(plan.weights)).tolist():
            s, letter, time = plan.channels[c]
            if letter:
                t = self.t0 + space.rounded(plan.first + time + row + 1 - rows).item() * self.h
                history[row, c] = self.slopes[letter](t, history[row, s].copy())
        return history.reshape(rows * width, space.size)

    def _stage(self, members: list[int]) -> _Stage:
        plan, space = self.plan, self.space
        weights = space.rounded(plan.weights[members])
        weights[:, :, len(plan.weights) :] *= self.h**self.formula.derivative
        newest = weights[0, :-1].size
        times = (space.rounded([each.time for each in plan.channels]) * self.h).tolist()
        couplings, kept, coupled = [], [], []
        for letter, slope in self.slopes.items():
            block, at = np.zeros_like(weights[:, -1, members]), [times[s] for s in members]
            for c, (s, own, _) in enumerate(plan.channels):
                if own == letter and s in members:
                    j = members.index(s)
                    block[:, j], at[j], weights[:, -1, c] = weights[:, -1, c], times[c], 0
                    coupled += [newest + c] * bool(block[:, j].any())
                    if (plan.weights[..., c] != 0).sum() > np.count_nonzero(block[:, j]):
                        kept.append((newest + c, newest + s, slope, times[c]))
            if block.any():
                couplings.append(Coupling(slope, block, at))
        rows, flat = [newest + s for s in members], weights.reshape(len(members), -1)
        if not couplings:
            return _Stage(rows, flat[0], None, kept, None)
        rest = [each for each in kept if [each[0]] != coupled]
        solved = (coupled[0], couplings[0].weights[0, 0]) if len(rest) < len(kept) else None
        return _Stage(rows, flat, Newton(couplings, space), rest, solved)

    def _slopes(self, fun: Function, implicit: Function | None, jac: Any) -> dict[str, Slope]:
        """By their letters, with the one that jac belongs to last."""
        stiff, name = self.plan.scheme._implicit, label(self.formula)
        mild = next(each.slope for each in self.plan.channels if each.slope not in ("", stiff))
        if stiff is None:
            if implicit is not None:
                raise MethodLabError(
                    f"{name} has one slope, so add the implicit part to fun; or take an IMEX "
                    "pair, such as sbdf2"
                )
            return {mild: Slope(fun, "fun", self.space, jac)}
        if implicit is None:
            raise MethodLabError(
                f"{name} is an IMEX pair, for fun(t, y) + g(t, y); give the stiff part as "
                "implicit=g"
            )
        return {
            mild: Slope(fun, "fun", self.space),
            stiff: Slope(implicit, "implicit", self.space, jac),
        }

    def _given(self, start: Any) -> list[np.ndarray] | None:
        count = self.plan.last_start
        if start is None:
            return None
        if callable(start):
            start = [start(self.t0 + j * self.h) for j in range(1, count + 1)]
        if isinstance(start, str) or not np.iterable(start) or len(start := [*start]) != count:
            raise MethodLabError(
                f"{label(self.formula)} needs {count} starting value(s) after y0, one step apart; "
                f"give start as a list of them, or as a function of t, not {shown(start)}"
            )
        return [self.space.state(each, "a starting value") for each in start]

    def _instability(self) -> str | None:
        slopes = list(self.slopes.values())
        return instability(self.formula, slopes, *self.calm, self.h, self.made + 1)

    def _breakdown(self, what: str, cure: str) -> Breakdown:
        t = float(self.t0 + (self.made + 1) * self.h)
        return Breakdown(
            f"{what} at t = {t:.6g}, in step {self.made + 1} of {label(self.formula)} with "
            f"h = {float(self.h):.6g}. {self._instability() or cure}"
        )
