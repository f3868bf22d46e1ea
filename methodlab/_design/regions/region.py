"""The exact set of parameter values for which a family is admissible."""

import sympy as sp
from sympy.logic.boolalg import Boolean

from ... import _limits as limits
from ..._algebra.precision import exclusive
from ..._algebra.semialgebraic.line import solution_set
from ..._algebra.semialgebraic.simplify import simplified
from ..._errors import MethodLabError, one_of, warn
from ..._formulas.formula import as_method, label
from ..._formulas.method import Method
from ..._sources.names import MethodLike, named_formula
from .a_stability import a_stable_condition, a_stable_set
from .conditions import condition as polynomial_condition
from .of_schemes import scheme_region
from .of_stencils import stencil_region

_HIGHEST_A_STABLE_ORDER = 2  # Dahlquist's second barrier


def admissible_region(family: MethodLike, *, condition: str = "admissible") -> sp.Set | Boolean:
    """Where a family is admissible, or else "null_stable", "schur" or "a_stable".

    For one parameter, a SymPy Set with exact end points and any isolated points. For more, a
    SymPy Boolean of polynomial conditions; substitute rationals into it to get True or False.
    The Boolean takes for granted what its symbols assume, such as positive=True.
    An empty admissible region comes with a warning that says where the family converges for ODEs.

    For a scheme or a stencil, it is where that is null stable. With variable steps, those are the
    constant ratios w, which is no proof for ratios that vary.

    >>> import methodlab as ml
    >>> ml.admissible_region(ml.Method(a=[-1, 1], b=["1 - theta", "theta"]))
    Union({0}, Interval.open(1/2, oo))
    >>> three_step = ml.family(order=3, steps=3)
    >>> ml.admissible_region(three_step).subs({"a0": 0, "a1": -1})
    True
    """
    chosen = named_formula(family)
    one_of(condition, ("admissible", "null_stable", "schur", "a_stable"), "condition")
    if chosen._has_own_nodes and chosen._rule:
        return stencil_region(chosen._rule, condition)
    if not chosen._method and chosen._scheme:
        return scheme_region(chosen._scheme, condition)
    chosen = as_method(chosen)
    if not chosen.parameters:
        raise MethodLabError(
            f"{label(chosen)} has no free parameters; ask for its is_admissible, or make a "
            "family with ml.family"
        )
    if condition == "a_stable" and chosen.order > _HIGHEST_A_STABLE_ORDER:
        return sp.S.EmptySet if len(chosen.parameters) == 1 else sp.false
    table = limits.A_STABLE_REGION_STEPS if condition == "a_stable" else limits.REGION_STEPS
    most = table[min(len(chosen.parameters), len(table)) - 1]
    if chosen.steps > most:
        raise MethodLabError(
            f"with {len(chosen.parameters)} parameter(s), the limit for this region is {most} "
            "steps. Fix more coefficients, or test single members with subs"
        )
    region = _region(chosen, condition)
    if condition == "admissible" and _is_empty(region):
        warn(f"no member of {label(chosen)} is admissible{_use_for_odes(chosen)}")
    return region


@exclusive()
def _region(family: Method, kind: str) -> sp.Set | Boolean:
    if len(family.parameters) == 1:
        # SymPy would settle conditions by a symbol's assumptions, but the set spans the whole line.
        plain = sp.Symbol(family.parameters[0].name)
        family = family.subs({plain: plain})
        if kind == "a_stable":
            return a_stable_set(family)
        return solution_set(polynomial_condition(family, kind), plain)
    formula = (
        a_stable_condition(family) if kind == "a_stable" else polynomial_condition(family, kind)
    )
    return simplified(formula, family.parameters)


def _is_empty(region: sp.Set | Boolean) -> bool:
    return region is sp.S.EmptySet or region is sp.false


@exclusive()
def _use_for_odes(family: Method) -> str:
    """The end of a sentence. ODEs ask only for consistency and null stability."""
    region = _region(family, "convergent")
    if _is_empty(region):
        return ", and none converges for ODEs either: none is both consistent and null stable"
    if region is sp.true or region == sp.S.Reals:
        return " for first-kind equations, but every member converges for ODEs"
    where = f"{family.parameters[0]} is in {region}" if isinstance(region, sp.Set) else region
    return f" for first-kind equations. For ODEs, a member converges just if {where}"
