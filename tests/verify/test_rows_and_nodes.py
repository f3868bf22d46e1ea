"""Rows as implementers hold them, and letters that mean only what the user said."""

import json
import re
from pathlib import Path

import pytest
import sympy as sp

import methodlab as ml

R, (c, w) = sp.Rational, sp.symbols("c w")
NEWEST = "newest_first = true"
SIMPSON = "y[n+2] = y[n] + h/6*(f[n] + 4*f[n+1] + f[n+2])"


def checks(*lines):
    Path("claims.toml").write_text("\n".join(["format = 1", "[[claim]]", *lines]))
    return ml.verify("claims.toml").checks


def verdicts(*lines):
    return {check.verdict for check in checks(*lines)}


@pytest.mark.parametrize(
    ("name", "nodes", "right", "wrong"),
    [
        ("ab2", [4, 6, 10], [0, "5/4", "-1/4"], [0, 2, -1]),
        ("ab2", [10, 6, 4], [0, 2, -1], [0, "5/4", "-1/4"]),
        ("ab3", [-7, -6, -4, 0], ["49/36", "-5/12", "1/18"], ["23/12", "-4/3", "5/12"]),
        ("ab2", ["t - r", "t", "t + 1"], [0, "1 + r/2", "-r/2"], [0, "1 + 1/(2*r)", "-1/(2*r)"]),
    ],
)
def test_nodes_run_in_the_order_of_the_lists(name, nodes, right, wrong):
    for b, verdict in ((right, "confirmed"), (wrong, "refuted")):
        for way, keys in ((1, [NEWEST]), (-1, [])):
            lists = f"nodes = {json.dumps(nodes[::way])}", f"b = {json.dumps(b[::way])}"
            assert verdicts(f'method = "{name}"', *keys, *lists) == {verdict}


def test_time_may_fall():
    assert ml.stencil("ab2", nodes=[10, 6, 4]).b == (R(-1, 4), R(5, 4), 0)
    assert ml.stencil("numerov", [0.1 + 0.2, 0.2, 0.1]).order == 4
    for name in ("bdf3", "am3", "stormer3"):
        falling, rising = ml.stencil(name, [9, 5, 3, 2]), ml.stencil(name, [0, 4, 6, 7])
        assert falling == rising == ml.stencil(str(falling))
        typed = ml.Stencil(falling.a, falling.b, [9, 5, 3, 2], falling.derivative)
        assert typed.error_constant == falling.error_constant == rising.error_constant
    assert "AB2,b,-1/4,5/4,0" in ml.table("ab2", nodes=[10, 6, 4], format="csv")


@pytest.mark.parametrize(
    ("keys", "cure"),
    [
        ([NEWEST, "nodes = [0, 4, 6, 7]"], "write nodes = [7, 6, 4, 0]"),
        ([NEWEST], "write nodes = [7, 6, 4, 0]"),
        (["nodes = [7, 6, 4, 0]"], f"write {NEWEST}."),
        (["nodes = [0, 4, 6, 7]"], f"write {NEWEST} and reverse the nodes"),
    ],
)
def test_nodes_in_the_other_order_get_their_cure(keys, cure):
    bdf3 = ml.stencil("bdf3", [0, 4, 6, 7])
    lists = f"a = {list(map(str, bdf3.a[::-1]))}", "b = [1, 0, 0, 0]", "order = 3"
    (check,) = checks(*lists, *keys)
    assert check.verdict == "refuted" and cure in check.note
    assert verdicts(*lists, NEWEST, "nodes = [7, 6, 4, 0]") == {"confirmed"}


def test_an_adams_row_on_nodes_names_the_missing_key():
    lines = "a = [1, -1, 0]", 'b = [0, "5/4", "-1/4"]', "nodes = [4, 6, 10]", "order = 2"
    with pytest.raises(ml.MethodLabError, match=NEWEST):
        checks(*lines)
    assert verdicts(*lines, NEWEST) == {"confirmed"}


