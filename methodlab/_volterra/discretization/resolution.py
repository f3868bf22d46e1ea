"""Whether a grid resolves the kernel: the rule's sum over a row against the kernel's integral.

Two grids agree, and are both wrong, if a peak of the kernel falls between the nodes of both. Only
the kernel itself can show that, so samples are not checked. All of this works in doubles.
"""

from dataclasses import dataclass

import numpy as np

from ..._errors import MethodLabError
from ..linear.arithmetics import DOUBLE, Array
from ..problem.grid import where
from ..problem.integrals import Integrals, row_integrals
from .discretization import Scheme
from .kinds import FIRST
from .witness import column_sizes, has_coarser_grid, tolerance

_ROWS = (1 / 16, 1 / 4, 5 / 8, 1)  # parts of the interval
_NEGLIGIBLE = 1e-7  # of the integral of |k|
_QUICK_N, _PLAINLY_RESOLVED = 4096, 1e-3
# The usual n stays unless it costs the first share of u. Another is chosen for the second.
_HARM = 1e-2, 1e-3
_FOR_A_LOST_ORDER = 1e-5, 1e-5  # only a finer grid gives the digits that a user expects
_MOST_CONVOLUTION, _MOST_GENERAL, _SLOWER_IN_DIGITS = 2**18, 2**13, 16


@dataclass(frozen=True)
class Defects:
    """By how much the rule's sums exceed the integrals, on the grid and with twice the step."""

    rows: Array
    integrals: Integrals
    fine: Array
    coarse: Array

    @property
    def hidden(self) -> Array:
        """The part that comparing the two grids does not show."""
        floor = _NEGLIGIBLE * self.integrals.mass.real + self.integrals.doubt.real
        excess = np.fmax(abs(self.fine) - abs(self.coarse - self.fine) - floor, 0)
        return np.where(excess > 0, excess * self.fine / abs(self.fine), 0)


@dataclass(frozen=True)
class Unresolved:
    """In the row at `x`, the rule gives `total` for `integral`."""

    n: int
    x: float
    total: complex
    integral: complex

    def __str__(self) -> str:
        return (
            f"the solution may be far off: n = {self.n} does not resolve the kernel, which changes "
            f"too much between the nodes. At x = {where(self.x)} its integral over y is "
            f"{where(self.integral)}, but the nodes give {where(self.total)}. Raise n, or shorten "
            "the interval; samples of f must then be closer too"
        )


def find_unresolved(scheme: Scheme, u: Array) -> Unresolved | None:
    """What the grid misses of the kernel, if that moves some column of u visibly."""
    if not _can_be_checked(scheme) or _is_resolved_by_far(scheme):
        return None
    defects = _defects(scheme)
    if defects is None or not (hidden := defects.hidden).any():
        return None
    # The missing part of the integral acts on u as an error in f does.
    scheme, nodes = scheme.in_doubles(), np.arange(scheme.grid.n + 1)
    reach = np.maximum.accumulate(DOUBLE.array(abs(u) / column_sizes(u)))
    missing = np.interp(nodes, [0, *defects.rows], [0, *hidden])[:, None]
    try:
        effect = abs(scheme.solve(missing * reach[np.minimum(nodes, len(u) - 1)])).max()
    except MethodLabError:  # it overflows
        effect = np.inf
    if effect <= tolerance(scheme):
        return None
    j = abs(hidden).argmax()
    x, integral = scheme.grid.nodes[defects.rows[j]], defects.integrals.value[j]
    return Unresolved(scheme.grid.n, x, integral + defects.fine[j], integral)


def resolving_n(scheme: Scheme) -> int:
    """The scheme's own n, or as many times twice that as the kernel needs, within reason."""
    n, arithmetic = scheme.grid.n, scheme.grid.arithmetic
    harmful, harmless = _FOR_A_LOST_ORDER if scheme.kernel.is_rough_abel else _HARM
    if not _can_be_checked(scheme) or arithmetic.is_exact or _harm(scheme) <= harmful:
        return n
    is_quick = scheme.kernel.is_convolution and not scheme.direct
    most = _MOST_CONVOLUTION if is_quick else _MOST_GENERAL
    most = most if arithmetic == DOUBLE else most // _SLOWER_IN_DIGITS
    while n < most:
        try:
            finer = scheme.on(scheme.problem.grid(2 * n))
            finer.weights.gamma(finer.grid.in_doubles())
        except MethodLabError:  # the interval or the weights allow no more
            break
        n *= 2
        if _harm(finer) <= harmless:
            break
    return n


def checked_rows(scheme: Scheme) -> Array:
    """A few rows past the start. They are even, if there is a coarser grid to share them."""
    stride = 2 if has_coarser_grid(scheme) else 1
    n, first = scheme.grid.n // stride, scheme.weights.first_row
    return np.array(sorted({stride * max(int(n * part), first) for part in _ROWS}))


def _can_be_checked(scheme: Scheme) -> bool:
    kernel = scheme.kernel
    return kernel.samples is None and kernel.response is None and scheme.converges


def _is_resolved_by_far(scheme: Scheme) -> bool:
    """On a long grid, it is cheaper to find that a far coarser one would do."""
    if (stride := scheme.grid.n // _QUICK_N) < 2 or not (found := _defects(scheme.every(stride))):
        return False
    is_small = abs(found.fine) <= _PLAINLY_RESOLVED * found.integrals.mass.real
    return bool(is_small.all() and not found.hidden.any())


def _defects(scheme: Scheme) -> Defects | None:
    """None where doubles cannot tell, as for a kernel beyond their range."""
    scheme = scheme.in_doubles()
    rows = checked_rows(scheme)
    try:
        integrals = row_integrals(scheme.kernel, scheme.grid, rows)
    except MethodLabError:  # a callable that takes only mpmath's numbers or Fractions
        return None
    fine = coarse = scheme.row_sums(rows) - integrals.value
    if not np.isfinite(fine).all():
        return None
    if has_coarser_grid(scheme) and (abs(fine) > _NEGLIGIBLE * integrals.mass.real).any():
        coarse = scheme.every(2).row_sums(rows // 2) - integrals.value
    return Defects(rows, integrals, fine, coarse)


def _harm(scheme: Scheme) -> float:
    """About the share of u that the defects of either grid cost, before anything is solved."""
    if (defects := _defects(scheme)) is None:
        return 0
    value, mass, moment, _ = (each.real for each in defects.integrals)
    balance = mass
    if scheme.kind is not FIRST:
        # u is f/(1 - integral) while that is stable. Beyond, the error adds up with each mean lag.
        balance = np.fmax(1 - value, moment / (defects.rows * scheme.grid.in_doubles().h))
    return float(np.nan_to_num(np.fmax(abs(defects.fine), abs(defects.coarse)) / balance).max())
