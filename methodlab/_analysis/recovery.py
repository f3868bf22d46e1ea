"""The exact method behind a table of decimals, and what its digits leave open."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from .. import _limits as limits
from .._algebra.precision import cached_property, serial
from .._algebra.printed import Printed
from .._algebra.robustness import location_is_settled
from .._errors import MethodLabError, warn
from .._methods import rounding
from .._methods.method import Method, require_numbers
from .._methods.order import order_of
from .._methods.readings import aligned, is_plain, is_rounded
from .._methods.recognition import classical_name
from .diagnosis import diagnose
from .typos import find_typos

# Simple fractions this near to the decimals are no coincidence, and leave nothing open.
_CERTAIN = sp.Rational(1, 10**9)


@dataclass(frozen=True)
class Recovery:
    """One exact method that rounds to a table. Others of its order may do so too."""

    table: Sequence[Printed]
    found: rounding.Unrounded
    name: str | None

    @cached_property
    def method(self) -> Method:
        method = _method(self.found.values)
        name = self.name or classical_name(method.a, method.b, method.order)
        return Method(method.a, method.b, name)

    @property
    def distance(self) -> float:
        pairs = zip(self.found.values, self.table)
        return max(abs(float(value - entry.value)) for value, entry in pairs)

    @property
    def summary(self) -> str:
        """Which method it is, and how far from the printed one."""
        what = rounding.description(self.found.values, self.found.is_simple)
        if not self.found.is_simple:
            what = f"the nearest rational method of order {self.method.order}"
        return f"{what}, which differs from the printed decimals by at most {self.distance:.2g}"

    @cached_property
    def settles_null_stability(self) -> bool:
        return self._settles(slice(None, len(self.table) // 2))

    @cached_property
    def settles_schur(self) -> bool:
        return self._settles(slice(len(self.table) // 2, None))

    @property
    def freedom(self) -> int:
        """The number of independent ways in which methods that round to the table differ."""
        return len(self._directions)

    def neighbours(self, reach: int = 1) -> Iterator[tuple[Method, Method]]:
        """For each of those ways, a method on either side, `reach` times as far as digits allow."""
        for direction in self._directions:
            below, above = (
                _method([x + side * d for x, d in zip(self.found.values, direction)])
                for side in (-reach, reach)
            )
            yield below, above

    @cached_property
    def _directions(self) -> list[list[sp.Rational]]:
        found, around = self.found, self.found.neighbourhood
        if found.is_simple:
            pairs = zip(found.values, around.radii)
            sure = [v for v, r in pairs if r and v.is_Rational and r * v.q**2 < _CERTAIN]
            if len(sure) >= around.freedom or (self.distance == 0 and is_plain(found.values)):
                return []
        return around.directions(found.values)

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
    table = table_of(printed)
    wanted = None if order is None else limits.whole(order, "the order", 1, 2 * limits.STEPS)
    if not any(map(is_rounded, table)) and printed.order >= (wanted or 1):
        return printed
    if any(map(is_rounded, table)):
        limits.whole(printed.steps, "for decimals, the number of steps", 1, limits.ANALYSIS_STEPS)
        wanted = wanted or rounding.highest_order(table)
    if not wanted:
        raise MethodLabError(
            "no consistent method rounds to these coefficients. Check that they run from the "
            "oldest value to the newest; with order=p, a typo is looked for"
        )
    if not (recovered := recovery(table, wanted)):
        raise MethodLabError(
            f"no method of order {wanted} rounds to these coefficients. {diagnose(table, wanted)}"
        )
    if recovered.found.doubt:
        warn(f"the decimals have order {wanted} only if {recovered.found.doubt}")
    return recovered.method


def table_of(method: Method) -> Sequence[Printed]:
    return method._printed or [Printed(str(value), value) for value in method.a + method.b]


def recovery(table: Sequence[Printed], order: int, name: str | None = None) -> Recovery | None:
    """None if the table misses this order, or if a typo explains it better than rounding.

    Order 0 asks for rho(1) = 0 alone, and order -1 for nothing.
    """
    found = rounding.unround(table, order) if rounding.can_unround(table) else None
    if found is None:
        return None
    is_strained = tuple(found.neighbourhood.radii) != aligned(table).radii
    if is_strained and order > 0 and find_typos(table, order):
        return None
    return Recovery(table, found, name)


def likely_recovery(method: Method) -> Recovery | None:
    """For decimals of which no order is claimed; None if there are none, or they fit no method."""
    table = method._printed
    if not (table and rounding.can_unround(table)):
        return None
    found = rounding.likely_original(table)
    order = order_of(found.values) if found else method.order
    return recovery(table, order, method.name) if order else None


def _method(values: Sequence[sp.Expr]) -> Method:
    return Method(values[: len(values) // 2], values[len(values) // 2 :])
