"""What `ode_stability` returns, put together from the axis, the sector and the coefficients."""

import dataclasses

import sympy as sp

from ..._algebra.decimals import decimal_text
from ..._algebra.fields import largest, sign
from ..._algebra.modulus import largest_modulus
from ..._algebra.precision import cached_property, exclusive
from ..._errors import MethodLabError
from ..._formulas.method import Method, label, require_numbers
from ..._formulas.verdicts import order_reason, require_few_steps, rounding_hint
from ..._sources import names
from ..._sources.names import MethodLike
from ..._tables.table import Table, Tabular
from .axis import imaginary_reach, real_reach
from .locus import boundary_locus
from .sector import enters_left_half_plane, least_angle

_LONGEST_EXACT = 30  # characters, beyond which a decimal reads better


@dataclasses.dataclass(frozen=True)
class OdeStability(Tabular):
    is_a_stable: bool
    angle: float
    real_interval: tuple[sp.Expr, sp.Expr] | None
    ssp_coefficient: sp.Expr
    _method: Method | None = dataclasses.field(default=None, repr=False, compare=False)

    # These two can cost far more than the rest, so they wait until they are asked for.
    @cached_property
    def imaginary_interval(self) -> tuple[sp.Expr, sp.Expr] | None:
        method = self._kept_method()
        if not method.is_null_stable:
            return None
        reach = imaginary_reach(method, boundary_locus(method))
        return -reach, reach

    @cached_property
    def damping(self) -> sp.Expr:
        method = self._kept_method()
        if method.sigma.degree() < method.steps:  # a root goes to infinity with z
            return sp.oo
        return largest_modulus(method.sigma)

    def _kept_method(self) -> Method:
        if self._method is None:
            raise MethodLabError(
                "release 0.1 saved this result without its method, and had no such figure; call "
                "ml.ode_stability on the method again"
            )
        return self._method

    def _table(self) -> Table:
        rows = [
            ("A-stable", self.is_a_stable),
            ("A(alpha) angle in degrees", f"{self.angle:.11g}"),
            ("real stability interval", interval_text(self)),
        ]
        if self._method is not None:
            rows.append(("imaginary stability interval", imaginary_interval_text(self)))
            rows.append(("damping at infinity", number_text(self.damping)))
        rows.append(("SSP coefficient", self.ssp_coefficient))
        return Table("Stability for ODEs", ("property", "value"), rows)


@exclusive()
def ode_stability(method: MethodLike) -> OdeStability:
    """How a consistent method behaves on y' = lambda y.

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
    chosen = names.method(method)
    require_numbers(chosen)
    require_few_steps(chosen)
    if chosen.order == 0:
        reason = order_reason(chosen) + rounding_hint(chosen)
        raise MethodLabError(f"{label(chosen)} solves no ODE, as it is {reason}")
    ssp = _ssp_coefficient(chosen)
    if not chosen.is_null_stable:
        return OdeStability(False, 0.0, None, ssp, chosen)
    locus = boundary_locus(chosen)
    interval = (-real_reach(chosen, locus), sp.S.Zero)
    if interval[0] != -sp.oo:
        return OdeStability(False, 0.0, interval, ssp, chosen)
    if enters_left_half_plane(locus):
        return OdeStability(False, least_angle(locus), interval, ssp, chosen)
    return OdeStability(True, 90.0, interval, ssp, chosen)


def interval_text(stability: OdeStability) -> str:
    if stability.real_interval is None:
        return "none"
    left = stability.real_interval[0]
    if left == 0:
        return "only 0"
    return f"{number_text(left)} to 0"


def imaginary_interval_text(stability: OdeStability) -> str:
    if stability.imaginary_interval is None:
        return "none"
    low, high = stability.imaginary_interval
    return "only 0" if high == 0 else f"{number_text(low)} to {number_text(high)}"


def number_text(value: sp.Expr) -> str:
    """Exact if that is short and in radicals."""
    if value.has(sp.CRootOf) or len(str(abs(value))) >= _LONGEST_EXACT:
        return decimal_text(value, 10)
    return str(value)


def _ssp_coefficient(method: Method) -> sp.Expr:
    field = method._field
    *keep, _ = (-c / method._a[-1] for c in method._a)
    slopes = [c / method._a[-1] for c in method._b]
    if any(sign(field, c) < 0 for c in keep + slopes):
        return sp.S.Zero
    negated = [-share / slope for share, slope in zip(keep, slopes) if slope]
    return field.to_sympy(-largest(field, negated)) if negated else sp.oo
