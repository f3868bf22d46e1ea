"""The classical methods that a design starts from and is set beside, and their parameters."""

import sympy as sp
from sympy.solvers.solveset import NonlinearError

from .._errors import MethodLabError
from .._figures.ode.characteristic import has_implicit_part
from .._figures.worst_case import worst_case
from .._formulas import classical
from .._formulas.formula import Formula
from .._formulas.method import Method
from .._sources.names import triples

_MOST_RIVAL_STEPS = 10
Point = dict[sp.Symbol, sp.Expr]

_KINDS = (  # each with its fewest steps, and in the order in which their names are preferred
    (classical.adams_bashforth, 1),
    (classical.bdf, 1),
    (classical.adams_moulton, 1),
    (classical.nystrom, 2),
    (classical.milne_simpson, 2),
    (classical.extrapolated_bdf, 1),
)


def classical_rivals(order: int, lag: int) -> list[Method]:
    """The null stable methods of this order that people use for ODEs, the most usual first."""
    if lag:
        return [classical.adams_bashforth(order)]
    implicit = [classical.bdf(order), *([classical.adams_moulton(order - 1)] if order > 1 else [])]
    return [method for method in implicit if method.is_null_stable]


def rivals_of(designed: Formula) -> list[Method]:
    """A scheme is set beside the explicit ones, and an IMEX pair has none."""
    if has_implicit_part(designed):
        return []
    return classical_rivals(designed.order, designed._method.lag if designed._method else 1)


def usual_error_constant(order: int, lag: int) -> float:
    method = classical.adams_bashforth(order) if lag else classical.bdf(order)
    return abs(float(method.error_constant or 0))


def starting_methods(order: int, lag: int) -> list[Method]:
    """Starts for a search, which need not meet its constraints."""
    if lag > 1:
        return []
    steps = order if lag else max(order - 1, 1)
    rules = [classical.interpolatory(tau, lag, steps) for tau in range(1, min(steps, 2) + 1)]
    return [classical.bdf(order), *rules, classical.extrapolated_bdf(order)]


def classical_methods(order: int, steps: int) -> list[Method]:
    """The null stable (tau, mu, m) and BDF methods with this order and no more steps."""
    sizes = range(max(order - 2, 1), min(steps, _MOST_RIVAL_STEPS) + 1)
    methods = [classical.bdf(order), *(method for m in sizes for method in triples(m))]
    fitting = (m for m in methods if m.order == order and m.steps <= steps and m.is_null_stable)
    return list(dict.fromkeys(fitting))


def best_classical(order: int, steps: int) -> Method | None:
    """The admissible one with the least W."""
    usable = [method for method in classical_methods(order, steps) if method.is_admissible]
    return min(usable, key=lambda method: worst_case(method).constant, default=None)


def place_of(method: Method, family: Method) -> Point | None:
    """Its parameters, if it is a member. Only linear conditions are solved."""
    if (missing := family.steps - method.steps) < 0 or not family.parameters:
        return None
    zeros, scaled = (sp.S.Zero,) * missing, method.normalized()
    wanted = (*zeros, *scaled.a, *zeros, *scaled.b)
    differences = (c - target * family.a[-1] for c, target in zip(family.a + family.b, wanted))
    equations = [sp.expand(d.as_numer_denom()[0]) for d in differences]
    try:
        for values in sp.linsolve(equations, family.parameters):
            point = dict(zip(family.parameters, values))
            if not any(value.free_symbols for value in values) and family.subs(point) == method:
                return point
    except (NonlinearError, MethodLabError):
        pass
    return None


def classical_members(family: Method) -> list[tuple[Method, Point]]:
    """The null stable ones with the family's lag, the most usual first."""
    sizes = range(max(family.order - 2, 1), family.steps + 1)
    methods = dict.fromkeys(kind(m) for m in sizes for kind, least in _KINDS if m >= least)
    fitting = (
        m for m in methods if m.lag == family.lag and m.order >= family.order and m.is_null_stable
    )
    places = ((method, place_of(method, family)) for method in fitting)
    return [(method, point) for method, point in places if point]
