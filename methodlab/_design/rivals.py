"""The classical methods that a design starts from, and is set beside."""

from .._figures.worst_case import worst_case
from .._formulas import classical
from .._formulas.method import Method
from .._sources.names import triples

_MOST_RIVAL_STEPS = 10


def classical_rivals(order: int, lag: int) -> list[Method]:
    """The null stable methods of this order that people use for ODEs, the most usual first."""
    if lag:
        return [classical.adams_bashforth(order)]
    implicit = [classical.bdf(order), *([classical.adams_moulton(order - 1)] if order > 1 else [])]
    return [method for method in implicit if method.is_null_stable]


def usual_error_constant(order: int, lag: int) -> float:
    method = classical.adams_bashforth(order) if lag else classical.bdf(order)
    return abs(float(method.error_constant or 0))


def starting_methods(order: int, lag: int) -> list[Method]:
    """Starts for a search, which need not meet its constraints."""
    if lag > 1:
        return []
    steps = order if lag else max(order - 1, 1)
    rules = [classical.interpolatory(tau, lag, steps) for tau in range(1, min(steps, 2) + 1)]
    return [classical.bdf(order), *rules, classical.extrapolated_bdf(order)]


def classical_methods(order: int, steps: int) -> list[Method]:
    """The null stable (tau, mu, m) and BDF methods with this order and no more steps."""
    sizes = range(max(order - 2, 1), min(steps, _MOST_RIVAL_STEPS) + 1)
    methods = [classical.bdf(order), *(method for m in sizes for method in triples(m))]
    fitting = (m for m in methods if m.order == order and m.steps <= steps and m.is_null_stable)
    return list(dict.fromkeys(fitting))


def best_classical(order: int, steps: int) -> Method | None:
    """The admissible one with the least W."""
    usable = [method for method in classical_methods(order, steps) if method.is_admissible]
    return min(usable, key=lambda method: worst_case(method).constant, default=None)
