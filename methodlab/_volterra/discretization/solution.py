"""A solution at its nodes, and between them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy as sp

from ..._errors import MethodLabError
from ..._formulas.formula import label
from ..._formulas.method import Method
from ..._tables.table import Table, samples_table
from ..linear.arithmetics import Arithmetic, Array, Digits
from ..problem.grid import Grid, where

_REACH = 64  # steps from a; further out, a power is as smooth as the rest of u


def label_with_start(method: Method, start: str) -> str:
    """The paper's start goes without saying."""
    return label(method) if start == "paper" else f"{label(method)} with the {start} start"


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """`u` at the nodes `x`, numbered 0, ..., n - lag, with one column for each of several f.

    Where the noise level `delta` is known, noise moves u[j] by `noise_bound[j]` at most.
    `start` is "paper" or "wide".
    """

    method: Method
    _grid: Grid
    _values: Array
    start: str = field(default="paper", kw_only=True)
    delta: float | None = field(default=None, kw_only=True)
    noise_bound: Array | None = field(default=None, kw_only=True)
    _powers: tuple[sp.Expr, ...] = field(default=(), kw_only=True)  # those of Abel's start

    @property
    def x(self) -> Array:
        with self._grid.arithmetic.active():
            return self._grid.arithmetic.public(self._grid.nodes[: len(self._values)])

    @property
    def u(self) -> Array:
        return self._grid.arithmetic.public(self._values)

    @property
    def h(self) -> Any:
        return self._grid.arithmetic.public(self._grid.h)

    @property
    def n(self) -> int:
        return self._grid.n

    def __call__(self, x: Any) -> Any:
        """u anywhere in the interval, by local interpolation that keeps the method's order."""
        grid, arithmetic = self._grid, self._grid.arithmetic
        with arithmetic.active():
            points = arithmetic.array(x)
            position = np.atleast_1d((points - arithmetic.number(grid.start)) / grid.h).ravel()
            rough = position.astype(complex)
            if not (
                inside := (abs(rough - grid.n / 2) <= grid.n / 2 + 1e-6) & (rough.imag == 0)
            ).all():
                raise MethodLabError(
                    f"x = {where(points.flat[np.argmin(inside)])} is outside the solution's "
                    f"interval [{where(grid.nodes[0])}, {where(grid.nodes[-1])}]"
                )
            degree = min(max(self.method.order, 1), len(self._values) - 1)
            columns = self._values.reshape(len(self._values), -1)
            found = _with_powers(columns, position, degree, self._powers, arithmetic)
            return arithmetic.public(found.reshape(points.shape + self._values.shape[1:])[()])

    def _nodes_table(self, noise_bound: bool = False, notes: tuple[str, ...] = ()) -> Table:
        u = self.u
        columns = {"u": u} if u.ndim == 1 else {f"u{j}": each for j, each in enumerate(u.T, 1)}
        if noise_bound:
            if self.noise_bound is None:
                raise MethodLabError(
                    "this solution has no noise bound, as its noise level is not known; give "
                    "delta to ml.solve"
                )
            columns["noise_bound"] = np.array(self.noise_bound, float)
        title = f"Solution by {label_with_start(self.method, self.start)}, n = {self.n}"
        arithmetic = self._grid.arithmetic
        digits = arithmetic.digits if isinstance(arithmetic, Digits) else None
        return samples_table(title, self.x, columns, notes, digits)

    def __repr__(self) -> str:
        name = label_with_start(self.method, self.start)
        return f"<solution by {name}: n = {self.n}, h = {where(self._grid.h)}>"


def _by_polynomials(values: Array, position: Array, degree: int) -> Array:
    """From the nearest degree + 1 rows of `values`. Positions are measured in steps."""
    first = np.rint(position.astype(complex).real - degree / 2).astype(int)
    first = first.clip(0, len(values) - 1 - degree)
    offset = position - first.astype(position.dtype)
    terms = []
    for j in range(degree + 1):
        term = values[first + j].T
        for k in range(degree + 1):
            term = term if k == j else term * (offset - k) / (j - k)
        terms.append(term)
    return sum(terms[1:], terms[0]).T


def _with_powers(
    values: Array, position: Array, degree: int, powers: tuple[sp.Expr, ...], arithmetic: Arithmetic
) -> Array:
    """The same, but exact for these powers of the position, as a fractional discretization is.

    The first nodes fix a sum of the powers. It is taken out, and put back after interpolation.
    """
    found = _by_polynomials(values, position, degree)
    rough = position.astype(complex).real
    if not powers or not (near := rough < _REACH).any():
        return found

    def table(places: Array) -> Array:
        scaled = abs(places) / len(powers)  # keeps the columns alike in size
        return np.array([scaled ** arithmetic.number(power) for power in powers]).T

    at_nodes = table(arithmetic.array(range(min(len(values), _REACH + len(powers) + degree))))
    factors = arithmetic.solve(at_nodes[: len(powers)], values[: len(powers)])
    missed = table(position[near]) - _by_polynomials(at_nodes, position[near], degree)
    found[near] += missed @ factors
    return found
