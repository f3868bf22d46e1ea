"""The float figures of many methods at once. No method's figures depend on the others'."""

import copy
import math
from collections.abc import Callable

import numpy as np

from .._algebra.precision import cached_property
from .._formulas.method import Method
from . import error_model
from .error_model import Floats
from .figure import FIGURES, USUAL, Figure, Setting

LARGEST_SIGMA_ROOT = 0.997  # beyond it, W is huge and slow to sum
_ON_CIRCLE = 1e-4  # rounding moves a triple root by less than this
_NO_RADIUS = 1e12  # stands for a root at infinity
_NEGLIGIBLE = 1e-5  # 1/beta is cut where its terms have fallen by this factor
_CELLS = 8
_TERMS_AT_ONCE = 2048  # so that the arrays stay in the processor's cache


class Population:
    """Methods of one order and lag, one in each row of a and b. Figures are computed on demand.

    The figures of `worst_case` need every `sigma_radius` below 1, so choose such rows first:
    `population[rows]` keeps what has been computed.
    """

    def __init__(
        self, a: Floats, b: Floats, order: int, lag: int, setting: Setting = USUAL
    ) -> None:
        self.a, self.b, self.order, self.lag, self.setting = a, b, order, lag, setting

    @classmethod
    def of(cls, method: Method, setting: Setting = USUAL) -> "Population":
        scaled = method.normalized()
        a, b = (np.array([side], float) for side in (scaled.a, scaled.b))
        return cls(a, b, method.order, method.lag, setting)

    def __len__(self) -> int:
        return len(self.a)

    def __getitem__(self, rows: Floats) -> "Population":
        chosen = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                vars(chosen)[name] = value[rows]
        return chosen

    @cached_property
    def terms(self) -> Floats:
        """Of the characteristic polynomials, by the row and the powers of xi, z and w."""
        return np.stack([self.a, -self.b], axis=2)[..., None]

    @cached_property
    def rho_radius(self) -> Floats:
        """The largest modulus among the roots of rho other than 1."""
        return root_radius(np.cumsum(self.a[:, ::-1], axis=1)[:, :-1])

    @cached_property
    def sigma_radius(self) -> Floats:
        return root_radius(self._beta)

    @cached_property
    def constant(self) -> Floats:
        return error_model.worst_case_constant(self.order, self.truncation, self.noise_gain)

    @cached_property
    def truncation(self) -> Floats:
        return self._summed(
            lambda a, b, terms: error_model.truncation_constant(a, b, self.order, terms, _CELLS)
        )

    @cached_property
    def noise_gain(self) -> Floats:
        return self._summed(lambda a, _, terms: error_model.noise_gain(a, terms))

    @cached_property
    def start_gain(self) -> Floats:
        return self._summed(lambda a, b, terms: error_model.start_gain(a, b, self.lag, terms))

    @property
    def rows_on_circle(self) -> Floats:
        """Those with another root of rho there, or, if they are implicit, a root of sigma."""
        is_on = abs(self.rho_radius - 1) < _ON_CIRCLE
        return np.flatnonzero(is_on if self.lag else is_on | (abs(self.damping - 1) < _ON_CIRCLE))

    @property
    def damping(self) -> Floats:
        return np.full(len(self), np.inf) if self.lag else self.sigma_radius

    def figure(self, key: str) -> Floats:
        """The estimate of its size. That needs null stable methods with a[m] = 1."""
        estimate, slot = self._estimate(FIGURES[key]), f"estimate of {key}"
        assert estimate is not None
        if slot not in vars(self):
            with np.errstate(all="ignore"):
                vars(self)[slot] = estimate(self)
        return vars(self)[slot]

    def _estimate(self, figure: Figure) -> Callable[["Population"], Floats] | None:
        return figure.estimate

    @property
    def _beta(self) -> Floats:
        return self.b[:, self.b.shape[1] - 1 - self.lag :: -1]

    def _summed(self, figure: Callable[[Floats, Floats, Floats], Floats]) -> Floats:
        """A figure that needs 1/beta, for methods grouped by how many of its terms count."""
        decay = math.log(_NEGLIGIBLE) / np.log(np.maximum(self.sigma_radius, 0.1))
        lengths = 2 ** np.ceil(np.log2(2 * self.a.shape[1] + decay)).astype(int)
        values = np.empty(len(self))
        for length in set(lengths.tolist()):
            (group,) = np.nonzero(lengths == length)
            count = math.ceil(_TERMS_AT_ONCE / length)
            for rows in (group[first : first + count] for first in range(0, len(group), count)):
                terms = _reciprocal(self._beta[rows], length)
                values[rows] = figure(self.a[rows], self.b[rows], terms)
        return values


class Schemes(Population):
    """Formulas that are known only by their `terms`. a and b are their parts in z^0 and z^1."""

    def __init__(self, terms: Floats, order: int, setting: Setting = USUAL) -> None:
        super().__init__(terms[..., 0, 0], -terms[..., 1, 0], order, 1, setting)
        vars(self)["terms"] = terms

    def _estimate(self, figure: Figure) -> Callable[[Population], Floats] | None:
        return figure.scheme_estimate


def _reciprocal(ascending: Floats, length: int) -> Floats:
    """The first terms of 1/p for each row p. All the recurrences form one banded system."""
    from scipy.linalg.blas import dtbsv

    count, width = ascending.shape
    within = np.arange(length)[:, None] + np.arange(width) < length
    band = (ascending[:, None] * within).reshape(-1, width).T
    impulses = np.zeros(count * length)
    impulses[::length] = 1
    return dtbsv(width - 1, band, impulses, lower=1).reshape(count, length)


def root_radius(descending: Floats) -> Floats:
    """The largest modulus of a root, for the polynomial in each row."""
    count, degree = len(descending), descending.shape[1] - 1
    regular = abs(descending[:, 0]) > 1e-12 * abs(descending).max(axis=1)
    radii = np.full(count, _NO_RADIUS)
    companions = np.tile(np.eye(degree, k=-1, dtype=descending.dtype), (regular.sum(), 1, 1))
    companions[:, :1] = (-descending[regular, 1:] / descending[regular, :1])[:, None]
    radii[regular] = abs(np.linalg.eigvals(companions)).max(axis=1, initial=0)
    return radii
