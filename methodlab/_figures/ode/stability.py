"""The figures for ODEs, and the result that holds them."""

import dataclasses
from collections.abc import Callable
from typing import Any

import sympy as sp

from ..._algebra.enclosure import Enclosure
from ..._algebra.fields import largest, polynomial, sign
from ..._algebra.modulus import largest_modulus
from ..._algebra.moving_roots import Stretch
from ..._algebra.numbers import complex_rational
from ..._algebra.precision import serial
from ..._errors import MethodLabError
from ..._formulas.formula import Formula, label
from ..._formulas.method import Method
from ..._sources import names
from ..._sources.names import MethodLike
from ..._tables.cells import short_text
from ..._tables.table import Table, Tabular
from ..figure import (
    FIGURES,
    FIRST_ORDER,
    LESS,
    METHOD,
    MORE,
    ODES,
    SECOND_ORDER,
    SMALL,
    WAVES_TABLE,
    Figure,
    Need,
    Setting,
    once,
    register,
)
from . import estimates, step_estimate
from .axis import imaginary_stretches, real_stretches
from .boundedness import boundedness
from .characteristic import equivalent_method, has_implicit_part, terms_of
from .energy import ENERGY_FIGURES
from .locus import boundary_locus
from .ratios import FEW_VARIABLE_STEPS, HAS_VARIABLE_FORM, step_ratio
from .rays import reach, roots_along, stretches
from .sector import enters_left_half_plane, least_angle, least_tangent
from .waves import THETA, amplitude_error, phase_error

Interval = tuple[sp.Expr, sp.Expr] | None


@dataclasses.dataclass(frozen=True)
class OdeStability(Tabular):
    """It has every figure for ODEs. Those that are no fields wait until they are asked for."""

    is_a_stable: bool | None
    angle: float | None
    real_interval: Interval
    ssp_coefficient: sp.Expr | None
    _method: Formula | None = dataclasses.field(default=None, repr=False, compare=False)
    implicit: sp.Expr = dataclasses.field(default=sp.S.Zero, repr=False)

    def __getattr__(self, name: str) -> Any:
        if name not in _by_attribute():
            raise AttributeError(f"the stability of a formula has no attribute {name!r}")
        if self._method is None:
            raise MethodLabError(
                "release 0.1 saved this result without its method, and had no such figure; call "
                "ml.ode_stability on the method again"
            )
        return _value(_by_attribute()[name], self._method, self.implicit)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *_by_attribute()})

    def _table(self) -> Table:
        rows = [
            (figure.label, figure.cell(getattr(self, name)))
            for name, figure in _by_attribute().items()
            if (self._method or name in vars(self)) and self._shows(figure)
        ]
        setting = (
            f"The implicit part has h lambda = {self.implicit}. Amplitude error, phase error and "
            "periodicity do not heed that: they are the explicit part's alone."
        )
        notes = [setting] if self.implicit else []
        notes += undecided(self._method) if self._method else []
        return Table("Stability for ODEs", ("property", "value"), rows, notes)

    def _shows(self, figure: Figure) -> bool:
        if figure.on_request or (self._method and figure.lack(self._method)):
            return False
        return figure.cell(getattr(self, figure.attribute)) is not None


