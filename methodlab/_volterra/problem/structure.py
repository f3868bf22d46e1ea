"""What a formula in x and y shows of itself: that it is smooth, or a convolution."""

import math

import sympy as sp

from .letters import X, Y

_SMOOTH = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.tanh, sp.atan)


def is_smooth(formula: sp.Expr) -> bool:
    """Whether each part is smooth everywhere. Even a pole can make a jump: atan(1/(x - y))."""
    calls = formula.atoms(sp.Function, sp.Min, sp.Max)
    return all(isinstance(call, _SMOOTH) or call.is_number for call in calls) and all(
        (part.exp.is_Integer and part.exp > 0) or part.base.is_number
        for part in formula.atoms(sp.Pow)
    )


def convolution_profile(kernel: sp.Expr) -> sp.Expr | None:
    """g(X), if the kernel is provably g(X - Y)."""
    one_sided = kernel.replace(lambda e: e.is_Relational, lambda e: e.func(e.lhs - e.rhs, 0))
    shifted = one_sided.xreplace({X: X + Y})
    if not shifted.has(Y):
        return shifted
    degree = math.prod(abs(p.exp) for p in kernel.atoms(sp.Pow) if p.exp.is_Rational)
    small = all(abs(number) < 10**4 for number in kernel.atoms(sp.Rational))
    if small and degree <= 32 and sp.count_ops(kernel) <= 24 and not sp.expand(shifted).has(Y):
        return shifted.xreplace({Y: sp.S.Zero})
    return None
