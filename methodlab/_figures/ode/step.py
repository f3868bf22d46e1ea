"""The largest stable step for a spectrum."""

from typing import Any

import sympy as sp

from ..._algebra.numbers import complex_rational
from ..._algebra.precision import serial
from ..._sources import names
from ..._sources.names import MethodLike
from .rays import reach
from .spectra import read_spectrum


@serial
def max_step(formula: MethodLike, spectrum: Any, implicit: Any = None) -> sp.Expr:
    """The supremum of the H for which every step h < H is stable on a spectrum.

    >>> import methodlab as ml
    >>> ml.max_step("ab3", [-1, -2])
    3/11
    """
    subject, given = names.named_formula(formula), read_spectrum(spectrum, implicit)
    mus = 0 * given.points if given.implicit_points is None else given.implicit_points
    pairs = ([complex_rational(z, "spectrum") for z in pair] for pair in zip(given.points, mus))
    return min((reach(subject, z, mu=mu) for z, mu in pairs if z or mu), key=float, default=sp.oo)
