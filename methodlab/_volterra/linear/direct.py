"""Forward substitution for any kernel, in O(n^2) time and O(n) memory."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .dense import Array

Entries = Callable[[Array, Array], Array]

# A tile of kernel values stays in the processor's cache while it is used.
_ROWS, _COLUMNS = 64, 1024


def solve_direct(
    kernel_at: Entries, gamma: Array, rhs: Array, solve_lower: Callable[[Array, Array], Array]
) -> Array:
    """v in  sum_(j <= i) gamma[i - j] kernel_at(i, j) v[j] = rhs[i].  Never asks for j > i."""
    size, indices = len(rhs), np.arange(len(rhs))
    toeplitz = sliding_window_view(np.append(gamma[::-1], gamma[1:] * 0), size)[::-1]
    settled = np.flatnonzero(np.append(True, gamma != gamma[-1]))[-1]
    solution = np.empty_like(rhs)
    full_triangle = np.tril_indices(_ROWS)
    for top in range(0, size, _ROWS):
        rows = slice(top, min(top + _ROWS, size))
        i, known = indices[rows, None], rhs[rows]
        for left in range(0, top, _COLUMNS):
            columns = slice(left, min(left + _COLUMNS, top))
            tile = kernel_at(i, indices[None, columns])
            if top - columns.stop >= settled:  # one weight for the whole tile
                known = known - (tile @ solution[columns]) * gamma[-1]
            else:
                known = known - (tile * toeplitz[rows, columns]) @ solution[columns]
        below, across = full_triangle if len(i) == _ROWS else np.tril_indices(len(i))
        entries = kernel_at(top + below, top + across) * gamma[below - across]
        block = np.zeros((len(i), len(i)), entries.dtype)
        block[below, across] = entries
        values = solve_lower(block, known)
        solution = solution.astype(np.result_type(solution, values), copy=False)
        solution[rows] = values
    return solution
