r"""LaTeX and typography as plain text: \frac{h}{2}\left(3f_n\right) becomes {h/2}(3f_n).

Braces stay, as they group without ever looking like a function's arguments.
"""

import re
import unicodedata

from ... import _limits as limits
from ..._errors import MethodLabError

FUNCTION_NAMES = ("sqrt", "sin", "cos", "tan", "exp", "log", "CRootOf")
_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|theta|eta|iota|kappa|lambda|mu|nu|xi|omicron|pi|rho|"
    "sigma|tau|upsilon|phi|chi|psi|omega"
)
_WORDS = "|".join([_GREEK, _GREEK.title(), *FUNCTION_NAMES, "dt|dx|rhs|and|for"])
_FONTS = "math(?:bf|rm|it|sf|cal|bb)|text(?:bf|it|rm)?|mbox|boldsymbol|bm|vec|operatorname"
_PRIMES = {"dot": "'", "ddot": "''"}
ACCENTS = ("hat", "tilde", "bar", "overline")
_SIGNS = {"cdot": "*", "times": "*", "approx": "=", "simeq": "=", "ast": "*", "star": "*"}
_SIGNS |= {"ge": "≥", "geq": "≥", "ldots": "...", "dots": "...", "cdots": "...", "ell": "l"}
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "≈": "=", "⁄": "/"}
    | {"′": "'", "’": "'", "∆": "Δ", "\u200b": "", "\u2061": "", "\u2062": " "}
)
_LAYOUT = (
    r"\\(?:begin|end)\{\w+\*?\}|\\(?:nonumber|notag|(?:display|text|script)style)\b"
    r"|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lrm]?)(?![A-Za-z])|\\\\(?:\[[^\]]*\])?"
    r"|\\[\[\]()]|\\[,;:! ]|[$&~]"
)
_SWALLOWED = {"\f": "f", "\t": "t", "\b": "b", "\r": "r", "\v": "v", "\a": "a"}


def without_labels(text: str) -> str:
    text = re.sub(r"\\(?:label|tag\*?)\{[^{}]*\}|\\:", " ", text)
    return re.sub(r"(?m)(?<!\\)%.*$", "", text) if "\\" in text else text


def plain_text(text: str) -> str:
    _refuse_lost_backslashes(text)
    text = _without_code(_plain_characters(text))
    if "\\" in text:
        text = _without_latex(text)
    text = re.sub(r"(?:\b[Dd]elta[ _]?|[Δδ]\s*)([txT])(?![a-z]{2})", r"Δ\1 ", text)
    text = re.sub(r"(?<=Δ[txT]) (?=[_^])", "", text)
    text = re.sub("(?<=[α-ω])(?=[A-Za-z])|(?<=[A-Za-z])(?=[α-ωΔ])", " ", text)  # hθf
    return text.replace("$", " ").replace(":=", "=").replace("==", "=").strip()


def _refuse_lost_backslashes(text: str) -> None:
    if lost := re.search("\frac|\tfrac|\theta|\tau|\times|\beta|\big|\right|\rho|\v|\a", text):
        raise MethodLabError(
            f"a backslash before {_SWALLOWED[lost[0][0]]!r} was taken for an escape. Write LaTeX "
            "as r\"...\" in Python, and in 'single quotes' in TOML"
        )


def _plain_characters(text: str) -> str:
    def script(mark: str, run: re.Match[str]) -> str:
        return f"{mark}{{{run[0]}}}"

    text = re.sub("[₀-₎ₐ-ₜᵢⱼ]+", lambda run: script("_", run), text)
    text = re.sub("[⁰ⁱ⁴-ⁿ¹²³ᵏʲᵐ]+", lambda run: script("^", run), text)
    text = re.sub("([0-9]*)([¼-¾⅐-⅞])", lambda m: f"{{{m[1]}+{m[2]}}}", text)  # 1½ is 3/2
    return unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)


def _without_code(text: str) -> str:
    """Comments, the suffixes of Fortran's 1.5d0 and C's 1.5f, and the colon of y(:, n)."""
    text = re.sub(r"(?m)(?:(?<=[\s;])[#%]|(?<=;)\s*//).*$", "", text)
    text = re.sub(r"(?<![\w.])([0-9.]+)(?:[dD]0\b|_[dw]p\b)", r"\1", text)
    text = re.sub(r"(\.[0-9]*)[dD](?=[-+]?[0-9])", r"\1e", text)
    text = re.sub(r"(\.[0-9]*)f(?=\s*[-+*/);]|\s*$)", r"\1", text)
    return re.sub(r"(?<=[(\[]):\s*,\s*|,\s*:(?=[)\]])", "", text)


