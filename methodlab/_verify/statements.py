"""The paper's statements about whole families, and its three misprints, shown by computation."""

from collections.abc import Iterator

import sympy as sp

from .._algebra.circle import Location, locate_roots
from .._figures.constants import quiet_constants
from .._formulas import classical, weights
from .._formulas.formula import label
from .results import CONFIRMED, MISPRINT, REFUTED, Check

MOST_STEPS = 10


def check_families() -> Iterator[Check]:
    shapes = [
        (t, u, m) for m in range(1, MOST_STEPS + 1) for t in range(1, m + 1) for u in range(m + 1)
    ]
    methods = {shape: classical.interpolatory(*shape) for shape in shapes}
    yield _for_all("Example 2.1", "null stable", [each.is_null_stable for each in methods.values()])
    orders = [each.order >= m - mu + 1 for (_, mu, m), each in methods.items()]
    yield _for_all("Example 2.1", "order > m - mu", orders)
    implicit = [each for (_, mu, m), each in methods.items() if mu == 0 and each.order > m]
    yield _for_all(
        "Remark 3.2 (c)", "mu = 0 is not Schur", [not each.is_schur for each in implicit]
    )
    mild = [
        label(each) for each in implicit if locate_roots(each.sigma) <= Location.SIMPLE_ON_CIRCLE
    ]
    verdict = CONFIRMED if mild == ["AM1"] else REFUTED
    yield Check("Remark 3.2 (c)", "of those, simple von Neumann", "AM1", ", ".join(mild), verdict)
    twice = 2 * quiet_constants(classical.adams_bashforth(2)).C2.upper
    verdict = CONFIRMED if twice < 13 else REFUTED
    yield Check("Example 5.4", "beta > 2 C2", "13 > 2 C2", f"2 C2 = {twice}", verdict)


def check_misprints(table_1_first_delta: float) -> Iterator[Check]:
    ab2 = classical.adams_bashforth(2)
    yield _misprint(
        "section 2.3",
        "AB2: beta_j = 0 just for j above",
        printed=ab2.steps + ab2.lag,
        computed=len(weights.beta(ab2)) - 1,
        note='"zero for j > m + mu" should read "j > m - mu", or the beta_j between are undefined.',
    )
    # The entry for which the last starting weights of a 4-step method integrate x^3 exactly.
    row = classical.adams_bashforth(4).start_matrix.row(3)
    entry = (sp.Rational(4**4, 4) - sum(row[s] * s**3 for s in (0, 1, 3))) / row[2]
    note = (
        'The fourth row of the matrix should begin "0, 1, 8"; with 9 the rule is not exact for x^3.'
    )
    yield _misprint("Example 2.7", "row 4, entry 3", printed=9, computed=entry, note=note)
    exponent = round(float(sp.log(table_1_first_delta) / sp.log(sp.Rational(1, 32))))
    yield _misprint(
        "section 5",
        "Table 1: exponent in delta = h^e",
        printed=sp.Rational(1, classical.nystrom(2).order + 1),
        computed=exponent,
        note="delta = h^(1/(p+1)) should read delta = h^(p+1), which is what the tables use.",
    )


def _for_all(where: str, statement: str, holds: list[bool]) -> Check:
    subject, verdict = f"m <= {MOST_STEPS}: {statement}", CONFIRMED if all(holds) else REFUTED
    return Check(where, subject, f"all {len(holds)} triples", f"{sum(holds)} triples", verdict)


def _misprint(where: str, subject: str, printed: object, computed: object, note: str) -> Check:
    verdict = CONFIRMED if printed == computed else MISPRINT
    return Check(where, subject, str(printed), str(computed), verdict, note)
