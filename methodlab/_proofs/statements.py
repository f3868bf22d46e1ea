"""What the library finds, as plain data: coefficients, and statements with their certificates."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import sympy as sp

from .._algebra.decimals import bits_for
from .._algebra.enclosure import Enclosure, enclose
from .._algebra.long_numbers import exact_text
from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._figures.figure import FIGURES
from .._formulas.formula import Formula
from .._verify.judging import judge
from .._verify.results import CONFIRMED, UNDECIDED
from . import checker
from .checker import Data

_DIGITS = 12
_ANGLE_DECIMALS = 10  # the angle is found as a float
_LARGEST_CHAIN = 150  # steps squared, times the degree in z; past it a check takes minutes
_HEADS = (20, 80, 320)  # terms of a series that are summed before its tail is bounded
_ON_RAYS = ("is_a_stable", "angle", "real_interval", "imaginary_interval")


class NotProven(Exception):
    """Its text says why."""


def coefficients(formula: Formula) -> Data:
    if formula.parameters:
        raise NotProven("it has free parameters")
    given: Data
    if rule := formula._rule:
        given = {"a": _texts(rule.a), "b": _texts(rule.b)}
        if tuple(rule.nodes) != tuple(range(len(rule.a))):
            given["nodes"] = _texts(rule.nodes)
    elif len((pi := formula.characteristic).gens) == 2:
        in_xi, in_z = (range(degree + 1) for degree in pi.degree_list())
        given = {"pi": [_texts([pi.nth(j, k) for j in in_xi]) for k in in_z]}
    else:
        raise NotProven("IMEX pairs are not covered")
    return given | ({"derivative": "2"} if formula.derivative == 2 else {})


def statement(formula: Formula, key: str, claimed: Any = None, where: str = "") -> Data:
    """The value of a figure, and the verdict on a claim of it. The checker has accepted it."""
    given = coefficients(formula)
    if key not in checker.WORDS or ("pi" in given and key in ("steps", "lag")):
        raise NotProven("the checker does not cover it")
    rows = given.get("pi") or [given["a"], given["b"]]
    if (
        key in (*_ON_RAYS, *checker.SUMS)
        and (len(rows[0]) - 1) ** 2 * (len(rows) - 1) > _LARGEST_CHAIN
    ):
        raise NotProven("the formula is too large for the checker")
    try:
        value = FIGURES[key].number_of(formula)
    except MethodLabError as error:
        raise NotProven(str(error)) from None
    if value is None:
        raise NotProven("it has no such figure, or that is not decided")
    digits = max(_DIGITS, claimed.digits + 4 if isinstance(claimed, Printed) else 0)
    why = ""
    for attempt in _attempts(key, value, digits, given):
        found = {"figure": key} | attempt
        if claimed is not None:
            found |= {"where": where} | _verdict(claimed, found["is"])
        try:
            checker.check(checker.Subject(given), found)
        except ValueError as error:
            why = str(error)
        else:
            return found
    raise NotProven(f"the checker could not confirm it: {why}")


def _attempts(key: str, value: Any, digits: int, given: Data) -> Iterator[Data]:
    """Values with certificates, the sharpest first."""
    if key == "angle":
        yield _angle(value)
        if value == 0:  # if the negative axis is stable, only a sector of some width is not
            yield {"is": ["0", "0.0000000001"], "slopes": ["0", "1e-12"]}
    elif key in checker.SUMS:
        yield from _sums(value, digits, given)
    else:
        yield {"is": _value(value, digits)}


def _sums(value: Enclosure | sp.Expr, digits: int, given: Data) -> Iterator[Data]:
    if not isinstance(value, Enclosure):
        raise NotProven("it is infinite, which the checker does not cover")
    # Roots of unity in rho make the weights recur, with the least common multiple of their orders.
    rho = sp.Poly([sp.Rational(c) for c in given["a"][::-1]], sp.Dummy())
    orders = (n for n in range(1, 31) if rho.rem(sp.cyclotomic_poly(n, rho.gen, polys=True)) == 0)
    period = str(math.lcm(*orders))
    is_exact = value.exact is not None and value.exact.is_Rational
    values = [_value(value.exact, digits)] if is_exact else []
    for each in [*values, _between(value, digits)]:
        yield from ({"is": each, "head": str(n), "period": period} for n in _HEADS)


def _texts(values: Any) -> list[str]:
    if not all(sp.S(value).is_Rational for value in values):
        raise NotProven("its coefficients are not all rational")
    return [exact_text(sp.S(value)) for value in values]


def _value(value: Any, digits: int) -> str | list[str]:
    """Exactly, or between two decimals."""
    if isinstance(value, bool):
        return str(value).lower()
    value = sp.S(value)
    if value.is_Rational or value in (sp.oo, -sp.oo):
        return exact_text(value).replace("oo", "inf")
    return _between(enclose(value, bits_for(digits + 5)), digits)


def _between(bounds: Enclosure, digits: int) -> list[str]:
    """Strictly outside the bounds, which leaves room for a tail."""
    places = max(digits - math.ceil(math.log10(abs(bounds.upper) or 1)), 0)
    low, high = sp.ceiling(bounds.lower * 10**places) - 1, sp.floor(bounds.upper * 10**places) + 1
    return [_decimal(low, places), _decimal(high, places)]


def _decimal(units: int, places: int) -> str:
    return format(Decimal(f"{units}e-{places}"), "f")


def _angle(angle: float) -> Data:
    if angle in (0, 90):
        return {"is": str(int(angle)), "slopes": ["0", "0"]}
    scale = 10**_ANGLE_DECIMALS
    low, high = max(round(angle * scale) - 1, 0), min(round(angle * scale) + 1, 90 * scale)
    edges = ((low + 0.25) / scale, (high - 0.25) / scale)
    return {
        "is": [_decimal(end, _ANGLE_DECIMALS) for end in (low, high)],
        "slopes": [f"{math.tan(math.radians(edge)):.15g}" for edge in edges],
    }


def _verdict(claimed: Any, value: str | list[str]) -> Data:
    """A claimed decimal stands for all that rounds to it."""
    if not isinstance(claimed, (int, Printed)):
        raise NotProven("the checker does not cover such a claim")
    if isinstance(claimed, int):
        text = str(claimed).lower()
        return {"claim": text, "verdict": str(text == value).lower()}
    if not (claimed.value.is_Rational or claimed.value in (sp.oo, -sp.oo)):
        raise NotProven("the claimed value is not rational")
    low, high = (sp.S(checker.number(end)) for end in checker.ends(value))
    verdict = judge(claimed, low if low == high else Enclosure(low, high))
    if verdict == UNDECIDED:
        raise NotProven("the claim is finer than the proven bounds")
    claim = _value(claimed.value, 0)
    if half := claimed.half_unit:
        cut = half * int(claimed.may_be_cut)
        below, above = (cut, 0) if claimed.text.startswith("-") else (0, cut)
        claim = _texts([claimed.value - half - below, claimed.value + half + above])
    return {"claim": claim, "verdict": str(verdict == CONFIRMED).lower()}
