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
    "_design.region.admissible_region": "admissible_region",
    "_present.explore.explore": "explore",
    "_present.plot._methods.ode_stability": "_present.plot.ode_stability",
    "_present.plot._methods.roots": "_present.plot.roots",
    "_volterra.arithmetic.Digits": "_volterra.linear.arithmetic.digits.Digits",
    "_volterra.arithmetic.Double": "_volterra.linear.arithmetic.double.Double",
    "_volterra.arithmetic.Exact": "_volterra.linear.arithmetic.exact.Exact",
    "_volterra.balance.balance": "balance",
    "_volterra.gain.noise_gain": "noise_gain",
    "_volterra.grid.Grid": "_volterra.problem.grid.Grid",
    "_volterra.kernels.Convolution": "Convolution",
    "_volterra.ladder.a_priori_n": "a_priori_n",
    "_volterra.solution.Solution": "_volterra.scheme.solution.Solution",
    "_volterra.trials.BalancedSolution": "_volterra.balancing.trials.BalancedSolution",
    "_volterra.trials.Comparison": "_volterra.balancing.trials.Comparison",
    "_volterra.trials.Trial": "_volterra.balancing.trials.Trial",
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
