"""Warnings for input that is valid, but probably poses another equation than the one meant."""

import re
from typing import Any

import numpy as np
import sympy as sp

from .._errors import warn
from .arithmetic import DOUBLE, Array
from .grid import Grid

# Not part of a longer name. \b would not do, as it takes the ² of t² for a letter.
_VARIABLE = "(?<![A-Za-z_])[xyts](?![A-Za-z_0-9])"
# How far a printed x may lie from its node: as a part of a step, and of the whole range.
_OF_A_STEP, _OF_THE_RANGE = 0.2, 0.005


def warn_if_in_one_variable(kernel: Any) -> None:
    """People write a response as g(t), and mean g(t - s)."""
    if not isinstance(kernel, (str, sp.Expr)) or isinstance(kernel, sp.Lambda):
        return
    text = str(kernel).strip()
    if len(names := set(re.findall(_VARIABLE, text))) != 1:
        return
    name = names.pop()
    outer, inner = "ts" if name in "ts" else "xy"
    other = inner if name == outer else outer
    lagged = re.sub(_VARIABLE, f"({outer}-{inner})", text)
    lagged = lagged.replace(f"(({outer}-{inner}))", f"({outer}-{inner})")
    warn(
        f"the kernel has only {name}, so it is read as k({outer}, {inner}) = {text}, the same for "
        f'every {other}. For a convolution, write "{lagged}". If you do mean a kernel without '
        f'{other}, write "{text} + 0*{other}"'
    )


def warn_if_first_column_is_x(samples: Array | None, grid: Grid) -> None:
    """A table of x and f, as loadtxt gives it, has the shape of two right-hand sides."""
    if samples is None or samples.shape[1] < 2:
        return
    with DOUBLE.active():
        column = DOUBLE.array(samples[:, 0])
        start, end = DOUBLE.number(grid.start), DOUBLE.number(grid.start + grid.n * grid.step)
        if (start, end) == (0, 1):  # the default: who left x in the table may have left this too
            start, end = column[0].real, column[-1].real
        slack = (end - start) * min(_OF_A_STEP / grid.n, _OF_THE_RANGE)
        is_x = abs(column - np.linspace(start, end, grid.n + 1)).max() < slack
    if is_x:
        rest = "1" if samples.shape[1] == 2 else "1:"
        warn(
            "the first column of f looks like x, but each column is solved as a right-hand side. "
            f"If it is x, give f[:, {rest}] and interval=({start:.12g}, {end:.12g})"
        )
