"""Design linear multistep methods exactly, and solve noisy first-kind Volterra equations."""

from ._analysis.constants import constants
from ._analysis.ode import ode_stability
from ._analysis.recovery import recover
from ._analysis.worst_case import worst_case
from ._design.family import family
from ._design.optimize import optimize
from ._design.regions.region import admissible_region
from ._design.ssp import ssp_limit
from ._design.tradeoff import tradeoff
from ._errors import MethodLabError, MethodLabWarning
from ._methods.classical import (
    adams_bashforth,
    adams_moulton,
    bdf,
    interpolatory,
    milne_simpson,
    nystrom,
)
from ._methods.method import Method
from ._methods.names import method
from ._methods.stencils.naming import stencil
from ._methods.stencils.stencil import Stencil
from ._present import plot
from ._present.report import report
from ._present.tables import table
from ._present.workbench.explore import explore
from ._verify.verify import verify
from ._volterra.balancing.balance import balance
from ._volterra.balancing.ladder import a_priori_n
from ._volterra.convergence import convergence
from ._volterra.fitting.fit import fit
from ._volterra.noise_gain import noise_gain
from ._volterra.problem.abel import Abel
from ._volterra.problem.kernels import Convolution
from ._volterra.solve import solve

__all__ = [
    "Abel",
    "Convolution",
    "Method",
    "MethodLabError",
    "MethodLabWarning",
    "Stencil",
    "a_priori_n",
    "adams_bashforth",
    "adams_moulton",
    "admissible_region",
    "balance",
    "bdf",
    "constants",
    "convergence",
    "explore",
    "family",
    "fit",
    "interpolatory",
    "method",
    "milne_simpson",
    "noise_gain",
    "nystrom",
    "ode_stability",
    "optimize",
    "plot",
    "recover",
    "report",
    "solve",
    "ssp_limit",
    "stencil",
    "table",
    "tradeoff",
    "verify",
    "worst_case",
]
