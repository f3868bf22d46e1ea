"""The reasons behind a method's verdicts, and the refusal of one that is not admissible."""

import math

from .. import _limits as limits
from .._algebra.circle import Location, describe_worst_root, locate_roots
from .._errors import MethodLabError
from .method import Method, label
from .order import Conditions, condition_text, defect
from .rounding import description, likely_original

_SUGGESTED_UP_TO = {"ab": 5, "bdf": 6}  # AB6 is admissible, but amplifies noise badly


def order_reason(method: Method) -> str:
    q = method._first_unmet_condition
    value = method._field.to_sympy(defect(q, method._a + method._b) / method._a[-1])
    size = value / math.factorial(q)
    size = size if len(str(size)) < 30 else size.evalf(6)
    verdict = "" if method.order else "not consistent: "
    return f"{verdict}first to fail is {condition_text(q)} (C_{q}/a_m = {size})"


def rounding_hint(method: Method) -> str:
    """For a refusal: a sentence, if rounded decimals are its likely cause."""
    if not method._printed:
        return ""
    conditions = Conditions.uniform(len(method._printed) // 2 - 1)
    if found := likely_original(method._printed, conditions, method.order):
        meant = description(found.values, conditions, found.is_simple)
        return f". Its decimals look like {meant}, rounded; ml.recover(a, b) gives that method"
    return ""


def null_stability_reason(method: Method) -> str:
    if locate_roots(method.rho) is Location.SIMPLE_ON_CIRCLE:
        return "rho has no root outside the unit circle, and only simple ones on it"
    return f"rho has {describe_worst_root(method.rho)}"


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


def require_admissible(method: Method, way_out: str = "") -> None:
    if method.is_admissible:
        require_few_steps(method)
        return
    details = [
        order_reason(method).removeprefix("not consistent: ") if method.order == 0 else "",
        "" if method.is_null_stable else null_stability_reason(method),
        "" if method.is_schur else schur_reason(method),
    ]
    where = f" ({'; '.join(filter(None, details))})" if any(details) else ""
    order = method.order or method.steps
    others = " or ".join(f"{name}{min(order, most)}" for name, most in _SUGGESTED_UP_TO.items())
    raise MethodLabError(
        f"{label(method)} is not admissible: {admissibility_reason(method)}{where}"
        f"{rounding_hint(method)}. Use an admissible method such as {others}" + way_out
    )


def require_convergent(method: Method, way_out: str = "") -> None:
    """What ODEs and second-kind equations need."""
    if method.order == 0 or not method.is_null_stable:
        fault = order_reason(method) + rounding_hint(method)
        fault = f"not null stable: {null_stability_reason(method)}" if method.order else fault
        raise MethodLabError(f"{label(method)} does not converge, as it is {fault}" + way_out)
    require_few_steps(method)


def require_few_steps(method: Method) -> None:
    limits.whole(method.steps, "for this job, the number of steps", 1, limits.ANALYSIS_STEPS)
