"""Where the names that released pickles hold have moved to.

A pickle names each class and function by its module. Python asks our finder only for a module
that it cannot find itself, and gets a stand-in that forwards these names. A module that still
exists forwards them with `forwarder`. A field that a class has gained needs a default.
"""

import pkgutil
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# A released name, and today's. One without a module is public.
MOVED = {
    "_algebra.formula.power": "_algebra.expressions.power",
    "_analysis.constants.Constants": "_figures.constants.Constants",
    "_analysis.constants.constants": "constants",
    "_analysis.ode.OdeStability": "_figures.ode.stability.OdeStability",
    "_analysis.ode.ode_stability": "ode_stability",
    "_analysis.ode.stability.OdeStability": "_figures.ode.stability.OdeStability",
    "_analysis.ode.stability.ode_stability": "ode_stability",
    "_analysis.recovery.recover": "recover",
    "_analysis.worst_case.WorstCase": "_figures.worst_case.WorstCase",
    "_analysis.worst_case.worst_case": "worst_case",
    "_design.objective.Candidate": "_design.landscape.Candidate",
    "_design.region.admissible_region": "admissible_region",
    "_methods.classical.adams_bashforth": "adams_bashforth",
    "_methods.classical.adams_moulton": "adams_moulton",
    "_methods.classical.bdf": "bdf",
    "_methods.classical.interpolatory": "interpolatory",
    "_methods.classical.milne_simpson": "milne_simpson",
    "_methods.classical.nystrom": "nystrom",
    "_methods.method.Method": "Method",
    "_methods.names.method": "method",
    "_methods.stencils.naming.stencil": "stencil",
    "_methods.stencils.stencil.Stencil": "Stencil",
    "_present.explore.explore": "explore",
    "_present.plot._fronts.tradeoff": "_present.plot.tradeoff",
    "_present.plot._methods.ode_stability": "_present.plot.ode_stability",
    "_present.plot._methods.roots": "_present.plot.roots",
    "_present.plot._roots.roots": "_present.plot.roots",
    "_present.plot._stability.ode_stability": "_present.plot.ode_stability",
    "_present.report.stencils.StencilReport": "_present.report.single.Report",
    "_present.workbench.explore.explore": "explore",
    "_volterra.arithmetic.Digits": "_volterra.linear.arithmetics.Digits",
    "_volterra.arithmetic.Double": "_volterra.linear.arithmetics.Double",
    "_volterra.arithmetic.Exact": "_volterra.linear.arithmetics.Exact",
    "_volterra.balancing.balance.balance": "balance",
    "_volterra.balancing.ladder.a_priori_n": "a_priori_n",
    "_volterra.balancing.trials.BalancedSolution": "_volterra.trials.BalancedSolution",
    "_volterra.balancing.trials.Comparison": "_volterra.trials.Comparison",
    "_volterra.balancing.trials.Trial": "_volterra.trials.Trial",
    "_volterra.fitting.basis.Basis": "_fitting.basis.Basis",
    "_volterra.fitting.fit.fit": "fit",
    "_volterra.fitting.result.Fit": "_fitting.result.Fit",
    "_volterra.fitting.result._Curve": "_fitting.result._Curve",
    "_volterra.gain.noise_gain": "noise_gain",
    "_volterra.grid.Grid": "_volterra.problem.grid.Grid",
    "_volterra.kernels.Convolution": "Convolution",
    "_volterra.linear.arithmetic.digits.Digits": "_volterra.linear.arithmetics.Digits",
    "_volterra.linear.arithmetic.double.Double": "_volterra.linear.arithmetics.Double",
    "_volterra.linear.arithmetic.exact.Exact": "_volterra.linear.arithmetics.Exact",
    "_volterra.noise_gain.noise_gain": "noise_gain",
    "_volterra.scheme.solution.Solution": "_volterra.discretization.solution.Solution",
    "_volterra.solution.Solution": "_volterra.discretization.solution.Solution",
}


def forwarder(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for that module, which finds the names that have left it."""

    def moved(name: str) -> Any:
        today = MOVED.get(f"{module}.{name}".removeprefix("methodlab."))
        if today is None:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return pkgutil.resolve_name(":".join(f"methodlab.{today}".rsplit(".", 1)))

    return moved


class _FormerModules:
    """A finder and its loader."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if any(f"methodlab.{old}".startswith(f"{name}.") for old in MOVED):
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = forwarder(module.__name__)


sys.meta_path.append(_FormerModules())
