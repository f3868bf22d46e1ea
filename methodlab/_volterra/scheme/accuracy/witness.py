"""A second solution of the same equation, whose distance from the first shows the error."""

from dataclasses import dataclass, replace

import numpy as np

from ...._errors import MethodLabError
from ...._methods import names
from ...linear.arithmetic import Array
from ..discretize import Equation
from ..scheme import Scheme, fewest_steps

_HIGHEST_BDF = 6  # the last that is admissible


@dataclass(frozen=True)
class Witness:
    """It differs from u by `change` at every `stride`-th node, as far as it reaches."""

    stride: int
    change: Array


def has_coarser_grid(equation: Equation) -> bool:
    return equation.grid.n // 2 >= fewest_steps(equation.method)


def coarser_witness(equation: Equation, f: Array, u: Array, stride: int) -> Witness:
    return Witness(stride, _distance(equation.every(stride), f[::stride], u[::stride]))


def nearest_witness(equation: Equation, f: Array, u: Array) -> Witness:
    """With twice the step; or, where the nodes are too few for that, with a lower order."""
    if has_coarser_grid(equation):
        return coarser_witness(equation, f, u, 2)
    order = min(max(equation.method.order - 1, 1), _HIGHEST_BDF)
    return Witness(1, _distance(replace(equation, method=names.method(f"bdf{order}")), f, u))


def _distance(equation: Equation, f: Array, u: Array) -> Array:
    """From u to the solution of `equation`; infinite if that is singular or overflows."""
    try:
        other = Scheme(equation.kernel, equation.grid, equation.method).solve(f)
    except MethodLabError:
        return np.full(u.shape, np.inf)
    return abs(other[: len(u)] - u[: len(other)])
