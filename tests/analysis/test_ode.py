import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import methodlab as ml

R = sp.Rational


@pytest.mark.parametrize(
    ("name", "angle"),
    [
        *zip(
            ["bdf3", "bdf4", "bdf5", "bdf6"],
            [86.032366860, 73.351670475, 51.839755836, 17.839777792],
        ),
        *[(name, 90) for name in ("bdf1", "bdf2", "trapezoid")],
        *[(name, 0) for name in ("midpoint", "simpson", "ab2", "am2", "bdf7")],
    ],
)
def test_known_angles(name, angle):
    stability = ml.ode_stability(name)
    assert stability.angle == pytest.approx(angle, abs=5e-10)
    assert stability.is_a_stable is (angle == 90)


def test_known_real_intervals():
    starts = {"ab1": -2, "ab2": -1, "ab3": R(-6, 11), "ab4": R(-3, 10), "am2": -6, "am3": -3}
    for name, start in (starts | {"bdf5": -sp.oo, "midpoint": 0, "simpson": 0}).items():
        assert ml.ode_stability(name).real_interval == (start, 0)
    assert ml.ode_stability("bdf7").real_interval is None


def test_a_stability_of_the_theta_method_flips_exactly_at_one_half():
    theta = ml.Method([-1, 1], ["1 - t", "t"])
    assert ml.ode_stability(theta.subs({"t": "1/2"})).is_a_stable
    below = ml.ode_stability(theta.subs({"t": "1/2 - 1e-30"}))
    assert not below.is_a_stable and below.real_interval == (-(10**30), 0)
    assert ml.ode_stability(theta.subs({"t": "sqrt(2)/2"})).is_a_stable


def test_known_ssp_coefficients():
    shu = ml.Method(["-1/4", 0, "-3/4", 1], [0, 0, "3/2", 0])
    found = [
        ml.ode_stability(m).ssp_coefficient for m in (shu, "euler", "trapezoid", "bdf1", "ab2")
    ]
    assert found == [R(1, 2), 1, 2, sp.oo, 0]


@settings(max_examples=40)
@given(st.lists(st.fractions(-1, 1, max_denominator=8), min_size=4, max_size=4))
def test_the_interval_and_the_angle_agree_with_float_roots(values):
    family = ml.family(order=2, steps=3, lag=0)
    method = family.subs(dict(zip(family.parameters, [v / 2 for v in values])))
    stability = ml.ode_stability(method)
    if not method.is_null_stable:
        return
    a, b = np.array([method.a, method.b], float)[:, ::-1]

    def growth(points):
        return max(abs(np.roots(a - point * b)).max() for point in points)

    left, radii = float(stability.real_interval[0]), np.geomspace(1e-3, 1e4, 300)
    assert left == 0 or growth(max(left, -1e3) * np.linspace(0.01, 0.99, 40)) <= 1 + 1e-7
    if np.isfinite(left):
        assert growth([left * 1.001 - 1e-3]) > 1
    elif stability.angle > 1:
        assert growth(-radii * np.exp(1j * np.radians(stability.angle - 0.5))) <= 1 + 1e-7
        assert (
            stability.is_a_stable
            or growth(-radii * np.exp(1j * np.radians(stability.angle + 0.5))) > 1
        )


def test_the_real_interval_ends_at_an_isolated_unstable_point():
    method = ml.Method(["-1/2", 1, -2, 2, "-3/2", 1], ["1/2", "-1/2", 2, -1, "3/2", "-1/2"])
    xi = method.rho.gen
    assert (method.rho + method.sigma).as_expr() == (xi * (xi**2 + 1) ** 2 / 2).expand()
    assert ml.ode_stability(method).real_interval == (-1, 0)
