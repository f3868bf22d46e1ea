"""Where a given method lies in a family."""

import sympy as sp
from sympy.solvers.solveset import NonlinearError

from .._errors import MethodLabError
from .._formulas import classical
from .._formulas.method import Method

Point = dict[sp.Symbol, sp.Expr]

_KINDS = (  # each with its fewest steps, and in the order in which their names are preferred
    (classical.adams_bashforth, 1),
    (classical.bdf, 1),
    (classical.adams_moulton, 1),
    (classical.nystrom, 2),
    (classical.milne_simpson, 2),
    (classical.extrapolated_bdf, 1),
)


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
