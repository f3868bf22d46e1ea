"""Each table compiles with the packages that its header names, and fits an article's page."""

import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from unicodedata import normalize

import pytest

import methodlab as ml
from methodlab._tables.escaping import beyond_pdflatex
from methodlab._tables.table import Table

CLAIMS = Path(__file__).parents[1] / "samples" / "claims-v1.toml"
NAMED = ml.Method([-1, 1], [1, 0], "[=1|<b>*/ $x$ \\input{f} _%&#^~ \x1b β² √2 Sto\u0308rmer\\")
ROOT = ml.family(2, 2).subs({"a0": "sqrt(2)/4"})
THETA = ml.Method([-1, 1], ["1 - θ", "θ"])
DECIMALS = ", ".join(["-0.426415969280137", "1.334951446162515"] * 3)
NOTE = "The order holds to the 15 printed digits, for a method within 4.9e-16 of this one. "
KINDS = ("coefficients", "start_matrix", "weights", "properties", "constants", "stability")

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def latex(methods, what="coefficients", **options):
    return ml.table(methods, what, "latex", **options)


def wordy():
    rows = [("Table 2", "TVB3: is_null_stable", DECIMALS, DECIMALS, "confirmed", NOTE * 2)] * 3
    rows.append(("W" * 60, "", "9" * 300, "", "undecided", NOTE * 30))
    columns = ("where", "claim", "claimed", "computed", "verdict", "note")
    return Table("Long cells", columns, rows, [NOTE * 3, "1" * 200]).render("latex")


@cache
def tables():
    results = [
        *map(ml.report, ["ab2", "ab5", "bdf8", "ab40", ROOT, THETA, NAMED, ml.family(3, 3)]),
        ml.report("ab3", digits=200),
        ml.report(["ab2", "bdf2"]),
        ml.report(["ab1..6", "bdf7", NAMED, THETA]),
        ml.report("numerov"),
        ml.report("bdf3", nodes="variable"),
        ml.report(["ab4", "bdf3", "cowell4"], nodes="variable"),
        ml.verify(CLAIMS),
        ml.constants("ab3"),
        ml.worst_case("ab3"),
        ml.ode_stability("bdf3"),
        ml.convergence(1, "sin(x)", "cos(x)"),
        ml.balance(1, "sin(9*x)", 1e-5),
    ]
    return [
        *map(latex, results),
        *(latex(["ab1..6", NAMED, ROOT], what) for what in KINDS),
        latex("ab1..12", numbers="common"),
        latex("admissible1..6", "properties"),
        latex("bdf1..4", digits=16),
        latex("ab2..3", digits=1000),
        latex("ab60"),
        latex(["ab3..5", "am2..4", "bdf5..7", THETA], "stability", numbers="fractions"),
        latex("ab1..6 bdf1..6", "constants", numbers="fractions"),
        latex([THETA, ml.family(4, 5)]),
        latex("ab5 bdf6", nodes="variable"),
        latex("am3 bdf4 stormer3", nodes="variable", numbers="common"),
        latex("ab4 bdf4 cowell4", "properties", nodes="variable"),
        wordy(),
    ]


def packages(table):
    return re.search(r"^% Needs (\\usepackage\{[a-z,]+\})\.$", table, re.MULTILINE)[1]


def faults(preamble, body, size="10pt"):
    document = rf"\documentclass[{size}]{{article}}{preamble}\begin{{document}}"
    Path("a.tex").write_text(f"{document}\n{body}\n\\end{{document}}\n", "utf-8")
    Path("a.aux").unlink(missing_ok=True)  # it holds the column widths of the last longtables
    command = ["pdflatex", "-draftmode", "-interaction=nonstopmode", "a.tex"]
    subprocess.run(command, capture_output=True, timeout=120)
    log = Path("a.log").read_text("latin-1")
    assert "a.aux" in log
    return re.findall(r"^(?:!|Overfull|Missing character).*", log, re.MULTILINE)


@needs_pdflatex
@pytest.mark.parametrize("size", ["10pt", "11pt", "12pt"])
def test_tables_compile_as_their_headers_say_and_fit(size):
    for preamble in set(map(packages, tables())):
        body = "\n\n".join(table for table in tables() if packages(table) == preamble)
        assert faults(preamble, body, size) == []


@needs_pdflatex
def test_a_table_that_is_too_wide_or_lacks_a_package_would_be_noticed():
    assert "Overfull" in faults("", rf"\mbox{{{'9' * 99}}}")[0]
    assert faults(r"\usepackage{booktabs}", latex(ml.report("ab2")))[0].startswith("!")


@needs_pdflatex
def test_every_character_that_is_left_to_pdflatex_compiles():
    text = normalize("NFC", " ".join(map(chr, [*range(32, 0x400), *range(0x2000, 0x2300)])))
    foreign = beyond_pdflatex(Table("", ["name"], [[text]]).render("latex"))
    table = Table("", ["name"], [["".join(c for c in text if c not in foreign)]]).render("latex")
    assert "ö" in table and faults(packages(table), table) == []


def test_other_scripts_are_kept_and_their_engine_is_named():
    table = latex(ml.Method([-1, 1], [1, 0], "Эйлер"))
    assert "XeLaTeX" in table.splitlines()[2] and "Эйлер & a" in table


def test_a_small_table_is_a_plain_tabular():
    assert latex("ab2").splitlines()[2:4] == [
        r"% Needs \usepackage{booktabs}.",
        r"\noindent\begin{tabular}{llrrr}",
    ]


def test_a_table_in_parts_repeats_its_labels_and_loses_no_number():
    table = latex("ab12", numbers="common")
    rows = [line.split(" & ") for line in table.splitlines() if line.startswith("AB12 & b")]
    (denominator,) = {int(row[2].strip("$")) for row in rows}
    numbers = [int(cell.strip("$ \\")) for row in rows for cell in row[3:]]
    assert len(rows) > 1 and numbers == [b * denominator for b in ml.method("ab12").b]


def test_notes_are_printed_and_not_left_in_comments():
    assert r"\noindent Not admissible" in latex("am2", "constants")
