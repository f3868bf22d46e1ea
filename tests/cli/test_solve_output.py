"""The ending of --output decides what `solve` and the other commands write."""

import json
from pathlib import Path

import pytest

import methodlab as ml

SOLVE = ("solve", "--kernel", 1, "--n", 4, "--method", "bdf2", "--rhs")


@pytest.mark.parametrize(
    ("options", "last"),
    [
        (["x^2"], {"x": 1, "u": pytest.approx(2)}),
        (["x^2/3", "--exact"], {"x": "1", "u": "2/3"}),
        (["x^2/3", "--digits", 20], {"x": "1.0", "u": "0.66666666666666666667"}),
    ],
)
def test_json_keeps_every_digit(cli, options, last):
    assert cli(*SOLVE, *options, "-o", "u.json") == (0, "", "")
    rows = json.loads(Path("u.json").read_text())["rows"]
    assert len(rows) == 5 and rows[-1] == last


def test_json_holds_complex_values_as_text(cli):
    cli(*SOLVE, "(1 + I)*x^2", "-o", "u.json")
    last = json.loads(Path("u.json").read_text())["rows"][-1]
    assert complex(last["u"]) == pytest.approx(2 + 2j)


@pytest.mark.parametrize("name", ["u.csv", "u.txt", "u.dat", "u"])
def test_plain_endings_get_csv(cli, name):
    cli(*SOLVE, "x", "-o", name)
    assert Path(name).read_text() == cli(*SOLVE, "x").out


@pytest.mark.parametrize(
    "ending", [".m", ".c", ".h", ".py", ".f90", ".jl", ".mat", ".ods", ".png", ".pdf", ".docx"]
)
@pytest.mark.parametrize("command", [(*SOLVE, "x"), ("report", "ab1"), ("verify", "claims.toml")])
def test_an_ending_that_names_no_format_of_the_result_gets_what_the_terminal_would(
    cli, command, ending
):
    Path("claims.toml").write_text('format = 1\n[[claim]]\nmethod = "ab2"\norder = 2\n')
    status, out, err = cli(*command, "-o", f"u{ending}")
    assert (status, out) == (0, "") and err.startswith("warning:") and f"u{ending}" in err
    assert Path(f"u{ending}").read_text() == cli(*command).out


@pytest.mark.parametrize("name", ["o.m", "o.mat", "o.dat"])
def test_design_saves_a_method_file_there(cli, name):
    assert cli("design", 2, "--output", name).status == 0
    assert json.loads(Path(name).read_text())["format"] == 1 and ml.method(name).order == 2
    assert "_b = [ ..." in cli("table", name, "--format", "matlab").out


@pytest.mark.parametrize(("name", "text"), [("u.tex", "x & u"), ("u.md", "| 1.00000 |")])
def test_tables_for_papers(cli, name, text):
    assert cli(*SOLVE, "x", "-o", name).status == 0 and text in Path(name).read_text()


def test_the_noise_bound_is_a_column_on_request(cli):
    solve = ("solve", "--kernel", 1, "--rhs", "sin(9*x)", "--noise-bound")
    header, *rows = cli(*solve, "--delta", 1e-4).out.split()
    bound = ml.balance(1, "sin(9*x)", 1e-4).noise_bound
    assert header == "x,u,noise_bound"
    assert [float(row.split(",")[2]) for row in rows] == bound.tolist()
    status, _, err = cli(*solve)
    assert status == 2 and "give --delta" in err
