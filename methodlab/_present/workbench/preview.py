"""What the explorer shows of a method: a short summary, its roots and a noisy test solve."""

import html
import warnings

import numpy as np

from ..._analysis.constants import LABELS, quiet_constants
from ..._analysis.worst_case import worst_case
from ..._errors import MethodLabError
from ..._methods import verdicts
from ..._methods.display import formula
from ..._methods.method import Method, label
from ..._tables.cells import Style
from ..._tables.escaping import for_html
from ..._tables.table import Table
from ..._volterra.balancing.ladder import a_priori_n
from ..._volterra.solve import solve
from .. import plot
from ..plot._figures import panels, png

_SHOWN = ("T_inverse_norm", "gamma_inverse_sum", "gamma_sup", "C2")


def summary(method: Method) -> str:
    lines = [
        (
            f"order {method.order}",
            f"error constant {method.error_constant}"
            if method.order
            else verdicts.order_reason(method),
        ),
        (_verdict("null stable", method.is_null_stable), verdicts.null_stability_reason(method)),
        (_verdict("Schur", method.is_schur), verdicts.schur_reason(method)),
        (_verdict("admissible", method.is_admissible), verdicts.admissibility_reason(method)),
    ]
    parts = [
        rf"<b>{for_html(label(method))}</b>: \({html.escape(formula(method.a, method.b).latex)}\)",
        *(f"<b>{verdict}</b>: {for_html(reason)}" for verdict, reason in lines),
    ]
    text = "".join(f'<div style="line-height:1.7">{part}</div>' for part in parts)
    if not method.is_admissible:
        return text
    values, worst = quiet_constants(method, digits=6), worst_case(method)
    columns = [*(LABELS[key] for key in _SHOWN), "worst case W", "start gain"]
    row = [*(getattr(values, key) for key in _SHOWN), worst.constant, worst.start_gain]
    table = Table("", columns, [row]).render("html", Style(decimals=True, digits=5))
    return text + table.replace("<table>", '<table style="border-spacing:18px 0">')


def _verdict(quality: str, holds: bool) -> str:
    return quality if holds else f'<span style="color:#D55E00">not {quality}</span>'


class Picture:
    """One figure, drawn again and again, with a fixed layout for speed."""

    def __init__(self) -> None:
        self.left, self.right = panels(2, size=(4.3, 3.2), layout="none")
        self.left.figure.subplots_adjust(0.08, 0.15, 0.98, 0.9, wspace=0.25)

    def draw(self, method: Method, delta: float) -> bytes:
        self.left.clear()
        self.right.clear()
        plot.roots(method, self.left)
        n = int(np.clip(4 * a_priori_n(delta, max(method.order, 1)), 4 * method.steps, 512))
        x = np.linspace(0, 1, n + 1)
        # With k = cos(x - y), the solution is u = cos(6x).
        f = (6 * np.sin(6 * x) - np.sin(x)) / 35 + np.random.default_rng(0).uniform(
            -delta, delta, n + 1
        )
        try:
            with warnings.catch_warnings(action="ignore"):
                solution = solve("cos(x-y)", f, method=method, delta=delta, allow_inadmissible=True)
                self.right.set_ylim(-2, 2)
                plot.solution(solution, self.right, u="cos(6*x)")
                error = abs(solution.u - np.cos(6 * solution.x)).max()
            self.right.set_title(f"noisy test solve: n = {n}, error {error:.1e}")
        except MethodLabError:
            self.right.set_title("the noisy test solve breaks down")
        with np.errstate(all="ignore"):
            return png(self.left, dpi=100)
