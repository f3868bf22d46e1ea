"""From a problem and a user's choices to a checked `Discretization`. None is built elsewhere."""

from dataclasses import replace

from ... import _limits as limits
from ..._algebra.circle import Location, locate_roots
from ..._errors import Advice, MethodLabError, option
from ..._formulas.formula import label
from ..._formulas.method import Method
from ..._formulas.verdicts import require_few_steps, schur_reason
from ..._sources import names
from ..._sources.diagnoses.refusals import require_convergent
from ..._sources.names import MethodLike
from ..problem.problem import Problem
from .discretization import Discretization
from .fractional_weights import FractionalWeights
from .kinds import FIRST, Kind, choose_kind
from .resolution import resolving_n
from .starting_weights import exact_powers
from .starts import PAPER, choose_start
from .weights import MultistepWeights, Weights

DEFAULT_N = 256


def discretize(
    problem: Problem,
    method: MethodLike | None,
    n: int | None = None,
    allow_inadmissible: bool = False,
    *,
    start: str = "paper",
    direct: bool = False,
    kind: int = 1,
    resolve: bool = False,
) -> Discretization:
    """With the problem's own n, unless another is given. If there is neither, `resolve` lets a
    narrow kernel raise the default.
    """
    of_kind, begins = choose_kind(kind), choose_start(start)
    is_free = resolve and n is None and problem.n is None
    n = next(count for count in (n, problem.n, DEFAULT_N) if count is not None)
    is_papers = of_kind is FIRST and not problem.kernel.alpha
    if begins is not PAPER and not is_papers:
        raise MethodLabError("the wide start is for first-kind equations with a smooth kernel")
    chosen = names.method(("ab4" if is_papers else "bdf4") if method is None else method)
    weights = _weights(problem, chosen, of_kind, n, allow_inadmissible)
    grid = problem.grid(checked_size(n, problem, weights, direct, of_kind))
    system = Discretization(problem, grid, weights, begins, of_kind, direct)
    if is_free and (needed := resolving_n(system)) > n:
        system = replace(system, grid=problem.grid(needed))
    _ = system.diagonal
    return system


def _weights(problem: Problem, method: Method, kind: Kind, n: int, allow_unfit: bool) -> Weights:
    if alpha := problem.kernel.alpha:
        _require_fractional(method, kind, problem)
        powers = exact_powers(method.order, alpha, kind.number, problem.arithmetic.bits)
        if problem.kernel.is_rough_abel:  # the large weights of a long start need a smooth g
            powers = powers[: method.order + 1]
        # Half of the nodes are left, so that a grid twice as coarse can check the solution.
        return FractionalWeights(method, alpha, powers[: max(n // 2, method.order)], kind.number)
    if allow_unfit and not kind.suits(method):
        require_few_steps(method)
    else:
        way_out = Advice(". To watch it fail, solve with ", option("allow_inadmissible", True))
        kind.require(method, way_out)
    return MultistepWeights(method, is_closed=kind is not FIRST)


def _require_fractional(method: Method, kind: Kind, problem: Problem) -> None:
    """A fractional power of sigma/rho must exist, and its terms must not grow."""
    cure = "; use a BDF method, such as bdf4"
    if problem.arithmetic.is_exact:
        raise MethodLabError(
            "Abel's kernel has irrational weights; use "
            + option("digits", 50)
            + ", not "
            + option("exact")
        )
    require_convergent(method, cure)
    if method.lag:
        fault = "it is explicit, so its weights have no fractional power"
    elif kind is FIRST and not method.is_schur:
        fault = f"{schur_reason(method)}, so errors in a first-kind equation do not die out"
    elif locate_roots(method.sigma) is Location.OUTSIDE:
        fault = f"{schur_reason(method)}, so its fractional weights grow exponentially"
    else:
        return
    raise MethodLabError(f"{label(method)} cannot serve for Abel's kernel: {fault}{cure}")


def checked_size(n: int, problem: Problem, weights: Weights, direct: bool, kind: Kind) -> int:
    method, fewest = weights.method, weights.first_row
    limit, case = problem.arithmetic.size_limit(
        problem.kernel.is_convolution and kind.suits(method) and not direct
    )
    if direct:
        limit, case = min(limit, limits.N_DIRECT), "the direct sum in this arithmetic"
    if not kind.suits(method) and limit > limits.N_INADMISSIBLE:
        limit, case = limits.N_INADMISSIBLE, "an inadmissible method"
    if (n := limits.whole(n, f"for {case}, n", 0, limit)) < fewest:
        raise MethodLabError(
            f"n = {n} is too small for {label(method)}, which needs n >= {fewest}, "
            f"that is {fewest + 1} samples. Raise n or use a method with fewer steps"
        )
    return n
