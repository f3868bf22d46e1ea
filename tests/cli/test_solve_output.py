"""The ending of --output decides what `solve` writes."""

import json
from pathlib import Path

import pytest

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


@pytest.mark.parametrize("name", ["u.tex", "u.md", "u.HTML", "u.py"])
def test_other_formats_are_refused(cli, name):
    status, _, err = cli(*SOLVE, "x", "-o", name)
    assert status == 2 and "end it in .csv, .json or .txt" in err and not Path(name).exists()
