import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import series, with_rho

import methodlab as ml

R, z = sp.Rational, sp.Symbol("z")
NAMES = (
    "T_inverse_norm",
    "gamma_inverse_sum",
    "gamma_inverse_moment",
    "gamma_sup",
    "start_weight_sup",
    "C2",
)


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("ab2", "5/2 4/3 1 3/2 3/2 19/3"),
        ("midpoint", "5/2 1 1 2 2 6"),
        ("bdf2", "5/2 4 3 1 3/2 19"),
        ("bdf4", "103/12 32/3 15 16848/15625 2249/625 1913176/5625"),
        ("ab3", "29/6 1.080555051138217166 1.2412343516978 23/12 5/2 14.13726191905834125"),
    ],
)
def test_known_constants(name, row):
    constants = ml.constants(name)
    for key, text in zip(NAMES, row.split()):
        value = getattr(constants, key)
        if "." in text:
            assert value.exact is None and value.upper - value.lower < R(1, 10**30)
            assert 0 <= value.lower - R(text) < R(1, 10 ** len(text.split(".")[1]))
        else:
            assert value.lower == value.exact == value.upper == R(text)


def test_constants_for_the_cosine_kernel():
    assert float(ml.constants("midpoint", "sin(1)").C2) == pytest.approx(416.86, abs=0.005)
    assert float(ml.constants("bdf4", sp.sin(1)).C2) == pytest.approx(5.027e8, rel=1e-4)


def test_proposition_4_1_term_by_term():
    c = ml.constants("ab2", lipschitz=2, kernel_max=3, length="1/2")
    C2b = 3 * R(4, 3) * sp.exp(3 * R(3, 2) * 2 * R(1, 2))
    assert (c.C2a.exact, c.C3.exact, c.C2b.exact) == (R(15, 2), R(3, 2), C2b)
    assert c.C2.lower < c.C2.exact == C2b * (1 + R(15, 2) * 3 * R(3, 2)) < c.C2.upper
    assert c.h_bar.exact == R(1, 2 * 3 * 5)
    assert ml.constants("ab2", length=6).h_bar.exact == 2


def brute_force(method, count):
    def number(value):
        return mpmath.mpf(sp.N(value, 90))

    m, lag = method.steps, method.lag
    alpha, beta = method.a[::-1], method.b[m - lag :: -1]
    inverse = series(alpha, beta, count, number)
    columns = []
    for s in range(m):
        w = [number(method.weights(n)[s]) for n in range(m)]
        a, b = list(map(number, method.a)), list(map(number, method.b))
        for r in range(count):
            forcing = b[s - r] if r <= s else 0
            w.append((forcing - mpmath.fdot(a[:m], w[r:])) / a[m])
        columns.append(w[m + lag :])
    return {
        "gamma_inverse_sum": mpmath.fsum(inverse, absolute=True),
        "gamma_inverse_moment": mpmath.fsum(s * abs(c) for s, c in enumerate(inverse)),
        "gamma_sup": max(map(abs, series(beta, alpha, count, number))),
        "start_weight_sup": max(mpmath.fsum(row, absolute=True) for row in zip(*columns)),
    }


def assert_encloses_brute_force(method, count, digits=30):
    constants = ml.constants(method, digits=digits)
    with mpmath.workdps(90):
        for key, expected in brute_force(method, count).items():
            value, expected = getattr(constants, key), R(sp.Float(expected, 90))
            slack = expected / 10 ** (digits + 20)
            assert value.lower - slack <= expected <= value.upper + slack, key
            assert value.upper - value.lower <= expected / 10**digits, key
    return constants


def test_ab6_whose_series_decays_slowly():
    assert assert_encloses_brute_force(ml.method("ab6"), 9000, 40).gamma_inverse_sum.exact is None


INSIDE = st.sampled_from(
    [
        z,
        z - R(1, 2),
        z + R(1, 2),
        z + R(2, 3),
        z - R(1, 5),
        z**2 + R(1, 4),
        z**2 - z + R(1, 2),
        z**2 + z / 3 + R(2, 5),
    ]
)


@settings(max_examples=25)
@given(
    st.lists(INSIDE, max_size=2),
    st.sampled_from([1, z + 1, z**2 + z + 1]),
    st.lists(INSIDE, max_size=3),
)
def test_bounds_hold_for_methods_built_from_known_roots(inner, on_circle, sigma_factors):
    rho, sigma = (z - 1) * on_circle * sp.prod(inner), sp.S(sp.prod(sigma_factors))
    rho *= z ** max(sp.degree(sigma, z) - sp.degree(rho, z), 0)
    method = ml.Method(*with_rho(rho, sigma))
    if method.is_admissible:
        assert_encloses_brute_force(method, 450)


@pytest.mark.parametrize(
    ("rho", "sigma", "total"),
    [
        (z**2 - z, (z - R(1, 2)) ** 2, R(1, 2)),  # a double dominant pole
        (z**2 - z, z**2 + R(1, 4), R(10, 3)),  # signs with period 4
        (z - 1, z + sp.sqrt(2) - 1, 2 + 2 * sp.sqrt(2)),
        (z - 1, z + 1 - R(1, 10**30), 4 * 10**30 - 2),  # no sum could be cut off here
    ],
)
def test_closed_forms(rho, sigma, total):
    assert ml.constants(ml.Method(*with_rho(rho, sigma))).gamma_inverse_sum.exact == total


def test_roots_that_are_not_roots_of_unity_leave_wider_bounds_and_say_so():
    method = ml.Method(*with_rho((z - 1) * (z**2 - R(6, 5) * z + 1)))
    with pytest.warns(ml.MethodLabWarning, match="not roots of unity"):
        constants = ml.constants(method)
    for key, seen in brute_force(method, 3000).items():
        value = getattr(constants, key)
        assert float(value.lower) - 1e-9 <= seen <= float(value.upper) + 1e-9
    assert constants.gamma_sup.exact is None
    assert float(constants.gamma_sup.upper) == pytest.approx(1 + 5**0.5 / 2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("am2",), "not admissible.*near -1.717.*ab3 or bdf3"),
        (("ab2", -1), "negative"),
        (("ab2", 0, 0.5), "at least 1"),
        (("ab2", 0, 1, 0), "positive"),
        (("ab2", 0, 1, 1, 10**6), "limit of 1000"),
        (("ab6", 1000), "limit of exp"),
        (("40,40,40",), "limit of 32"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.constants(*arguments)


def test_an_irrational_method_at_many_digits():
    c = sp.sqrt(2) / 3
    method = ml.Method([c, -1 - c, 1], [-(1 + c) / 2, (3 - c) / 2, 0])
    assert sp.expand(ml.constants(method, digits=100).gamma_sup.exact) == (3 - c) / 2


def test_a_constant_compares_and_formats_like_its_value():
    c, inexact = ml.constants("ab2"), ml.constants("ab3").C2
    assert c.C2 == sp.Rational(19, 3) != c.C2a and c.gamma_inverse_moment == 1 and inexact != 14
    assert f"{c.C2} {c.C2:.3f} {inexact:.18f}" == "19/3 6.333 14.137261919058341259"
    assert f"{inexact:.200f}".startswith("[14.137")
