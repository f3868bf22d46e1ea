"""The one error and the one warning that the library raises."""

import difflib
import importlib
import inspect
import reprlib
import warnings
from collections.abc import Iterable
from types import ModuleType


class MethodLabError(ValueError):
    """Bad input. The message names the cause and the cure.

    >>> import methodlab as ml
    >>> try:
    ...     ml.bdf(0)
    ... except ml.MethodLabError as error:
    ...     print(error)
    the number of steps must be at least 1, not 0
    """


class MethodLabWarning(UserWarning):
    """A result was computed, but it may not be what you wanted.

    >>> import warnings, methodlab as ml
    >>> with warnings.catch_warnings(record=True, category=ml.MethodLabWarning,
    ...                              action="always") as caught:
    ...     _ = ml.family(order=3, steps=2)
    >>> "Dahlquist" in str(caught[0].message)
    True
    """


class NothingFound(MethodLabError):
    """A search ended without a result, although its input was good."""


class Unbounded(MethodLabError):
    """A goal has no best method, as it can always be bought with accuracy."""


def warn(message: str) -> None:
    """Warn at the caller's line, however deep inside the package we are."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("methodlab._"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, MethodLabWarning, stacklevel=level)


def shown(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    if isinstance(value, int) and abs(value) > 10**30:
        return "a number of more than 30 digits"
    short = reprlib.Repr()
    short.maxstring = short.maxother = 70
    return short.repr(value)


def did_you_mean(word: object, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known word, or else lists them all."""
    words = {each.lower(): each for each in known}
    if close := difflib.get_close_matches(str(word)[:100].lower(), words, n=1, cutoff=0.7):
        return f"Did you mean {words[close[0]]!r}?"
    return f"Choose from: {', '.join(list(words.values())[:50])}."


def one_of(value: object, choices: Iterable[str], what: str) -> str:
    words = list(choices)
    if not isinstance(value, str) or value not in words:
        raise MethodLabError(f"unknown {what} {shown(value)}. {did_you_mean(value, words)}")
    return value


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise MethodLabError(
            f'{purpose} needs {module}. Run pip install ".[{extra}]" in the methodlab '
            f"checkout, or pip install {module}"
        ) from None
