"""The exact method behind a table of decimals, and what its digits leave open."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import sympy as sp

from .. import _limits as limits
from .._algebra.computed import Computed
from .._algebra.fields import coefficients, field_of, polynomial
from .._algebra.precision import cached_property, serial
from .._algebra.printed import Printed
from .._algebra.robustness import location_is_settled
from .._errors import MethodLabError, warn
from .._formulas import rounding
from .._formulas.formula import Rule
from .._formulas.method import Method, require_numbers
from .._formulas.order import Conditions
from .._formulas.readings import aligned, is_plain, is_rounded
from .._formulas.recognition import classical_name
from .._formulas.stencil import Stencil
from .diagnoses.diagnosis import diagnose
from .diagnoses.typos import find_typos

# Simple fractions this near to the decimals are no coincidence, and leave nothing open.
_CERTAIN = sp.Rational(1, 10**9)

Kind = TypeVar("Kind", bound=Rule)


@dataclass(frozen=True)
class Recovery(Generic[Kind]):
    """One exact method that rounds to a table. Others of its order may do so too."""

    table: Sequence[Printed]
    found: rounding.Unrounded
    given: Kind  # with the decimals taken exactly

    @cached_property
    def method(self) -> Kind:
        method, name = self._with(self.found.values), self.given.name
        if isinstance(method, Method):
            name = name or classical_name(method.a, method.b, method.order)
        return self._with(self.found.values, name)

    @property
    def distance(self) -> float:
        pairs = zip(self.found.values, self.table)
        return max(abs(float(value - entry.value)) for value, entry in pairs)

    @property
    def summary(self) -> str:
        """Which method it is, and how far from the printed one."""
        what = rounding.description(
            self.found.values, conditions_of(self.given), self.found.is_simple
        )
        if not self.found.is_simple:
            what = f"the nearest rational method of order {self.method.order}"
        return f"{what}, which differs from the printed decimals by at most {self.distance:.2g}"

    @cached_property
    def settles_null_stability(self) -> bool:
        half = len(self.table) // 2
        if conditions_of(self.given).derivative == 1:
            return self._settles(slice(None, half))
        # For y'', a double root that all these methods share does not decide the matter.
        lists = [values[:half] for values in (self.found.values, *self._directions)]
        rho, *changes = _without_shared_roots(lists)
        return location_is_settled(rho, changes)

    @cached_property
    def settles_schur(self) -> bool:
        return self._settles(slice(len(self.table) // 2, None))

    @property
    def freedom(self) -> int:
        """The number of independent ways in which methods that round to the table differ."""
        return len(self._directions)

    def neighbours(self, reach: int = 1) -> Iterator[tuple[Kind, Kind]]:
        """For each of those ways, a method on either side, `reach` times as far as digits allow."""
        for direction in self._directions:
            below, above = (
                self._with([x + side * d for x, d in zip(self.found.values, direction)])
                for side in (-reach, reach)
            )
            yield below, above

    @cached_property
    def _directions(self) -> list[list[sp.Rational]]:
        found, around = self.found, self.found.neighbourhood
        if found.is_simple:
            triples = zip(found.values, around.radii, self.table)
            pairs = ((v, r) for v, r, entry in triples if not isinstance(entry, Computed))
            sure = [v for v, r in pairs if r and v.is_Rational and r * v.q**2 < _CERTAIN]
            if len(sure) >= around.freedom or (self.distance == 0 and is_plain(found.values)):
                return []
        return around.directions(found.values)

    def _with(self, values: Sequence[sp.Expr], name: str | None = None) -> Any:
        a, b = values[: len(values) // 2], values[len(values) // 2 :]
        if isinstance(self.given, Method):
            return Method(a, b, name)
        conditions = conditions_of(self.given)
        return Stencil(a, b, conditions.nodes, conditions.derivative, name)

    def _settles(self, side: slice) -> bool:
        return location_is_settled(self.found.values[side], [d[side] for d in self._directions])


@serial
def recover(a: Iterable[Any], b: Iterable[Any], order: int | None = None) -> Method:
    """The exact method behind printed decimals, oldest coefficient first.

    It has the highest order that the digits support, or at least `order` if that is given. Each
    coefficient lies within half a unit of its last digit, and zeros and whole numbers are kept.
    They are simple fractions where those fit, and else as near to the printed ones as can be.
    Give strings to keep zeros at the end, which a float loses.

    >>> import methodlab as ml
    >>> ml.recover([0, 0, -1, 1], [0.4167, -1.3333, 1.9167, 0])
    Method(a=[0, 0, -1, 1], b=['5/12', '-4/3', '23/12', 0], name='AB3')
    """
    with rounding.expecting_rounding():
        printed = Method(a, b)
    require_numbers(printed)
    table, conditions = table_of(printed), conditions_of(printed)
    wanted = None if order is None else limits.whole(order, "the order", 1, 2 * limits.STEPS)
    if not any(map(is_rounded, table)) and printed.order >= (wanted or 1):
        return printed
    if any(map(is_rounded, table)):
        limits.whole(printed.steps, "for decimals, the number of steps", 1, limits.ANALYSIS_STEPS)
        wanted = wanted or rounding.highest_order(table, conditions)
    if not wanted:
        raise MethodLabError(
            "no consistent method rounds to these coefficients. Check that they run from the "
            "oldest value to the newest; with order=p, a typo is looked for"
        )
    if not (recovered := recovery(printed, wanted)):
        cause = diagnose(table, conditions, wanted)
        raise MethodLabError(f"no method of order {wanted} rounds to these coefficients. {cause}")
    if recovered.found.doubt:
        warn(f"the decimals have order {wanted} only if {recovered.found.doubt}")
    return recovered.method


def table_of(method: Rule) -> Sequence[Printed]:
    return method._printed or [Printed(str(value), value) for value in method.a + method.b]


def conditions_of(method: Rule) -> Conditions:
    """For its table, which may begin with zeros that the method has dropped."""
    own, steps = method._conditions, len(table_of(method)) // 2 - 1
    return own if steps == method.steps else Conditions.uniform(steps, own.derivative)


def recovery(given: Kind, order: int) -> Recovery[Kind] | None:
    """None if its table misses this order, or if a typo explains it better than rounding.

    Order 0 asks for no more than rho(1) = 0 (and rho'(1) = 0 for y''), and -1 for one less.
    """
    table, conditions = table_of(given), conditions_of(given)
    if not rounding.can_unround(table, conditions):
        return None
    if (found := rounding.unround(table, conditions, order)) is None:
        return None
    is_strained = found.reading != aligned(table)
    if is_strained and order > 0 and find_typos(table, conditions, order):
        return None
    return Recovery(table, found, given)


def likely_recovery(given: Kind) -> Recovery[Kind] | None:
    """For decimals of which no order is claimed; None if there are none, or they fit no method."""
    if not given._printed:
        return None
    conditions = conditions_of(given)
    found = rounding.likely_original(given._printed, conditions)
    order = conditions.order_of(found.values) if found else given.order
    return recovery(given, order) if order else None


def _without_shared_roots(lists: Sequence[Sequence[sp.Expr]]) -> list[list[sp.Expr]]:
    """Polynomials with ascending coefficients, divided by their greatest common divisor."""
    size, (field, elements) = len(lists[0]), field_of([c for each in lists for c in each])
    polys = [polynomial(field, elements[k : k + size]) for k in range(0, len(elements), size)]
    shared = functools.reduce(sp.Poly.gcd, polys)
    quotients = [list(map(field.to_sympy, coefficients(p.exquo(shared)))) for p in polys]
    return [each + [sp.S.Zero] * (size - shared.degree() - len(each)) for each in quotients]
