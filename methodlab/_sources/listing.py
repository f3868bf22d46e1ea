"""A printed table of a and b. Each entry remembers how it was listed, so that notes can say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import sympy as sp

from .._algebra.printed import Printed
from .._formulas.formula import Rule
from .._formulas.method import Method
from .._formulas.order import Conditions
from .._formulas.readings import aligned, is_rounded, most_digits
from .._formulas.recognition import classical_name
from .._formulas.rounding import can_unround, is_classical, is_numeric, near
from .._formulas.stencil import Stencil

T = TypeVar("T")
Lists = tuple[Sequence[Printed], Sequence[Printed]]


@dataclass(frozen=True)
class PrintedTable:
    """The entries a0, ..., bm with their digits, and the conditions that they should meet."""

    entries: Sequence[Printed]
    conditions: Conditions

    @classmethod
    def of(cls, formula: Rule) -> "PrintedTable":
        """The table may begin with zeros that the formula has dropped."""
        own = formula._conditions
        if not formula._printed:
            return cls.exactly(formula.a + formula.b, own)
        dropped = (len(formula._printed) - len(formula.a + formula.b)) // 2
        longer = Conditions.uniform(own.steps + dropped, own.derivative)
        return cls(formula._printed, longer if dropped else own)

    @classmethod
    def exactly(cls, values: Sequence[sp.Expr], conditions: Conditions) -> "PrintedTable":
        return cls([Printed(str(value), value) for value in values], conditions)

    @property
    def lists(self) -> Lists:
        return self.conditions.split(self.entries)

    @property
    def values(self) -> list[sp.Expr]:
        return [entry.value for entry in self.entries]

    @property
    def is_numeric(self) -> bool:
        return is_numeric(self.entries, self.conditions)

    @property
    def has_decimals(self) -> bool:
        return any(map(is_rounded, self.entries))

    @property
    def can_unround(self) -> bool:
        return can_unround(self.entries, self.conditions)

    @property
    def conditions_met(self) -> int:
        """How many of the conditions hold, to its digits, before the first that fails."""
        met = self.conditions.first_unmet(self.values)[0]
        while self.can_unround and met < len(self.entries):
            if not self.has_order(met + 1 - self.conditions.derivative):
                break
            met += 1
        return met

    @property
    def order(self) -> int:
        """To its digits."""
        return max(self.conditions_met - self.conditions.derivative, 0)

    def has_order(self, order: int) -> bool:
        """At least this one, to its digits."""
        if self.can_unround:
            return not near(self.entries, self.conditions, order, aligned(self.entries)).is_empty
        return self.conditions.order_of(self.values) >= order

    def formula(self, values: Sequence[sp.Expr]) -> Rule:
        """With these exact values in place of the entries, and its name if it is classical."""
        conditions, (a, b) = self.conditions, self.conditions.split(values)
        if not is_classical(conditions):
            return Stencil(a, b, conditions.nodes, conditions.derivative)
        return Method(a, b, self.name_of(values))

    def name_of(self, values: Sequence[sp.Expr]) -> str | None:
        if not is_classical(self.conditions):
            return None
        return classical_name(*self.conditions.split(values), self.conditions.order_of(values))


@dataclass(frozen=True)
class Listed(Printed):
    """`text` is as the source has it, and `value` is that over `denominator`."""

    denominator: int = 1
    place: str = ""  # where it stands, if a name such as b1 would mislead


@dataclass(frozen=True)
class Notation:
    newest_first: bool = False
    denominator: int = 1  # of b

    def turned(self, entries: Sequence[T]) -> list[T]:
        """From the source's order to oldest first, or back."""
        return list(reversed(entries) if self.newest_first else entries)

    def table(self, a: Sequence[Printed], b: Sequence[Printed]) -> list[Printed]:
        """a0, ..., am, b0, ..., bm."""
        if self == Notation():
            return [*a, *b]
        digits = _aligned_digits([*a, *b]) if self.denominator > 1 else [e.digits for e in (*a, *b)]
        left = self._side("a", a, digits[: len(a)], 1)
        return left + self._side("b", b, digits[len(a) :], self.denominator)

    def _side(
        self, letter: str, entries: Sequence[Printed], digits: Sequence[int], over: int
    ) -> list[Printed]:
        side: list[Printed] = []
        for number, (entry, count) in enumerate(zip(entries, digits), start=1):
            # 23.0 is meant as it stands, which 23.0/12 would no longer show.
            unit = entry.half_unit / over if over == 1 or is_rounded(entry) else sp.S.Zero
            place = f"the {_ordinal(number)} entry of {letter}" if self.newest_first else ""
            value = entry.value / over
            side.append(Listed(entry.text, value, unit, count, entry.may_be_cut, over, place))
        return self.turned(side)


def _aligned_digits(table: Sequence[Printed]) -> list[int]:
    """Counts from which `aligned` restores the same lost zeros once b is divided."""
    if not (longest := most_digits(table)):
        return [entry.digits for entry in table]
    shrinkage = (e.half_unit / r if r else 1 for e, r in zip(table, aligned(table).radii))
    return [longest - (len(str(int(factor))) - 1) for factor in shrinkage]


def _ordinal(number: int) -> str:
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"
