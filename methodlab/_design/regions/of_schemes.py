"""Where a family of schemes is null stable."""

import itertools

import sympy as sp
from sympy.logic.boolalg import Boolean

from ... import _limits as limits
from ..._algebra.precision import exclusive
from ..._algebra.semialgebraic.line import solution_set
from ..._algebra.semialgebraic.simplify import simplified
from ..._errors import MethodLabError
from ..._formulas.formula import label
from ..._formulas.scheme import Scheme
from .of_stencils import roots_stay


@exclusive()
def scheme_region(family: Scheme, condition: str) -> sp.Set | Boolean:
    if condition not in ("admissible", "null_stable"):
        raise MethodLabError(f"a scheme's region is that of null stability; leave out {condition}")
    if not family.parameters:
        raise MethodLabError(f"{label(family)} has no free parameters; ask for its is_null_stable")
    plain = {symbol: sp.Symbol(symbol.name) for symbol in family.parameters}
    family = family.subs(plain)  # SymPy would settle conditions by a symbol's assumptions
    at_rest = map(family.characteristic.domain.to_sympy, family._rho)
    rho = list(itertools.dropwhile(lambda value: value == 0, at_rest))
    count = len(set().union(*(value.free_symbols for value in rho))) or 1
    most = limits.REGION_STEPS[min(count, len(limits.REGION_STEPS)) - 1]
    limits.whole(len(rho) - 1, f"with {count} parameter(s), the degree at h = 0", 0, most)
    formula = _is_a_scheme(family) & (roots_stay(rho, family.derivative) if rho[1:] else sp.true)
    if len(plain) == 1:
        return solution_set(formula, family.parameters[0])
    return simplified(formula, family.parameters).xreplace({v: k for k, v in plain.items()})


def _is_a_scheme(family: Scheme) -> Boolean:
    """Where no coefficient has a pole, and a slope still reaches the solution."""
    terms = family.characteristic.terms()
    values = [term.coefficient for term in itertools.chain(*family._equations)]
    poles = {sp.denom(sp.cancel(value)) for value in (*values, *(c for _, c in terms))}
    slopes = {sp.numer(sp.cancel(c)) for (_, *powers), c in terms if any(powers)}
    return sp.And(*(sp.Ne(pole, 0) for pole in poles), sp.Or(*(sp.Ne(c, 0) for c in slopes)))
