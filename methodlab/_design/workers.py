"""Spreading a search over processes, so that a failure there keeps its cause."""

import math
import os
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import Any

from .._errors import MethodLabError


@contextmanager
def mapping(workers: Any, objective: Any) -> Iterator[Callable[..., Any]]:
    """A `map` for SciPy, from a number of processes or from the user's own map."""
    try:
        if callable(workers) or workers == 1:
            yield workers if callable(workers) else map
        else:
            _require_picklable(objective)
            with _processes((os.cpu_count() or 1) if workers == -1 else int(workers)) as spread:
                yield spread
    except RuntimeError as error:  # SciPy takes any ValueError for a fault of the map
        if isinstance(ours := error.__cause__, MethodLabError):
            raise ours from ours.__cause__
        raise
    except (pickle.PicklingError, AttributeError) as error:
        if "pickle" in str(error) or "local object" in str(error):  # from the user's own pool
            _require_picklable(objective)
        raise


@contextmanager
def _processes(count: int) -> Iterator[Callable[..., Any]]:
    """An executor reports a process that dies, where SciPy's pool restarts it for ever."""
    from concurrent.futures import ProcessPoolExecutor

    try:
        with ProcessPoolExecutor(count) as pool:
            yield lambda f, points: pool.map(f, points, chunksize=math.ceil(len(points) / count))
    except BrokenExecutor:
        raise MethodLabError(
            'a worker process stopped. In a script, call optimize under if __name__ == "__main__":'
            " and in a notebook, import the objective from a module. Or leave out workers"
        ) from None


def _require_picklable(objective: Any) -> None:
    try:
        pickle.dumps(objective)
    except Exception as error:  # pickle has no class of its own for most failures
        raise MethodLabError(
            "the objective cannot be sent to other processes, as happens with a lambda or a "
            "nested function. Define it with def at the top of a module, or leave out workers"
        ) from error
