"""Rational functions as short assignments that read the same in every exported language."""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

_LONGEST = 80  # characters; so no statement is continued, which Fortran allows only so often


class _Arithmetic(StrPrinter):
    """Only + - * / and floating-point literals: no integer division, and no library to link."""

    def __init__(self, literal: Callable[[sp.Expr], str]) -> None:
        super().__init__()
        self._literal = literal

    def _print(self, expr: sp.Expr, **options: object) -> str:
        return self._literal(expr) if expr.is_number else super()._print(expr, **options)

    def _print_Pow(self, expr: sp.Pow, rational: bool = False) -> str:
        base = self.parenthesize(expr.base, PRECEDENCE["Mul"])
        power = base if abs(expr.exp) == 1 else f"({'*'.join([base] * abs(expr.exp))})"
        return power if expr.exp > 0 else f"{self._literal(sp.S.One)}/{power}"


def statements(
    values: Sequence[sp.Expr], literal: Callable[[sp.Expr], str]
) -> tuple[list[tuple[str, str]], list[str]]:
    """Assignments to x0, x1, ..., with common subexpressions taken out, and then the values."""
    write = _Arithmetic(literal).doprint
    assigned: dict[sp.Expr, sp.Symbol] = {}
    names = sp.numbered_symbols("x")

    def named(value: sp.Expr) -> sp.Expr:
        if not value.is_Atom and value not in assigned:
            assigned[value] = next(names)
        return assigned.get(value, value)

    def short(value: sp.Expr) -> sp.Expr:
        if value.is_Atom or value.is_number or len(write(value)) <= _LONGEST:
            return value
        if value.is_Pow:
            return named(short(value.base)) ** value.exp
        whole, *parts = map(short, value.args)
        for part in parts:
            if len(write(value.func(whole, part))) > _LONGEST:
                whole = named(whole)
            if len(write(value.func(whole, part))) > _LONGEST:
                part = named(part)
            whole = value.func(whole, part)
        return whole

    shared, results = sp.cse(list(map(_nested, values)), sp.numbered_symbols("s"), order="none")
    renamed: dict[sp.Symbol, sp.Expr] = {}
    for symbol, value in shared:
        renamed[symbol] = named(short(value.xreplace(renamed)))
    texts = [write(short(value.xreplace(renamed))) for value in results]
    return [(str(name), write(value)) for value, name in assigned.items()], texts


def _nested(value: sp.Expr) -> sp.Expr:
    """Each polynomial factor in Horner's form."""
    if value.is_Atom or value.is_number:
        return value
    if value.is_Add and value.is_polynomial():
        return sp.horner(value, *sorted(value.free_symbols, key=str))
    return value.func(*map(_nested, value.args))
