"""Exact numbers as text, however long.

Python refuses str() of an int of more than 4300 digits. That setting belongs to the whole
interpreter, so we leave it alone and write such numbers through Decimal, which has no limit.
"""

from typing import Any

import sympy as sp

from .decimals import format_rational, integer_text

_ALWAYS_PRINTED = 10**640  # Python's limit cannot be set below 640 digits


def exact_text(value: sp.Expr) -> str:
    return str(_spelled_out(value))


def exact_latex(value: sp.Expr) -> str:
    return sp.latex(_spelled_out(value))


def printable(value: sp.Expr) -> sp.Expr:
    """The same number for a user to hold. If it is rational, str and repr never refuse it."""
    if not (value.is_Rational and _is_long(value)):
        return value
    if value.is_Integer:
        return LongInteger(value.p)
    return LongRational.from_coprime_ints(value.p, value.q)


class _Printable:
    """SymPy's printers look for these methods."""

    __slots__ = ()

    def _sympystr(self, printer: Any) -> str:
        return printer._print(_spelled_out(self))

    _latex = _sympystr

    def _pretty(self, printer: Any) -> Any:
        return printer._print(sp.Symbol(str(self)))

    def __format__(self, spec: str) -> str:
        """Since 1.15, SymPy's own goes through str of an int."""
        if spec[-1:] not in tuple("eEfFgG%"):
            return format(str(self), spec)
        return format_rational(self, spec)


class LongInteger(_Printable, sp.Integer):
    __slots__ = ()


class LongRational(_Printable, sp.Rational):
    __slots__ = ()

    def __hash__(self) -> int:
        return hash(sp.Rational.from_coprime_ints(self.p, self.q))  # SymPy's depends on the class


def _is_long(number: sp.Rational) -> bool:
    return max(abs(number.p), number.q) >= _ALWAYS_PRINTED


def _spelled_out(value: sp.Expr) -> sp.Expr:
    """With each long integer replaced by a symbol that has its digits for a name."""

    def spelled(number: int) -> sp.Expr:
        return sp.Symbol(integer_text(number)) if number >= _ALWAYS_PRINTED else sp.Integer(number)

    long = filter(_is_long, value.atoms(sp.Rational))
    return value.xreplace({r: sp.sign(r.p) * spelled(abs(r.p)) / spelled(r.q) for r in long})
