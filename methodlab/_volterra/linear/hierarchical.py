"""Forward substitution in doubles, in O(n log n) time for a kernel that is piecewise smooth.

The matrix is gamma[i - j] k(i, j). Past a short head the weights repeat, so they are a periodic
tail plus a band. The band and small triangles on the diagonal are summed term by term. Elsewhere,
wherever partition.py allows it, k is a polynomial in i and j, so a block acts through a few
moments of v. There is one set of moments for each phase of the tail, which is thus summed exactly.

Weights that do not repeat are taken as a factor of the kernel. If they are smooth in i - j, that
serves as well. If not, no block passes its check, and this is the direct sum.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .direct import Array, Entries, substitute_doubles
from .partition import LEAF, POINTS, Partition

_LONGEST_PERIOD, _LONGEST_HEAD = 60, 4096
_TILE = 4 * LEAF  # columns; so many kernel values stay in the processor's cache
_CHUNK = 512  # terms in one running sum, whose rounding grows with its length


class Hierarchical:
    """Solves  sum_(j <= i) gamma[i - j] kernel_at(i, j) v[j] = rhs[i].  Never asks for j > i.

    The diagonal is never interpolated, so it may hold anything. See `Partition` for the rest.
    """

    def __init__(self, kernel_at: Entries, gamma: Array, blur: float) -> None:
        self.size, self.kernel_at, self.far_at = len(gamma), kernel_at, kernel_at
        self.head, self.cycle = periodic_tail(gamma)
        if not len(self.cycle):
            self.head, self.cycle = 0, np.ones(1)
            self.far_at = lambda i, j: kernel_at(i, j) * gamma[i - j]
        self.partition = Partition(self.far_at, self.size, blur)
        self.triangle = np.tri(LEAF, dtype=bool)
        self.below, self.across = np.nonzero(self.triangle)
        self.near = np.resize(gamma[:LEAF], LEAF)[self.below - self.across]
        lags = np.arange(min(LEAF, self.head))[:, None] + np.arange(self.head, 0, -1)
        self.band = gamma[lags] - self._tail(lags)
        self.tail = sliding_window_view(self._tail(-np.arange(_TILE + 2 * LEAF)), _TILE)

    def solve(self, rhs: Array) -> Array:
        """For each column of rhs."""
        v = rhs.copy()  # the solution above `top`, and from there on what is left of rhs
        moments: dict[tuple[int, int], Array] = {}
        first = int(rhs.any(axis=1).argmax()) // LEAF * LEAF  # until then, v is zero
        for top in range(first, self.size, LEAF):
            for share in self._history(v, first, top, moments):
                v = v.astype(np.result_type(v, share), copy=False)
                v[top : top + len(share)] -= share
            values = substitute_doubles(self._diagonal_block(top), v[top : top + LEAF])
            v = v.astype(np.result_type(v, values), copy=False)
            v[top : top + LEAF] = values
        return v

    def _history(self, v: Array, first: int, top: int, moments: dict) -> Iterator[Array]:
        """What v[first:top] adds to the rows from `top` on, in the blocks that begin there."""
        if top == first:
            return
        for side, blocks in self.partition.smooth.items():
            if top in blocks and len(lefts := blocks[top][blocks[top] + side > first]):
                for left in lefts.tolist():
                    if (side, left) not in moments:
                        moments[side, left] = self._moments(v, left, side)
                stacked = np.vstack([moments[side, left] for left in lefts.tolist()])
                yield self._interpolated(top, lefts, side, stacked)
        i = np.arange(top, min(top + LEAF, self.size))[:, None]
        if top in self.partition.rough:
            lefts = self.partition.rough[top]
            for columns in _tiles(lefts[lefts >= first]):
                yield self._summed(i, columns, v)
        if self.head:
            i, j = i[: self.head], np.arange(max(top - self.head, first), top)
            yield (self.kernel_at(i, j) * self.band[: len(i), -len(j) :]) @ v[j[0] : top]

    def _tail(self, lags: Array) -> Array:
        return self.cycle[lags % len(self.cycle)]

    def _moments(self, v: Array, left: int, side: int) -> Array:
        """A row for each node; the columns of v side by side, for each phase of i."""
        basis, values = self.partition.along(side).basis, v[left : left + side]
        if (period := len(self.cycle)) == 1:
            return _long_product(basis, values) * self.cycle[0]
        phases = np.arange(period)
        sums = [_long_product(basis[phase::period], values[phase::period]) for phase in phases]
        weights = self._tail(phases[:, None] - phases - left)
        return np.einsum("ij,jnc->nic", weights, sums).reshape(POINTS, -1)

    def _interpolated(self, top: int, lefts: Array, side: int, moments: Array) -> Array:
        down, period = self.partition.along(min(side, self.size - top)), len(self.cycle)
        j = (lefts[:, None] + self.partition.along(side).nodes).ravel()
        at_nodes = self.far_at(top + down.nodes[:, None], j) @ moments
        at_nodes = at_nodes.reshape(len(down.nodes), period, -1)
        share = np.empty((len(down.basis), at_nodes.shape[2]), at_nodes.dtype)
        for phase in range(period):
            values, rows = at_nodes[:, (top + phase) % period], share[phase::period]
            # Less the smallest, the values are smaller, and so is the rounding from row to row.
            least = values[abs(values).argmin(axis=0), np.arange(values.shape[1])]
            np.add(down.basis[phase::period] @ (values - least), least, out=rows)
        return share

    def _summed(self, i: Array, columns: slice, v: Array) -> Array:
        tile = self.far_at(i, np.arange(columns.start, columns.stop))
        if len(self.cycle) == 1:
            return (tile @ v[columns]) * self.cycle[0]
        last = (columns.start - i[-1, 0]) % len(self.cycle)
        return (tile * self.tail[last : last + len(i), : tile.shape[1]][::-1]) @ v[columns]

    def _diagonal_block(self, top: int) -> Array:
        side = min(LEAF, self.size - top)
        inside = slice(side * (side + 1) // 2)
        entries = self.kernel_at(top + self.below[inside], top + self.across[inside])
        block = np.zeros((side, side), np.result_type(entries, self.near))
        block[self.triangle[:side, :side]] = entries * self.near[inside]
        return block


def periodic_tail(gamma: Array) -> tuple[int, Array]:
    """head and cycle such that gamma[k] = cycle[k % len(cycle)] for k >= head; or no cycle."""
    latest = min(_LONGEST_HEAD, len(gamma) // 4)
    for period in range(1, min(_LONGEST_PERIOD, latest) + 1):
        if gamma[-1] == gamma[-1 - period]:
            head = int(np.flatnonzero(gamma[period:] != gamma[:-period]).max(initial=-1)) + 1
            if head <= latest:
                return head, np.roll(gamma[head : head + period], head)
    return len(gamma), gamma[:0]


def _long_product(basis: Array, values: Array) -> Array:
    """basis.T @ values, summed in chunks and then pairwise."""
    if len(values) <= _CHUNK:
        return basis.T @ values
    chunks = (slice(first, first + _CHUNK) for first in range(0, len(values), _CHUNK))
    return np.stack([basis[rows].T @ values[rows] for rows in chunks], axis=-1).sum(axis=-1)


def _tiles(lefts: Array) -> Iterator[slice]:
    """The columns of the leaves, with neighbours joined."""
    for run in np.split(lefts, np.flatnonzero(np.diff(lefts) > LEAF) + 1) if len(lefts) else []:
        end = int(run[-1]) + LEAF
        for left in range(run[0], end, _TILE):
            yield slice(left, min(left + _TILE, end))
