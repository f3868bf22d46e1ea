"""Several equations as a scheme: which letters are slopes, and which sequence is the solution."""

from collections.abc import Sequence

import sympy as sp

from ..._algebra.precision import serial
from ..._errors import MethodLabError, shown
from ..._formulas.scheme import Scheme
from ..._formulas.terms import Term
from .equations import Equations, read_equations

_USUAL_SOLUTIONS = ("y", "u", "x", "phi")


@serial
def read_scheme(text: str) -> Scheme:
    try:
        return read_equations(text, _scheme, lambda scheme: scheme.order > 0)
    except MethodLabError as error:
        raise MethodLabError(f"cannot read the scheme {shown(text)}: {error}") from None


@serial
def is_scheme(text: str) -> bool:
    """Whether it has several equations in sequences, or one with two slopes."""
    try:
        return read_equations(text, lambda read: len(read.equations) + len(read.slopes) > 2, bool)
    except MethodLabError:
        return False


def _scheme(read: Equations) -> Scheme:
    if len(read.steps) > 1 or read.nodes:
        raise MethodLabError("a scheme has equal steps; write one step h throughout")
    if len(powers := set(read.slopes.values())) > 1:
        raise MethodLabError("its slopes carry different powers of the step; use h or h^2 alone")
    values = [v for each in read.equations for v in each.terms if v.letter not in read.slopes]
    solution = _solution(list(dict.fromkeys(value.letter for value in values)))
    equations = []
    for equation in read.equations:
        terms = []
        for value, coefficient in equation.terms.items():
            size = read.decimals.exact(coefficient.xreplace({read.steps[0]: sp.S.One}))
            if value.letter in read.slopes:
                terms.append(Term(size, value.at or solution, value.shift, value.letter))
            else:
                terms.append(Term(size, value.letter, value.shift))
        equations.append(terms)
    return Scheme(equations, solution, _implicit(equations), powers.pop(), read.name)


def _solution(sequences: Sequence[str]) -> str:
    usual = [letter for letter in _USUAL_SOLUTIONS if letter in sequences]
    if not usual and len(sequences) > 1:
        raise MethodLabError(
            f"it is not clear which of {', '.join(sequences)} is the solution; call it y"
        )
    return (usual or sequences)[0]


def _implicit(equations: Sequence[Sequence[Term]]) -> str | None:
    """Of two slopes, the one that is taken at the newest value of its equation."""
    slopes = sorted({term.slope for each in equations for term in each if term.slope})
    if len(slopes) != 2:
        return None
    newest = {
        term.slope
        for each in equations
        for term in each
        if term.slope and term.shift == max(other.shift for other in each)
    }
    if len(newest) != 1:
        raise MethodLabError(
            f"of the slopes {' and '.join(slopes)}, just one must occur at the newest index; that "
            "one is the implicit part"
        )
    return newest.pop()
