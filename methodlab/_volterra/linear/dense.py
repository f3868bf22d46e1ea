"""Small dense systems. mpmath's and SymPy's own solvers take one type of number each."""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]

_FEW_COLUMNS = 8  # for these, waking BLAS's threads costs more than it saves


def eliminate(matrix: Array, rhs: Array) -> Array:
    """Gaussian elimination with pivoting."""
    rows = np.hstack([matrix, rhs])
    for j in range(len(rows)):
        pivot = j + int(np.argmax(abs(rows[j:, j])))
        if rows[pivot, j] == 0:
            raise np.linalg.LinAlgError
        rows[[j, pivot]] = rows[[pivot, j]]
        rows[j + 1 :] -= np.outer(rows[j + 1 :, j] / rows[j, j], rows[j])
    upper = rows[:, : len(rows)]
    return substitute(upper[::-1, ::-1], rows[::-1, len(rows) :])[::-1]


def substitute(lower: Array, rhs: Array) -> Array:
    result = rhs.copy()
    for j in range(len(lower)):
        if lower[j, j] == 0:
            raise np.linalg.LinAlgError
        result[j] = (rhs[j] - lower[j, :j] @ result[:j]) / lower[j, j]
    return result


def substitute_doubles(lower: Array, rhs: Array) -> Array:
    from scipy.linalg import solve_triangular

    if 1 < rhs.shape[1] <= _FEW_COLUMNS:
        return np.hstack([substitute_doubles(lower, column[:, None]) for column in rhs.T])
    return solve_triangular(lower, rhs, lower=True, check_finite=False)


def triangle_of(rows: Array) -> Array:
    """R of rows = QR, which has the same least squares."""
    return np.asarray(np.linalg.qr(rows, mode="r"))
