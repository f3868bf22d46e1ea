"""Whether linear stability explains why a run broke down, and which step would be stable."""

import math
from typing import Any

import numpy as np

from .._errors import MethodLabError
from .._figures.ode.step import max_step
from .._formulas.formula import Formula
from .system import Slope

_COMPONENTS = 600  # beyond these, the eigenvalues cost too much
_ROUNDING = 1e-6  # of an eigenvalue, if the Jacobian comes from differences
_EXPLAINS = 100  # the growth beyond the true solution's, over the steps taken


def instability(
    formula: Formula, slopes: list[Slope], t: Any, y: np.ndarray, h: Any, steps: int
) -> str | None:
    """The reason in words, from the Jacobian at a point where the run was still calm."""
    if not formula.is_null_stable:
        return "The formula is not null stable, so no step is short enough; take another"
    spectra = _spectra(slopes, t, y)
    if spectra is None:
        return None
    h, d = float(h), formula.derivative
    scaled = spectra * h**d
    total = scaled.sum(axis=0)
    true_growth = np.maximum(total.real if d == 1 else np.sqrt(total).real, 0)
    excess = np.log(_largest_roots(formula, scaled)) - true_growth
    grows = true_growth > _ROUNDING * abs(total) ** (1 / d)  # no step is stable for these
    excess[grows] = 0
    if not excess.max() * steps > math.log(_EXPLAINS):
        return None
    worst = complex(spectra[0, excess.argmax()])
    value = f"{worst:.4g}" if abs(worst.imag) > 1e-6 * abs(worst) else f"{worst.real:.4g}"
    forward = spectra * np.sign(h) ** d
    return (
        f"That step is unstable for the eigenvalue {value} of the Jacobian at t = {float(t):.6g}"
        + _cure(formula, forward[:, ~grows], forward[:, [excess.argmax()]])
    )


def _cure(formula: Formula, spectra: np.ndarray, worst: np.ndarray) -> str:
    try:
        if longest := _longest(formula, spectra):
            return f"; the largest stable step there is about {longest:.4g}"
        if longest := _longest(formula, worst):
            return (
                f"; the largest stable step for it is about {longest:.4g}, though another "
                "eigenvalue grows slowly at all short steps"
            )
    except MethodLabError:  # the formula is too large to analyse
        return "; take more steps"
    return ", as are all short steps; take another formula"


def _longest(formula: Formula, spectra: np.ndarray) -> float:
    noise = _ROUNDING * abs(spectra)
    real, imaginary = (
        np.where(abs(part) > noise, part, 0) for part in (spectra.real, spectra.imag)
    )
    return float(max_step(formula, *(real + 1j * imaginary).tolist()))


def _spectra(slopes: list[Slope], t: Any, y: np.ndarray) -> np.ndarray | None:
    """A row for each slope. Those of an IMEX pair match only if the Jacobians commute."""
    if len(y) > _COMPONENTS:
        return None
    try:
        found = [slope.jacobian(t, y) for slope in slopes]
        first, *rest = [each.toarray() if hasattr(each, "toarray") else each for each in found]
        if not rest:
            return np.linalg.eigvals(first).astype(complex)[None]
        f, g = (each / (abs(each).max() or 1) for each in (first, *rest))
        if abs(f @ g - g @ f).max() > 1e-6:
            return None
        vectors = np.linalg.eig(f + math.pi * g)[1].astype(complex)
    except (ArithmeticError, np.linalg.LinAlgError):
        return None
    return np.array([(vectors.conj() * (each @ vectors)).sum(axis=0) for each in (first, *rest)])


def _largest_roots(formula: Formula, scaled: np.ndarray) -> np.ndarray:
    polynomial = formula.characteristic
    rows = np.zeros((polynomial.degree() + 1, scaled.shape[1]), complex)
    for (j, *powers), value in polynomial.terms():
        rows[j] += complex(value) * (scaled.T**powers).prod(axis=1)
    return np.array([abs(np.roots(row)).max(initial=1e-300) for row in rows[::-1].T])
