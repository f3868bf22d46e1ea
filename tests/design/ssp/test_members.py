import math

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import linprog

import methodlab as ml
from methodlab._design.ssp import best_ssp_member, best_ssp_method

R = sp.Rational


def ssp(method):
    *a, last = method.a
    assert last == 1 and max(a) <= 0 <= min(method.b)
    return min((-x / y for x, y in zip(a, method.b) if y), default=sp.oo)


def denominator(method):
    return math.lcm(*(value.q for value in method.a + method.b))


def best_in_floats(order, steps, lag, bound):
    """Bisection with SciPy, directly on the a_j and b_j."""
    j, eye = np.arange(steps + 1.0), np.eye(steps + 1)
    rows = [np.r_[j**q, -q * j ** max(q - 1, 0)] for q in range(order + 2)]
    allowed = np.r_[0 * j, 0 * j + float(bound) * math.factorial(order + 1)]
    box = [(None, 0)] * steps + [(1, 1)] + [(0, None)] * (steps + 1 - lag) + [(0, 0)] * lag
    low, high = 0, 64
    for _ in range(22):
        r = (low + high) / 2
        above = [*np.c_[eye, r * eye][:-1], rows[-1] - allowed, -rows[-1] - allowed]
        found = linprog(0 * allowed, above, [0] * len(above), rows[:-1], [0] * (order + 1), box)
        low, high = (r, high) if found.success else (low, r)
    return low


@pytest.mark.parametrize(
    ("order", "steps", "lag", "best"),
    [
        (3, 6, 1, 0.582822),
        (4, 5, 1, 0.021190),
        (4, 6, 1, 0.164759),
        (5, 7, 1, 0.038124),
        (6, 10, 1, 0.051960),
        (10, 30, 1, 0.125424),
        (4, 4, 0, 1.243209),
    ],
)
def test_known_optima_are_nearly_reached_with_true_zeros(order, steps, lag, best):
    method = best_ssp_method(order, steps, lag)
    assert 0.995 * best <= ssp(method) <= best + 1e-6
    assert method.order >= order and method.lag >= lag and method.is_null_stable
    assert sum(value != 0 for value in method.a + method.b) <= 2 * order + 1


def test_simple_optima_are_exact():
    assert best_ssp_method(3, 4, 1) == ml.Method([-11, 0, 0, -16, 27], [12, 0, 0, 48, 0])
    assert ssp(best_ssp_method(2, 32, 1)) == R(30, 31)
    assert best_ssp_method(2, 7, 0) == ml.method("trapezoidal")
    assert best_ssp_method(1, 7, 0) == ml.method("bdf1")


@pytest.mark.parametrize(
    ("order", "steps", "lag", "bound"),
    [(3, 6, 1, R(1, 2)), (2, 4, 1, R(1, 3)), (3, 3, 0, R(1, 70)), (1, 2, 0, R(1, 4))],
)
def test_a_bound_on_the_error_constant(order, steps, lag, bound):
    best = best_in_floats(order, steps, lag, bound)
    assert 0 < best < 0.99 * ssp(best_ssp_method(order, steps, lag))
    for method in (
        best_ssp_method(order, steps, lag, bound),
        best_ssp_member(ml.family(order, steps, lag), order, bound),
    ):
        assert method.order == order and abs(method.error_constant) <= bound
        assert 0.995 * best <= ssp(method) <= best + 1e-4


def test_a_bound_of_zero_asks_for_the_next_order():
    assert best_ssp_method(2, 4, 1, R(0)) == best_ssp_method(3, 4, 1)


def test_none_where_no_coefficient_is_positive():
    assert best_ssp_method(4, 4, 1) is None
    assert best_ssp_method(3, 4, 1, R(1, 100)) is None
    assert best_ssp_member(ml.family(2, 2), 2) is None  # leapfrog has the signs, and 0
    assert best_ssp_member(ml.method("ab2"), 2) is None
    assert best_ssp_member(ml.method("ab1"), 2) is None


def test_a_users_family_with_its_own_scale():
    family = ml.Method(["3*t", 0, "3-3*t", -3], ["-3*u", 0, "3*u-3-6*t", 0])
    assert family.order == 1
    assert best_ssp_member(family, 1) == ml.method("ab1")
    assert best_ssp_member(family, 2) == ml.Method([-1, 0, -3, 4], [0, 0, 6, 0])


def test_several_roots_on_the_circle():
    method = best_ssp_member(ml.Method([-1, 0, 1], ["t", 0, "2-t"]), 2)
    assert method == ml.Method([-1, 0, 1], [1, 0, 1]) and method.is_null_stable


@pytest.mark.parametrize("b0", ["t^2", "1/t", "sqrt(2)*t"])
def test_a_family_must_be_linear_and_rational(b0):
    with pytest.raises(ml.MethodLabError, match="linear in its parameters"):
        best_ssp_member(ml.Method([-1, 1], [b0, f"1-{b0}"]), 1)


def test_denominators_are_small():
    assert denominator(best_ssp_method(4, 6, 1)) < 2000
    assert denominator(best_ssp_method(6, 10, 1)) < 10**5
    assert denominator(best_ssp_method(10, 30, 1)) < 10**8
