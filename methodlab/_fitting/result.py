"""A fitted u with its standard error, at the samples and between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import MethodLabError
from .._tables.table import Table, Tabular, samples_table
from .._volterra.linear.arithmetics import DOUBLE, Array
from .attempt import Attempt
from .basis import Basis

_POINTS_AT_ONCE = 2**14


@dataclass(frozen=True, eq=False)
class _Curve:
    basis: Basis
    a: float
    coefficients: Array
    unit: float
    covariance: Array
    least: float

    def at(self, x: Array) -> tuple[Array, Array]:
        """u and its standard error."""
        u, variance = np.empty((2, len(x)))
        for first in range(0, len(x), _POINTS_AT_ONCE):
            part = slice(first, first + _POINTS_AT_ONCE)
            splines, values = self.basis.local(np.maximum(x[part] - self.a, 0))
            u[part] = np.einsum("ij,ij->i", self.coefficients[splines], values)
            blocks = self.covariance[splines[:, :, None], splines[:, None, :]]
            variance[part] = np.einsum("ij,ijk,ik->i", values, blocks, values)
        return np.maximum(u, self.least), self.unit * np.sqrt(np.maximum(variance, 0))


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Tabular):
    """The arrays have an entry for each sample that was used, in the order given."""

    x: Array
    u: Array
    std: Array
    f: Array
    residuals: Array
    sigma: float | Array
    offset: float
    impulse: float
    skipped: int
    notes: tuple[str, ...]
    _curve: _Curve

    def __call__(self, x: Any) -> Any:
        """u anywhere from a to the last sample."""
        points, curve = DOUBLE.array(x), self._curve
        distances = (points.real - curve.a) / curve.basis.length
        if not (inside := (abs(distances - 0.5) <= 0.5 + 1e-9) & (points.imag == 0)).all():
            raise MethodLabError(
                f"x = {points.flat[np.argmin(inside)]:.6g} is outside the fit's interval "
                f"[{curve.a:.6g}, {curve.a + curve.basis.length:.6g}]"
            )
        return curve.at(points.real.ravel())[0].reshape(points.shape)[()]

    def _table(self) -> Table:
        columns = {"u": self.u, "std": self.std}
        return samples_table(f"Fit to {len(self.x)} samples", self.x, columns, self.notes)

    def __str__(self) -> str:
        return " ".join([f"Fit to {len(self.x)} samples.", *self.notes])

    def __repr__(self) -> str:
        return f"<{self}>"

    def _repr_html_(self) -> str:
        return f"<p>{self}</p>"


def result_of(attempt: Attempt, kernel_notes: list[str]) -> Fit:
    data, basis = attempt.data, attempt.model.basis
    coefficients, (offset, impulse) = np.split(attempt.mean, [basis.size])
    least = 0 if attempt.nonnegative else -np.inf
    curve = _Curve(basis, data.a, coefficients, *attempt.covariance, least)
    x, f, fitted, sigma = map(data.as_given, (data.x, data.f, attempt.fitted, attempt.sigma))
    level = float(sigma[0]) if (sigma == sigma[0]).all() else sigma
    terms = float(offset), max(float(impulse), least)
    notes = (*_notes(attempt), *kernel_notes)
    return Fit(x, *curve.at(x), f, f - fitted, level, *terms, data.skipped, notes, curve)


def _notes(attempt: Attempt) -> list[str]:
    sigma, notes = attempt.sigma, []
    if not attempt.is_known and (sigma == sigma[0]).all():
        notes.append(f"The noise is estimated as sigma = {sigma[0]:.3g}.")
    elif not attempt.is_known:
        notes.append(
            f"The noise is estimated as {100 * sigma[0] / attempt.deviations[0]:.2g}% of f."
        )
    for term in attempt.terms:
        value = attempt.value_of(term)
        notes.append(
            f"The {term} is {value:.6g}, with the standard error {attempt.error_of(term):.2g}."
        )
    if skipped := attempt.data.skipped:
        notes.append(f"{skipped} sample(s) with an empty value were skipped.")
    return notes
