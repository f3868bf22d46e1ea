"""A method's formula, as text and as LaTeX."""

import math
import re
from collections.abc import Callable, Sequence

import sympy as sp

from .._tables.cells import Math


def common_denominator(values: Sequence[sp.Expr]) -> sp.Integer:
    return sp.Integer(math.lcm(*(value.as_content_primitive()[0].q for value in values if value)))


def equation(
    a: Sequence[sp.Expr], b: Sequence[sp.Expr], derivative: int = 1, nodes: Sequence[sp.Expr] = ()
) -> Math:
    """`ml.method` reads both forms back, so the index and the step keep off the parameters.

    The step also keeps off the letters of the nodes, unless it is their newest step.
    """
    symbols = {symbol for value in (*a, *b) for symbol in value.free_symbols}
    taken = {symbol.name for symbol in symbols}
    in_nodes = {s.name for t in nodes for s in t.free_symbols if s != nodes[-1] - nodes[-2]}
    r = next((letter for letter in "rnji" if letter not in taken), "r")
    h = next((letter for letter in ("h", "H", "dt") if letter not in taken | in_nodes), "h")
    words = {s: rf"\mathit{{{s}}}" for s in symbols if re.match("[A-Za-z]{2}", sp.latex(s))}

    def latex(value: sp.Expr) -> str:
        return sp.latex(value, symbol_names=words)

    is_factored = any(v.free_symbols and not v.is_polynomial() for v in (*a, *b))  # and is left so
    scale = sp.S.One if is_factored else common_denominator(b)
    b = b if is_factored else [sp.expand(value * scale) for value in b]
    h = h if derivative == 1 else f"{h}^{derivative}"
    left, right = _sum(a, "phi[{}]", r, str), _sum(b, "psi[{}]", r, str)
    text = f"{left} = {h if scale == 1 else f'{h}/{scale}'} ({right})"
    left, right = _sum(a, r"\varphi_{{{}}}", r, latex), _sum(b, r"\psi_{{{}}}", r, latex)
    step = h if scale == 1 else rf"\frac{{{h}}}{{{scale}}}"
    return Math(text, rf"{left} = {step} \left({right}\right)")


def _sum(values: Sequence[sp.Expr], letter: str, r: str, write: Callable[[sp.Expr], str]) -> str:
    text = ""
    for j, value in reversed(list(enumerate(values))):
        if value == 0:
            continue
        minus = value.could_extract_minus_sign()
        size = -value if minus else value
        factor = "" if size == 1 else f"({write(size)}) " if size.is_Add else f"{write(size)} "
        text += f" {'-' if minus else '+'} {factor}{letter.format(f'{r}+{j}' if j else r)}"
    return text[3:] if text.startswith(" +") else "-" + text[3:]
