import random
import warnings
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from decimals import TVB3, TVB5, random_method, rounded
from scipy.optimize import linprog

import methodlab as ml
from methodlab._algebra.nearest import Neighbourhood
from methodlab._algebra.robustness import location_is_settled


def distance(method, a, b):
    return max(abs(c - sp.Rational(text)) for c, text in zip(method.a + method.b, a + b))


@pytest.mark.parametrize(("table", "order", "units"), [(TVB3, 3, 0.67), (TVB5, 5, 6.7)])
def test_published_tables_are_moved_no_further_than_they_must_be(table, order, units):
    method = ml.recover(*table)
    assert (method.order, method.is_null_stable, method.a[-1], method.b[-1]) == (order, True, 1, 0)
    assert float(distance(method, *table)) == pytest.approx(units * 1e-15, rel=0.01, abs=0)


def test_the_real_interval_of_tvb5():
    left, _ = ml.ode_stability(ml.recover(*TVB5)).real_interval
    assert float(left) == pytest.approx(-0.971848, abs=5e-7)


@pytest.mark.parametrize("name", ["ab3", "ab6", "am4", "bdf2", "bdf5", "ms2", "nystrom4"])
@pytest.mark.parametrize("digits", [3, 4, 7, 12, 17])
def test_classical_methods_come_back_and_the_warning_names_them(name, digits):
    true = ml.method(name).normalized()
    a, b = (rounded(side, digits, significant=False) for side in (true.a, true.b))
    assert (ml.recover(a, b), ml.recover(a, b).name) == (true, true.name)
    with pytest.warns(ml.MethodLabWarning, match=f"look like {true.name}.*ml.recover"):
        assert ml.Method(a, b).b == tuple(map(sp.Rational, b))


@pytest.mark.parametrize(
    "b",
    [
        [5 / 12, -4 / 3, 23 / 12, 0.0],
        np.float32([5 / 12, -4 / 3, 23 / 12, 0]),
        [0.4166666666666659, -1.3333333333333341, 1.9166666666666672, 1e-17],
        [sp.Float(v, 6) for v in (5 / 12, -4 / 3, 23 / 12, 0)],
        "0.4167, -1.333, 1.91667, 0",
        ["5/12", "−1.3333", "1.9167e0", "0.0000"],
        ["0.4166...", "-1.3333...", "1.9166...", 0],
    ],
    ids=range(7),
)
def test_decimals_as_people_have_them(b):
    assert ml.recover([0, 0, -1.0, 1.0], b) == ml.method("ab3")


def test_digits_that_were_cut_off_are_recovered_with_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="a whole unit"):
        assert ml.recover([0, 0, -1, 1], [0.4166, -1.3333, 1.9166, 0]) == ml.method("ab3")


def test_a_decimal_that_rounds_to_a_whole_number_is_moved_only_with_a_warning():
    b = rounded(ml.method("ab6").b, 2, significant=False)
    assert "2.00" in b
    with pytest.warns(ml.MethodLabWarning, match="whole number"):
        assert ml.recover(ml.method("ab6").a, b) == ml.method("ab6")


def test_free_coefficients_become_the_simple_fractions_that_fit():
    method = ml.recover([0.1429, -1.1429, 1], [-0.5714, 1.4286, 0])
    assert method == ml.Method([1, -8, 7], [-4, 10, 0])


def test_a_short_decimal_among_long_ones_is_kept():
    method = ml.recover([-0.25, -0.75, 1], [0.0381966011, 0.7986067977, 0.4131966011])
    assert method.order == 2 and method.a == (Fraction(-1, 4), Fraction(-3, 4), 1)


def test_roots_among_decimals_stay_exact():
    method = ml.recover(["1 - sqrt(2)", "sqrt(2) - 2", 1], [-0.2929, 1.7071, 0])
    assert method == ml.Method(method.a, ["sqrt(2)/2 - 1", "1 + sqrt(2)/2", 0])


def test_a_symmetric_table_stays_symmetric_and_so_null_stable():
    a = [-1, 0.61803399, 0, -0.61803399, 1]
    method = ml.recover(a, [0.23719314, 1.29016343, -0.29078112, 1.29016343, 0.23719314], order=2)
    assert method.b == method.b[::-1] and method.is_null_stable


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([0.5, -2, 1.5], [0, 0, 1]),
        ([-1, 1], [0.45, 0.55]),
        ([-0.25, 0, -0.75, 1], [0, 0, 1.5, 0]),
        ([0.1, -1.1, 1], [-0.1, 0.5, 0.5]),
        ([0.1234, -1.1234, 1], [-0.5617, 1.4383, 0]),
    ],
)
def test_exact_decimals_draw_no_warning(a, b):
    with warnings.catch_warnings(action="error"):
        assert ml.Method(a, b).order > 0


