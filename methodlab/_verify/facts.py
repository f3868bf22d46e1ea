"""What a claim can be about, and how each of those things is computed."""

from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

from .._algebra.enclosure import Enclosure
from .._figures import constants
from .._figures.ode.stability import ode_stability
from .._figures.worst_case import worst_case
from .._formulas import verdicts
from .._formulas.method import Method
from .._formulas.stencil import Stencil

SETTINGS = ("lipschitz", "kernel_max", "length")
COUNTS = ("order", "steps", "lag")
YES_OR_NO: dict[str, Callable[[Any], tuple[bool, str]]] = {
    "is_null_stable": lambda m: (m.is_null_stable, m._null_stability_reason),
    "is_schur": lambda m: (m.is_schur, verdicts.schur_reason(m)),
    "is_admissible": lambda m: (m.is_admissible, verdicts.admissibility_reason(m)),
    "is_a_stable": lambda m: (m.order > 0 and ode_stability(m).is_a_stable, ""),
}
NUMBERS: dict[str, Callable[[Method], sp.Expr | Enclosure | None]] = {
    "error_constant": lambda m: m.error_constant,
    "worst_case_constant": lambda m: _within(worst_case(m).constant, 1e-7),
    "truncation": lambda m: _within(worst_case(m).truncation, 1e-7),
    "start_gain": lambda m: _within(worst_case(m).start_gain, 1e-9),
    "angle": lambda m: _angle(ode_stability(m).angle),
    "real_interval": lambda m: _end(ode_stability(m).real_interval, 0),
    "imaginary_interval": lambda m: _end(ode_stability(m).imaginary_interval, 1),
    "damping": lambda m: ode_stability(m).damping,
    "ssp_coefficient": lambda m: ode_stability(m).ssp_coefficient,
}
SEQUENCES = ("gamma", "gamma_inverse")
FOR_ODES = (
    "is_a_stable",
    "angle",
    "real_interval",
    "imaginary_interval",
    "damping",
    "ssp_coefficient",
)
FOR_FAMILIES = ("a", "b", *COUNTS, "error_constant", "start_matrix", "weights", *SEQUENCES)
FOR_STENCILS = ("a", "b", *COUNTS, "error_constant", "is_null_stable")
# These do not depend on where the roots of rho and sigma lie.
FREE_OF_ROOTS = ("error_constant", "damping", "ssp_coefficient", "T_inverse_norm", "T_condition")
KEYS = (
    *("a", "b", *COUNTS, *YES_OR_NO, *NUMBERS),
    *("start_matrix", "weights", *SEQUENCES, *constants.LABELS),
)


def number(
    method: Method | Stencil, key: str, settings: Mapping[str, Any], digits: int
) -> sp.Expr | Enclosure | None:
    if isinstance(method, Stencil):
        return getattr(method, key)
    if key in NUMBERS:
        return NUMBERS[key](method)
    if key in constants.OWN_CONSTANTS:
        return constants.own_constant(method, key, digits)
    return getattr(constants.quiet_constants(method, **settings, digits=digits), key)


def _end(interval: tuple[sp.Expr, sp.Expr] | None, side: int) -> sp.Expr | None:
    return interval[side] if interval else None


def _within(value: float, accuracy: float) -> Enclosure:
    """A float is known only this well, so a claim with more digits stays undecided."""
    return Enclosure(sp.Rational(value * (1 - accuracy)), sp.Rational(value * (1 + accuracy)))


def _angle(degrees: float) -> sp.Expr | Enclosure:
    return sp.Integer(int(degrees)) if degrees in (0, 90) else _within(degrees, 1e-14)
