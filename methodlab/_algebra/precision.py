"""The one place where mpmath's precision is set, and the lock that makes threads take turns.

mpmath keeps one precision for the whole process. Private contexts would not do: users' kernels
call its global functions, and SymPy sets the global precision whenever it evaluates a special
function or a root, if only to find a sign. Neither guards its caches. So whatever uses mpmath,
or SymPy on irrational numbers, runs inside `precision` or `exclusive`, or is marked `serial`.

They all nest. Never `yield` inside them, or wait for another thread or another lock.
"""

import functools
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, ParamSpec, TypeVar

from mpmath import iv, mp

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_lock = threading.RLock()
_bits = _DOUBLE = 53  # what we last set, which a caller or a kernel may have changed since


@contextmanager
def exclusive() -> Iterator[None]:
    """Keep our other threads away from mpmath, and work at our precision, never the caller's."""
    with _lock, precision(_bits):
        yield


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at that many bits, in mpmath's floats and in its intervals."""
    global _bits
    with _lock:
        before = _bits, mp.prec, iv.prec, mp.trap_complex
        try:
            _bits = mp.prec = iv.prec = bits
            mp.trap_complex = False
            yield
        finally:
            _bits, mp.prec, iv.prec, mp.trap_complex = before


def serial(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Run a whole function as `exclusive`. Its warnings still point at the user's line."""

    @functools.wraps(function)
    def in_turn(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with _lock:
            if mp.prec == iv.prec == _bits and not mp.trap_complex:  # the usual case, and quick
                return function(*arguments, **keywords)
            with precision(_bits):
                return function(*arguments, **keywords)

    return in_turn


class cached_property(Generic[_Result]):
    """A property computed once, as `exclusive`.

    In Python 3.11, functools' own holds a second lock, and two threads that take the two locks
    in opposite orders wait for each other for ever.
    """

    def __init__(self, compute: Callable[[Any], _Result]) -> None:
        self.compute, self.__doc__ = serial(compute), compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> _Result:
        if instance is None:
            return self  # type: ignore[return-value]
        return vars(instance).setdefault(self.compute.__name__, self.compute(instance))


def _renew_lock() -> None:
    """A forked child lacks the thread that may hold the lock, and would wait for ever."""
    global _lock, _bits
    _lock, _bits = threading.RLock(), _DOUBLE


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)
