"""The kernel k(x, y) in any of the forms that users give, read off on a grid."""

from __future__ import annotations

import copy
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from ..._errors import MethodLabError, shown
from ..linear.arithmetic import DOUBLE, Arithmetic, Array
from .abel import Abel, is_rough, read_alpha, split_singularity
from .functions import Function, is_function
from .grid import Grid
from .lagged import SampledResponse
from .samples import read_samples
from .structure import convolution_profile, is_smooth
from .sums import NO_SUM


@dataclass(frozen=True, eq=False)
class Convolution:
    """The kernel k(x, y) = g(x - y), which is solved in nearly linear time.

    g is a callable, a formula in one variable, or the samples g(0), g(h), ..., g(n h). It is
    needed only for arguments from 0 up. Samples at other lags take those as `at`. They are
    interpolated, and may end before the data do if they have decayed.

    With `discrete`, f is the plain sum numpy.convolve(g, u), with no factor h, and g is 0 beyond
    its samples. `solve` and `fit` take that.

    >>> import numpy as np, methodlab as ml
    >>> x = np.linspace(0, 1, 101)
    >>> solution = ml.solve(ml.Convolution(np.cos(x)), np.sin(x))
    >>> bool(abs(solution.u - 1).max() < 1e-7)
    True
    >>> ml.solve(ml.Convolution([2, 1], discrete=True), np.convolve([2, 1], [3, 5, 4])).u
    array([3., 5., 4., 0.])
    """

    g: Any
    at: Any = None
    discrete: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.discrete not in (False, True):
            raise MethodLabError(f"discrete is True or False, not {shown(self.discrete)}")
        if self.discrete and is_function(self.g):
            raise MethodLabError("a sum needs the samples g_0, g_1, ..., not a function")


def is_sum(kernel: Any) -> bool:
    return isinstance(kernel, Convolution) and bool(kernel.discrete)


class Kernel:
    """Exactly one of `general`, `profile` and `samples` is set.

    Of Abel's kernel they hold the smooth factor g. `alpha` is 0 for any other.
    """

    def __init__(self, given: Any, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.alpha: sp.Expr | int
        self.alpha, given = (read_alpha(given), given.g) if isinstance(given, Abel) else (0, given)
        self.general: Function | None = None
        self.profile: Function | None = None
        self.written: Function | None = None  # the whole formula, if Abel's power was split off
        self.samples: Array | None = None
        self.response: SampledResponse | None = None  # the profile, if it is interpolated
        if is_sum(given):
            raise MethodLabError(NO_SUM)
        if isinstance(given, Convolution) and given.at is not None:
            self.response = _interpolated(given, arithmetic)
            self.profile = Function(self.response, "the kernel", 1, arithmetic)
        elif isinstance(given, Convolution) and is_function(given.g):
            self.profile = self._smooth_factor(given.g, 1)
        elif isinstance(given, Convolution):
            self.samples = read_samples(given.g, "the kernel", arithmetic, most_axes=1)
        elif is_function(given):
            self.general = self._smooth_factor(given, 2)
            formula = self.general.formula
            if formula is not None and (g := convolution_profile(formula)) is not None:
                self.general, self.profile = None, Function(g, "the kernel", 1, arithmetic)
        else:
            raise MethodLabError(
                f"the kernel must be a formula, a callable k(x, y) or a number, not {shown(given)}."
                " Give samples of g in k(x, y) = g(x - y) as ml.Convolution(samples)"
            )

    def _smooth_factor(self, given: Any, variables: int) -> Function:
        function = Function(given, "the kernel", variables, self.arithmetic)
        is_open = function.formula is not None and not self.alpha
        if is_open and (found := split_singularity(function.formula, variables == 1)):
            self.written = copy.copy(function)
            self.alpha, function.formula = found
        return function

    @property
    def is_convolution(self) -> bool:
        return self.general is None

    @property
    def is_smooth_formula(self) -> bool:
        function = self.general or self.profile
        return function is not None and function.formula is not None and is_smooth(function.formula)

    @property
    def is_rough_abel(self) -> bool:
        """Like Weibull's kernel, whose g is exp(-(x - y)^0.8). No method keeps its order there."""
        function = self.general or self.profile
        if not self.alpha or function is None or function.formula is None:
            return False
        return is_rough(function.formula, self.is_convolution)

    def __call__(self, x: Array, y: Array) -> Array:
        """Anywhere, unless the kernel is sampled."""
        if self.general:
            return self.general(x, y)
        assert self.profile
        return self.profile(x - y)

    def lags(self, grid: Grid) -> Array:
        """g(0), g(h), ..., g(n h) of a convolution."""
        if self.samples is not None:
            return self.samples[: grid.n + 1]
        assert self.profile
        return self.profile(grid.multiples(sp.S.Zero))

    def row(self, grid: Grid, j: int) -> Array:
        """k(x_j, x_s) for s = 0, ..., j."""
        if self.samples is not None:
            return self.samples[j::-1]
        return self(grid.nodes[j : j + 1], grid.nodes[: j + 1])

    def in_doubles(self) -> Kernel:
        if self.arithmetic == DOUBLE:
            return self
        rounded = copy.copy(self)
        rounded.arithmetic = DOUBLE
        rounded.general = self.general and self.general.in_doubles()
        rounded.profile = self.profile and self.profile.in_doubles()
        rounded.samples = None if self.samples is None else DOUBLE.array(self.samples)
        return rounded

    def every(self, stride: int) -> Kernel:
        """The kernel for a grid that is `stride` times coarser."""
        coarser = copy.copy(self)
        if self.samples is not None:
            coarser.samples = self.samples[::stride]
        return coarser


def _interpolated(given: Convolution, arithmetic: Arithmetic) -> SampledResponse:
    if is_function(given.g):
        raise MethodLabError("at gives the lags of samples; a formula or a callable needs none")
    if arithmetic != DOUBLE:
        raise MethodLabError("samples at their own lags are interpolated in doubles; leave out at")
    return SampledResponse(given.g, given.at)
