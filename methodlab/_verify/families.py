"""Claims on all the members of a family, and on a member whose parameters are rounded."""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._figures.figure import METHOD, NUMBERS, RULE, Figure
from .._formulas.formula import Formula, label
from .._formulas.method import Method
from .._formulas.readings import is_plain, is_rounded
from .._formulas.stencil import Stencil
from . import facts

Pair = tuple[Formula, Formula]

_KINDS = {METHOD: "equal steps and y' = f", RULE: "a formula with lists a and b"}
_CURVATURE = 2  # a scheme's conditions are not linear in its coefficients


def require_decidable(formula: Formula, keys: Iterable[str]) -> None:
    def is_of_its_kind(key: str) -> bool:
        return all(need.holds(formula) for need in facts.needs_of(key) if need.is_of_kind)

    for key in keys:
        needs = facts.needs_of(key)
        if not is_of_its_kind(key):
            need = next(need for need in needs if need.is_of_kind and not need.holds(formula))
            why = f"is not defined here: {need.complaint(formula)}"
            if kind := _KINDS.get(need):
                why = f"is defined only for {kind}, and {label(formula)} {formula._peculiarity}"
            raise MethodLabError(
                f"{key} {why}. "
                f"A claim on it can state {', '.join(filter(is_of_its_kind, facts.known_keys()))}"
            )
        if NUMBERS in needs and stand_in(formula, facts.figure_for(key)).parameters:
            example = ", ".join(f'{symbol} = "1/2"' for symbol in formula.parameters)
            raise MethodLabError(
                f"{key} cannot be judged for all members of {label(formula)}. Pick one, in a claim "
                f"of its own, as in parameters = {{{example}}}"
            )


def stand_in(formula: Formula, figure: Figure) -> Formula:
    """Null stability rests on a alone and the Schur condition on b, which may be numbers."""
    if not (formula.parameters and (rule := formula._rule)):
        return formula
    ones = [1] * len(rule.a)
    if figure.key == "is_null_stable" and (rule.derivative == 1 or rule._has_equal_steps):
        return Stencil(rule.a, ones, derivative=rule.derivative)
    return Method(ones, rule.b) if figure.key == "is_schur" else formula


def looks_rounded(entry: Printed) -> bool:
    return is_rounded(entry) and not is_plain([entry.value])


def neighbours(family: Formula, parameters: Mapping[str, Printed]) -> list[Pair]:
    """For each rounded parameter, the members at the two ends of what its digits allow."""
    centre = {name: entry.value for name, entry in parameters.items()}

    def member(name: str, side: int) -> Formula:
        entry = parameters[name]
        reach = entry.half_unit * (2 if entry.may_be_cut else 1)
        return family.subs(centre | {name: entry.value + side * reach})

    rounded = (name for name, entry in parameters.items() if looks_rounded(entry))
    return [(member(name, -1), member(name, 1)) for name in rounded]


def could_have_order(method: Formula, pairs: Sequence[Pair], order: int) -> bool:
    """Whether the digits of the parameters can move each order condition as far as 0."""

    def error(each: Formula, q: int, share: int) -> sp.Expr:
        if not (rule := each._rule):
            return _scheme_error(each, q, share)
        terms = zip(rule._conditions.row(q), rule.a + rule.b)
        return sp.expand(sum(factor * value for factor, value in terms) / rule.a[-1])

    def is_in_reach(q: int, share: int) -> bool:
        centre = error(method, q, share)
        moves = [[error(each, q, share) - centre for each in pair] for pair in pairs]
        if any(value.free_symbols for value in (centre, *sum(moves, []))):
            return centre == 0 or any(map(any, moves))
        margin = 1 if method._rule else _CURVATURE
        return bool(abs(centre) <= margin * sum(max(map(abs, pair)) for pair in moves))

    shares = (0,) if method._rule else (0, 1)
    conditions = range(order + method.derivative)
    return bool(pairs) and all(is_in_reach(q, share) for q in conditions for share in shares)


def _scheme_error(scheme: Formula, q: int, share: int) -> sp.Expr:
    """The term s^q of pi(exp(s), s^d). An implicit part takes all of s^d, or none of it."""
    total = sp.S.Zero
    for (j, k, *implicit), value in scheme.characteristic.terms():
        kept, dropped = (implicit[0], k) if implicit and share else (k, sum(implicit))
        if not dropped and (rest := q - scheme.derivative * kept) >= 0:
            total += value * j**rest / sp.factorial(rest)
    return total