@serial
def ode_stability(method: MethodLike, *, implicit: Any = 0) -> OdeStability:
    """How a consistent method or scheme behaves on y' = lambda y, or on y'' = -omega^2 y.

    A figure that the formula does not have is None.

    is_a_stable: decided exactly. It and the angle are None, for not decided, if all of the
        negative axis is stable and the characteristic polynomial is not linear in h lambda.
    angle: the largest alpha, in degrees, for which it is A(alpha)-stable; 0 if there is none.
        It is the exact angle rounded to a float, but is 0 or 90 only if that is exact.
    real_interval: the exact ends (left, 0) of the stable stretch of the negative axis that
        touches 0, or None if the method is not null stable.
    imaginary_interval: the exact (-y, y) of the stable stretch of the imaginary axis about 0, or
        None likewise. The ends of an interval need not be stable themselves.
    real_stretches, imaginary_stretches: the ends of each further stable stretch, ascending; None
        if it is not null stable. Those below the real axis mirror those above, and are left out.
    damping: the exact limit of the largest root's modulus as h lambda goes to infinity. That is
        the largest modulus of a root of sigma, and oo for an explicit method.
    ssp_coefficient: the largest step, in forward Euler steps, that preserves strong stability.
        Only a single method has one.
    boundedness: Spijker's step-size coefficient for boundedness; exact, or an Enclosure with
        proven bounds. It is None if no positive one exists.
    step_ratio: the supremum of the constant step ratios at which the variable-step form of BDF1
        to BDF6, or of a (tau, mu, m) method, is null stable.
    amplitude_error, phase_error: the leading terms of |xi| - 1 and arg(xi)/theta - 1, for the
        principal root xi and the symbol theta = omega h. They are None if sigma(1) is 0.
    periodicity: for y'' = f, the H0^2 below which (omega h)^2 keeps the principal roots on the
        unit circle, and is stable. It is 0 if they leave the circle at once.

    These are computed on request, and are not printed with the rest:

    tan_angle: the exact tan(alpha); oo if it is A-stable.
    g_matrix: one of Dahlquist's matrices G, oldest first, for a and b scaled to sigma(1) = 1.
    multiplier: the least eta in [0, 1) with Re rho/(sigma (1 - eta/xi)) >= 0 for |xi| > 1.

    For an IMEX pair, the intervals, stretches and angle are those of the explicit part while the
    implicit part has h lambda = `implicit`, a real or complex number with rational parts. The
    intervals are None if that alone is unstable. If it is complex, the imaginary axis is not
    symmetric, and both halves are given. The damping is the implicit part's, and the amplitude
    and phase errors and the periodicity are the explicit part's alone.

    >>> import methodlab as ml
    >>> round(ml.ode_stability("bdf4").angle, 9)
    73.351670475
    >>> ml.ode_stability("ab3").real_interval
    (-6/11, 0)
    >>> ml.ode_stability("simpson").imaginary_interval
    (-sqrt(3), sqrt(3))
    >>> ml.ode_stability("sbdf2", implicit=-2).real_interval
    (-2, 0)
    >>> ml.ode_stability("abm2").phase_error, ml.ode_stability("numerov").periodicity
    (-theta**2/12, 6)
    """
    formula = names.named_formula(method)
    if need := ODES.lack(formula):
        raise MethodLabError(need.complaint(formula))
    w = checked_implicit(formula, implicit)
    a_stable, angle, interval, ssp = (
        _value(FIGURES[key], formula, w) for key in ("is_a_stable", "angle", "real_interval", "ssp")
    )
    return OdeStability(a_stable, angle, interval, ssp, formula, w)


def _value(figure: Figure, formula: Formula, w: sp.Expr) -> Any:
    return None if figure.lack(formula) else figure.of(formula, Setting(implicit=w))


def _by_attribute() -> dict[str, Figure]:
    own = (each for each in FIGURES.values() if each.topic is ODES and not each.needs_spectrum)
    return {figure.attribute: figure for figure in own}


def checked_implicit(formula: Formula, implicit: Any) -> sp.Expr:
    """The w of an IMEX pair, as an exact number."""
    w = complex_rational(implicit, "implicit")
    if w != 0 and not has_implicit_part(formula):
        raise MethodLabError(
            f"implicit is the h lambda of an IMEX pair's implicit part, but {label(formula)} is no "
            "such pair; leave it out"
        )
    return w


def undecided(formula: Formula) -> list[str]:
    """A sentence on the figures that it has, but that we cannot give."""
    need = FIGURES["angle"].lack(formula) if formula.derivative == 1 else ODES.lack(formula)
    return [f"{need.complaint(formula)}."] if need and need in (SMALL, _DECIDED_SECTOR) else []


