"""The library's messages name keywords; on the command line they must name flags."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._errors import MethodLabError

_SPELLINGS = {
    r"\b(\w+)=True(?: \(--\w+\))?": r"--\1",
    r'\bsigma="(\w+)"(?: \(--[\w ]+\))?': r"--sigma \1",
    r"(?i)\b(give|lower|raise) (sigma\b|a(?=[.,;]|$))": r"\1 --\2",
    r"^(sigma|a) (?=must|\()": r"--\1 ",
    r"\bml\.(solve|fit)\b": r"methodlab \1",
}


def with_flags(message: str) -> str:
    for keyword, flag in _SPELLINGS.items():
        message = re.sub(keyword, flag, message)
    return message


@contextmanager
def naming_flags() -> Iterator[None]:
    def show(message: Warning | str, *details: Any, **named: Any) -> None:
        usual(with_flags(str(message)), *details, **named)

    usual = warnings.showwarning
    with warnings.catch_warnings():
        warnings.showwarning = show
        try:
            yield
        except MethodLabError as error:
            raise type(error)(with_flags(str(error))) from None
