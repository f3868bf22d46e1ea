"""Claims on unequal steps and on y'' = f, and claims that would hold as such."""

import itertools
import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

import methodlab as ml

NUMEROV = "a = [1, -2, 1]", 'b = ["1/12", "5/6", "1/12"]'
SECOND = "derivative = 2"
COWELL4_A, COWELL4_B = "a = [0, 0, 1, -2, 1]", [-1, 4, 14, 204, 19]  # over 240; order 5
BDF2 = ["w^2/(1+w)", "-(1+w)", "(1+2*w)/(1+w)"]
AB2_IN_SIZES = "a = [0, -1, 1]", 'b = ["-h2/(2*h1)", "1 + h2/(2*h1)", 0]'
SIZES = 'nodes = [0, "h1", "h1 + h2"]'
UNEVEN_AB3 = "a = [0, 0, -1, 1]", 'b = ["1/18", "-5/12", "49/36", 0]'


def checks(*lines):
    Path("claims.toml").write_text("\n".join(["format = 1", "[[claim]]", *lines]), "utf-8")
    return ml.verify("claims.toml").checks


def listed(key, values):
    return f"{key} = {json.dumps(list(map(str, values)))}"


def bdf2(letter="w", a=BDF2):
    return listed("a", [entry.replace("w", letter) for entry in a]), "b = [0, 0, 1]"


def cowell(values):
    return COWELL4_A, listed("b", values)


def decimals(numerators, places=6):
    return [f"{n / 240:.{places}f}" for n in numerators]


@pytest.mark.parametrize(
    "lines",
    [
        (*NUMEROV, SECOND, "order = 4", 'error_constant = "-1/240"', "is_null_stable = true"),
        (
            'method = "numerov"',
            "order = 4",
            "steps = 2",
            "lag = 0",
            "b = [1, 10, 1]",
            "denominator = 12",
        ),
        ("formula = 'y[n+1] - 2y[n] + y[n-1] = h^2/12 (f[n+1] + 10 f[n] + f[n-1])'", "order = 4"),
        (
            "a = [1, -2, 1]",
            "b = [0.0833, 0.8333, 0.0833]",
            SECOND,
            "order = 4",
            "is_null_stable = true",
        ),
        (*cowell(decimals(COWELL4_B)), SECOND, "order = 5", 'error_constant = "-1/240"'),
        ("a = [-1, 3, -3, 1]", "b = [0, 1, 0, 0]", SECOND, "is_null_stable = false"),
        (*bdf2(), 'nodes = "variable"', "order = 2"),
        (
            *bdf2("omega"),
            'nodes = [0, 1, "1 + omega"]',
            "order = 2",
            'error_constant = "-(1+omega)/(6*omega)"',
        ),
        (
            *bdf2("r"),
            'nodes = [0, 1, "1 + r"]',
            "parameters = {r = 2}",
            "order = 2",
            "is_null_stable = true",
        ),
        (*bdf2(), 'nodes = "variable"', 'parameters = {w = "5/2"}', "is_null_stable = false"),
        (
            listed("a", BDF2[::-1]),
            "b = [1, 0, 0]",
            'nodes = ["1 + w", 1, 0]',
            "newest_first = true",
            "order = 2",
        ),
        ('method = "bdf2"', 'nodes = "variable"', *bdf2(), "order = 2"),
        (*AB2_IN_SIZES, SIZES, "order = 2", "lag = 1", "is_null_stable = true"),
        (*AB2_IN_SIZES, SIZES, "parameters = {h1 = 2}", "order = 2"),
        (
            "formula = 'y[n+1] = y[n] + h*((1 + r/2)*f[n] - r/2*f[n-1])'",
            'nodes = [0, 1, "1 + r"]',
            "order = 2",
        ),
        ('method = "ab3"', "nodes = [0, 0.4, 0.6, 0.7]", *UNEVEN_AB3, "order = 3"),
        (UNEVEN_AB3[0], "b = [0.05556, -0.41667, 1.36111, 0]", "nodes = [0, 4, 6, 7]", "order = 3"),
    ],
)
def test_true_claims_are_confirmed(lines):
    assert {check.verdict for check in checks(*lines)} == {"confirmed"}


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        (
            (*cowell(["-1/240", "4/240", "41/240", "204/240", "19/240"]), SECOND, "order = 5"),
            "b2 = 14/240 in place of 41/240",
        ),
        (
            (*cowell([-1, 4, 14, 240, 19]), "denominator = 240", SECOND, "order = 5"),
            "b3 = 204 in place of 240",
        ),
        (
            (
                *cowell(["-0.004167", "0.016667", "0.053833", "0.850000", "0.079167"]),
                SECOND,
                "order = 5",
            ),
            "b2 = 0.058333 (7/120) in place of 0.053833",
        ),
        (
            (*bdf2(a=[*BDF2[:2], "(2+w)/(1+w)"]), 'nodes = "variable"', "order = 2"),
            "a2 = (2*w + 1)/(w + 1) in place of (2+w)/(1+w)",
        ),
        (
            (AB2_IN_SIZES[0], 'b = ["-h1/(2*h2)", "1 + h2/(2*h1)", 0]', SIZES, "order = 2"),
            "b0 = -h2/(2*h1) in place of",
        ),
        (
            (
                UNEVEN_AB3[0],
                'b = ["1/18", "-5/12", "94/36", 0]',
                "nodes = [0, 4, 6, 7]",
                "order = 3",
            ),
            "b2 = 49/36 in place",
        ),
        ((*cowell(COWELL4_B), SECOND, "order = 5"), "write denominator = 240"),
        (("a = [-1, 2, 1]", "b = [1, 10, 1]", SECOND, "order = 4"), "h^2/12*("),
        ((*NUMEROV, SECOND, "order = 5"), "No 2-step method has order 5"),
        (('method = "numerov"', "order = 6"), "degree 6 (C_6/a_m = -1/240)"),
        ((*NUMEROV, "order = 6"), "order 4, not 6, for y'' = f"),
        (
            (*NUMEROV, "is_null_stable = true"),
            "order 4 for y'' = f. In the claim, write derivative = 2",
        ),
        (("formula = 'y[n+1] = 2y[n] - y[n-1] + h f[n]'", "order = 2"), "write h^2 in place of h"),
        (
            (*cowell([-1, 4, 14, 240, 19]), "denominator = 240", "order = 5"),
            "order 5 holds with b3 = 204 in place of 240. In the claim, write derivative = 2",
        ),
        ((*bdf2(a=["w/(1+w)", *BDF2[1:]]), "order = 2"), "a0 = w**2/(w + 1) in place of w/(1+w)"),
        (("a = [0, -1, 1]", "b = [-0.5, 1.5, 0]", SECOND, "order = 2"), "remove derivative"),
        (
            ("a = [0, -1, 1]", "b = [-0.5, 1.5, 0]", 'nodes = "variable"', "order = 2"),
            "on equal steps",
        ),
        (
            ("a = [0, -1, 1]", 'b = ["-h2^2/(2*h1)", "h2 + h2^2/(2*h1)", 0]', SIZES, "order = 2"),
            "Divide b by h2",
        ),
    ],
)
def test_a_false_claim_is_explained(lines, note):
    (check,) = checks(*lines)
    assert check.verdict == "refuted" and note in check.note


