"""A table of functions at the points x, in any arithmetic."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from .table import Table

_FEWEST_DIGITS, _DOUBLE_DIGITS = 6, 17


def samples_table(
    title: str,
    x: Any,
    arrays: Mapping[str, Any],
    notes: Sequence[str] = (),
    digits: int | None = None,
) -> Table:
    """`digits` are those of the arithmetic, if it is not that of doubles."""
    columns = {"x": x.tolist()}
    for name, values in arrays.items():
        columns |= _real_columns(name, values)
    return Table(
        title,
        list(columns),
        list(zip(*columns.values())),
        notes,
        float_digits=digits or _DOUBLE_DIGITS,
        shown_digits=digits or _digits_that_part(x),
    )


def _real_columns(name: str, values: Any) -> dict[str, list[Any]]:
    """Every format and every spreadsheet can read real numbers."""
    if values.dtype == np.float64:
        return {name: values.tolist()}
    parts = [
        v.as_real_imag() if isinstance(v, sp.Expr) else (v.real, v.imag) for v in values.tolist()
    ]
    real, imaginary = map(list, zip(*parts))
    return {f"Re {name}": real, f"Im {name}": imaginary} if any(imaginary) else {name: real}


def _digits_that_part(x: Any) -> int:
    """Neighbours must not print alike, as clock times would at six digits."""
    points = np.unique(np.array(x, float))
    ratio = (np.maximum(abs(points[1:]), abs(points[:-1])) / np.diff(points)).max(initial=1)
    return max(_FEWEST_DIGITS, math.ceil(math.log10(ratio)) + 2)
