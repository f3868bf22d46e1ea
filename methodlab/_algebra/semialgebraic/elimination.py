"""Whether strict linear inequalities have a solution, by Fourier and Motzkin's elimination."""

import itertools
import math
from collections.abc import Iterable
from typing import TypeAlias

Row: TypeAlias = tuple[int, ...]  # (c, p, q, ...) stands for c + p x + q y + ... > 0
_MOST_PAIRS = 2_000  # each step can square the number of rows; past this we prove nothing


def can_be_positive(given: Iterable[Row]) -> bool:
    """False only if no point meets all rows."""
    rows = set(given)
    while True:
        if any(row[0] <= 0 and not any(row[1:]) for row in rows):
            return False
        sides = [
            (j, [row for row in rows if row[j] > 0], [row for row in rows if row[j] < 0])
            for j, column in enumerate(zip(*rows))
            if j and any(column)
        ]
        if not sides:
            return True
        j, rising, falling = min(sides, key=lambda side: len(side[1]) * len(side[2]))
        if len(rising) * len(falling) > _MOST_PAIRS:
            return True
        rows = {row for row in rows if not row[j]}
        rows |= {_without(j, *pair) for pair in itertools.product(rising, falling)}


def _without(j: int, up: Row, down: Row) -> Row:
    combined = [q * up[j] - p * down[j] for p, q in zip(up, down)]
    common = math.gcd(*combined) or 1
    return tuple(entry // common for entry in combined)