def test_each_wrong_sign_in_variable_bdf3_is_named():
    right = ml.stencil("bdf3", "variable")
    for j in range(4):
        a = [-c if k == j else c for k, c in enumerate(right.a)]
        (check,) = checks(listed("a", a), listed("b", right.b), 'nodes = "variable"', "order = 3")
        a[j] = re.search(rf"with a{j} = (.*) in place", check.note)[1]
        assert ml.Stencil(a, right.b, "variable") == right


@pytest.mark.parametrize(
    ("lines", "cure"),
    [
        ((*NUMEROV, "order = 4"), SECOND),
        ((*cowell(decimals(COWELL4_B)), "order = 5"), SECOND),
        ((*cowell(COWELL4_B), "order = 5"), f"{SECOND}\ndenominator = 240"),
        ((*bdf2("r"), "order = 2"), 'nodes = [0, 1, "r + 1"]'),
        ((*bdf2("(1/r)"), "order = 2"), 'nodes = [0, 1, "1 + 1/r"]'),
        ((*AB2_IN_SIZES, "order = 2"), SIZES),
        ((*UNEVEN_AB3, "order = 3"), "nodes = [0, 4, 6, 7]"),
        (
            (UNEVEN_AB3[0], "b = [0.0555556, -0.4166667, 1.3611111, 0]", "order = 3"),
            "nodes = [0, 4, 6, 7]",
        ),
        ((*bdf2("2"), "order = 2"), "nodes = [0, 1, 3]"),
        (
            (listed("a", BDF2[::-1]), "b = [1, 0, 0]", 'nodes = "variable"', "order = 2"),
            "newest_first = true",
        ),
    ],
)
def test_the_missing_key_is_named_and_cures_the_claim(lines, cure):
    (check,) = checks(*lines)
    assert check.verdict == "refuted"
    assert all(f"write {line}" in check.note for line in cure.splitlines())
    assert checks(*lines, cure)[0].verdict == "confirmed"


def test_garbled_equal_step_tables_get_no_hint_of_a_stencil():
    for name in ("ab2", "ab3", "am2", "bdf2", "am3"):
        method = ml.method(name)
        for i, j in itertools.combinations(range(method.steps + 1 - method.lag), 2):
            swapped, shifted = list(method.b), list(method.b)
            swapped[i], swapped[j] = method.b[j], method.b[i]
            shifted[i], shifted[j] = method.b[i] - Fraction(1, 4), method.b[j] + Fraction(1, 4)
            for b in (swapped, shifted):
                (check,) = checks(listed("a", method.a), listed("b", b), f"order = {method.order}")
                assert not re.search("nodes|derivative", check.note), (name, b)


@pytest.mark.parametrize(
    ("lines", "error"),
    [
        (('method = "numerov"', "angle = 90"), "angle is not defined here"),
        (('method = "ab3"', SECOND, "order = 3"), "AB3 is for y' = f"),
        ((*NUMEROV, "derivative = 3", "order = 3"), "derivative"),
        ((*NUMEROV, "nodes = [0, 1]", "order = 3"), "need 3 nodes"),
        ((*NUMEROV, "nodes = 3", "order = 3"), 'nodes must be "variable"'),
        ((*NUMEROV, "nodes = [3, 0, 1]", "order = 3"), "must rise"),
        ((*bdf2(), 'nodes = "variable"', "is_null_stable = true"), "Pick one"),
    ],
)
def test_bad_claims_name_their_cause(lines, error):
    with pytest.raises(ml.MethodLabError, match=error):
        checks(*lines)


def test_a_double_root_alone_is_no_evidence_of_a_second_order_equation():
    (check,) = checks('a = ["1/2", -1, "1/2"]', "b = [0, 0, 1]", "order = 2")
    assert check.verdict == "refuted" and "derivative" not in check.note


def test_a_stencil_warns_of_rounded_decimals():
    with pytest.warns(UserWarning, match=r"1/12, 5/6, 1/12\] \(order 4\), rounded"):
        assert ml.Stencil([1, -2, 1], [0.0833, 0.8333, 0.0833], derivative=2).order == 0
