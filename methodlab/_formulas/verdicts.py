"""The reasons behind a method's verdicts, and the refusal of one that is not admissible."""

from .. import _limits as limits
from .._algebra.circle import describe_worst_root
from .._errors import MethodLabError
from .formula import Formula, label
from .method import Method
from .order import Conditions
from .rounding import description, likely_original

_SUGGESTED_UP_TO = {"ab": 5, "bdf": 6}  # AB6 is admissible, but amplifies noise badly


def rounding_hint(method: Method) -> str:
    """For a refusal: a sentence, if rounded decimals are its likely cause."""
    if not method._printed:
        return ""
    conditions = Conditions.uniform(len(method._printed) // 2 - 1)
    if found := likely_original(method._printed, conditions, method.order):
        meant = description(found.values, conditions, found.is_simple)
        return f". Its decimals look like {meant}, rounded; ml.recover(a, b) gives that method"
    return ""


def schur_reason(method: Method) -> str:
    return f"sigma has {describe_worst_root(method.sigma)}"


def admissibility_reason(method: Method) -> str:
    if method.is_admissible:
        return "null stable, sigma is Schur, and 1 <= order <= steps"
    faults = {
        "it is not consistent": method.order == 0,
        "it is not null stable": not method.is_null_stable,
        "sigma is not Schur": not method.is_schur,
        f"its order {method.order} exceeds m = {method.steps}": method.order > method.steps,
    }
    return "; ".join(fault for fault, present in faults.items() if present)


def not_consistent(formula: Formula) -> str:
    hint = rounding_hint(formula._method) if formula._method else ""
    return f"{label(formula)} solves no ODE, as it is {formula._order_reason}{hint}"


def require_admissible(method: Method, way_out: str = "") -> None:
    if not method.is_admissible:
        raise MethodLabError(not_admissible(method) + way_out)
    require_few_steps(method)


def not_admissible(method: Method) -> str:
    details = [
        method._order_reason.removeprefix("not consistent: ") if method.order == 0 else "",
        "" if method.is_null_stable else method._null_stability_reason,
        "" if method.is_schur else schur_reason(method),
    ]
    where = f" ({'; '.join(filter(None, details))})" if any(details) else ""
    order = method.order or method.steps
    others = " or ".join(f"{name}{min(order, most)}" for name, most in _SUGGESTED_UP_TO.items())
    return (
        f"{label(method)} is not admissible: {admissibility_reason(method)}{where}"
        f"{rounding_hint(method)}. Use an admissible method such as {others}"
    )


def require_convergent(method: Method, way_out: str = "") -> None:
    """What ODEs and second-kind equations need."""
    if method.order == 0 or not method.is_null_stable:
        fault = method._order_reason + rounding_hint(method)
        fault = f"not null stable: {method._null_stability_reason}" if method.order else fault
        raise MethodLabError(f"{label(method)} does not converge, as it is {fault}" + way_out)
    require_few_steps(method)


def require_few_steps(method: Method) -> None:
    limits.whole(method.steps, "for this job, the number of steps", 1, limits.ANALYSIS_STEPS)
