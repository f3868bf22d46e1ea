"""Spreading a search over processes, so that a failure there keeps its cause."""

import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from .._errors import MethodLabError
from .._figures.error_model import Floats
from .search import Score


@contextmanager
def spreading(workers: Any, objective: Any) -> Iterator[Callable[[Score], Score]]:
    """Gives a function that makes a score share its points among processes, or the user's map."""
    try:
        if callable(workers):
            yield lambda score: partial(_in_parts, workers, os.cpu_count() or 1, score)
        elif workers == 1:
            yield lambda score: score
        else:
            _require_picklable(objective)
            count = (os.cpu_count() or 1) if workers == -1 else int(workers)
            with _processes(count) as spread:
                yield lambda score: partial(_in_parts, spread, count, score)
    except (pickle.PicklingError, AttributeError) as error:
        if "pickle" in str(error) or "local object" in str(error):  # from the user's own pool
            _require_picklable(objective)
        raise


def _in_parts(spread: Callable[..., Any], count: int, score: Score, points: Floats) -> Floats:
    parts = np.array_split(points, max(1, min(count, len(points))))
    return np.concatenate(list(spread(score, parts)))


@contextmanager
def _processes(count: int) -> Iterator[Callable[..., Any]]:
    """An executor reports a process that dies, where a plain pool restarts it for ever."""
    from concurrent.futures import ProcessPoolExecutor

    try:
        with ProcessPoolExecutor(count, initializer=_ignore_interrupts) as pool:

            def spread(score: Score, parts: list[Floats]) -> Iterator[Floats]:
                with _interrupts_blocked(True):  # a worker that starts here inherits that
                    return pool.map(partial(_until_interrupted, score), parts)

            yield spread
    except BrokenExecutor:
        raise MethodLabError(
            'a worker process stopped. In a script, call optimize under if __name__ == "__main__":'
            " and in a notebook, import the objective from a module. Or leave out workers"
        ) from None


def _ignore_interrupts() -> None:
    """Ctrl-C reaches every worker, and one that is starting or idle would print a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _until_interrupted(score: Score, points: Floats) -> Floats:
    """A busy worker stops at once, and the executor hands its interrupt to the caller."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with _interrupts_blocked(False):
            return score(points)
    finally:
        _ignore_interrupts()


@contextmanager
def _interrupts_blocked(blocked: bool) -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    change = signal.SIG_BLOCK if blocked else signal.SIG_UNBLOCK
    before = signal.pthread_sigmask(change, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _require_picklable(objective: Any) -> None:
    try:
        pickle.dumps(objective)
    except Exception as error:  # pickle has no class of its own for most failures
        raise MethodLabError(
            "the objective cannot be sent to other processes, as happens with a lambda or a "
            "nested function. Define it with def at the top of a module, or leave out workers"
        ) from error
