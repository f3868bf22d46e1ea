"""The figures for ODEs, and the result that holds them."""

import dataclasses
from typing import Any

import sympy as sp

from ..._algebra.decimals import decimal_text
from ..._algebra.fields import largest, sign
from ..._algebra.modulus import largest_modulus
from ..._algebra.precision import serial
from ..._errors import MethodLabError
from ..._formulas.formula import Formula
from ..._formulas.method import Method
from ..._sources import names
from ..._sources.names import MethodLike
from ..._tables.table import Table, Tabular
from ..figure import FIGURES, LESS, MORE, ODES, Figure, once, register
from . import estimates
from .axis import imaginary_reach, real_reach
from .locus import boundary_locus
from .sector import enters_left_half_plane, least_angle

Interval = tuple[sp.Expr, sp.Expr] | None

_LONGEST_EXACT = 30  # characters, beyond which a decimal reads better


@dataclasses.dataclass(frozen=True)
class OdeStability(Tabular):
    """It has every figure for ODEs. Those that are no fields wait until they are asked for."""

    is_a_stable: bool
    angle: float
    real_interval: Interval
    ssp_coefficient: sp.Expr
    _method: Formula | None = dataclasses.field(default=None, repr=False, compare=False)

    def __getattr__(self, name: str) -> Any:
        if name not in _by_attribute():
            raise AttributeError(f"the stability of a formula has no attribute {name!r}")
        if self._method is None:
            raise MethodLabError(
                "release 0.1 saved this result without its method, and had no such figure; call "
                "ml.ode_stability on the method again"
            )
        figure = _by_attribute()[name]
        return None if figure.lack(self._method) else figure.of(self._method)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *_by_attribute()})

    def _table(self) -> Table:
        rows = [
            (figure.label, figure.cell(getattr(self, name)))
            for name, figure in _by_attribute().items()
            if (not figure.lack(self._method) if self._method else name in vars(self))
        ]
        return Table("Stability for ODEs", ("property", "value"), rows)


@serial
def ode_stability(method: MethodLike) -> OdeStability:
    """How a consistent formula behaves on y' = lambda y.

    is_a_stable: decided exactly.
    angle: the largest alpha, in degrees, for which it is A(alpha)-stable; 0 if there is none.
        It is the exact angle rounded to a float, but is 0 or 90 only if that is exact.
    real_interval: the exact ends (left, 0) of the stable stretch of the negative axis that
        touches 0, or None if the method is not null stable.
    imaginary_interval: the exact (-y, y) of the stable stretch of the imaginary axis about 0, or
        None likewise. The ends of an interval need not be stable themselves.
    damping: the exact limit of the largest root's modulus as h lambda goes to infinity. That is
        the largest modulus of a root of sigma, and oo for an explicit method.
    ssp_coefficient: the largest step, in forward Euler steps, that preserves strong stability.

    >>> import methodlab as ml
    >>> round(ml.ode_stability("bdf4").angle, 9)
    73.351670475
    >>> ml.ode_stability("ab3").real_interval
    (-6/11, 0)
    >>> ml.ode_stability("simpson").imaginary_interval
    (-sqrt(3), sqrt(3))
    """
    formula = names.named_formula(method)
    a_stable, angle, interval, ssp = (
        FIGURES[key].of(formula) for key in ("is_a_stable", "angle", "real_interval", "ssp")
    )
    return OdeStability(a_stable, angle, interval, ssp, formula)


def _by_attribute() -> dict[str, Figure]:
    return {figure.attribute: figure for figure in FIGURES.values() if figure.topic is ODES}


_locus = once(boundary_locus)


@once
def _real_interval(method: Method) -> Interval:
    return (-real_reach(method, _locus(method)), sp.S.Zero) if method.is_null_stable else None


@once
def _imaginary_interval(method: Method) -> Interval:
    if not method.is_null_stable:
        return None
    reach = imaginary_reach(method, _locus(method))
    return -reach, reach


@once
def _angle(method: Method) -> float:
    if _real_interval(method) != (-sp.oo, 0):
        return 0.0
    return least_angle(_locus(method)) if enters_left_half_plane(_locus(method)) else 90.0


@once
def _damping(method: Method) -> sp.Expr:
    return sp.oo if method.lag else largest_modulus(method.sigma)  # a root goes to infinity with z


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
    return "only 0" if interval[0] == 0 else " to ".join(map(_number_text, interval))


def _number_text(value: sp.Expr) -> str:
    """Exact if that is short and in radicals."""
    if value.has(sp.CRootOf) or len(str(abs(value))) >= _LONGEST_EXACT:
        return decimal_text(value, 10)
    return str(value)


register(
    Figure(
        "is_a_stable",
        "A-stable",
        "Every decaying solution stays bounded, however long the step.",
        ODES,
        lambda formula: _angle(formula) == 90,
        type=bool,
    ),
    Figure(
        "angle",
        "A(alpha) angle in degrees",
        "Eigenvalues within this angle of the negative axis are stable at any step.",
        ODES,
        _angle,
        sign=MORE,
        column="angle",
        cell=lambda degrees: f"{degrees:.11g}",
        accuracy=1e-14,
        estimate=estimates.angle,
        ideal=sp.Integer(90),
        loss=0.0005,
    ),
    Figure(
        "real_interval",
        "real stability interval",
        "How far h lambda may go from 0 along the negative axis, as for diffusion.",
        ODES,
        _real_interval,
        sign=MORE,
        column="real interval",
        number=lambda ends: ends[0],
        cell=_interval_text,
        estimate=estimates.real_interval,
        ideal=sp.oo,
    ),
    Figure(
        "imaginary_interval",
        "imaginary stability interval",
        "How far h lambda may go from 0 along the imaginary axis, as for waves.",
        ODES,
        _imaginary_interval,
        sign=MORE,
        column="imaginary interval",
        number=lambda ends: ends[1],
        cell=_interval_text,
        estimate=estimates.imaginary_interval,
        ideal=sp.oo,
    ),
    Figure(
        "damping",
        "damping at infinity",
        "The factor by which a step shrinks a very stiff component; infinite if explicit.",
        ODES,
        _damping,
        sign=LESS,
        rests_on_roots=False,
        column="damping",
        cell=_number_text,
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
        aliases=("ssp_coefficient",),
        released_as="ssp_coefficient",
        estimate=estimates.ssp,
        ideal=sp.oo,
    ),
)
