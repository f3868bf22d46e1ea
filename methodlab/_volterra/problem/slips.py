"""Objections to input that is valid, but probably poses another equation than the one meant."""

import re
from typing import Any

import numpy as np

from ..._errors import MethodLabError, warn
from ..linear.arithmetic import DOUBLE, Array
from .grid import Grid
from .letters import LETTER, written_letters

# How far a printed x may lie from its node: as a part of a step, and of the whole range.
_OF_A_STEP, _OF_THE_RANGE = 0.2, 0.005


def check_letters(kernel: Any, f: Any = None) -> None:
    """Whether the kernel's letters, and those of f, leave doubt about what is integrated over."""
    letters = written_letters(kernel)
    each = f if isinstance(f, (list, tuple)) else [f]
    of_f = {letter for one in each for letter in written_letters(one)}
    if len(letters) == 1:
        _warn_of_one_variable(str(kernel).strip(), letters[0], of_f)
    elif len(letters) == 2:
        _check_upper_limit(str(kernel), letters[0], letters[1], of_f)


def _warn_of_one_variable(text: str, name: str, of_f: set[str]) -> None:
    """People write a response as g(t), and mean g(t - s)."""
    outer = "t" if name in ("t", "s", "tau", "τ") else "x"
    inner = name if name != outer else {"x": "y", "t": "s"}[outer]
    other = inner if name == outer else outer
    lagged = re.sub(LETTER, f"({outer}-{inner})", text)
    lagged = lagged.replace(f"(({outer}-{inner}))", f"({outer}-{inner})")
    over_t = f'To integrate over t, write "{text} + 0*x". ' if name == "t" and "x" in of_f else ""
    warn(
        f"the kernel has only {name}, so it is read as k({outer}, {inner}) = {text}, the same for "
        f'every {other}. For a convolution, write "{lagged}". {over_t}If you do mean a kernel '
        f'without {other}, write "{text} + 0*{other}"'
    )


def _check_upper_limit(text: str, outer: str, inner: str, of_f: set[str]) -> None:
    """f is a function of the upper limit. Without its letter, a lag x - t still tells."""
    reading = f"the kernel is read with {outer} as the upper limit and {inner} integrated over"
    cure = "write it in x and y, integrating over y"
    if inner in of_f:
        doubt = f"{reading}, but f is written in {inner}. Write f in {outer}; or, if the kernel "
        doubt += f"is meant the other way round, {cure}"
        if inner == "t":  # either of x and t is often the upper limit
            raise MethodLabError(doubt)
        warn(doubt)
    elif inner == "t" and outer not in of_f and not _has_only_the_lag(text):
        warn(f"{reading}. To leave no doubt, {cure}")


def _has_only_the_lag(text: str) -> bool:
    return bool(re.search(r"x\s*[-−]\s*t", text)) and not re.search(r"t\s*[-−]\s*x", text)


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
