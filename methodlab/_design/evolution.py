"""A normal distribution that learns from ranked samples where to look next (CMA-ES).

The updates and their rates are those of N. Hansen, "The CMA Evolution Strategy: A Tutorial".
It learns the shape of a narrow valley in a fraction of the samples that differential evolution
needs, and it sees only their order, so the size of a penalty does not matter.
"""

import math

import numpy as np

from .._figures.error_model import Floats

_FLATTEST = 1e-16  # the least ratio of two variances


class Cloud:
    def __init__(self, centre: Floats, step: float, members: int) -> None:
        n = len(centre)
        self.centre, self.step, self.members = centre, step, members
        self._covariance, self._axes, self._widths = np.eye(n), np.eye(n), np.ones(n)
        self._drift, self._whitened_drift = np.zeros((2, n))

        weights = np.log((members + 1) / 2 / np.arange(1, members + 1))
        good, bad = np.split(weights, [members // 2])
        self._parents = good / good.sum()
        self._mass = mass = 1 / (self._parents**2).sum()
        self._drift_rate = (4 + mass / n) / (n + 4 + 2 * mass / n)
        self._step_rate = (mass + 2) / (n + mass + 5)
        self._damping = 1 + self._step_rate + 2 * max(0, math.sqrt((mass - 1) / (n + 1)) - 1)
        self._from_drift = one = 2 / ((n + 1.3) ** 2 + mass)
        self._from_samples = many = min(
            1 - one, 2 * (mass - 1.75 + 1 / mass) / ((n + 2) ** 2 + mass)
        )
        # The worse half narrows the cloud, by less than would make a variance negative.
        narrowing = min(1 + one / many, (1 - one - many) / (n * many))
        self._weights = np.concatenate([self._parents, -narrowing * bad / bad.sum()])
        self._usual_length = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))

    @property
    def width(self) -> float:
        return self.step * self._widths.max()

    def sample(self, random: np.random.Generator) -> Floats:
        normal = random.standard_normal((self.members, len(self.centre)))
        return self.centre + self.step * (normal * self._widths) @ self._axes.T

    def learn(self, ranked: Floats) -> None:
        """From `members` points, the best first. They need not all be samples."""
        n, parents = len(self.centre), len(self._parents)
        normal = (ranked - self.centre) @ self._axes / (self.step * self._widths)
        # A point from far outside counts as one on the cloud's edge.
        lengths = np.linalg.norm(normal, axis=1) + _FLATTEST
        clipped = np.minimum(lengths, math.sqrt(n) + 2)
        normal *= (clipped / lengths)[:, None]
        moves = (normal * self._widths) @ self._axes.T
        move = self._parents @ moves[:parents]
        self.centre = self.centre + self.step * move

        haste = self._adapt_step(self._axes @ (self._parents @ normal[:parents]))
        is_steady = haste < 1.4 + 2 / (n + 1)  # otherwise the step must catch up first
        self._drift = self._blend(self._drift, move if is_steady else 0 * move, self._drift_rate)
        self._adapt_shape(moves, clipped)

    def _adapt_step(self, whitened_move: Floats) -> float:
        """The step grows if the centre drifts faster than in a random walk. Gives that ratio."""
        self._whitened_drift = self._blend(self._whitened_drift, whitened_move, self._step_rate)
        haste = float(np.linalg.norm(self._whitened_drift)) / self._usual_length
        self.step *= math.exp(min(1, self._step_rate / self._damping * (haste - 1)))
        return haste

    def _adapt_shape(self, moves: Floats, lengths: Floats) -> None:
        """Stretches the cloud along the drift and the good moves, and narrows it along the bad."""
        # A bad move counts by its direction alone, or a long one could make a variance negative.
        as_if_usual = len(self.centre) / lengths**2
        weights = np.where(self._weights > 0, self._weights, self._weights * as_if_usual)
        self._covariance *= 1 - self._from_drift - self._from_samples * self._weights.sum()
        self._covariance += self._from_drift * np.outer(self._drift, self._drift)
        self._covariance += self._from_samples * (moves.T * weights) @ moves
        variances, self._axes = np.linalg.eigh(self._covariance)
        self._widths = np.sqrt(np.maximum(variances, _FLATTEST * variances[-1]))

    def _blend(self, drift: Floats, move: Floats, rate: float) -> Floats:
        return (1 - rate) * drift + math.sqrt(rate * (2 - rate) * self._mass) * move
