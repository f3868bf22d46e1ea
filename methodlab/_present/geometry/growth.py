"""The roots of a characteristic polynomial in floats, followed along a path."""

import numpy as np

from ..._figures.error_model import Floats
from ..._formulas.formula import Formula

_WAVES = 1000
_OUTWARD = 0.1  # of a step: enough to break a tie, and too little to leave a course
_NOISE = 1e-11


def coefficients_of(formula: Formula) -> Floats:
    """That of xi^j z^k w^i stands at [j, k, i]. At h = 0 the leading one is 1."""
    terms = {(*powers, 0)[:3]: c for powers, c in formula.characteristic.terms()}
    lead = terms[max(powers for powers in terms if not any(powers[1:]))]
    table = np.zeros(np.max(list(terms), axis=0) + 1)
    for powers, c in terms.items():
        table[powers] = c / lead
    return table


def roots_along(table: Floats, path: Floats) -> Floats:
    """A row for each y in `path`, with the roots x of the sum of table[j, k] x^j y^k."""
    *lower, lead = np.polynomial.polynomial.polyval(path, table.T)
    # A root at infinity becomes a huge one, which leaves the others as they are.
    last = -np.transpose(lower[::-1]) / np.where(lead == 0, 1e-30, lead)[:, None]
    if len(lower) == 1:
        return last
    companions = np.tile(np.eye(len(lower), k=-1, dtype=complex), (len(path), 1, 1))
    companions[:, 0] = last
    return np.linalg.eigvals(companions)


def followed(rows: Floats) -> Floats:
    """Each row reordered, so that each column is one root as it moves.

    A root keeps its course where it crosses another. Where two merge and part at right angles,
    neither continues either, and the first column takes the larger.
    """
    if rows.shape[1] == 1:
        return rows
    from scipy.optimize import linear_sum_assignment

    rows = rows.copy()
    for n in range(1, len(rows)):
        expected = 2 * rows[n - 1] - rows[max(n - 2, 0)]
        expected[0] *= 1 + _OUTWARD * min(abs(expected[0] - rows[n - 1, 0]), 1)
        # Under a square root, a root that passes through infinity displaces no other.
        cost = np.sqrt(abs(expected[:, None] - rows[n]))
        rows[n] = rows[n, linear_sum_assignment(cost)[1]]
    return rows


class Waves:
    """The `roots` at each `theta` = omega h. The first column follows exp(i theta) from 0."""

    def __init__(self, table: Floats, derivative: int, up_to: float) -> None:
        # Midpoints miss 0 and other round values, where roots merge and lose half their digits.
        self.theta = up_to * (np.arange(_WAVES) + 0.5) / _WAVES
        roots = roots_along(table, (1j * self.theta) ** derivative)
        roots[0] = roots[0, np.argsort(abs(roots[0] - np.exp(1j * self.theta[0])))]
        self.roots = followed(roots)
        amplitude = abs(self.roots[:, 0]) - 1
        # Else the rounding errors of a formula that keeps the amplitude would fill the plot.
        self.amplitude_error = amplitude * (abs(amplitude).max() > _NOISE)
        self.phase_error = np.unwrap(np.angle(self.roots[:, 0])) / self.theta - 1
