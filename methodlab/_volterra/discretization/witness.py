"""A second solution of the same equation, whose distance from the first shows the error."""

from dataclasses import dataclass, replace

import numpy as np

from ..._errors import MethodLabError
from ..._sources import names
from ..linear.arithmetics import Array
from .discretization import Discretization
from .starts import PAPER

_HIGHEST_BDF = 6  # the last that is admissible
TOLERANCE = 0.01


@dataclass(frozen=True)
class Witness:
    """It differs from u by `change` at every `stride`-th node, as far as it reaches."""

    stride: int
    change: Array


def tolerance(system: Discretization) -> float:
    """The share of its size by which u may be off without a warning."""
    return max(TOLERANCE, 2 / system.grid.n)  # nobody expects 1% from a few steps


def has_coarser_grid(system: Discretization) -> bool:
    return system.grid.n // 2 >= system.weights.first_row


def coarser_witness(system: Discretization, f: Array, u: Array, stride: int) -> Witness:
    """A coarser grid may be too coarse for a wide start's fit, and too noisy for the paper's
    start. Either one that agrees with u confirms it.
    """
    coarse, starts = system.every(stride), dict.fromkeys((system.start, PAPER))
    changes = (_distance(replace(coarse, start=s), f[::stride], u[::stride]) for s in starts)
    return Witness(stride, min(changes, key=np.max))


def nearest_witness(system: Discretization, f: Array, u: Array) -> Witness:
    """With twice the step; or, where the nodes are too few for that, with a lower order."""
    if has_coarser_grid(system):
        return coarser_witness(system, f, u, 2)
    order = min(max(system.method.order - 1, 1), _HIGHEST_BDF)
    lower = replace(system.weights, method=names.method(f"bdf{order}"))
    return Witness(1, _distance(replace(system, weights=lower), f, u))


def _distance(system: Discretization, f: Array, u: Array) -> Array:
    """From u to the solution of `system`; infinite if that is singular or overflows."""
    try:
        other = system.solve(f)
    except MethodLabError:
        return np.full(u.shape, np.inf)
    return abs(other[: len(u)] - u[: len(other)])


def column_sizes(u: Array) -> Array:
    """The largest |u| in each column, or 1 where there is nothing to divide by."""
    largest = abs(u).max(axis=0)
    largest[largest == 0] = 1
    return largest
