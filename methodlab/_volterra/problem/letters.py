"""Which letter of a formula is the upper limit, and which is integrated over.

Books write k(x, y), k(x, t), k(t, s), k(t, tau) and k(x, xi). So x is always the upper limit, t is
that unless x is there too, and every other letter is integrated over.
"""

import re
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._errors import MethodLabError

X, Y = sp.symbols("x y", real=True)
_GREEK = ("tau", "τ", "xi", "ξ")
_OUTER, _INNER = ("x", "t"), ("y", "s", *_GREEK)
LETTERS = (*_OUTER, *_INNER)
# Not part of a longer name. \b would not do, as it takes the ² of t² for a letter.
LETTER = f"(?<![A-Za-z_])(?:{'|'.join(LETTERS)})(?![A-Za-z_0-9])"


def written_letters(given: Any) -> list[str]:
    """The upper limit first. Text is read as it stands, as SymPy drops the x of t + 0*x."""
    if not isinstance(given, (str, sp.Expr)) or isinstance(given, sp.Lambda):
        return []
    names = re.findall(LETTER, given) if isinstance(given, str) else _names(given)
    return [letter for letter in LETTERS if letter in names]


def in_x_and_y(formula: sp.Expr, given: Any, what: str, variables: int) -> sp.Expr:
    """`formula`, read from `given`, in X and Y; with one variable, in X whatever it was called."""
    names = _names(formula)
    unknown = sorted(names - set(LETTERS)) or sorted(map(str, formula.atoms(AppliedUndef)))
    if unknown or (variables == 1 and len(names) > 1):
        allowed = "x and y (or x and t, t and s, t and tau)" if variables == 2 else "x (or t)"
        raise MethodLabError(
            f"{what} may depend only on {allowed}, but it has {', '.join(unknown or sorted(names))}"
        )
    outer = names
    if variables == 2:
        _check_kernel(formula, what)
        outer = {"x"} if "x" in {*names, *written_letters(given)} else {"t"}
    try:
        return formula.xreplace({s: X if s.name in outer else Y for s in formula.free_symbols})
    except (TypeError, ValueError) as error:
        raise MethodLabError(f"{what} has no value for real arguments: {error}") from None


def _names(formula: sp.Expr) -> set[str]:
    return {str(symbol) for symbol in formula.free_symbols}


def _check_kernel(formula: sp.Expr, what: str) -> None:
    letters = written_letters(formula)
    if len(letters) > 2 or (len(letters) == 2 and letters[0] in _INNER):
        raise MethodLabError(
            f"{what} has {', '.join(letters[:-1])} and {letters[-1]}, so it is unclear which is "
            "integrated over. Write it in x and y, or in t and s, integrating over the second, "
            "with numbers in place of any constants"
        )
    for part in formula.atoms(sp.Pow):
        if part.exp.is_negative and str(part.base) in _GREEK:
            raise MethodLabError(
                f"{what} divides by {part.base}, which looks like a constant; put its value in. "
                "If it is the variable of integration, call it s"
            )
