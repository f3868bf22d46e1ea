"""The front between two figures: the best method for each of a row of bounds on one of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import sympy as sp

from .. import _limits as limits
from .._algebra.numbers import real
from .._errors import MethodLabError, NothingFound, Unbounded
from .._figures.figure import USUAL, Setting
from .._figures.registry import FIGURES, figure_named, goals
from .._formulas.formula import checked_name, label
from .._formulas.method import Method
from .._sources.names import MethodLike
from .._tables.table import Table, Tabular
from .brief import Bound, Brief, checked_brief, has_figure, with_spectrum
from .cautions import warn_if_in_doubt, warn_if_unfit
from .designer import best_design
from .rivals import classical_rivals, rivals_of, usual_error_constant
from .search import Progress
from .space import Space, checked_space

_SPAN = 4  # error constants run from the classical one over this, to it times this


@dataclass(frozen=True)
class Tradeoff(Tabular):
    """A sequence of methods, from the best in `against` to the best in `goal`."""

    goal: str
    against: str
    methods: tuple[Method, ...]
    classical: tuple[Method, ...]
    _setting: Setting = field(default=USUAL, repr=False)

    def figures(self, method: Method) -> tuple[float, float]:
        """Its values of `against` and of `goal`."""
        against, goal = (
            FIGURES[key].size_of(method, self._setting) for key in (self.against, self.goal)
        )
        return float(against), float(goal)

    def __iter__(self) -> Iterator[Method]:
        return iter(self.methods)

    def __len__(self) -> int:
        return len(self.methods)

    def __getitem__(self, index: int) -> Method:
        return self.methods[index]

    def _table(self) -> Table:
        against, goal = (FIGURES[name].short for name in (self.against, self.goal))
        rows = [(label(m), *self.figures(m)) for m in (*self.methods, *self.classical)]
        return Table(f"The best {goal} found for each {against}", ("method", against, goal), rows)


def tradeoff(
    order: int | MethodLike,
    steps: int | None = None,
    lag: int | None = None,
    *,
    goal: str = "worst_case",
    against: str = "error_constant",
    points: int | Sequence[Any] = 7,
    at_least: Mapping[str, Any] | None = None,
    at_most: Mapping[str, Any] | None = None,
    margin: float = 0,
    start_gain_cap: float | None = 1.01,
    seed: int = 0,
    progress: Progress | None = None,
    spectrum: Any = None,
    implicit: Any = None,
    name: str | None = None,
) -> Tradeoff:
    """What one figure costs in another: methods of which none beats another in both.

    Each is `optimize`'s result for `goal` under a bound on `against`. `points` is the number of
    such bounds, or a list of them. The other arguments are those of `optimize`; `name` is
    numbered.

    The result is a sequence of methods. It prints as a table with the `classical` methods of that
    order, `figures(method)` gives a row's two numbers, and `ml.plot.tradeoff` draws it.

    >>> import methodlab as ml
    >>> front = ml.tradeoff(3, goal="angle", points=["1/8", "1/4", "1/2"], margin=0.1)
    >>> [round(front.figures(method)[1]) for method in front]
    [...]
    """
    brief = checked_brief(goal, at_least, at_most, margin, start_gain_cap)
    against = figure_named(against, goals(), "figure to trade against").key
    brief, name = with_spectrum(brief, spectrum, implicit, against), checked_name(name)
    if against == brief.goal:
        raise MethodLabError(f"goal and against are both {against}; name two different figures")
    if isinstance(points, str):
        raise MethodLabError(f"points is a count or a list of bounds, such as 7 or [{points!r}]")
    is_listed, seed = isinstance(points, Sequence | np.ndarray), limits.whole(seed, "seed", 0)
    if brief.goal == "error_constant" and not is_listed:  # the same front, with ends that exist
        brief, against = replace(brief, goal=against), brief.goal
    space = checked_space(order, steps, lag, _bounded(brief, against, sp.S.One))
    rivals = rivals_of(space.own) if space.own else classical_rivals(space.order, space.lag)
    rivals = [m for m in rivals if has_figure(m, against) and has_figure(m, brief.goal)]
    if isinstance(points, Sequence | np.ndarray):
        values = [abs(real(value, "each of the points")) for value in points]
    else:
        count = limits.whole(points, "the number of points", 2, 100)
        values = _spread(*_ends(space, brief, against, seed), count, against)
    found: list[Method] = []
    for done, value in enumerate(sorted(values, reverse=FIGURES[against].sign < 0), start=1):
        with suppress(NothingFound):  # the bounds loosen, so the last method is a start
            design = best_design(space, _bounded(brief, against, value), seed, found[-1:])
            warn_if_in_doubt(design, brief)
            found.append(design.method)
        if progress:
            progress(done / len(values))
    if not found:
        raise NothingFound(f"no method {space} was found within these bounds; give other points")
    front = _undominated(found, brief, against)
    named = tuple(method._renamed(f"{name or 'front'} {j}") for j, method in enumerate(front))
    if against != "damping":  # or else the front shows it
        warn_if_unfit(named, brief)
    return Tradeoff(brief.goal, against, named, tuple(rivals), brief.setting)


def _bounded(brief: Brief, name: str, value: sp.Expr) -> Brief:
    return replace(brief, bounds=(*brief.bounds, Bound(name, FIGURES[name].sign, value)))


def _ends(space: Space, brief: Brief, against: str, seed: int) -> tuple[float, float]:
    """The values of `against` where it is best, and where the goal is."""

    def at_best(goal: str) -> float:
        kept = _bounded(brief, "worst_case", sp.oo) if "worst_case" in both else brief
        best = best_design(space, replace(kept, goal=goal), seed).method
        return float(brief.size(against, best))

    both = (brief.goal, against)
    if against != "error_constant":
        ends = at_best(against), at_best(brief.goal)
        if np.isinf(ends).any():
            raise MethodLabError(f"this front runs to an infinite {against}; list it in points")
        return ends
    usual = usual_error_constant(space.order, space.lag)
    try:
        largest = at_best(brief.goal)
    except Unbounded:
        largest = usual * _SPAN
    smallest = min(usual, largest) / _SPAN
    with suppress(Unbounded, NothingFound):  # it can be brought to 0
        smallest = max(smallest, at_best(against))
    return smallest, largest


def _spread(first: float, last: float, count: int, name: str) -> list[sp.Rational]:
    """With three digits, rounded toward the looser bound."""
    spacing = np.geomspace if name == "error_constant" else np.linspace
    values = spacing(first, last, count)
    units = [sp.Rational(10) ** int(np.floor(np.log10(v)) - 2) if v else sp.S.One for v in values]
    whole = sp.ceiling if FIGURES[name].sign > 0 else sp.floor
    return list({whole(sp.Rational(f"{v:.12g}") / unit) * unit for v, unit in zip(values, units)})


def _undominated(methods: list[Method], brief: Brief, against: str) -> list[Method]:
    costs = {
        method: [
            FIGURES[name].sign * float(brief.size(name, method)) for name in (against, brief.goal)
        ]
        for method in methods
    }
    front: list[Method] = []
    for method in sorted(costs, key=costs.__getitem__):
        if not front or costs[method][1] < costs[front[-1]][1]:
            front.append(method)
    return front
