"""The ending of --output decides what `solve` writes."""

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


@pytest.mark.parametrize("name", ["u.c", "u.py"])
def test_source_code_is_refused(cli, name):
    status, _, err = cli(*SOLVE, "x", "-o", name)
    assert status == 2 and ".csv, .json or .txt" in err and not Path(name).exists()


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
