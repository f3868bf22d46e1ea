"""Coordinates in which no root of sigma can leave its disc.

The best stiff methods have most roots of sigma on the edge of that disc, often in a cluster. Among
the coefficients that is the tip of a thin, curved horn, which a search enters only by luck. A
polynomial has its roots in the unit disc just if its reflection coefficients lie in [-1, 1]
(Schur and Cohn), so there the horn is a corner of a cube. We take them as sines, which rounds the
corner off. A bound on the error constant cuts a thin slice too, so that constant is the next
coordinate, also as a sine. Any others are the first a's, and the order conditions give the rest.
"""

import math

import numpy as np

from .._figures.error_model import Floats
from .._figures.ode.estimates import row_products
from .._formulas.order import condition_row
from .space import Space

_INSIDE = 0.995  # the largest sine; nearer a corner of the cube, no rounded method fits
_UNIT_OF_A = 0.3  # moves the roots about as far as a radian of the other coordinates does
_SAMPLES, _SCATTER = 300, 0.6
_LEANINGS = (0.7, 0.0, 1.0, 0.35, -0.35)  # pi/2 would put every root at +radius


class Chart:
    """For all implicit methods of an order that is at most their steps, within these bounds."""

    def __init__(self, space: Space, radius: float, error_constant: float | None) -> None:
        steps, order = space.steps, space.order
        self._space, self._degree = space, steps
        self._powers = radius ** np.arange(self._degree + 1)
        is_bounded = error_constant is not None and steps > order
        self._sines = self._degree + is_bounded
        self._largest_defect = math.factorial(order + 1) * (error_constant or 0)
        conditions = [condition_row(q, steps) for q in range(order + 1 + is_bounded)]
        on_a, on_b = np.hsplit(np.array(conditions, float), 2)
        free = steps + 1 - len(conditions)
        on_defect = -np.eye(len(conditions))[:, order + 1 :]
        on_given = np.hstack([on_a[:, :free], on_b, on_defect])
        self._rest_of_a = -np.linalg.solve(on_a[:, free:], on_given).T
        self._to_point = np.linalg.pinv(space.coefficients.directions)

    def __call__(self, coordinates: Floats) -> Floats:
        """The points of the space, one for each row."""
        sines = _INSIDE * np.sin(coordinates[:, : self._sines])
        sigma = _from_reflections(sines[:, : self._degree]) * self._powers
        b = sigma[:, ::-1]
        defect = self._largest_defect * sines[:, self._degree :] * b.sum(axis=1, keepdims=True)
        first_a = _UNIT_OF_A * coordinates[:, self._sines :]
        a = np.hstack([first_a, row_products(np.hstack([first_a, b, defect]), self._rest_of_a)])
        values = np.hstack([a, b]) / a[:, -1:]
        return row_products(values - self._space.coefficients.origin, self._to_point)

    def scatter(self, attempt: int, random: np.random.Generator) -> Floats:
        """Coordinates to start from. Each attempt has the roots lean another way."""
        centre = np.zeros(self._space.size)
        signs = (-1) ** np.arange(1, self._degree + 1)
        centre[: self._degree] = _LEANINGS[attempt % len(_LEANINGS)] * signs
        return random.normal(centre, _SCATTER, (_SAMPLES, len(centre)))


def _from_reflections(reflections: Floats) -> Floats:
    """Levinson's recursion: a monic polynomial for each row, with its highest power first."""
    polynomials = np.zeros((len(reflections), reflections.shape[1] + 1))
    polynomials[:, 0] = 1
    for degree, reflection in enumerate(reflections.T, start=1):
        so_far = polynomials[:, : degree + 1]
        so_far += reflection[:, None] * so_far[:, ::-1]
    return polynomials
