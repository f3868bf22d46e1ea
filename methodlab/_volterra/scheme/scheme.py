"""Algorithm 3.3 as a linear system:  h sum_s w_ns k(x_n, x_s) u_s = f_n."""

import numpy as np

from ... import _limits as limits
from ..._errors import MethodLabError
from ..._methods.method import Method, label
from ..linear.arithmetic import Arithmetic, Array, Digits, Double, Exact
from ..linear.direct import solve_direct
from ..linear.kronecker import solve_toeplitz_digits
from ..linear.toeplitz import solve_toeplitz
from ..problem.grid import Grid, where
from ..problem.kernels import Kernel
from ..problem.samples import not_finite
from .above_diagonal import start_kernel
from .weights import Weights


def fewest_steps(method: Method) -> int:
    return method.steps + method.lag


def check_size(n: int, kernel: Kernel, method: Method, arithmetic: Arithmetic) -> int:
    limit, case = size_limit(kernel, method, arithmetic)
    n = limits.whole(n, f"for {case}, n", 0, limit)
    if n < fewest_steps(method):
        raise MethodLabError(
            f"n = {n} is too small for {label(method)}, which needs n >= {fewest_steps(method)}, "
            f"that is {fewest_steps(method) + 1} samples. Raise n or use a method with fewer steps"
        )
    return n


def size_limit(kernel: Kernel, method: Method, arithmetic: Arithmetic) -> tuple[int, str]:
    fast = kernel.is_convolution and method.is_admissible
    kind = "a convolution kernel" if fast else "a general kernel"
    if isinstance(arithmetic, Exact):
        return limits.N_EXACT, "exact arithmetic"
    if isinstance(arithmetic, Digits):
        return limits.N_DIGITS_CONVOLUTION if fast else limits.N_DIGITS_GENERAL, f"{kind} in mpmath"
    if not method.is_admissible:
        return limits.N_INADMISSIBLE, "an inadmissible method"
    return limits.N_CONVOLUTION if fast else limits.N_GENERAL, f"{kind} in doubles"


class Scheme:
    """One kernel, grid and method, ready for any right-hand sides."""

    def __init__(self, kernel: Kernel, grid: Grid, method: Method) -> None:
        self.kernel, self.grid, self.method = kernel, grid, method
        self.first_row = fewest_steps(method)
        self.weights = Weights(method, grid.n + 1 - self.first_row, grid.arithmetic)
        self.lags = kernel.lags(grid) if kernel.is_convolution else None
        if self.lags is not None and not grid.arithmetic.is_finite(self.lags).all():
            self._check_kernel_is_finite()

    def solve(self, f: Array) -> Array:
        """u at the nodes 0, ..., n - lag, for each column of f."""
        m, grid = self.method.steps, self.grid
        try:
            matrix = self.weights.start_matrix() * start_kernel(self.kernel, grid, self.method)
            start = grid.arithmetic.solve(matrix, f[1 : m + 1] / grid.h)
            u = np.concatenate([start, self._solve_multistep_rows(self._without_start(f, start))])
        except np.linalg.LinAlgError:
            raise MethodLabError(
                f"with n = {grid.n} the discrete system is singular: the kernel changes too much "
                "within a few steps. Raise n"
            ) from None
        if not grid.arithmetic.is_finite(u).all():
            self._check_kernel_is_finite()
            if self.method.is_admissible:
                raise MethodLabError(
                    "the solution overflows. Rescale f, shorten the interval, or use digits=30, "
                    "whose range is unbounded; if the kernel is steep, raise n"
                )
        return u

    def _without_start(self, f: Array, start: Array) -> Array:
        """The right-hand side of the multistep rows, less what the starting values contribute."""
        rest = f[self.first_row :] / self.grid.h
        for s, value in enumerate(start):
            if (weights := self.weights.start_column(s)).any():
                share = (weights * self._start_kernel_column(s))[:, None] * value
                rest = rest.astype(share.dtype, copy=False)
                rest -= share
        return rest

    def _start_kernel_column(self, s: int) -> Array:
        if self.lags is not None:
            return self.lags[self.first_row - s : len(self.lags) - s]
        return self.kernel(self.grid.nodes[self.first_row :], self.grid.nodes[s : s + 1])

    def _solve_multistep_rows(self, rhs: Array) -> Array:
        arithmetic, gamma = self.grid.arithmetic, self.weights.gamma
        if self.lags is None:
            x, y = self.grid.nodes[self.first_row :], self.grid.nodes[self.method.steps :]
            return solve_direct(lambda i, j: self.kernel(x[i], y[j]), gamma(), rhs, arithmetic)
        g = self.lags[self.method.lag :][: len(rhs)]
        if isinstance(arithmetic, Exact) or not self.method.is_admissible:
            return solve_direct(lambda i, j: g[i - j], gamma(), rhs, arithmetic)
        if isinstance(arithmetic, Double):
            return solve_toeplitz(gamma() * g, rhs)
        return solve_toeplitz_digits(gamma() * g, rhs)

    def _check_kernel_is_finite(self) -> None:
        """Run only once something is not finite, to say where it came from."""
        x = self.grid.nodes
        for s in range(len(x) if self.lags is None else 1):
            values = self.kernel(x[s:], x[s : s + 1]) if self.lags is None else self.lags
            if not (finite := self.grid.arithmetic.is_finite(values)).all():
                j = int(np.argmin(finite))
                raise MethodLabError(
                    f"the kernel is {not_finite(values[j])} at x = {where(x[s + j])}, "
                    f"y = {where(x[s])}; it needs a finite value wherever y <= x"
                )
