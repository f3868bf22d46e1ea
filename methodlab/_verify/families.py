"""Claims on all the members of a family, and on a member whose parameters are rounded."""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._formulas.method import Method, label
from .._formulas.readings import is_plain, is_rounded
from .._formulas.stencil import Stencil
from . import facts
from .subjects import Subject

Pair = tuple[Subject, Subject]


def require_decidable(method: Subject, keys: Iterable[str]) -> None:
    for key in keys:
        if isinstance(method, Stencil) and key not in facts.FOR_STENCILS:
            raise MethodLabError(
                f"{key} is defined only for equal steps and y' = f, and {label(method)} has nodes "
                f"or is for y'' = f. A claim on it can state {', '.join(facts.FOR_STENCILS)}"
            )
        if key not in facts.FOR_FAMILIES and stand_in(method, key).parameters:
            example = ", ".join(f'{symbol} = "1/2"' for symbol in method.parameters)
            raise MethodLabError(
                f"{key} cannot be judged for all members of {label(method)}. Pick one, in a claim "
                f"of its own, as in parameters = {{{example}}}"
            )


def stand_in(method: Subject, key: str) -> Subject:
    """Null stability rests on a alone and the Schur condition on b, which may be numbers."""
    ones = [1] * len(method.a)
    if method.parameters and key == "is_null_stable":
        if not isinstance(method, Stencil) or method.derivative == 1:
            return Method(method.a, ones)
        return Stencil(method.a, ones, derivative=2) if method._has_equal_steps else method
    return Method(ones, method.b) if method.parameters and key == "is_schur" else method


def looks_rounded(entry: Printed) -> bool:
    return is_rounded(entry) and not is_plain([entry.value])


def neighbours(family: Subject, parameters: Mapping[str, Printed]) -> list[Pair]:
    """For each rounded parameter, the members at the two ends of what its digits allow."""
    centre = {name: entry.value for name, entry in parameters.items()}

    def member(name: str, side: int) -> Subject:
        entry = parameters[name]
        reach = entry.half_unit * (2 if entry.may_be_cut else 1)
        return family.subs(centre | {name: entry.value + side * reach})

    rounded = (name for name, entry in parameters.items() if looks_rounded(entry))
    return [(member(name, -1), member(name, 1)) for name in rounded]


def could_have_order(method: Subject, pairs: Sequence[Pair], order: int) -> bool:
    """Whether the digits of the parameters can move each order condition as far as 0."""

    def error(each: Subject, q: int) -> sp.Expr:
        terms = zip(each._conditions.row(q), each.a + each.b)
        return sp.expand(sum(factor * value for factor, value in terms) / each.a[-1])

    def is_in_reach(q: int) -> bool:
        centre = error(method, q)
        moves = [[error(each, q) - centre for each in pair] for pair in pairs]
        if any(value.free_symbols for value in (centre, *sum(moves, []))):
            return centre == 0 or any(map(any, moves))
        return bool(abs(centre) <= sum(max(map(abs, pair)) for pair in moves))

    return bool(pairs) and all(map(is_in_reach, range(order + method._conditions.derivative)))
