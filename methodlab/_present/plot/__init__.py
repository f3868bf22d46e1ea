"""Plots with Matplotlib. Each draws on `ax`, or on a new figure, and returns the Axes.

None of them uses pyplot or needs a display. Save one with `ax.figure.savefig("name.pdf")`.

>>> import methodlab as ml
>>> ml.plot.roots("ab4").figure.savefig("roots.pdf")
"""

from ._families import admissible_region, tradeoff
from ._fits import fit
from ._methods import gamma_inverse, worst_case
from ._regions import ode_stability
from ._roots import roots
from ._solutions import balance, convergence, noise_gain, solution
from ._spectra import spectrum
from ._waves import amplitude_phase

__all__ = [
    "admissible_region",
    "amplitude_phase",
    "balance",
    "convergence",
    "fit",
    "gamma_inverse",
    "noise_gain",
    "ode_stability",
    "roots",
    "solution",
    "spectrum",
    "tradeoff",
    "worst_case",
]
