"""The figures for energy estimates. Each can also be claimed by giving one that serves."""

import sympy as sp

from ..._algebra.long_numbers import exact_latex, exact_text
from ..._tables.cells import Cell, Math, short_text
from ..figure import LESS, METHOD, ODES, Certificate, Figure, once
from .g_matrix import g_matrix, g_matrix_flaw
from .multiplier import least_multiplier, multiplier_flaw


def _matrix_cell(matrix: sp.ImmutableMatrix | None) -> Cell:
    if matrix is None:
        return "none"
    rows = matrix.tolist()
    text = ", ".join(f"[{', '.join(map(exact_text, row))}]" for row in rows)
    body = r" \\ ".join(" & ".join(map(exact_latex, row)) for row in rows)
    return Math(
        f"[{text}]", rf"\left(\begin{{array}}{{{'c' * len(rows)}}}{body}\end{{array}}\right)"
    )


ENERGY_FIGURES = (
    Figure(
        "g_matrix",
        "G-matrix",
        "The matrix of a norm in which the one-leg method is contractive, at any step.",
        ODES,
        once(g_matrix),
        type=sp.ImmutableMatrix,
        own_needs=(METHOD, *ODES.needs),
        on_request=True,
        listed=_matrix_cell,
        cell=_matrix_cell,
        remark=lambda method: "oldest first, for sigma(1) = 1",
        certificate=Certificate(g_matrix_flaw, "Read oldest first, for sigma(1) = 1."),
    ),
    Figure(
        "multiplier",
        "multiplier",
        "The least eta for which testing with y_n - eta y_(n-1) gives an energy estimate.",
        ODES,
        once(least_multiplier),
        sign=LESS,
        own_needs=(METHOD, *ODES.needs),
        on_request=True,
        cell=lambda eta: "none" if eta is None else short_text(eta),
        remark=lambda method: "the least eta in 1 - eta/xi",
        certificate=Certificate(
            multiplier_flaw, "Read as eta_1, eta_2, ... in mu = 1 - eta_1/xi - eta_2/xi^2 - ..."
        ),
    ),
)
