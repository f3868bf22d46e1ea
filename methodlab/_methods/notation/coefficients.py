"""What a formula is read as, and how its decimals keep their digits on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from ..._algebra.formula import checked
from ..._algebra.nearest import rational
from ..._algebra.printed import Printed, read_printed


@dataclass(frozen=True)
class Coefficients:
    """The lists of  sum_j a[j] y[j] = h^derivative sum_j b[j] f[j],  oldest first."""

    a: Sequence[Any]
    b: Sequence[Any]
    derivative: int = 1
    name: str | None = None


class Decimals:
    """Each decimal goes through the algebra as a symbol, which shows what its rounding moves."""

    def __init__(self) -> None:
        self._printed: dict[sp.Symbol, Printed] = {}

    def number(self, text: str) -> sp.Expr:
        printed = read_printed(text, "a number")
        if printed.value.is_Integer:  # as in 2.0/3.0
            return printed.value
        self._printed[symbol := sp.Dummy()] = printed
        return symbol

    def exact(self, value: sp.Expr) -> sp.Expr:
        return checked(sp.S(value.xreplace({s: p.value for s, p in self._used(value).items()})))

    def entry(self, value: sp.Expr) -> sp.Expr | Printed:
        exact, used = self.exact(value), self._used(value)
        if not (used and exact.is_Rational):
            return exact
        if value in used:
            return used[value]
        if -value in used:
            return replace(used[-value], text=f"-{used[-value].text}", value=exact)
        moves = (abs(rational(self.exact(value.diff(s)))) * p.half_unit for s, p in used.items())
        digits = min(printed.digits for printed in used.values())
        is_cut = any(printed.may_be_cut for printed in used.values())
        return Printed(str(exact.evalf(digits + 2)), exact, sum(moves), digits, is_cut)

    def _used(self, value: sp.Expr) -> dict[sp.Symbol, Printed]:
        return {s: self._printed[s] for s in value.free_symbols if s in self._printed}