@pytest.mark.parametrize(
    ("name", "lines", "verdict"),
    [
        ("ab3", (NEWEST, "denominator = 12", "b = [23, -16, 5]"), "confirmed"),
        ("ab3", ("denominator = 12", "b = [5, -16, 23]", "a = [0, 0, -1, 1]"), "confirmed"),
        ("ab2", (NEWEST, "a = [1, -1]", "b = [1.5, -0.5]"), "confirmed"),
        ("stormer3", (NEWEST, "denominator = 12", "b = [13, -2, 1]"), "confirmed"),
        ("bdf2", ("a = [1, -4, 3]", "b = [2]"), "confirmed"),
        ("ab3", (NEWEST, "denominator = 12", "b = [23, -16, 6]"), "refuted"),
        ("ab3", (NEWEST, "denominator = 12", "b = [0, 23, -16]"), "refuted"),
        ("ab3", (NEWEST, "denominator = 12", "b = [23, -16]"), "refuted"),
        ("am2", (NEWEST, "denominator = 12", "b = [8, -1]"), "refuted"),
    ],
)
def test_a_row_may_leave_out_zeros_and_nothing_else(name, lines, verdict):
    assert verdicts(f'method = "{name}"', *lines) == {verdict}


def test_a_parameter_is_not_taken_for_the_step_ratio():
    text = "y[n+1] = y[n] + h*((3/2+c)*f[n] - (1/2+c)*f[n-1])"
    typed = ml.Stencil([0, -1, 1], ["-1/2 - c", "3/2 + c", 0], "variable")
    for stencil in (ml.stencil(text, nodes="variable"), typed):
        assert stencil.parameters == (c, w) and stencil.order == 1
        assert sp.cancel(stencil.error_constant - (w - 1 - 2 * c) / (2 * w)) == 0
        with pytest.raises(ml.MethodLabError, match="free parameters c, w"):
            ml.table(stencil, format="python")
    theta = "formula = 'y[n+2] = y[n+1] + h*(c*f[n+2] + (1-c)*f[n+1]) + h*(f[n] - f[n+1])*c'"
    claim = theta, 'nodes = "variable"', "parameters.c = 0", 'error_constant = "1/2"'
    assert re.search("for general w", checks(*claim)[0].note)


def test_a_ratio_by_another_name_gets_its_cure():
    text = "y[n+1] = y[n] + h*((1 + r/2)*f[n] - r/2*f[n-1])"
    with pytest.warns(ml.MethodLabWarning, match=r'list the nodes \[0, 1, "1 \+ r"\]'):
        assert ml.stencil(text, "variable").order == 1
    assert ml.stencil(text, [0, 1, "1 + r"]).order == 2


@pytest.mark.parametrize(
    ("text", "nodes", "name"),
    [
        (SIMPSON, [0, "h/2", "h"], "simpson"),
        (SIMPSON.replace("h/6", "dt/6"), ["t", "t + dt/2", "t + dt"], "simpson"),
        (SIMPSON.replace("h/6", "-h/3"), ["2*h", "h", 0], "simpson"),
        (SIMPSON.replace("h/6", "h/3"), [0, "h", "2*h"], "simpson"),
        ("y[n+2] - 2y[n+1] + y[n] = h^2/48*(f[n] + 10f[n+1] + f[n+2])", "0, h/2, h", "numerov"),
    ],
)
def test_the_h_of_the_nodes_is_the_formulas_h(text, nodes, name):
    stencil = ml.stencil(text, nodes)
    assert stencil == ml.stencil(name) and stencil.order == 4 and stencil.is_null_stable


@pytest.mark.parametrize(
    "lines",
    [
        (f"formula = '{SIMPSON}, on the nodes 0, h/2, h'", "order = 4"),
        (
            "formula = 'y[n+2] = y[n] + h*(0.1667*f[n] + 0.6667*f[n+1] + 0.1667*f[n+2])'",
            'nodes = [0, "h/2", "h"]',
            "order = 4",
        ),
        (
            "formula = 'y[n+2] = y[n+1] + h*((r + r^2/2)*f[n+1] - r^2/2*f[n])'",
            'nodes = [0, "h", "h + r*h"]',
            "parameters.r = 2",
            "order = 2",
        ),
    ],
)
def test_claims_on_nodes_in_h(lines):
    assert verdicts(*lines) == {"confirmed"}


def test_lists_in_the_h_of_the_nodes_get_their_cure():
    lines = "a = [-1, 0, 1]", 'nodes = [0, "h/2", "h"]', "order = 4"
    assert "multiply b by 2" in checks(*lines, 'b = ["1/6", "2/3", "1/6"]')[0].note
    assert verdicts(*lines, 'b = ["1/3", "4/3", "1/3"]') == {"confirmed"}


def test_a_stencil_prints_no_h_that_its_nodes_use_otherwise():
    stencil = ml.stencil("ab2", [0, "2*h/3", "h"])
    assert "= H/4 (" in str(stencil) and ml.stencil(str(stencil)) == stencil
    assert "= H/4 (" in str(ml.report(stencil))
