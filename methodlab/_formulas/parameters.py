"""The free parameters in a list of coefficients, and values for them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from .._algebra.fields import field_of
from .._algebra.numbers import exact
from .._errors import MethodLabError, did_you_mean


def parameters_of(values: Sequence[sp.Expr]) -> tuple[sp.Symbol, ...]:
    symbols = set().union(*(value.free_symbols for value in values))
    return tuple(sorted(symbols, key=lambda s: re.sub(r"\d+", lambda n: n[0].zfill(9), s.name)))


def one_symbol_a_name(values: list[sp.Expr]) -> list[sp.Expr]:
    """To SymPy, "c" and Symbol("c", real=True) differ. To a user they do not."""
    symbols = [symbol for value in values for symbol in value.free_symbols]
    named = {symbol.name: symbol for symbol in symbols}
    return [v.xreplace({s: named[s.name] for s in symbols}) for v in values] if symbols else values


def chosen_values(
    parameters: Sequence[sp.Symbol], values: Any, named: Mapping[str, Any], owner: str
) -> dict[sp.Symbol, sp.Expr]:
    """The arguments of `subs`, checked."""
    if not isinstance(values, Mapping) and (values is not None or not named):
        raise MethodLabError('subs takes keywords or a dict: subs(a0=0) or subs({"a0": "1/2"})')
    given = {str(key): value for key, value in (values or {}).items()} | dict(named)
    known = {symbol.name: symbol for symbol in parameters}
    for key in given:
        if key not in known:
            hint = did_you_mean(key, known) if known else "It has none."
            raise MethodLabError(f"{owner} has no parameter {key}. {hint}")
    return {known[key]: exact(value, key) for key, value in given.items()}


def substituted(value: sp.Expr, chosen: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    parts = [sp.S(part.xreplace(chosen)) for part in value.as_numer_denom()]
    field, (top, bottom) = field_of(parts)
    if not bottom:
        raise MethodLabError(f"these values make the coefficient {value} divide by zero")
    return field.to_sympy(top / bottom)
