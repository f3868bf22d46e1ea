"""A stencil's verdicts, with their reasons."""

import sympy as sp

from .._algebra.circle import describe_worst_root
from .._algebra.fields import field_of
from .._errors import MethodLabError
from .._formulas.stencil import Stencil, has_equal_steps


def order_reason(stencil: Stencil) -> str:
    d = stencil.derivative
    if not stencil.order:
        return f"not consistent: it is not exact for all polynomials of degree {d}"
    return f"exact for polynomials of degree {stencil.order + d - 1}"


def null_stability(stencil: Stencil) -> tuple[bool | None, str]:
    """None where there is no verdict; the reason then says why."""
    if stencil.parameters:
        return None, (
            f"null stability is a question of {', '.join(map(str, stencil.parameters))}; "
            "ml.admissible_region gives the values for which it holds"
        )
    try:
        verdict = stencil.is_null_stable
    except MethodLabError as error:
        return None, str(error)
    if stencil.derivative == 2 and not has_equal_steps(stencil):
        return verdict, "a is a divided difference on the last three nodes"
    if verdict:
        kind = "only simple" if stencil.derivative == 1 else "at most double"
        return verdict, f"rho has no root outside the unit circle, and {kind} ones on it"
    field, a = field_of(stencil.a)
    rho = sp.Poly(a[::-1], sp.Symbol("xi"), domain=field)
    return verdict, f"rho has {describe_worst_root(rho)}"
