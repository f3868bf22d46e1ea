"""Claims as papers state them: bounds, and the error constant in either convention."""

from pathlib import Path

import pytest

import methodlab as ml

ROUNDED = "a = [0.1234, -1.1234, 1]\nb = [-0.5617, 1.4383, 0]"


def check(subject, lines):
    subject = subject if "=" in subject else f'method = "{subject}"'
    Path("claims.toml").write_text(f"format = 1\n[[claim]]\n{subject}\n{lines}", "utf-8")
    return ml.verify("claims.toml").checks[-1]


@pytest.mark.parametrize(
    ("method", "line", "verdict"),
    [
        ("ab2", 'C2 = "<= 7"', "confirmed"),  # it is 19/3
        ("ab2", 'C2 = "<= 6.3"', "refuted"),  # although it rounds to that
        ("ab2", 'C2 = "≤ 19/3"', "confirmed"),
        ("ab2", 'C2 = "< 19/3"', "refuted"),
        ("ab3", r"C2 = '\geq 14.137261919058341'", "confirmed"),
        ("ab3", 'C2 = "> 14.137261919058342"', "refuted"),
        ("bdf4", 'angle = "> 73.35"', "confirmed"),
        ("bdf4", 'angle = ">= 73.36"', "refuted"),
        ("bdf2", 'angle = "< 90"', "refuted"),
        ("simpson", 'imaginary_interval = ">= sqrt(3)"', "confirmed"),
        ("simpson", 'imaginary_interval = "> sqrt(3)"', "refuted"),
        ("bdf2", 'real_interval = "<= -1e9"', "confirmed"),
        ("ab2", 'damping = "< inf"', "refuted"),
        ("ab2", 'damping = ">= inf"', "confirmed"),
        ("ab2", 'W = "<= 1.7099759466767"', "undecided"),  # a float knows seven digits
        ("a = [-1, 1]\nb = ['1 - c', 'c']", 'error_constant = "<= 1"', "undecided"),
        # a0 lies within 0.00005 of 0.1234, and the constant is (5 + a0)/(12 (1 - a0)) = 0.48705.
        (ROUNDED, 'order = 2\nerror_constant = "<= 0.49"', "confirmed"),
        (ROUNDED, 'order = 2\nerror_constant = "<= 0.48706"', "undecided"),
        (ROUNDED, 'order = 2\nerror_constant = "<= 0.48704"', "undecided"),
        (ROUNDED, 'order = 2\nerror_constant = "<= 0.48"', "refuted"),
    ],
)
def test_an_inequality(method, line, verdict):
    assert check(method, line).verdict == verdict


def test_a_bound_that_may_be_meant_for_the_size_is_not_passed_in_silence():
    assert "For its magnitude" in check("bdf2", 'error_constant = "<= 1/5"').note
    with pytest.raises(ml.MethodLabError, match='write "<= -1/2"'):
        check("ab3", 'real_interval = ">= 1/2"')
    assert check("ab3", 'real_interval = "<= -1/2"').verdict == "confirmed"


@pytest.mark.parametrize(
    ("method", "over_a", "over_sigma"),
    [("bdf2", "-2/9", "-1/3"), ("bdf4", "-12/125", "-1/5"), ("simpson", "-1/90", "-1/180")],
)
def test_either_convention_of_the_error_constant(method, over_a, over_sigma):
    for right, wrong, value in (("a_m", "sigma", over_a), ("sigma", "a_m", over_sigma)):
        claim = f'error_constant = "{value}"\nconvention = '
        assert check(method, f'{claim}"{right}"').verdict == "confirmed"
        refuted = check(method, f'{claim}"{wrong}"')
        assert refuted.verdict == "refuted" and f'convention = "{right}"' in refuted.note
