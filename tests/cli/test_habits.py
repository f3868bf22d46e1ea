"""What people type without reading the help."""

import re

import numpy as np
import pytest
import typer

from methodlab._cli import app

SOLVE = ("solve", "--kernel", "1", "--rhs")


@pytest.mark.parametrize(
    ("habit", "plain"),
    [
        ("solve data.csv --kernel 1", "solve --data data.csv --kernel 1"),
        ("design 2", "design --order 2"),
        ("solve --kernel 1 --rhs x --n 1e3", "solve --kernel 1 --rhs x --n 1000"),
        ("solve --kernel 1 --rhs x --n=2^4", "solve --kernel 1 --rhs x --n 16"),
        ("report ab3 --digits 2.5E1", "report ab3 --digits 25"),
        ("table ab2 --what weights --n 1e1", "table ab2 --what weights --n 10"),
    ],
)
def test_a_habit_gives_what_the_long_form_gives(cli, habit, plain):
    np.savetxt("data.csv", np.c_[:20, :20], delimiter=",")
    outcome = cli(*habit.split())
    assert outcome.status == 0 and outcome == cli(*plain.split())


@pytest.mark.parametrize(
    "words",
    [
        ["--interval", "-3", "-1"],
        ["--interval", "-3,-1"],
        ["--interval=-3,-1"],
        ["--interval=-3", "-1"],
        ["--interval", "-3,", "-1"],
        ["--interval", "[-3, -1]"],
        ["--interval", "(-3,", "-1)"],
        ["--interval", "(-3),(-1)"],
        ["--interval", "min(-3,0)", "(1-2)"],
    ],
    ids=" ".join,
)
def test_spellings_of_an_interval(cli, words):
    out = cli(*SOLVE, "x+3", *words, "--n", 2, "--method", "bdf1", "--exact").out
    assert out.split() == ["x,u", "-3,1", "-2,1", "-1,1"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("design", "give the order"),
        ("design 3 --order 4", "given twice"),
        ("solve a.csv --data b.csv --kernel 1", "given twice"),
        ("solve --kernel 1 --rhs x --n 1e-3", "whole number"),
        ("solve --kernel 1 --rhs x --n 1e200", "too large"),
        ("solve --kernel 1 --rhs x --interval 2 --n 8", "two numbers"),
        ("solve --kernel 1 --rhs x --interval 0,1,2", "two numbers"),
        ("solve --kernel 1 --rhs x --interval 0 1,5", "two numbers"),
        ("solve --kernel 1 --rhs x --interval 0,5 2", "with a point"),
    ],
)
def test_what_is_not_plain_is_refused(cli, arguments, cause):
    status, out, err = cli(*arguments.split())
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize("command", ["", *typer.main.get_command(app).commands])
def test_no_help_page_shows_a_python_type(cli, command):
    status, out, _ = cli(*command.split(), "--help")
    assert status == 0 and "--help" in out
    assert not re.search(r"<\w|list\[|\bNone\b|BOOL", out)


def test_a_pasted_method_is_used_and_shown_as_it_was_read(cli):
    pasted = r"y_{n+1} = y_n + \frac{h}{2}(3 f_n - f_{n-1})"
    named, outcome = (cli(*SOLVE, "sin(x)", "--method", method) for method in ("ab2", pasted))
    assert outcome.out == named.out and not named.err
    assert "a = 0, -1, 1 and b = -1/2, 3/2, 0" in outcome.err
    assert "-1/2, 3/2, 0" in cli("report", pasted).out
    assert re.search(r"error constant +5/12 +-1/3", cli("report", pasted, "bdf2").out)