class _AtImplicit(Figure):
    """Its value also gets the setting's w, which only an IMEX pair heeds."""

    def _compute(self, subject: Any, setting: Setting) -> Any:
        return self.value(subject, setting.implicit if has_implicit_part(subject) else sp.S.Zero)


def _of_part(part: str) -> Callable[[Formula], str]:
    return lambda formula: f"of the {part} part" if has_implicit_part(formula) else ""


def _alone(formula: Formula) -> str:
    return ", of the explicit part alone" if has_implicit_part(formula) else ""


_locus = once(boundary_locus)


def _starts_stable(formula: Formula, w: sp.Expr) -> bool:
    return formula.is_null_stable if w == 0 else roots_along(formula, -1, w).starts_stable()


@once
def _on_axis(formula: Formula, direction: sp.Expr, w: sp.Expr) -> tuple[Stretch, ...]:
    """A polynomial that is linear in z has a locus, which is quicker for many steps."""
    if w == 0 and (method := equivalent_method(formula)):
        walk = real_stretches if direction == -1 else imaginary_stretches
        return tuple(walk(method, _locus(method)))
    return tuple(stretches(formula, direction, implicit=w))


def _reach(formula: Formula, direction: sp.Expr, w: sp.Expr) -> sp.Expr:
    return next((far for near, far in _on_axis(formula, direction, w) if near == 0), sp.S.Zero)


@once
def _real_interval(formula: Formula, w: sp.Expr) -> Interval:
    return (-_reach(formula, -1, w), sp.S.Zero) if _starts_stable(formula, w) else None


@once
def _imaginary_interval(formula: Formula, w: sp.Expr) -> Interval:
    if not _starts_stable(formula, w):
        return None
    up = _reach(formula, sp.I, w)
    return -(up if w.is_real else _reach(formula, -sp.I, w)), up


@once
def _real_stretches(formula: Formula, w: sp.Expr) -> tuple[Stretch, ...] | None:
    return _mirrored(_apart(formula, -1, w)) if formula.is_null_stable else None


@once
def _imaginary_stretches(formula: Formula, w: sp.Expr) -> tuple[Stretch, ...] | None:
    if not formula.is_null_stable:
        return None
    below = () if w.is_real else _mirrored(_apart(formula, -sp.I, w))
    return below + _apart(formula, sp.I, w)


def _apart(formula: Formula, direction: sp.Expr, w: sp.Expr) -> tuple[Stretch, ...]:
    """All that the interval about 0 does not tell."""
    is_told = _starts_stable(formula, w)
    return tuple(each for each in _on_axis(formula, direction, w) if each[0] != 0 or not is_told)


