"""A report as plain data."""

from dataclasses import asdict
from typing import Any

import sympy as sp

from ... import _limits as limits
from ..._algebra.enclosure import decimal_bounds
from ..._figures import constants as paper
from ..._formulas.display import formula
from .findings import Findings
from .sections import shown_row

_ODE_KEYS = (
    "is_a_stable",
    "angle",
    "real_interval",
    "ssp_coefficient",
    "imaginary_interval",
    "damping",
)


def report_data(report: Findings) -> dict[str, Any]:
    method, reasons, ode = report.method, report.reasons, report.ode_stability
    data: dict[str, Any] = {"name": method.name, "formula": formula(method.a, method.b).text}
    for key in ("a", "b", "parameters", "steps", "lag", "order", "error_constant"):
        data[key] = plain_data(getattr(method, key))
    for key in ("is_null_stable", "is_schur", "is_admissible"):
        data[key] = getattr(method, key) if key in reasons else None
    is_small = method.steps <= limits.ANALYSIS_STEPS
    data["reasons"] = reasons
    data["start_matrix"] = plain_data(method.start_matrix.tolist()) if is_small else None
    data["weights"] = {
        str(n): plain_data(method.weights(n)) for n in [shown_row(method)] * is_small
    }
    data["constants"] = report.constants and _constants_data(report.constants)
    data["worst_case"] = report.worst_case and asdict(report.worst_case)
    data["ode_stability"] = ode and {key: plain_data(getattr(ode, key)) for key in _ODE_KEYS}
    return data | {"notes": list(report.notes)}


def plain_data(value: Any) -> Any:
    if isinstance(value, (tuple, list)):
        return list(map(plain_data, value))
    return str(value) if isinstance(value, sp.Basic) else value


def _constants_data(values: paper.Constants) -> dict[str, Any]:
    data = {key: plain_data(getattr(values, key)) for key in ("lipschitz", "kernel_max", "length")}
    for name in paper.LABELS:
        constant = getattr(values, name)
        lower, upper = decimal_bounds(constant, values.digits + 2)
        data[name] = {"exact": plain_data(constant.exact), "lower": lower, "upper": upper}
    return data
