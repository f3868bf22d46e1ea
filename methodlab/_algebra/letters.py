"""Which letter of a formula is the upper limit, and which is integrated over.

Books write k(x, y), k(x, t), k(t, s), k(t, tau) and k(x, xi). So x is always the upper limit, t is
that unless x is there too, and every other letter is integrated over. A reading that
probably poses another equation than the one meant draws a warning.
"""

import re
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from .._errors import MethodLabError, warn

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


def check_letters(kernel: Any, f: Any = None) -> None:
    """Whether the kernel's letters, and those of f, leave doubt about what is integrated over."""
    letters = written_letters(kernel)
    each = f if isinstance(f, (list, tuple)) else [f]
    of_f = {letter for one in each for letter in written_letters(one)}
    if len(letters) == 1:
        _warn_of_one_variable(str(kernel).strip(), letters[0], of_f)
    elif len(letters) == 2:
        _check_upper_limit(str(kernel), letters[0], letters[1], of_f)


def _warn_of_one_variable(text: str, name: str, of_f: set[str]) -> None:
    """People write a response as g(t), and mean g(t - s)."""
    outer = "t" if name in ("t", "s", "tau", "τ") else "x"
    inner = name if name != outer else {"x": "y", "t": "s"}[outer]
    other = inner if name == outer else outer
    lagged = re.sub(LETTER, f"({outer}-{inner})", text)
    lagged = lagged.replace(f"(({outer}-{inner}))", f"({outer}-{inner})")
    over_t = f'To integrate over t, write "{text} + 0*x". ' if name == "t" and "x" in of_f else ""
    warn(
        f"the kernel has only {name}, so it is read as k({outer}, {inner}) = {text}, the same for "
        f'every {other}. For a convolution, write "{lagged}". {over_t}If you do mean a kernel '
        f'without {other}, write "{text} + 0*{other}"'
    )


def _check_upper_limit(text: str, outer: str, inner: str, of_f: set[str]) -> None:
    """f is a function of the upper limit. Without its letter, a lag x - t still tells."""
    reading = f"the kernel is read with {outer} as the upper limit and {inner} integrated over"
    cure = "write it in x and y, integrating over y"
    if inner in of_f:
        doubt = f"{reading}, but f is written in {inner}. Write f in {outer}; or, if the kernel "
        doubt += f"is meant the other way round, {cure}"
        if inner == "t":  # either of x and t is often the upper limit
            raise MethodLabError(doubt)
        warn(doubt)
    elif inner == "t" and outer not in of_f and not _has_only_the_lag(text):
        warn(f"{reading}. To leave no doubt, {cure}")


def _has_only_the_lag(text: str) -> bool:
    return bool(re.search(r"x\s*[-−]\s*t", text)) and not re.search(r"t\s*[-−]\s*x", text)
