import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import methodlab as ml

AB2 = ml.method("ab2")


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([0, -1, 1], [Fraction(-1, 2), "1.5", 0]),
        (np.array([0, -2, 2]), np.array([-1.0, 3.0, 0.0])),
        ("0, 1, -1", "1/2 -3/2 0"),
        ([0, "-sqrt(8)", "2*sqrt(2)"], ["-2/sqrt(2)", 3 * sp.sqrt(2), 0]),
        ([0, 0, -1, 1], [0, "-1/2", "3/2 + sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)", 0]),
    ],
)
def test_equality_and_hash_ignore_form_and_scale(a, b):
    method = ml.Method(a, b)
    assert method == AB2 and hash(method) == hash(AB2)
    assert method.normalized().b == AB2.b
    assert (method.order, method.lag, method.error_constant) == (2, 1, sp.Rational(5, 12))
    assert method != ml.method("midpoint")


def test_the_scale_is_kept_and_the_polynomials_follow_it():
    method = ml.Method([0, -2, 2], [-1, 3, 0])
    assert method.a == (0, -2, 2)
    assert (method.rho.all_coeffs(), method.sigma.all_coeffs()) == ([2, -2, 0], [3, -1])


def test_an_inconsistent_method_has_order_0():
    for method in (ml.Method([-1, 1], [2, 0]), ml.Method([1, 1], [1, 0])):
        assert (method.order, method.error_constant, method.is_admissible) == (0, None, False)


def test_a_method_is_immutable_and_survives_pickle_and_repr():
    with pytest.raises(AttributeError):
        AB2.a = (1, 2, 3)
    assert pickle.loads(pickle.dumps(AB2)) == eval(repr(AB2), {"Method": ml.Method}) == AB2


@pytest.mark.parametrize(
    ("a", "b", "cause"),
    [
        ([0, -1, 1], [-1, 3], "3 coefficients and b has 2"),
        ([1, -1, 0], [0, 3, -1], "ascend"),
        ([-1, 1], [0, 0], "every b is 0"),
        ([0, 1], [0, 1], "no step"),
        ([-1, 1], ["pi", 0], "not a real algebraic"),
        ([-1, 1], ["sqrt(-2)", 0], "not a real algebraic"),
        ([-1, 1], [1j, 0], "real number"),
        ([-1, 1], [float("nan"), 0], "finite"),
        ([-1, 1], ["sqrt(c)", 0], "parameters may only"),
        ([-1, 1], ["2^(1/9) + 3^(1/9)", 0], "limit of 64"),
        (3, [1, 0], "list of numbers"),
        (range(10**12), [1, 0], "limit of 200"),
    ],
)
def test_bad_coefficients(a, b, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.Method(a, b)


@pytest.mark.parametrize("scale", [1e-3, 1e-6, 2e-9])
def test_a_table_of_tiny_decimals_is_not_taken_for_rounded_zeros(scale):
    assert ml.Method([-scale, scale], [0, scale]) == ml.bdf(1)
    assert ml.recover([-scale, scale], [0, scale]) == ml.bdf(1)


@pytest.mark.parametrize(
    ("a", "b", "name"),
    [
        (["1/(2*h)", "-2/h", "3/(2*h)"], [0, 0, 1], "bdf2"),
        (["-1/h", "1/h"], ["1/2", "1/2"], "am1"),
        (["-1/(2*h)", 0, "1/(2*h)"], [0, 1, 0], "midpoint"),
    ],
)
def test_the_step_may_stand_inside_a(a, b, name, tmp_path):
    assert ml.Method(a, b) == ml.method(name)
    claims = tmp_path / "claims.toml"
    claims.write_text(f"format = 1\n[[claim]]\na = {a}\nb = {b}\norder = 2")
    assert ml.verify(claims).checks[0].verdict == "confirmed"
    assert ml.Method(["-1/h", "1/h"], ["1/h", 0]).parameters  # here h is only a scale
