"""From a problem and a user's choices to a checked scheme. Schemes are built nowhere else."""

from ... import _limits as limits
from ..._errors import MethodLabError
from ..._methods import names
from ..._methods.method import Method, label
from ..._methods.names import MethodLike
from ..._methods.verdicts import require_admissible, require_few_steps
from ..problem.problem import Problem
from .scheme import Scheme
from .starts import choose_start
from .weights import Weights

DEFAULT_N = 256


def discretize(
    problem: Problem,
    method: MethodLike,
    n: int | None = None,
    allow_inadmissible: bool = False,
    *,
    start: str = "paper",
    direct: bool = False,
) -> Scheme:
    """With the problem's own n, unless another is given."""
    weights = Weights(_usable_method(method, allow_inadmissible))
    n = next(count for count in (n, problem.n, DEFAULT_N) if count is not None)
    scheme = Scheme(
        problem,
        problem.grid(checked_size(n, problem, weights, direct)),
        weights,
        choose_start(start),
        direct,
    )
    _ = scheme.diagonal
    return scheme


def checked_size(n: int, problem: Problem, weights: Weights, direct: bool = False) -> int:
    method, fewest = weights.method, weights.first_row
    limit, case = problem.arithmetic.size_limit(
        problem.kernel.is_convolution and method.is_admissible and not direct
    )
    if direct:
        limit, case = min(limit, limits.N_DIRECT), "the direct sum in this arithmetic"
    if not method.is_admissible and limit > limits.N_INADMISSIBLE:
        limit, case = limits.N_INADMISSIBLE, "an inadmissible method"
    if (n := limits.whole(n, f"for {case}, n", 0, limit)) < fewest:
        raise MethodLabError(
            f"n = {n} is too small for {label(method)}, which needs n >= {fewest}, "
            f"that is {fewest + 1} samples. Raise n or use a method with fewer steps"
        )
    return n


def _usable_method(method: MethodLike, allow_inadmissible: bool) -> Method:
    chosen = names.method(method)
    if allow_inadmissible and not chosen.is_admissible:
        require_few_steps(chosen)
    else:
        way_out = ". To watch it fail, solve with allow_inadmissible=True (--allow-inadmissible)"
        require_admissible(chosen, way_out)
    return chosen
