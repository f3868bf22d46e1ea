"""Values that a source computes from its printed numbers, as in 0.5*(3 f[n] - f[n-1]).

Each printed number is a symbol, so it is one unknown within its rounding, however many values it
enters. Nothing here knows how a formula is written.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import sympy as sp

from .expressions import checked
from .printed import Printed, read_printed

Numbers = Mapping[sp.Symbol, Printed]
Values = Mapping[sp.Symbol, sp.Expr]

_NO_BOUND = sp.Integer(10**12)  # stands in where the digits let a divisor be 0


@dataclass(frozen=True)
class Computed(Printed):
    """`formula` is rational in the symbols of `numbers`. `half_unit` is right to first order."""

    formula: sp.Expr = sp.S.Zero
    numbers: Numbers = field(default_factory=dict, compare=False)


class Decimals:
    """A reader takes each number from here, does its algebra, and hands back the coefficients."""

    def __init__(self) -> None:
        self._numbers: dict[sp.Symbol, Printed] = {}
        self._held: set[sp.Symbol] = set()

    def number(self, text: str) -> sp.Expr:
        printed = read_printed(text, "a number")
        if printed.value.is_Integer:  # as in 2.0/3.0
            return printed.value
        self._numbers[symbol := sp.Dummy()] = printed
        return symbol

    def exact(self, value: sp.Expr) -> sp.Expr:
        return checked(sp.S(value.xreplace(_as_printed(_used(value, self._numbers)))))

    def cancels(self, value: sp.Expr) -> bool:
        """Whether a term can be dropped. Its numbers are then exact, which keeps it at 0."""
        if self.exact(value) != 0:
            return False
        self._held |= sp.expand(value).free_symbols
        return True

    def entries(self, values: Sequence[sp.Expr]) -> list[sp.Expr | Printed]:
        """A whole table. A number beside a parameter or a root is exact, and so it is elsewhere."""
        others = (value.free_symbols for value in values if not self.exact(value).is_Rational)
        held = self._held.union(*others)
        fixed = _as_printed({s: n for s, n in self._numbers.items() if s in held})
        formulas = [checked(sp.S(value.xreplace(fixed))) for value in values]
        uses = Counter(s for formula in formulas for s in formula.free_symbols)

        def entry(formula: sp.Expr) -> sp.Expr | Printed:
            if not (numbers := _used(formula, self._numbers)):
                return formula
            symbol, number = next(iter(numbers.items()))
            if uses[symbol] > 1 or formula not in (symbol, -symbol):
                return computed(formula, numbers)
            negated = replace(number, text=f"-{number.text}", value=-number.value)
            return number if formula == symbol else negated

        return list(map(entry, formulas))


def computed(formula: sp.Expr, numbers: Numbers) -> Printed:
    numbers = _used(formula, numbers)
    centre = _as_printed(numbers)
    value = sp.S(formula.xreplace(centre))
    if not numbers:
        return Printed(str(value), value)
    moves = (abs(_slope(formula, s).xreplace(centre)) * n.half_unit for s, n in numbers.items())
    digits = min(number.digits for number in numbers.values())
    return Computed(
        str(value.evalf(digits + 2)), value, sum(moves), digits, False, formula, numbers
    )


def times(entry: sp.Expr | Printed, factor: sp.Rational) -> sp.Expr | Printed:
    if isinstance(entry, Computed):
        return computed(entry.formula * factor, entry.numbers)
    if isinstance(entry, Printed):
        symbol = sp.Dummy()
        return computed(symbol * factor, {symbol: entry})
    return entry * factor


def numbers_of(table: Iterable[Printed]) -> dict[sp.Symbol, Printed]:
    """Those from which entries are computed, each once."""
    return {s: n for e in table if isinstance(e, Computed) for s, n in e.numbers.items()}


def places(table: Sequence[Printed]) -> dict[sp.Symbol, int]:
    """Where those numbers stand in a list of unknowns that begins with the entries."""
    return {symbol: len(table) + k for k, symbol in enumerate(numbers_of(table))}


def tangent(
    formula: sp.Expr, centre: Values, radii: Values
) -> tuple[dict[sp.Symbol, sp.Rational], sp.Rational]:
    """The slopes at the centre, and how far the formula can leave its tangent within the radii.

    That bound is the mean value theorem's, in interval arithmetic. It is 0 for a linear formula.
    """
    moving = [s for s in centre if radii[s] and formula.has(s)]
    box = {**centre} | {
        s: sp.AccumBounds(centre[s] - radii[s], centre[s] + radii[s]) for s in moving
    }
    slopes, remainder = {}, sp.S.Zero
    for symbol in moving:
        slope = _slope(formula, symbol)
        slopes[symbol] = sp.S(slope.xreplace(centre))
        if (change := slope.xreplace(box) - slopes[symbol]) != 0:
            ends = change.args if isinstance(change, sp.AccumBounds) else [sp.oo]
            remainder += min(max(map(abs, ends)) * radii[symbol], _NO_BOUND)
    return slopes, remainder


def nonlinear_numbers(table: Sequence[Printed]) -> list[sp.Symbol]:
    """Numbers that leave the table linear in the others, if they are held. Shared ones go first."""
    entries = [entry for entry in table if isinstance(entry, Computed)]
    linear: set[sp.Symbol] = set()
    held = []
    for symbol, _ in reversed(Counter(s for e in entries for s in e.numbers).most_common()):
        slopes = (_slope(entry.formula, symbol) for entry in entries if symbol in entry.numbers)
        if any(slope.free_symbols & (linear | {symbol}) for slope in slopes):
            held.append(symbol)
        else:
            linear.add(symbol)
    return held


@lru_cache(maxsize=1024)  # the search for a typo asks again for each suspect
def _slope(formula: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    return formula.diff(symbol)


def _used(formula: sp.Expr, numbers: Numbers) -> dict[sp.Symbol, Printed]:
    symbols = sorted(formula.free_symbols & numbers.keys(), key=lambda s: s.dummy_index)
    return {symbol: numbers[symbol] for symbol in symbols}


def _as_printed(numbers: Numbers) -> dict[sp.Symbol, sp.Expr]:
    return {symbol: number.value for symbol, number in numbers.items()}
