"""The formula of a method or a scheme, as text and as LaTeX."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import sympy as sp

from .._tables.cells import Math

_ACCENTS = ("bar", "tilde", "hat", "check")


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
    latex = _latex_of(symbols)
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
    terms = [(value, letter.format(f"{r}+{j}" if j else r)) for j, value in enumerate(values)]
    return _joined(reversed(terms), write)


def stacked(lines: Sequence[Math]) -> Math:
    """`ml.scheme` reads both forms back."""
    latex = r" \\ ".join(line.latex.replace(" = ", " &= ", 1) for line in lines)
    text = "; ".join(line.text for line in lines)
    return Math(text, rf"\begin{{aligned}} {latex} \end{{aligned}}")


def scheme_lines(
    equations: Sequence[Sequence[Any]], solution: str, derivative: int, symbols: Sequence[sp.Symbol]
) -> list[Math]:
    """Each equation is solved for its first value."""
    taken = {symbol.name for symbol in symbols} | {term.sequence for e in equations for term in e}
    n = next((letter for letter in "nkji" if letter not in taken), "n")
    h = next((letter for letter in ("h", "dt", "H") if letter not in taken), "h")
    h = h if derivative == 1 else f"{h}^{derivative}"

    def line(terms: Sequence[Any], is_latex: bool) -> str:
        write = _latex_of(symbols) if is_latex else str

        def named(term: Any) -> str:
            index = f"{n}{term.shift:+d}" if term.shift else n
            letter = term.slope if term.slope and term.sequence == solution else term.sequence
            value = f"{_letter_latex(letter)}_{{{index}}}" if is_latex else f"{letter}[{index}]"
            return f"{term.slope}({value})" if term.slope and term.sequence != solution else value

        lead = next(term for term in terms if not term.slope)
        sign = -1 if lead.coefficient.could_extract_minus_sign() else 1
        right = [(-sign * t.coefficient, named(t)) for t in terms if not t.slope and t is not lead]
        for slope in dict.fromkeys(term.slope for term in terms if term.slope):
            own = [term for term in terms if term.slope == slope]
            scale = common_denominator([term.coefficient for term in own])
            inner = _joined([(-sign * scale * t.coefficient, named(t)) for t in own], write)
            step = h if scale == 1 else rf"\frac{{{h}}}{{{scale}}}" if is_latex else f"{h}/{scale}"
            bracket = rf"\left({inner}\right)" if is_latex else f"({inner})"
            right.append((sp.S.One, f"{step} {bracket}"))
        left = _joined([(sign * lead.coefficient, named(lead))], write)
        return f"{left} = {_joined(right, write)}"

    return [Math(line(terms, False), line(terms, True)) for terms in equations]


def in_powers(characteristic: sp.Poly) -> Math:
    """By falling powers of xi, each with its polynomial in the other letters."""
    xi = characteristic.gens[0]
    powers = characteristic.as_expr().expand().as_poly(xi).terms()

    def written(write: Callable[[sp.Expr], str]) -> str:
        terms = [(c, write(xi**j) if j or abs(c) == 1 else "") for (j,), c in powers]
        return _joined(terms, write).rstrip()

    return Math(written(str), written(sp.latex))


def _letter_latex(letter: str) -> str:
    """c1 is the first corrected value, as the subscript is needed for the index."""
    base, *marks = re.sub(r"^([A-Za-z])(\d+)$", r"\1^(\2)", letter).split("^")
    text = sp.latex(sp.Symbol(base))
    text = rf"\mathit{{{base}}}" if text == base and base[1:] else text
    for accent in (mark for mark in marks if mark in _ACCENTS):
        text = rf"\{accent}{{{text}}}"
    scripts = "".join(mark for mark in marks if mark not in _ACCENTS)
    return f"{text}^{{{scripts}}}" if scripts else text


def _latex_of(symbols: Iterable[sp.Symbol]) -> Callable[[sp.Expr], str]:
    words = {s: rf"\mathit{{{s}}}" for s in symbols if re.match("[A-Za-z]{2}", sp.latex(s))}
    return lambda value: sp.latex(value, symbol_names=words)


def _joined(terms: Iterable[tuple[sp.Expr, str]], write: Callable[[sp.Expr], str]) -> str:
    text = ""
    for value, symbol in terms:
        if value == 0:
            continue
        minus = value.could_extract_minus_sign()
        size = -value if minus else value
        factor = "" if size == 1 else f"({write(size)}) " if size.is_Add else f"{write(size)} "
        text += f" {'-' if minus else '+'} {factor}{symbol}"
    return text[3:] if text.startswith(" +") else "-" + text[3:] if text else "0"
