"""A method's formula, as text and as LaTeX."""

import math
from collections.abc import Callable, Sequence

import sympy as sp

from .._io.cells import Math


def common_denominator(values: Sequence[sp.Expr]) -> sp.Integer:
    return sp.Integer(math.lcm(*(value.as_content_primitive()[0].q for value in values if value)))


def formula(a: Sequence[sp.Expr], b: Sequence[sp.Expr]) -> Math:
    scale = common_denominator(b)
    b = [sp.expand(value * scale) for value in b]
    left, right = _sum(a, "phi[{}]", str), _sum(b, "psi[{}]", str)
    text = f"{left} = {'h' if scale == 1 else f'h/{scale}'} ({right})"
    left, right = _sum(a, r"\varphi_{{{}}}", sp.latex), _sum(b, r"\psi_{{{}}}", sp.latex)
    step = "h" if scale == 1 else rf"\frac{{h}}{{{scale}}}"
    return Math(text, rf"{left} = {step} \left({right}\right)")


def _sum(values: Sequence[sp.Expr], letter: str, write: Callable[[sp.Expr], str]) -> str:
    text = ""
    for j, value in reversed(list(enumerate(values))):
        if value == 0:
            continue
        minus = value.could_extract_minus_sign()
        size = -value if minus else value
        factor = "" if size == 1 else f"({write(size)}) " if size.is_Add else f"{write(size)} "
        text += f" {'-' if minus else '+'} {factor}{letter.format(f'r+{j}' if j else 'r')}"
    return text[3:] if text.startswith(" +") else "-" + text[3:]
