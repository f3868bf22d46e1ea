"""Which blocks of a lower triangle can be interpolated, and which must be summed term by term.

Below the diagonal's own triangles, the matrix is covered by squares whose side is a power of two;
those in the last rows are cut short. A square is interpolated only if the result matches the true
entries, to rounding,

- at every index of its four edges. Whatever runs across a square, such as a ridge, a kink, the
  border of a mask or a wave, in any direction and however narrow, crosses an edge;
- on a lattice inside it, which finds bumps. All squares share one lattice, so a bump that shows on
  it still does after a split.

Any other square is split in four, down to the side `LEAF`. What cannot be seen is a feature that
lies inside a square, between the lattice's points.
"""

import math
from collections.abc import Iterator

import numpy as np

from ... import _limits as limits
from ..._errors import Advice, MethodLabError, function
from .direct import Array, Entries

POINTS = 16

LEAF = 128
_TOLERANCE = 2.0**-47  # an entry's few roundings, times the Lebesgue constants
_BLUR_MARGIN = 4  # likewise, for the rounding of its arguments
_LATTICE_POINTS = 64  # for each row of the full square matrix, at most
_VALUES_AT_ONCE = 2**16


class Interpolation:
    """A polynomial's values at 0, ..., length - 1 are `basis` times its values at `nodes`.

    The nodes are indices, so nothing is ever evaluated off the grid. Both ends are among them.
    """

    def __init__(self, length: int) -> None:
        if length <= 4 * POINTS:  # too short to keep the points apart
            self.nodes, self.basis = np.arange(length), np.eye(length)
            return
        points = (1 - np.cos(np.linspace(0, np.pi, POINTS))) / 2
        self.nodes = np.rint(points * (length - 1)).astype(int)
        gaps = (self.nodes[:, None] - self.nodes) / length + np.eye(POINTS)
        distances = np.arange(length, dtype=float) - self.nodes[:, None]
        distances[:, self.nodes] = np.inf
        distances[range(POINTS), self.nodes] = 1
        terms = np.divide(1 / gaps.prod(axis=1)[:, None], distances, out=distances)
        terms /= terms.sum(axis=0)  # the barycentric formula
        self.basis = terms.T


def lattice_spacing(size: int) -> int:
    return 2 ** math.ceil(math.log2(max(size / _LATTICE_POINTS, 1)) / 2)


class Partition:
    """`smooth[side][top]` and `rough[top]` hold the first columns of the blocks in those rows.

    `blur` is how far rounding may have moved the arguments of an entry, in steps.
    """

    def __init__(self, entries: Entries, size: int, blur: float) -> None:
        self.entries, self.size, self.blur = entries, size, blur
        self.spacing = lattice_spacing(size)
        self.smooth: dict[int, dict[int, Array]] = {}
        self._interpolations: dict[int, Interpolation] = {}
        # Larger squares seldom pass, and their bases would take most of the memory.
        side = max(LEAF, 2 ** (size.bit_length() - 3))
        corners = side * np.column_stack(np.tril_indices(math.ceil(size / side), -1))
        while True:
            passed = self._check_all(corners, side)
            self.smooth[side], corners = _by_top(corners[passed]), corners[~passed]
            if side == LEAF:
                break
            side //= 2
            corners = self._halved(corners, side)
            if len(corners) > (limits.N_DIRECT // LEAF) ** 2 // 2:  # more than any direct sum has
                raise MethodLabError(
                    "the kernel or the method's weights are too rough or noisy to be interpolated, "
                    f"and the direct sum has the limit n = {limits.N_DIRECT}. Lower n"
                    + Advice(
                        "; or, if the kernel depends on x - y alone, give it as ",
                        function("Convolution"),
                    )
                )
        self.rough = _by_top(corners)

    def along(self, length: int) -> Interpolation:
        if length not in self._interpolations:
            self._interpolations[length] = Interpolation(length)
        return self._interpolations[length]

    def _halved(self, corners: Array, side: int) -> Array:
        """The quarters of the squares, and the square that each triangle gives up when split."""
        quarters = corners[:, None] + side * np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
        tops = np.arange(side, self.size, 2 * side)
        corners = np.vstack([quarters.reshape(-1, 2), np.column_stack([tops, tops - side])])
        return corners[corners[:, 0] < self.size]

    def _check_all(self, corners: Array, side: int) -> Array:
        passed = np.zeros(len(corners), bool)
        heights = np.minimum(side, self.size - corners[:, 0])
        for height in np.unique(heights).tolist():
            for batch in _batches(np.flatnonzero(heights == height), POINTS**2):
                passed[batch] = self._check(corners[batch], height, side)
        return passed

    def _check(self, corners: Array, height: int, width: int) -> Array:
        down, across = self.along(height), self.along(width)
        samples = self._values(corners, down.nodes, across.nodes)
        tolerance = self._tolerance(samples, down.nodes, across.nodes)
        passed = np.ones(len(corners), bool)
        for rows, columns in self._probes(height, width):
            i, j = np.arange(*rows.indices(height)), np.arange(*columns.indices(width))
            left, right = down.basis[rows], across.basis[columns].T
            for batch in _batches(np.flatnonzero(passed), len(i) * len(j)):
                if len(i) <= len(j):
                    guess = left @ samples[batch] @ right
                else:
                    guess = left @ (samples[batch] @ right)
                errors = abs(guess - self._values(corners[batch], i, j))
                passed[batch] = errors.max(axis=(1, 2)) <= tolerance[batch]
        return passed

    def _probes(self, height: int, width: int) -> Iterator[tuple[slice, slice]]:
        """Rows and columns to compare. The first are few, so that most failures cost little."""
        yield slice(height // 7, None, height // 3 + 1), slice(width // 7, None, width // 3)
        yield slice(None, None, max(height - 1, 1)), slice(None)
        yield slice(None), slice(0, 1)
        yield slice(None), slice(width - 1, None)
        rows_at_once = self.spacing * max(_VALUES_AT_ONCE * self.spacing // width, 1)
        for first in range(0, height, rows_at_once):
            yield slice(first, first + rows_at_once, self.spacing), slice(None, None, self.spacing)

    def _values(self, corners: Array, i: Array, j: Array) -> Array:
        return self.entries(corners[:, 0, None, None] + i[:, None], corners[:, 1, None, None] + j)

    def _tolerance(self, samples: Array, i: Array, j: Array) -> Array:
        """Relative to the smallest row or column, as large entries must not swamp small ones."""
        sizes = np.maximum(abs(samples), np.finfo(float).tiny)
        rows, columns = sizes.max(axis=2), sizes.max(axis=1)
        down = abs(np.diff(samples, axis=1)) / np.diff(i)[:, None]
        across = abs(np.diff(samples, axis=2)) / np.diff(j)
        slope = down.max(axis=(1, 2), initial=0) + across.max(axis=(1, 2))
        rounding = _TOLERANCE + _BLUR_MARGIN * self.blur * slope / rows.max(axis=1)
        return rounding * np.minimum(rows.min(axis=1), columns.min(axis=1))


def _batches(blocks: Array, values_each: int) -> Iterator[Array]:
    count = max(_VALUES_AT_ONCE // values_each, 1)
    return (blocks[first : first + count] for first in range(0, len(blocks), count))


def _by_top(corners: Array) -> dict[int, Array]:
    tops, lefts = corners[np.lexsort(corners.T[::-1])].T
    distinct, firsts = np.unique(tops, return_index=True)
    return dict(zip(distinct.tolist(), np.split(lefts, firsts[1:])))