def _mirrored(ascending: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
    return tuple((-far, -near) for near, far in reversed(ascending))


def _has_no_sector(formula: Formula, w: sp.Expr = sp.S.Zero) -> bool:
    return _real_interval(formula, w) != (-sp.oo, 0)


@once
def _angle(formula: Formula, w: sp.Expr) -> float | None:
    if _has_no_sector(formula, w):
        return 0.0
    if w != 0 or not (method := equivalent_method(formula)):
        return None
    return least_angle(_locus(method)) if enters_left_half_plane(_locus(method)) else 90.0


@once
def _tan_angle(formula: Formula, w: sp.Expr) -> sp.Expr | None:
    angle = _angle(formula, w)
    if angle in (0, 90):  # these are exact
        return sp.oo if angle else sp.S.Zero
    method = equivalent_method(formula)
    return least_tangent(_locus(method)) if angle and method else None


def _is_a_stable(formula: Formula, w: sp.Expr) -> bool | None:
    return None if (angle := _angle(formula, w)) is None else angle == 90


@once
def _damping(formula: Formula) -> sp.Expr:
    """The roots tend to those of the highest power's coefficient, and the others to infinity."""
    field, terms = terms_of(formula)
    is_pair = has_implicit_part(formula)
    stiff = {(i if is_pair else k, j): c for (j, k, i), c in terms.items() if not (is_pair and k)}
    highest, degree = max(stiff)
    if degree < max(terms)[0]:
        return sp.oo
    ascending = [stiff.get((highest, j), field.zero) for j in range(degree + 1)]
    return largest_modulus(polynomial(field, ascending))


@once
def _periodicity(formula: Formula) -> sp.Expr | None:
    if not formula.is_null_stable:
        return None
    return reach(formula, -1) if amplitude_error(formula) == 0 else sp.S.Zero


def _ssp_coefficient(method: Method) -> sp.Expr:
    field = method._field
    *keep, _ = (-c / method._a[-1] for c in method._a)
    slopes = [c / method._a[-1] for c in method._b]
    if any(sign(field, c) < 0 for c in keep + slopes):
        return sp.S.Zero
    negated = [-share / slope for share, slope in zip(keep, slopes) if slope]
    return field.to_sympy(-largest(field, negated)) if negated else sp.oo


def _interval_text(interval: Interval) -> str:
    if interval is None:
        return "none"
    return "only 0" if interval == (0, 0) else " to ".join(map(short_text, interval))


def _stretches_text(found: tuple[Stretch, ...] | None) -> str | None:
    return ", ".join(map(_interval_text, found)) if found else None


def _ends(found: tuple[Stretch, ...]) -> list[sp.Expr]:
    return [end for each in found for end in each]


def _coefficient(term: sp.Expr) -> sp.Expr:
    return term.subs(THETA, 1)


def _constant_text(value: sp.Expr | Enclosure | None) -> str | Enclosure:
    if value is None:
        return "none"
    return value if isinstance(value, Enclosure) else short_text(value)


_DECIDED_SECTOR = Need(
    lambda f: equivalent_method(f) or _has_no_sector(f),
    lambda f: (
        f"The angle and A-stability of {label(f)} are not decided: all of the negative axis is "
        "stable, but its characteristic polynomial is not linear in h lambda"
    ),
)
_AXES = (FIRST_ORDER, *ODES.needs)

register(
    _AtImplicit(
        "is_a_stable",
        "A-stable",
        "Every decaying solution stays bounded, however long the step.",
        ODES,
        _is_a_stable,
        type=bool,
        own_needs=(*_AXES, _DECIDED_SECTOR),
        remark=_of_part("explicit"),
    ),
    _AtImplicit(
        "angle",
        "A(alpha) angle in degrees",
        "Eigenvalues within this angle of the negative axis are stable at any step.",
        ODES,
        _angle,
        sign=MORE,
        own_needs=(*_AXES, _DECIDED_SECTOR),
        column="angle",
        cell=lambda degrees: "not decided" if degrees is None else f"{degrees:.11g}",
        remark=_of_part("explicit"),
        accuracy=1e-14,
        estimate=estimates.angle,
        ideal=sp.Integer(90),
        loss=0.0005,
    ),
    _AtImplicit(
        "tan_angle",
        "tan(alpha)",
        "The tangent of the A(alpha) angle, as an exact number.",
        ODES,
        _tan_angle,
        sign=MORE,
        own_needs=(*_AXES, _DECIDED_SECTOR),
        on_request=True,
        cell=lambda tangent: "not decided" if tangent is None else short_text(tangent),
        remark=_of_part("explicit"),
    ),
    _AtImplicit(
        "real_interval",
        "real stability interval",
        "How far h lambda may go from 0 along the negative axis, as for diffusion.",
        ODES,
        _real_interval,
        sign=MORE,
        own_needs=_AXES,
        remark=_of_part("explicit"),
        column="real interval",
        number=lambda ends: ends[0],
        cell=_interval_text,
        estimate=estimates.real_interval,
        scheme_estimate=lambda schemes: step_estimate.reach(schemes, -1),
        ideal=sp.oo,
    ),
    _AtImplicit(
        "imaginary_interval",
        "imaginary stability interval",
        "How far h lambda may go from 0 along the imaginary axis, as for waves.",
        ODES,
        _imaginary_interval,
        sign=MORE,
        own_needs=_AXES,
        remark=_of_part("explicit"),
        column="imaginary interval",
        number=lambda ends: ends[1] if ends[1] == -ends[0] else min(ends[1], -ends[0]),
        cell=_interval_text,
        estimate=estimates.imaginary_interval,
        scheme_estimate=lambda schemes: step_estimate.reach(schemes, 1j),
        ideal=sp.oo,
    ),
    _AtImplicit(
        "real_stretches",
        "also stable, real",
        "The stable stretches of the negative axis that do not touch 0.",
        ODES,
        _real_stretches,
        own_needs=_AXES,
        column=None,
        type=tuple,
        number=_ends,
        cell=_stretches_text,
    ),
    _AtImplicit(
        "imaginary_stretches",
        "also stable, imaginary",
        "The stable stretches of the imaginary axis that do not touch 0.",
        ODES,
        _imaginary_stretches,
        own_needs=_AXES,
        column=None,
        type=tuple,
        number=_ends,
        cell=_stretches_text,
    ),
    Figure(
        "damping",
        "damping at infinity",
        "The factor by which a step shrinks a very stiff component; infinite if explicit.",
        ODES,
        _damping,
        sign=LESS,
        rests_on_roots=False,
        own_needs=_AXES,
        remark=_of_part("implicit"),
        column="damping",
        cell=short_text,
        estimate=lambda methods: methods.damping,
        ideal=sp.S.Zero,
        is_slow=True,
    ),
    Figure(
        "ssp",
        "SSP coefficient",
        "The longest step, in forward Euler steps, that keeps any bound that Euler's keeps.",
        ODES,
        _ssp_coefficient,
        sign=MORE,
        rests_on_roots=False,
        own_needs=(METHOD, *ODES.needs),
        aliases=("ssp_coefficient",),
        released_as="ssp_coefficient",
        estimate=estimates.ssp,
        ideal=sp.oo,
    ),
    Figure(
        "boundedness",
        "boundedness coefficient",
        "The longest step, in forward Euler steps, that keeps Euler's bounds up to a fixed factor.",
        ODES,
        boundedness,
        sign=MORE,
        own_needs=(METHOD, *ODES.needs),
        on_request=True,
        column="boundedness",
        cell=_constant_text,
    ),
    Figure(
        "step_ratio",
        "largest step ratio",
        "Beyond this constant ratio of each step to the one before, it is not null stable.",
        ODES,
        step_ratio,
        sign=MORE,
        own_needs=(METHOD, *ODES.needs, HAS_VARIABLE_FORM, FEW_VARIABLE_STEPS),
        on_request=True,
        column="step ratio",
        cell=_constant_text,
    ),
    Figure(
        "periodicity",
        "periodicity H0^2",
        "An oscillation neither grows nor decays while (omega h)^2 stays below this.",
        ODES,
        _periodicity,
        sign=MORE,
        own_needs=(SECOND_ORDER, *ODES.needs),
        column="periodicity",
        remark=lambda f: _alone(f).removeprefix(", "),
        cell=lambda value: "none" if value is None else short_text(value),
    ),
    Figure(
        "amplitude_error",
        "amplitude error",
        "The leading term of an oscillation's relative growth in one step, for theta = omega h.",
        ODES,
        amplitude_error,
        rests_on_roots=False,
        number=_coefficient,
        own_table=WAVES_TABLE,
        listed=lambda term: term,
        remark=lambda f: f"a step, for theta = omega h{_alone(f)}",
    ),
    Figure(
        "phase_error",
        "phase error",
        "The leading term of the relative error in an oscillation's frequency.",
        ODES,
        phase_error,
        rests_on_roots=False,
        number=_coefficient,
        own_table=WAVES_TABLE,
        listed=lambda term: term,
        remark=lambda f: f"relative{_alone(f)}",
    ),
    *ENERGY_FIGURES,
)
