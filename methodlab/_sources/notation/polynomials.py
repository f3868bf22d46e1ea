"""A method given as  rho = ...; sigma = ..."""

import re

import sympy as sp

from ... import _limits as limits
from ..._algebra.computed import Decimals
from ..._errors import MethodLabError
from .coefficients import Coefficients
from .terms import TermReader

_HEAD = re.compile(r"(?<![^\W\d])(rho|sigma|ρ|σ)\s*(?:\(\s*(\w+)\s*\)\s*)?=")
_NAMES = {"ρ": "rho", "σ": "sigma"}
_USUAL_VARIABLES = ("z", "xi", "ξ", "zeta", "ζ", "w", "x", "r", "q", "lambda", "λ", "t", "s")
_OUR_POLY = re.compile(r"Poly\((.*), (\w+), domain=(?:'[^']*'|QQ\.[^;\n]*\))\)")
_EXAMPLE = "rho(z) = z^2 - z; sigma(z) = 3/2*z - 1/2"


def read_polynomials(text: str) -> Coefficients | None:
    _, *parts = _HEAD.split(text)
    if not parts:
        return None
    names = [_NAMES.get(name, name) for name in parts[::3]]
    if sorted(names) != ["rho", "sigma"]:
        raise MethodLabError(f"give rho and sigma once each, as in {_EXAMPLE}")
    decimals = Decimals()
    read = {name: _expression(body, decimals) for name, body in zip(names, parts[2::3])}
    rho, sigma = read["rho"], read["sigma"]
    declared = [sp.Symbol(letter) for letter in parts[1::3] if letter]
    variable = declared[0] if declared else _variable(decimals.exact(rho))
    if len(set(declared)) > 1:
        raise MethodLabError(f"write rho and sigma in the same variable, as in {_EXAMPLE}")
    if not declared and (others := _usual(sigma.free_symbols - rho.free_symbols)):
        raise MethodLabError(f"rho is in {variable}, but sigma has {others[0]}; write {_EXAMPLE}")
    a, b = (_by_power(read[name], variable, name) for name in ("rho", "sigma"))
    if max(b) > max(a):
        raise MethodLabError("sigma has a higher degree than rho; are the two swapped?")
    powers = range(min(*a, *b), max(a) + 1)
    limits.whole(len(powers) - 1, "the number of steps", 1, limits.STEPS)
    table = decimals.entries([side.get(j, sp.S.Zero) for side in (a, b) for j in powers])
    return Coefficients(table[: len(powers)], table[len(powers) :])


def _expression(text: str, decimals: Decimals) -> sp.Expr:
    text = _OUR_POLY.sub(r"\1", re.sub(r"(?:[\s,;.]|\band\b)+$", "", text))
    return sp.Add(*(term.factor for term in TermReader(text, decimals).whole()))


def _usual(symbols: set[sp.Symbol]) -> list[sp.Symbol]:
    return [sp.Symbol(name) for name in _USUAL_VARIABLES if sp.Symbol(name) in symbols]


def _variable(rho: sp.Expr) -> sp.Symbol:
    """The only letter, the only usual one, or the only one that makes rho(1) = 0."""
    symbols = rho.free_symbols
    consistent = {s for s in symbols if sp.expand(rho.xreplace({s: sp.S.One})) == 0}
    for letters in (symbols, _usual(symbols), consistent):
        if len(letters) == 1:
            return next(iter(letters))
    raise MethodLabError(f"it is not clear what the variable of rho is; write {_EXAMPLE}")


def _by_power(value: sp.Expr, variable: sp.Symbol, name: str) -> dict[int, sp.Expr]:
    """Negative powers count too, as in 1 - 1/z."""
    coefficients: dict[int, sp.Expr] = {}
    for term in sp.Add.make_args(sp.expand(value)):
        factor, power = sp.factor_terms(term).as_coeff_exponent(variable)
        if factor.has(variable) or not power.is_Integer:
            raise MethodLabError(f"{name} is no polynomial in {variable}")
        coefficients[int(power)] = factor + coefficients.get(int(power), 0)
    return coefficients
