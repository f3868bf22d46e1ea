"""A designed method beside the best classical one of its order, and the limit."""

from .._analysis.worst_case import worst_case
from .._io.cells import Math
from .._io.table import Table
from .._methods.classical import bdf
from .._methods.method import Method, label
from .._methods.names import triples

_MOST_RIVAL_STEPS = 10


def best_classical(order: int, steps: int) -> Method | None:
    """Of the admissible (tau, mu, m) and BDF methods with this order and no more steps."""
    sizes = range(order, min(steps, _MOST_RIVAL_STEPS) + 1)
    rivals = [bdf(order), *(method for m in sizes for method in triples(m))]
    usable = [method for method in rivals if method.order == order and method.is_admissible]
    return min(usable, key=lambda method: worst_case(method).constant, default=None)


def comparison(designed: Method) -> Table:
    rival = best_classical(designed.order, designed.steps)
    rows: list[tuple] = []
    for method in filter(None, (designed, rival)):
        w = worst_case(method)
        rows.append((label(method), w.constant, w.truncation, w.noise_gain, w.start_gain))
    rows.append(("limit for any rule", w.limit, None, None, None))
    columns = ("method", Math("W", "W"), "truncation P", "noise gain S", "start gain")
    absent = f"No (tau, mu, m) or BDF method of order {designed.order} and this size is admissible."
    return Table("", columns, rows, [] if rival else [absent])
