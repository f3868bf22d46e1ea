"""A method's verdicts in words, and its figures beside those of the pinned method."""

import html
import math
import textwrap
from functools import lru_cache

from .._errors import MethodLabError
from .._figures.ode import ode_stability
from .._figures.worst_case import WorstCase, worst_case
from .._formulas import verdicts
from .._formulas.display import formula
from .._formulas.method import Method
from .._present.geometry.complex_plane import roots_of_sigma
from .._present.plot._canvas import GREEN, ORANGE
from .._tables.wrapping import wrapped

# Each row's label, and 1 if less is better or -1 if more is.
_ROWS = {
    "order": ("order", -1),
    "error_constant": ("|error constant|", 1),
    "worst_case": ("W, the worst-case error on noisy data", 1),
    "noise_gain": ("noise gain", 1),
    "start_gain": ("noise gain at the start", 1),
    "angle": ("A(α) angle in degrees", -1),
    "real_interval": ("real stability interval", -1),
    "imaginary_interval": ("imaginary stability interval", -1),
    "damping": ("damping at infinity", 1),
    "ssp": ("SSP coefficient", -1),
}
_OF_ONE_ORDER = ("error_constant", "worst_case")  # for another order, they are other quantities


def short_name(method: Method) -> str:
    return textwrap.shorten((method.name or "this method").split(" (")[0], 20, placeholder="…")


def verdict(method: Method) -> str:
    if method.order == 0:
        headline, reason = "Not consistent", verdicts.order_reason(method).partition(": ")[2]
        reason += verdicts.rounding_hint(method)
    elif not method.is_null_stable:
        headline, reason = "Not null stable", verdicts.null_stability_reason(method)
    elif not method.is_admissible:
        headline = "Null stable, but not admissible"
        fault = verdicts.admissibility_reason if method.is_schur else verdicts.schur_reason
        reason = f"{fault(method)}. It serves for ODEs, but not for the first kind"
    else:
        headline, reason = "Admissible", verdicts.admissibility_reason(method)
    colour = GREEN if method.is_admissible else ORANGE
    text = f'<b style="color:{colour};font-size:1.15em">{headline}</b>: {html.escape(reason)}.'
    return f'<div style="line-height:1.4;padding-top:4px">{text}</div>'


def typeset(method: Method) -> str:
    return rf"\(\displaystyle {html.escape(wrapped(formula(method.a, method.b).latex))}\)"


def comparison(method: Method, pinned: Method | None, goal: str) -> str:
    """The better figure of each pair is bold, and the goal's row is shaded."""
    methods = [method, pinned] if pinned else [method]
    names = [short_name(method), *(f"pinned: {short_name(m)}" for m in methods[1:])]
    rows = [_row("", [f"<b>{html.escape(name)}</b>" for name in names], "border-bottom:1px solid")]
    for key, (label, sign) in _ROWS.items():
        values = [_figures(each).get(key) for each in methods]
        cells = ["–" if value is None else f"{value:.5g}".replace("inf", "∞") for value in values]
        known = [sign * value for value in values if value is not None]
        is_comparable = key not in _OF_ONE_ORDER or len({each.order for each in methods}) == 1
        if len(known) == 2 and cells[0] != cells[1] and is_comparable:
            best = known.index(min(known))
            cells[best] = f"<b>{cells[best]}</b>"
        rows.append(_row(label, cells, "background:#8882" if key == goal else ""))
    return f'<table style="border-collapse:collapse;width:100%">{"".join(rows)}</table>'


@lru_cache(maxsize=8)
def worst_case_of(method: Method) -> WorstCase | None:
    try:
        return worst_case(method)
    except MethodLabError:  # not admissible, or too nearly so to sum
        return None


@lru_cache(maxsize=8)
def _figures(method: Method) -> dict[str, float]:
    found: dict[str, float] = {"order": method.order}
    if method.error_constant is not None:
        found["error_constant"] = abs(float(method.error_constant))
    if worst := worst_case_of(method):
        found.update(
            worst_case=worst.constant, noise_gain=worst.noise_gain, start_gain=worst.start_gain
        )
    if method.order and method.is_null_stable:
        ode = ode_stability(method)
        assert ode.real_interval and ode.imaginary_interval
        largest = max((abs(root.value) for root in roots_of_sigma(method)), default=0)
        found.update(
            angle=ode.angle,
            real_interval=float(-ode.real_interval[0]),
            imaginary_interval=float(ode.imaginary_interval[1]),
            damping=math.inf if method.lag else largest,
            ssp=float(ode.ssp_coefficient),
        )
    return found


def _row(label: str, cells: list[str], style: str) -> str:
    numbers = "".join(f'<td style="text-align:right;padding:0 8px">{cell}</td>' for cell in cells)
    return f'<tr style="line-height:1.75;{style}"><td>{label}</td>{numbers}</tr>'
