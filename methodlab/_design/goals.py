"""The figures that a design can aim at or bound, as they are judged on the finished method."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from .._errors import one_of
from .._figures.ode import ode_stability
from .._figures.worst_case import worst_case
from .._formulas.method import Method


@dataclass(frozen=True)
class Figure:
    """`sign` is 1 if less is better, and -1 if more is. No method does better than `ideal`.

    `loss` is the part of it that rounding to small denominators may cost.
    """

    label: str
    sign: int
    ideal: sp.Expr
    of: Callable[[Method], sp.Expr]
    loss: float = 0.001


def _length(interval: tuple[sp.Expr, sp.Expr] | None) -> sp.Expr:
    return -interval[0] if interval else sp.S.Zero


def _angle(method: Method) -> sp.Expr:
    degrees = ode_stability(method).angle
    return sp.Integer(int(degrees)) if degrees in (0, 90) else sp.Float(degrees)


FIGURES = {
    "worst_case": Figure("W", 1, sp.S.Zero, lambda m: sp.Float(worst_case(m).constant), 0.005),
    "error_constant": Figure("|error constant|", 1, sp.S.Zero, lambda m: sp.Abs(m.error_constant)),
    "angle": Figure("angle", -1, sp.Integer(90), _angle, 0.0005),
    "damping": Figure("damping", 1, sp.S.Zero, lambda m: ode_stability(m).damping),
    "real_interval": Figure(
        "real interval", -1, sp.oo, lambda m: _length(ode_stability(m).real_interval)
    ),
    "imaginary_interval": Figure(
        "imaginary interval", -1, sp.oo, lambda m: _length(ode_stability(m).imaginary_interval)
    ),
    "ssp": Figure("SSP coefficient", -1, sp.oo, lambda m: ode_stability(m).ssp_coefficient),
}
_OTHER_NAMES = {"w": "worst_case", "worst_case_constant": "worst_case", "ssp_coefficient": "ssp"}


def figure_name(name: object, what: str) -> str:
    if isinstance(name, str):
        name = name.strip().lower().replace("-", "_").replace(" ", "_")
        name = _OTHER_NAMES.get(name, name)
    return one_of(name, FIGURES, what)


def has_figure(method: Method, name: str) -> bool:
    if name == "worst_case":
        return method.is_admissible
    return method.error_constant is not None and method.is_null_stable