def _without_latex(text: str) -> str:
    text = re.sub(r"(?s)\A\s*\{\s*\\displaystyle(.*)\}[\s.,]*\Z", r"\1", text)  # from Wikipedia
    text = re.sub(r"(?<=\d)\\,(?=\d)", "", text)  # groups of digits
    text = re.sub(r"\\q?quad\b", " ; ", re.sub(_LAYOUT, " ", text))
    text = text.replace(r"\{", "(").replace(r"\}", ")")
    text = re.sub(r"\^\s*(\\prime|\{(?:\s*\\prime)+\s*\})", lambda m: "'" * m[0].count("\\"), text)
    text = re.sub(rf"\\(?:{_FONTS})\s*\{{[\w\s]*\}}|\\[A-Za-z]+|[A-Za-z]+", _letters_apart, text)
    text = re.sub(rf"\\(?:{_FONTS})\s*\{{\s*(\\?[\w\s]*?)\s*\}}", r" \1", text)
    text = re.sub(rf"\\(?:{_FONTS}|bf|rm|it)(?![A-Za-z])", " ", text)
    accents = "|".join([*_PRIMES, *ACCENTS])
    text = re.sub(rf"\\(?:wide)?({accents})\s*(?:\{{\s*(\\?\w+)\s*\}}|(\\\w+|\w))", _accented, text)
    for command in reversed(list(re.finditer(r"\\(?:[dtc]?frac|sqrt)(?![A-Za-z])", text))):
        text = text[: command.start()] + _applied(command[0], text[command.end() :])
    text = re.sub(r"\\over(?![A-Za-z])", "÷", text)
    text = re.sub(r"\\([A-Za-z]*)", _word, text)
    text = re.sub(r"\{\s*([^\W\d]+)\s*\}(?=\s*[_^'])", r" \1", text)  # {y}_n
    text = re.sub(r"(?<=CRootOf)\s*\{\s*(\([^;=]*?,\s*\d+\s*\))\s*\}", r"\1", text)
    return re.sub(r"(?<=[^\W\d])\s*_\s*(\d)(?!\d)", r"_{\1}", text)


def _letters_apart(word: re.Match[str]) -> str:
    """In LaTeX, hf is h times f."""
    if word[0].startswith("\\"):
        return word[0]
    return " ".join(re.findall(f"{_WORDS}|.", word[0]))


def _accented(match: re.Match[str]) -> str:
    return f" {match[2] or match[3]}" + _PRIMES.get(match[1], f"^{{{match[1]}}}")


def _applied(command: str, rest: str) -> str:
    """A fraction or root, with the text that follows its arguments."""
    if command == r"\sqrt":
        degree = re.match(r"\s*\[(\d+)\]", rest)
        inner, rest = _argument(rest[degree.end() :] if degree else rest)
        return f"{{{inner}^{{1/{degree[1] if degree else 2}}}}}{rest}"
    top, rest = _argument(rest)
    bottom, rest = _argument(rest)
    return f"{{{top}/{bottom}}}{rest}"


def _argument(text: str) -> tuple[str, str]:
    text = text.lstrip()
    if single := re.match(r"\\[A-Za-z]+|\w|\{\w+\}", text):
        return single[0].strip("{}"), text[single.end() :]
    depth = 0
    for brace in re.finditer("[{}]", text if text.startswith("{") else ""):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return text[: brace.end()], text[brace.end() :]
        limits.whole(depth, "the nesting", 0, limits.FORMULA_DEPTH)
    raise MethodLabError(r"a \frac or \sqrt lacks an argument, or a brace is not closed")


def _word(command: re.Match[str]) -> str:
    name = command[1].removeprefix("var")
    if name in _SIGNS:
        return _SIGNS[name]
    if re.fullmatch(_WORDS, name):
        return f" {name}"
    if name in ("sum", "nabla"):
        raise MethodLabError(f"write out the terms of {command[0]}")
    raise MethodLabError(f"{command[0]} has no place in a linear multistep formula")
