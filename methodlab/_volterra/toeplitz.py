"""Triangular Toeplitz systems in doubles, by FFT, as accurately as by forward substitution.

The rounding error of an FFT is relative to its largest value. Three things keep it from
swamping small values of the solution:

- The history is summed block by block, so each error is relative to its own pair of blocks.
- A block is solved as the step response times the differences of its right-hand side. Those
  have the size of the solution, where the right-hand side itself is n times larger.
- That one product is used only if the differences are no larger than the sums that forward
  substitution would be rounding by then. Otherwise the block is split again.

There are at most a fixed number of blocks on each level, so the time is O(n log^2 n) at worst.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .arithmetic import DOUBLE, Array

_DENSE = 256
_USUAL_BLOCKS, _MOST_BLOCKS, _SHORTEST_BLOCK = 24, 256, 32
_STEEP = 4
_HEADROOM = 8


def solve_toeplitz(column: Array, rhs: Array) -> Array:
    """v in  sum_(j <= i) column[i - j] v[j] = rhs[i],  for each column of rhs."""
    dtype = np.result_type(column, rhs)
    rows = np.ascontiguousarray(rhs.T, dtype)
    return _System(column.astype(dtype, copy=False)).solve(rows, abs(rows), np.zeros(len(rows))).T


def _block_length(sizes: Array) -> int:
    """A power of two, and a shorter one where the kernel grows or decays fast."""
    length = max(2 ** math.ceil(math.log2(len(sizes) / _USUAL_BLOCKS)), _SHORTEST_BLOCK)
    while length > _SHORTEST_BLOCK and 2 * len(sizes) <= _MOST_BLOCKS * length:
        peaks = sizes[: len(sizes) // length * length].reshape(-1, length).max(axis=1)
        if np.all((peaks[1:] <= _STEEP * peaks[:-1]) & (peaks[:-1] <= _STEEP * peaks[1:])):
            break
        length //= 2
    return length


class _System:
    """Right-hand sides are rows here, so that each transform runs along memory."""

    def __init__(self, column: Array) -> None:
        self.pivot = abs(column[0])
        self.matrix: Array | None = None
        if len(column) <= _DENSE:
            padded = np.append(column[::-1], np.zeros(len(column) - 1))
            self.matrix = sliding_window_view(padded, len(column))[::-1].copy()
            return
        is_complex = np.iscomplexobj(column)
        self.forward = np.fft.fft if is_complex else np.fft.rfft
        self.backward = np.fft.ifft if is_complex else np.fft.irfft
        self.length = length = _block_length(abs(column))
        self.inner = _System(column[:length])
        # Window q holds the lags between two blocks that are q + 1 apart.
        windows = sliding_window_view(np.pad(column, (0, -len(column) % length)), 2 * length)
        self.window_spectra = self.forward(windows[::length])
        step = np.ones((1, length), column.dtype)
        response = self.inner.solve(step, step.real, np.ones(1))[0]
        self.response_spectrum = self.forward(response, 2 * length)
        sizes = abs(response) * self.pivot
        self.growth = np.linalg.norm(sizes) / np.linalg.norm(sizes[:32])

    def solve(self, rhs: Array, scale: Array, level: Array) -> Array:
        """`scale` is the size of the original rhs, and `level` that of the sums before it."""
        size = rhs.shape[1]
        if self.matrix is not None:
            return DOUBLE.solve_lower(self.matrix[:size, :size], rhs.T).T
        length, solution = self.length, np.empty_like(rhs)
        spectra = np.empty((size // length, len(rhs), len(self.response_spectrum)), complex)
        for number, first in enumerate(range(0, size, length)):
            block = slice(first, first + length)
            part, count = rhs[:, block], min(length, size - first)
            if number:
                history = np.einsum(
                    "qk,qrk->rk", self.window_spectra[number - 1 :: -1], spectra[:number]
                )
                part = part - self.backward(history)[:, length : length + count]
            level = np.maximum(level, scale[:, first])
            differences = np.diff(part, prepend=0)
            if np.all(self.growth * abs(differences).max(axis=1) <= _HEADROOM * level):
                product = self.forward(differences, 2 * length) * self.response_spectrum
                solution[:, block] = self.backward(product)[:, :count]
            else:
                solution[:, block] = self.inner.solve(part, scale[:, block], level)
            if first + length < size:
                spectra[number] = self.forward(solution[:, block], 2 * length)
                peak = self.pivot * abs(solution[:, block]).max(axis=1)
                level = np.maximum(scale[:, block].max(axis=1), peak)
        return solution
