"""How far each printed number may lie from the one that was meant."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import sympy as sp

from .._algebra.computed import Computed, computed, numbers_of
from .._algebra.nearest import rational
from .._algebra.printed import Printed, is_decimal, read_printed
from .order import Conditions

# Tables computed in doubles are worse than their digits look, by this part of the largest entry.
_DOUBLES = sp.Rational(1, 10**12)
_SINGLES = sp.Rational(1, 2**23)  # the same for single precision
_PLAIN_DENOMINATOR = 100  # decimals such as 0.45 or 0.0625 may well be exact
_SHORT_DIGITS = 3  # 0.5000 shows that it is rounded, though it is plain
LAST_DIGIT = 19  # half units by which a number is off if only its last digit is wrong
_LONG_TABLE = 6  # digits from which wrong last digits are likelier than a wrong method


@dataclass(frozen=True)
class Reading:
    """`doubt` is what must be assumed beyond correct rounding, if anything.

    There is a radius for each entry, and then one for each number from which entries are computed.
    A computed entry has none of its own.
    """

    radii: tuple[sp.Rational, ...]
    doubt: str = ""


def is_rounded(entry: Printed) -> bool:
    """Zeros and whole numbers are meant as they stand, even with a point."""
    return isinstance(entry, Computed) or (bool(entry.half_unit) and not entry.value.is_Integer)


def is_plain(values: Sequence[sp.Expr]) -> bool:
    return all(value.q <= _PLAIN_DENOMINATOR for value in values if value.is_Rational)


def as_meant(table: Sequence[Printed]) -> list[Printed]:
    """Among fractions a short decimal is exact: that source would not round -59/24 to -2.5."""
    uses = Counter(s for entry in table for s in numbers_of([entry]))

    def is_fraction(entry: Printed) -> bool:
        if not isinstance(entry, Computed):
            return bool(
                not entry.half_unit and entry.value.is_finite and not entry.value.is_Integer
            )
        is_shared = all(uses[s] > 1 for s in entry.numbers)  # as 0.5 is in 0.5*(55 f + ...)/12
        return is_shared and any(part.q > 1 for part in entry.formula.atoms(sp.Rational))

    def meant(entry: Printed) -> Printed:
        if not isinstance(entry, Computed):
            return replace(entry, half_unit=sp.S.Zero) if _is_short(entry) else entry
        short = {s: number.value for s, number in entry.numbers.items() if _is_short(number)}
        return computed(sp.S(entry.formula.xreplace(short)), entry.numbers)

    if any(map(is_fraction, table)):
        return list(map(meant, table))
    return [_with_exact_halves(e, uses) if isinstance(e, Computed) else e for e in table]


def _with_exact_halves(entry: Computed, uses: Counter[sp.Symbol]) -> Printed:
    """In 1.5 + 0.01 the 1.5 is exact, or else its rounding would swallow the 0.01."""
    exact: dict[sp.Symbol, sp.Expr] = {}
    for total in entry.formula.atoms(sp.Add):
        terms = (term.as_coeff_Mul()[1] for term in total.args)
        added = {s: entry.numbers[s] for s in terms if uses[s] == 1}
        if len(added) > 1:
            exact |= {s: n.value for s, n in added.items() if _is_short(n) and 8 % n.value.q == 0}
    return computed(sp.S(entry.formula.xreplace(exact)), entry.numbers) if exact else entry


def _is_short(entry: Printed) -> bool:
    if not (is_rounded(entry) and is_decimal(entry.text)) or entry.may_be_cut:
        return False
    own = read_printed(entry.text, "a number")  # the entry's value may be over a denominator
    return own.digits <= _SHORT_DIGITS and is_plain([own.value])


def most_digits(table: Sequence[Printed]) -> int:
    return max((entry.digits for entry in _numbers(table) if is_rounded(entry)), default=0)


def readings(table: Sequence[Printed], conditions: Conditions) -> list[Reading]:
    """From the likeliest to the least likely."""
    numbers = _numbers(table)
    own = [number.half_unit if is_rounded(number) else sp.S.Zero for number in numbers]
    listed = [aligned(table), Reading(_radii(numbers, own)), _with_whole_numbers(table)]
    printed = [entry.value for entry in table]
    # 0.4 and 0.6 make a method as they stand. Nothing suggests that they are a faulty 0.5.
    if not (is_plain(printed) and conditions.order_of(printed)):
        listed.append(cut_off(table))
    if most_digits(table) >= _LONG_TABLE:
        radii = tuple(LAST_DIGIT * radius for radius in listed[0].radii)
        listed.append(Reading(radii, "their last digits are not all right"))
    distinct: dict[tuple[sp.Rational, ...], Reading] = {}
    for reading in listed:
        distinct.setdefault(reading.radii, reading)
    return list(distinct.values())


def aligned(table: Sequence[Printed]) -> Reading:
    """A short decimal among long ones has lost its zeros: 0.5 beside 0.4167 means 0.5000."""
    table = _numbers(table)
    units = _aligned_half_units(table)
    kept = [unit if is_rounded(entry) else sp.S.Zero for entry, unit in zip(table, units)]
    return Reading(_radii(table, kept))


def roughly_aligned(table: Sequence[Printed]) -> Reading:
    """For a table whose entries differ in length by a digit or two, as a typo can make them."""
    table = _numbers(table)
    pairs = zip(table, _aligned_half_units(table))
    kept = [min(e.half_unit, 100 * unit) if is_rounded(e) else sp.S.Zero for e, unit in pairs]
    return Reading(_radii(table, kept))


def cut_off(table: Sequence[Printed]) -> Reading:
    radii = tuple(2 * radius for radius in _with_whole_numbers(table).radii)
    return Reading(radii, "they are off by up to a whole unit of the last digit")


def _with_whole_numbers(table: Sequence[Printed]) -> Reading:
    """A 2.0000 that shows all its digits may be rounded too. The lag is always kept."""
    table = _numbers(table)
    last_used = max(i for i, entry in enumerate(table) if entry.value != 0)
    halves = [
        unit if is_rounded(entry) or (entry.half_unit == unit and i <= last_used) else sp.S.Zero
        for i, (entry, unit) in enumerate(zip(table, _aligned_half_units(table)))
    ]
    return Reading(_radii(table, halves), "those that show a whole number are rounded too")


def _numbers(table: Sequence[Printed]) -> list[Printed]:
    """What the radii of a reading belong to."""
    entries = (Printed(e.text, e.value) if isinstance(e, Computed) else e for e in table)
    return [*entries, *numbers_of(table).values()]


def _aligned_half_units(table: Sequence[Printed]) -> list[sp.Rational]:
    """A table has a fixed number of places or of significant digits; allow for either."""
    finest = min((entry.half_unit for entry in table if is_rounded(entry)), default=sp.S.Zero)
    longest = most_digits(table)
    return [
        min(entry.half_unit, max(finest, entry.half_unit / 10 ** max(longest - entry.digits, 0)))
        for entry in table
    ]


def _radii(table: Sequence[Printed], half_units: Sequence[sp.Rational]) -> tuple[sp.Rational, ...]:
    accuracy = _SINGLES if _were_singles(table) else _DOUBLES
    floor = accuracy * max(abs(rational(entry.value)) for entry in table)
    floor = sp.Rational(str(floor.evalf(3)))
    return tuple(
        max(unit * (2 if entry.may_be_cut else 1), floor) if unit else sp.S.Zero
        for entry, unit in zip(table, half_units)
    )


def _were_singles(table: Sequence[Printed]) -> bool:
    """Whether these are single-precision numbers, printed with the digits of doubles."""
    values = [entry.value for entry in table if is_rounded(entry)]
    if all(value.q.bit_count() == 1 for value in values):  # such as 0.375, exact in any precision
        return False
    with np.errstate(over="ignore"):
        return all(float(np.float32(float(value))) == float(value) for value in values)
