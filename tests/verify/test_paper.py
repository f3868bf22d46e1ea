import json
import tomllib
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from methodlab._verify import experiments
from methodlab._verify.verify import PAPER_CLAIMS, PAPER_TABLES


def test_the_paper_verifies(cli):
    status, out, _ = cli("verify", "--json")
    checks = json.loads(out)["checks"]
    assert status == 0

    def having(verdict):
        return [check for check in checks if check["verdict"] == verdict]

    assert not having("refuted") and not having("undecided")
    assert [c["computed"] for c in having("known misprint")] == ["1", "8", "3"]
    assert [(c["where"], c["subject"]) for c in having("rounding")] == [
        ("Table 2", "N = 1024: error")
    ]
    errors = Counter(c["where"] for c in having("reproduced") if c["subject"].endswith("error"))
    assert errors == {"Table 1": 8, "Table 2": 5, "Table 3": 8, "Table 4": 5}
    assert [c["computed"] for c in checks if "draws" in c["subject"]] == [
        "92",
        "146",
        "232",
        "740",
        "1176",
    ]
    ratios = [float(c["computed"].split()[-1]) for c in having("continued")]
    assert len(ratios) == 3 and all(7 < ratio < 11 for ratio in ratios)


def test_an_altered_claim_is_refuted_with_status_1(cli):
    Path("claims.toml").write_text(PAPER_CLAIMS.read_text().replace('"19/3"', '"20/3"'))
    status, out, _ = cli("verify", "claims.toml")
    (line,) = (line for line in out.splitlines() if "20/3" in line)
    assert status == 1 and "19/3" in line and "refuted" in line


@pytest.mark.parametrize(
    ("column", "value"), [("error", "1.05e-2"), ("error", "1.05e-4"), ("percent", "3.72e-3")]
)
def test_an_altered_row_of_a_table_is_refuted(column, value):
    table = tomllib.loads(PAPER_TABLES.read_text(), parse_float=Decimal)["table"][0]
    altered = table | {"n": [32], column: [Decimal(value)]}
    error, others = (check.verdict for check in experiments.check_a_priori_table(altered))
    assert (error if column == "error" else others) == "refuted"
