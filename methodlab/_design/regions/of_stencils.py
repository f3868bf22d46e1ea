"""Where a stencil is null stable. Variable steps are taken at one constant ratio."""

import sympy as sp
from sympy.logic.boolalg import Boolean

from ... import _limits as limits
from ..._algebra.precision import exclusive
from ..._algebra.semialgebraic.line import solution_set
from ..._algebra.semialgebraic.simplify import simplified
from ..._errors import MethodLabError, warn
from ..._figures.ode.ratios import stable_ratios
from ..._formulas.formula import Rule, label
from ..._formulas.method import Method
from ..._formulas.nodes import ratios_of
from ..._formulas.parameters import parameters_of
from ..._formulas.stencil import Stencil, require_second_difference
from .conditions import root_condition


@exclusive()
def stencil_region(stencil: Rule, condition: str) -> sp.Set | Boolean:
    if condition not in ("admissible", "null_stable"):
        raise MethodLabError(f"a stencil's region is that of null stability; leave out {condition}")
    if not stencil.parameters:
        raise MethodLabError(
            f"{label(stencil)} has no free parameters; ask for its is_null_stable, or give "
            'nodes="variable"'
        )
    a, ratio = _at_constant_ratio(stencil)
    symbols = parameters_of([*a, *ratio]) or stencil.parameters
    limits.whole(
        stencil.steps,
        f"with {len(symbols)} parameter(s), the number of steps",
        1,
        limits.REGION_STEPS[min(len(symbols), len(limits.REGION_STEPS)) - 1],
    )
    if symbols == tuple(ratio) and stencil.derivative == 1:
        rho = Method(a, [1] * len(a))
        if rho.parameters and rho._field.domain.is_QQ and (found := stable_ratios(rho)) is not None:
            return found
    plain = {symbol: sp.Symbol(symbol.name) for symbol in symbols}
    formula = sp.And(*(w > 0 for w in ratio), _roots_stay(stencil, [v.xreplace(plain) for v in a]))
    if len(symbols) == 1:
        return solution_set(formula, plain[symbols[0]])
    return simplified(formula, tuple(plain.values())).xreplace({v: k for k, v in plain.items()})


def _roots_stay(stencil: Rule, a: list[sp.Expr]) -> Boolean:
    if stencil.derivative == 2 and not stencil._has_equal_steps:
        require_second_difference(stencil)
        return sp.true
    return roots_stay(a, stencil.derivative)


def roots_stay(a: list[sp.Expr], derivative: int) -> Boolean:
    """Where the polynomial with these coefficients meets the root condition."""
    rho = Method(a, [1] * len(a))  # only its a is used
    if rho.parameters:
        return root_condition(rho, derivative)
    return sp.S(Stencil(rho.a, rho.b, derivative=derivative).is_null_stable)


def _at_constant_ratio(stencil: Rule) -> tuple[list[sp.Expr], list[sp.Symbol]]:
    """The coefficients a, and the ratio's symbol if the steps vary."""
    ratios = ratios_of(stencil.nodes)
    if not (in_ratios := parameters_of(ratios)) and stencil.steps > 1:
        return list(stencil.a), []
    taken = {symbol.name for symbol in stencil.parameters} - {symbol.name for symbol in in_ratios}
    w, unknown = sp.Symbol("ratio" if "w" in taken else "w"), sp.Dummy()
    found = (
        sp.solve([ratio - unknown for ratio in ratios], in_ratios, dict=True) if ratios else [{}]
    )
    gaps = (sp.cancel(ratio.xreplace(found[0]) - unknown) for ratio in ratios)
    if len(found) != 1 or any(gap != 0 for gap in gaps):
        raise MethodLabError(
            'these nodes cannot have one constant step ratio; give nodes="variable", or use subs'
        )
    if len(in_ratios) == 1 and ratios[0] != (own := in_ratios[0]):  # a Set shows no letter
        warn(
            f"the region holds values of the step ratio {ratios[0]}, the newer step over the "
            f"older, and not values of {own}"
        )
    return [sp.cancel(v.xreplace(found[0]).xreplace({unknown: w})) for v in stencil.a], [w]
