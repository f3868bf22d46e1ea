"""What a formula is read as."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp


@dataclass(frozen=True)
class Coefficients:
    """The lists of  sum_j a[j] y[j] = h^derivative sum_j b[j] f[j],  oldest first."""

    a: Sequence[Any]
    b: Sequence[Any]
    derivative: int = 1
    name: str | None = None
    step: sp.Symbol | None = None  # the formula's own letter for h
    ratio: sp.Symbol | None = None  # a letter that it marks as the step ratio, as in omega_n