def test_refusals_of_rounded_decimals_name_the_cure():
    with pytest.warns(ml.MethodLabWarning, match="order 5, rounded"):
        method = ml.Method(*TVB5)
    for job in (ml.ode_stability, ml.constants):
        with pytest.raises(ml.MethodLabError, match="ml.recover"):
            job(method)


@pytest.mark.parametrize(
    ("a", "b", "order", "cause"),
    [
        ([-1, 1], [0.25, 0.25], None, "no consistent method"),
        ([-1, 1], [2, 0], None, "no consistent method"),
        (*TVB3, 4, "no method of order 4"),
        ([0, 0, -1, 1], [0.4167, -1.3333, 1.6197, 0], 3, "b2 = 1.9167"),
        ([-1, 1], ["c", 0.5], None, "free parameters"),
        ([0] * 39 + [-1, 1], [0.025] * 40 + [0], None, "limit of 32"),
    ],
)
def test_what_cannot_be_recovered(a, b, order, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.recover(a, b, order)


def test_random_methods_come_back_within_their_digits():
    draws = random.Random(1)
    for digits in range(5, 18):
        a, b, order = random_method(draws)
        a, b = (rounded(side, digits, significant=False) for side in (a, b))
        method = ml.recover(a, b)
        allowed = max(0.5 * 10.0**-digits, 1e-12 * max(abs(float(text)) for text in a + b))
        assert method.order == order and distance(method, a, b) <= allowed * 1.01


def test_the_least_stretch_is_the_optimum_of_a_float_programme():
    draws = np.random.default_rng(0)
    for _ in range(40):
        count = draws.integers(3, 9)
        rows = draws.integers(-3, 4, (draws.integers(1, count + 1), count))
        centre, radii = draws.integers(-5, 6, count), draws.integers(0, 4, count)
        around = Neighbourhood(rows.tolist(), *(list(map(sp.S, v)) for v in (centre, radii)))
        eye, column = np.eye(count), radii[:, None]
        truth = linprog(
            [0] * count + [1],
            A_ub=np.block([[eye, -column], [-eye, -column]]),
            b_ub=np.r_[centre, -centre],
            A_eq=np.c_[rows, np.zeros(len(rows))],
            b_eq=np.zeros(len(rows)),
            bounds=[(None, None)] * count + [(0, None)],
        )
        assert float(around.stretch) == pytest.approx(truth.fun if truth.success else np.inf)


@pytest.mark.parametrize(
    ("p", "change", "is_settled"),
    [
        ("-0.999 1", "0.0009 0", True),
        ("-0.999 1", "0.001 0", False),
        ("-1.001 1", "0.002 0", False),
        ("0.5 -1.5 1", "0.1 -0.1 0", True),  # the root 1 is shared, and stays
        ("2 3 1", "0.01 0 0", True),  # -1 may cross, but -2 stays outside
    ],
)
def test_whether_roots_can_cross_the_circle(p, change, is_settled):
    p, change = (list(map(sp.Rational, text.split())) for text in (p, change))
    assert location_is_settled(p, [change]) == is_settled


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_floats_that_are_read_as_their_fractions_draw_no_warning(kind):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ml.Method([0, 0, -1, 1], kind([5 / 12, -4 / 3, 23 / 12, 0])) == ml.method("ab3")


def test_a_refusal_does_not_blame_floats_that_are_read_as_their_fractions():
    with pytest.raises(ml.MethodLabError) as refusal:
        ml.constants(ml.Method([-1, 0, 1], [1 / 3, 4 / 3, 1 / 3]))
    assert "rounded" not in str(refusal.value)


def test_singles_that_were_widened_to_doubles_keep_their_own_accuracy():
    b = np.float32([5 / 12, -4 / 3, 23 / 12, 0]).tolist()
    assert ml.recover([0, 0, -1, 1], b) == ml.method("ab3")
    assert ml.recover(*(np.float32(side).tolist() for side in TVB5)).order == 5


def test_short_decimals_that_make_a_method_are_not_taken_for_faulty_ones():
    method = ml.recover(["-0.2", "-0.8", 1], ["0.1", "0.8", "0.3"])
    assert method == ml.Method([-2, -8, 10], [1, 8, 3])


def test_a_table_solved_for_the_newest_value_is_recognised():
    with pytest.raises(ml.MethodLabError, match="order 3 if a has the recurrence's signs"):
        ml.recover([0.1818, -0.8182, 1.6364, 1], [0, 0, 0, 0.5455], order=3)


def test_fortran_exponents_are_decimals():
    b = ["4.1667D-01", "-1.3333D+00", "1.9167d0", "0.0D0"]
    assert ml.recover([0, 0, -1, 1], b) == ml.method("ab3")
