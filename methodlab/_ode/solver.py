"""The stepper as a method of SciPy's solve_ivp."""

import math
from collections import deque
from typing import Any

import numpy as np
from scipy.integrate import DenseOutput, OdeSolver

from .._algebra.numbers import positive
from .._algebra.precision import exclusive, serial
from .._errors import Breakdown, MethodLabError, warn
from .._formulas.formula import Formula, label
from .._sources.names import MethodLike, named_formula
from .plan import plan_of
from .stepper import Stepper
from .system import Space

_OPTIONS = ("jac", "implicit", "dy0", "start")


@serial
def ode_solver(formula: MethodLike) -> type:
    """Any formula or scheme as a `method` of SciPy's solve_ivp, with dense output and events.

    Give solve_ivp the option `step`, which is shortened so that equal steps fill the interval.
    It also takes `jac`, `implicit`, `dy0` and `start`, as `integrate` does. A blow-up or a
    failure of Newton's method ends the run with status -1 and a message.

    >>> import methodlab as ml
    >>> from scipy.integrate import solve_ivp
    >>> run = solve_ivp(lambda t, y: -y, (0, 1), [1], method=ml.ode_solver("abm4"), step=0.01,
    ...                 events=lambda t, y: y[0] - 0.5)
    >>> round(float(run.t_events[0][0]), 6)
    0.693147
    """
    chosen = named_formula(formula)
    plan_of(chosen)  # which refuses what cannot run
    return type(label(chosen), (FixedStep,), {"formula": chosen})


class FixedStep(OdeSolver):
    formula: Formula
    y: np.ndarray

    @serial
    def __init__(
        self, fun: Any, t0: float, y0: Any, t_bound: float, vectorized: bool = False, **options: Any
    ) -> None:
        super().__init__(fun, t0, y0, t_bound, vectorized, support_complex=True)
        if "step" not in options:
            raise MethodLabError("a formula runs at a fixed step; give solve_ivp one, as step=0.01")
        step = float(positive(options.pop("step"), "step"))
        if unused := [name for name in options if name not in _OPTIONS]:
            warn(f"the step is fixed, so these have no effect: {', '.join(unused)}")
        h, self.count = self.direction * step, math.inf
        if math.isfinite(length := t_bound - t0) and length:
            self.count = math.ceil(abs(length) / step * (1 - 1e-12))
            h = length / self.count
            if self.count <= (least := plan_of(self.formula).last_start):
                raise MethodLabError(
                    f"{label(self.formula)} needs {least} step(s) to start, so step must be at "
                    f"most {abs(length)}/{least + 1}"
                )
        space = Space(self.y, False, options.get("dy0"))
        known = {name: options.get(name) for name in _OPTIONS}
        own = self.fun_single if vectorized else fun  # SciPy's wrapper drops imaginary parts
        self.stepper = Stepper(self.formula, own, space, t0, float(h), self.y, **known)
        self.values, self.index, self.newest = iter(self.stepper), 0, 0
        self.points = max(self.formula.order, 1) + 1  # of the dense output
        self.recent = deque([self.stepper.y0], self.points)

    def _step_impl(self) -> tuple[bool, str | None]:
        index = self.index + 1
        try:
            with exclusive(), np.errstate(all="ignore"):
                # At first it runs ahead, so that the dense output has its order from the start.
                while self.newest < min(max(index, self.points - 1), self.count):
                    self.recent.append(next(self.values))
                    self.newest += 1
        except Breakdown as error:
            return False, str(error)
        finally:
            self.nfev, self.njev, self.nlu = self.stepper.counts
        self.index, self.y = index, self.recent[index - self.newest - 1]
        self.t = self.t_bound if index == self.count else self.stepper.t0 + index * self.stepper.h
        return True, None

    def _dense_output_impl(self) -> DenseOutput:
        nodes = np.arange(self.newest - len(self.recent), self.newest) + 2 - self.index
        return _Polynomial(self.t_old, self.t, nodes, list(self.recent))


class _Polynomial(DenseOutput):
    """Through values at `nodes`, which count steps from t_old. It is exact at both ends."""

    def __init__(self, t_old: float, t: float, nodes: np.ndarray, values: list[Any]) -> None:
        super().__init__(t_old, t)
        self.nodes, self.values = nodes, values

    def _call_impl(self, t: np.ndarray) -> np.ndarray:
        x = (t - self.t_old) / (self.t - self.t_old)
        basis = [
            np.prod([(x - other) / (node - other) for other in self.nodes if other != node], axis=0)
            for node in self.nodes
        ]
        return np.transpose(self.values) @ np.array(basis)
