"""How a source lists a and b. Each entry remembers it, so that notes speak in those terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import sympy as sp

from .._algebra.printed import Printed
from .._formulas.readings import aligned, is_rounded, most_digits

T = TypeVar("T")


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
