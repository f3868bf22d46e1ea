"""Whether a computed value agrees with a printed one."""

import operator
from dataclasses import dataclass, replace

import sympy as sp

from .._algebra.decimals import bits_for
from .._algebra.enclosure import Enclosure, enclose, has_short_form, proven_decimal
from .._algebra.fields import field_of
from .._algebra.printed import Printed
from .._errors import MethodLabError
from .results import CONFIRMED, REFUTED, UNDECIDED

_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


@dataclass(frozen=True)
class Inequality(Printed):
    """A claim such as "<= 7". Its number is exact, even if it is a decimal."""

    relation: str = "<="

    @property
    def opposite(self) -> "Inequality":
        return replace(self, relation=_OPPOSITES[self.relation])


def judge(claimed: Printed, computed: sp.Expr | Enclosure) -> str:
    """A decimal is judged at the digits given, and anything else exactly."""
    if isinstance(claimed, Inequality):
        return _judge_inequality(claimed, computed)
    if claimed.value.is_infinite or _is_infinite(computed):
        return CONFIRMED if claimed.value == computed else REFUTED
    if is_symbolic(claimed.value) or is_symbolic(computed):
        return CONFIRMED if _are_equal(claimed.value, computed) else REFUTED
    bits = bits_for(claimed.digits + 60)
    truth = computed if isinstance(computed, Enclosure) else enclose(computed, bits)
    if claimed.half_unit:
        low, high = claimed.value - claimed.half_unit, claimed.value + claimed.half_unit
        if claimed.may_be_cut:
            low -= claimed.half_unit * int(claimed.text.startswith("-"))
            high += claimed.half_unit * int(not claimed.text.startswith("-"))
            if truth.exact == (low if claimed.text.startswith("-") else high):
                return REFUTED  # 1/4 does not begin 0.24
        if low <= truth.lower and truth.upper <= high:
            return CONFIRMED
        return REFUTED if truth.upper < low or high < truth.lower else UNDECIDED
    if truth.exact is not None and _are_equal(claimed.value, truth.exact):
        return CONFIRMED
    bounds = enclose(claimed.value, bits)
    are_rational = claimed.value.is_Rational and truth.exact is not None and truth.exact.is_Rational
    is_apart = bounds.upper < truth.lower or truth.upper < bounds.lower
    return REFUTED if are_rational or is_apart else UNDECIDED


def _judge_inequality(claimed: Inequality, computed: sp.Expr | Enclosure) -> str:
    if is_symbolic(claimed.value) or is_symbolic(computed):
        return UNDECIDED
    exact = computed.exact if isinstance(computed, Enclosure) else computed
    is_finite = not (_is_infinite(computed) or claimed.value.is_infinite)
    if exact == claimed.value or (
        is_finite and exact is not None and _are_equal(exact, claimed.value)
    ):
        return CONFIRMED if "=" in claimed.relation else REFUTED
    ends = [_ends(value, bits_for(claimed.digits + 60)) for value in (computed, claimed.value)]
    holds = [bool(_RELATIONS[claimed.relation](x, y)) for x in ends[0] for y in ends[1]]
    return CONFIRMED if all(holds) else UNDECIDED if any(holds) else REFUTED


def _ends(value: sp.Expr | Enclosure, bits: int) -> tuple[sp.Expr, sp.Expr]:
    if _is_infinite(value):
        return value, value
    bounds = value if isinstance(value, Enclosure) else enclose(value, bits)
    return bounds.lower, bounds.upper


def written_like(claimed: Printed, computed: sp.Expr | Enclosure) -> str:
    """The computed value, with a few more digits than a decimal claim has."""
    if _is_infinite(computed):
        return "inf" if computed is sp.oo else "-inf"
    if is_symbolic(computed):
        return str(computed)
    truth = computed if isinstance(computed, Enclosure) else enclose(computed, 128)
    if not claimed.half_unit and (has_short_form(truth) or truth is not computed):
        return str(truth.exact)
    most = claimed.digits + 2 if claimed.half_unit else 12
    texts = (proven_decimal(truth, digits) for digits in range(most, 3, -1))
    return next((text for text in texts if not text.startswith("[")), proven_decimal(truth, most))


def worst(verdicts: list[str]) -> str:
    return next((verdict for verdict in (REFUTED, UNDECIDED) if verdict in verdicts), CONFIRMED)


def is_symbolic(value: object) -> bool:
    return isinstance(value, sp.Expr) and bool(value.free_symbols)


def _is_infinite(value: sp.Expr | Enclosure) -> bool:
    return value is sp.oo or value is -sp.oo


def _are_equal(first: sp.Expr, second: sp.Expr) -> bool:
    try:
        return not field_of([first - second])[1][0]
    except MethodLabError:  # not algebraic
        return bool(sp.expand(first - second) == 0)
