"""Making a user's text stay text in each format."""

import html
import re
import unicodedata

_LATEX = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after \\ these two would be read as its options
    "*": "{*}",
}
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {letter: _GREEK[letter.lower()].title() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
_SIGNS = "±pm ≤le ≥ge ≠ne ≈approx ∞infty →to ×times ·cdot ∈in ∑sum ∫int ‖Vert ϕphi ϵepsilon √surd"
_COMMANDS = _GREEK | {sign[0]: sign[1:] for sign in _SIGNS.split()}
_MATH = {character: f"\\{name}" for character, name in _COMMANDS.items()} | {
    **{raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{lowered: f"{{}}_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "−": "-",
    "⁻": "{}^-",
    "°": r"{}^\circ",
}
# What pdflatex sets with no package: these, and Latin letters with these accents.
_PLAIN_TEXT = "\u00a0ßæÆœŒøØłŁıșțȘȚ–—‘’“”…§µ"
_ACCENTED = re.compile("[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]")


def one_line(text: str) -> str:
    """Without line breaks, terminal escapes and other control characters."""
    unsafe = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(" " if unicodedata.category(c) in unsafe else c for c in text)


def for_latex(text: str) -> str:
    line = unicodedata.normalize("NFC", one_line(text))
    escaped = "".join(f"${_MATH[c]}$" if c in _MATH else _LATEX.get(c, c) for c in line)
    return re.sub("-(?=-)", "-{}", escaped)  # two hyphens would become a dash


def for_latex_math(latex: str) -> str:
    """SymPy leaves a parameter named θ as it is."""
    return "".join(f"{{{_MATH[c]}}}" if c in _MATH else c for c in latex)


def beyond_pdflatex(latex: str) -> str:
    """The characters that need a Unicode engine."""

    def is_known(c: str) -> bool:
        is_accented = c <= "ž" and _ACCENTED.fullmatch(unicodedata.normalize("NFD", c))
        return c.isascii() or c in _PLAIN_TEXT or bool(is_accented)

    return "".join(c for c in dict.fromkeys(latex) if not is_known(c))


def for_markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", html.escape(one_line(text), quote=False))


def for_html(text: str) -> str:
    # In an element of its own, a delimiter does not start mathematics in Jupyter.
    return re.sub(r"([$\\])", r"<span>\1</span>", html.escape(one_line(text)))


def for_spreadsheet(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    line = one_line(text)
    return "'" + line if line.lstrip().startswith(("=", "+", "-", "@")) else line
