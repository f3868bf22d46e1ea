"""The entry point: a user's claims file, or the whole paper."""

import tomllib
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from .._files.text import FilePath
from .checking import check_claim
from .claims import read_claims
from .experiments import check_a_priori_table, check_balancing_table
from .results import Check, Verification
from .statements import check_families, check_misprints

PAPER_CLAIMS = Path(__file__).with_name("paper_claims.toml")
PAPER_TABLES = Path(__file__).with_name("paper_tables.toml")


def verify(
    claims: FilePath | None = None, *, progress: Callable[[float], Any] | None = None
) -> Verification:
    """Recompute what a claims file states. With no file, check the paper, tables included.

    The result prints a summary and the rows that need attention; `ml.table` lists every row.
    It has `checks`, each with `where`, `subject`, `claimed`,
    `computed`, `verdict` and `note`; those that are `refuted`; and `ok`, true if there are none.
    `progress` is called now and then with the fraction done.

    >>> import methodlab as ml, pathlib
    >>> _ = pathlib.Path("claims.toml").write_text('''
    ... format = 1
    ... [[claim]]
    ... a = [0, 0, 0, -1, 1]
    ... b = ["-9/24", "73/24", "-59/24", "55/24", 0]
    ... order = 4
    ... ''')
    >>> print(ml.verify("claims.toml").refuted[0].note)
    The b's sum to 5/2, and should sum to 1. ... holds with b1 = 37/24 in place of 73/24.

    The paper is R. Plato, "The regularizing properties of multistep methods for first kind
    Volterra integral equations with smooth kernels".
    """
    source, listed = read_claims(PAPER_CLAIMS if claims is None else claims)
    jobs = [(1, check_claim(claim)) for claim in listed]
    if claims is None:
        jobs += [(len(listed), job) for job in _rest_of_paper()]
    checks: list[Check] = []
    done, total = 0, sum(weight for weight, _ in jobs)
    for weight, job in jobs:
        checks += job
        done += weight
        if progress:
            progress(done / total)
    return Verification(source, tuple(checks))


def _rest_of_paper() -> list[Iterator[Check]]:
    data = tomllib.loads(PAPER_TABLES.read_text("utf-8"), parse_float=Decimal)
    return [
        check_families(),
        *map(check_a_priori_table, data["table"]),
        check_balancing_table(data["balancing"]),
        check_misprints(float(data["table"][0]["delta"][0])),
    ]
