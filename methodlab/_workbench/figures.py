"""A method's verdicts in words, and its figures beside those of the pinned method."""

import html
import textwrap

from .._errors import MethodLabError
from .._figures.figure import CONSTANTS, Figure
from .._figures.population import Population
from .._figures.registry import figures_of
from .._figures.worst_case import WorstCase, worst_case
from .._formulas import verdicts
from .._formulas.method import Method
from .._present.plot._canvas import GREEN, ORANGE
from .._sources.diagnoses.diagnosis import diagnose
from .._tables.cells import plain
from .._tables.wrapping import wrapped

_OF_ONE_ORDER = ("error_constant", "worst_case")  # for another order, they are other quantities


def short_name(method: Method) -> str:
    return textwrap.shorten((method.name or "this method").split(" (")[0], 20, placeholder="…")


def verdict(method: Method) -> str:
    if method.order == 0:
        headline, reason = "Not consistent", str(diagnose(method)).removesuffix(".")
    elif not method.is_null_stable:
        headline, reason = "Not null stable", method._null_stability_reason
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
    return rf"\(\displaystyle {html.escape(wrapped(method._display().latex))}\)"


def comparison(method: Method, pinned: Method | None, goal: str) -> str:
    """The better figure of each pair is bold, and the goal's row is shaded."""
    methods = [method, pinned] if pinned else [method]
    names = [short_name(method), *(f"pinned: {short_name(m)}" for m in methods[1:])]
    rows = [_row("", [f"<b>{html.escape(name)}</b>" for name in names], "border-bottom:1px solid")]
    ranked = (each for each in figures_of() if each.sign and not each.needs_spectrum)
    for figure in (each for each in ranked if each.topic is not CONSTANTS and not each.on_request):
        key, sign, label = (
            figure.key,
            figure.sign,
            html.escape(figure.short if figure.is_signed else plain(figure.label)),
        )
        values = [_size(figure, each) for each in methods]
        cells = ["–" if value is None else f"{value:.5g}".replace("inf", "∞") for value in values]
        known = [sign * value for value in values if value is not None]
        is_comparable = key not in _OF_ONE_ORDER or len({each.order for each in methods}) == 1
        if len(known) == 2 and cells[0] != cells[1] and is_comparable:
            best = known.index(min(known))
            cells[best] = f"<b>{cells[best]}</b>"
        rows.append(_row(label, cells, "background:#8882" if key == goal else ""))
    return f'<table style="border-collapse:collapse;width:100%">{"".join(rows)}</table>'


def worst_case_of(method: Method) -> WorstCase | None:
    try:
        return worst_case(method)
    except MethodLabError:  # not admissible, or too nearly so to sum
        return None


def _size(figure: Figure, method: Method) -> float | None:
    if figure.lack(method) or (figure.topic.part and not method.is_null_stable):
        return None
    if figure.is_slow and figure.estimate:
        return max(Population.of(method).figure(figure.key).item(), 0)
    try:
        size = figure.size_of(method)
    except MethodLabError:  # past a limit
        return None
    return None if size is None else float(size)


def _row(label: str, cells: list[str], style: str) -> str:
    numbers = "".join(f'<td style="text-align:right;padding:0 8px">{cell}</td>' for cell in cells)
    return f'<tr style="line-height:1.75;{style}"><td>{label}</td>{numbers}</tr>'
