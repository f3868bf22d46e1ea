"""The design in hand: a family, a point in it, and a goal. It knows nothing of widgets.

An action that fails raises before it changes anything.
"""

import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import sympy as sp

from .._algebra.numbers import real
from .._design.brief import has_figure
from .._design.family import family as family_of
from .._design.optimize import optimize
from .._design.rivals import Point, classical_members, classical_rivals, place_of
from .._errors import MethodLabError, warn
from .._figures.registry import FIGURES
from .._formulas.classical import adams_bashforth, bdf
from .._formulas.method import Method
from .._formulas.verdicts import require_few_steps
from .._present.geometry.parameter_plane import Plane
from .._sources.diagnoses.refusals import require_consistent

MOST_STEPS = 12  # a longer method is shown, but has no plane
_ROUNDING_LOSS = 0.02  # of a goal, at most, when the optimiser rounds to short fractions
_NEEDS_NO_BOUND = ("worst_case", "error_constant", "ssp")
_FIRST_GUESSES = (sp.S.Zero, sp.S.Half, sp.Rational(2, 7))  # a family may divide by zero at one


class Bench:
    family: Method
    classical: list[tuple[Method, Point]]
    axes: tuple[sp.Symbol, ...]
    point: Point
    method: Method

    def __init__(self, start: Method) -> None:
        self.goal = "worst_case"
        self.pin: Method | None = None
        self.choose(start)

    @property
    def pinned(self) -> Method | None:
        """By default, the classical method of the same order."""
        if self.pin or not self.family.order:
            return self.pin
        return next(iter(classical_rivals(self.family.order, self.family.lag)), None)

    @property
    def plane(self) -> Plane | None:
        if not (self.axes and self.family.order):
            return None
        return Plane(self.family, self.axes, self.point, self.goal)

    @property
    def usual_bound(self) -> str:
        """Some goals can be bought with accuracy, so they get the classical error constant."""
        order, lag = self.family.order, self.family.lag
        if self.goal in _NEEDS_NO_BOUND or not order:
            return ""
        return str(abs((adams_bashforth if lag else bdf)(order).error_constant or 0))

    def choose_shape(self, order: int, steps: int, lag: int) -> None:
        self._open(family_of(order, steps, lag))

    def choose(self, method: Method) -> None:
        """A family as it is, and any other method within the family of its shape."""
        require_few_steps(method)
        if method.parameters:
            self._open(method)
            return
        family, point = method, None
        if method.order and method.steps <= MOST_STEPS:
            with suppress(MethodLabError), warnings.catch_warnings(action="ignore"):
                point = place_of(
                    method, around := family_of(method.order, method.steps, method.lag)
                )
                family = around if point else method
        self._open(family, point)
        self.method = method

    def move(self, values: Mapping[sp.Symbol, Any]) -> None:
        point = self.point | {p: real(value, p.name) for p, value in values.items()}
        self.point, self.method = point, _member(self.family, point, self.classical)

    def set_axis(self, index: int, parameter: sp.Symbol) -> None:
        """Choosing the other axis's parameter swaps the two."""
        axes = [self.axes[index] if axis == parameter else axis for axis in self.axes]
        axes[index] = parameter
        self.axes = tuple(axes)

    def optimize(
        self, largest_error: str, caps_start: bool, progress: Callable[[float], None]
    ) -> None:
        if not self.family.parameters:
            require_consistent(self.family)
            raise MethodLabError("there is no free parameter to optimise; add a step")
        family = self.family
        shape = (family.order, family.steps, family.lag)
        is_own = not family.order or family.steps > MOST_STEPS or family != _quiet_family(*shape)
        lifted: Any = {} if caps_start else {"start_gain_cap": None}
        found = optimize(
            *((family,) if is_own else shape),
            goal=self.goal,
            at_most={"error_constant": largest_error} if largest_error.strip() else None,
            progress=progress,
            **lifted,
        )
        self._warn_if_worse(found)
        if point := place_of(found, family):
            self.point, self.method = point, found
        else:
            self.choose(found)
            warn("your family is not linear in its parameters, so the plane shows the general one")

    def _warn_if_worse(self, found: Method) -> None:
        figure, before = FIGURES[self.goal], self.method
        if not has_figure(before, self.goal) or before.order != found.order:
            return
        with suppress(MethodLabError):
            old, new = float(figure.size_of(before)), float(figure.size_of(found))
            if figure.sign * (new - old) > _ROUNDING_LOSS * min(old, new):
                cap = ", or lift the cap on the start" if self.goal == "worst_case" else ""
                warn(
                    f"your method had {figure.short} = {old:.5g}, which is better, but lay outside "
                    f"the search's limits. Raise the bound on the error constant{cap}"
                )

    def _open(self, family: Method, point: Point | None = None) -> None:
        classical = classical_members(family) if family.parameters and family.order else []
        point = point or self._first_point(family, classical)
        self.method = _member(family, point, classical)
        self.family, self.classical, self.point = family, classical, point
        self.axes = _first_axes(family)

    def _first_point(self, family: Method, classical: list[tuple[Method, Point]]) -> Point:
        """The most usual classical member, if it can be one that the goal allows."""
        needs_schur = self.goal == "worst_case"
        ranked = sorted(
            classical,
            key=lambda pair: (needs_schur and not pair[0].is_admissible, pair[0].order),
        )
        if ranked or not family.parameters:
            return ranked[0][1] if ranked else {}
        for guess in _FIRST_GUESSES:
            point = {p: guess * (j + 1) for j, p in enumerate(family.parameters)}
            with suppress(MethodLabError):
                family.subs(point)
                return point
        raise MethodLabError("no member of this family was found to start from; set a parameter")


def _member(family: Method, point: Point, classical: list[tuple[Method, Point]]) -> Method:
    """Under its name, if it has one."""
    if not point:
        return family
    return next((method for method, place in classical if place == point), None) or family.subs(
        point
    )


def _first_axes(family: Method) -> tuple[sp.Symbol, ...]:
    """The newest a's, which can move furthest."""
    of_rho = [p for p in family.parameters if any(c.has(p) for c in family.a)]
    return tuple(of_rho[-2:]) if len(of_rho) > 1 else family.parameters[:2]


def _quiet_family(order: int, steps: int, lag: int) -> Method:
    with warnings.catch_warnings(action="ignore"):
        return family_of(order, steps, lag)
