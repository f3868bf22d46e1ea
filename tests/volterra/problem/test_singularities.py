"""Kernels with no value on the diagonal: those that can be solved, and the cause for the others."""

import mpmath
import numpy as np
import pytest
from scipy.special import sici

import methodlab as ml


@pytest.mark.parametrize(
    ("kernel", "f"),
    [
        ("sin(x-y)/(x-y)", lambda x: sici(x)[0]),
        ("(1-cos(x-y))/(x-y)^2", lambda x: sici(x)[0] - x / 2 * np.sinc(x / 2 / np.pi) ** 2),
        ("sin(x-y-1/2)/(x-y-1/2)", lambda x: sici(x - 0.5)[0] + sici(0.5)[0]),
        ("heaviside(2-x+y)*sin(x-y)/(x-y)", lambda x: sici(x)[0]),
        ("1 + x*sin(y)/y", lambda x: x + x * sici(x)[0]),
        ("1 + (x^3-y^3)/(x-y)", lambda x: x + 11 * x**3 / 6),
    ],
)
def test_a_removable_singularity_takes_its_limit(kernel, f):
    assert abs(ml.solve(kernel, f).u - 1).max() < 1e-7


def test_the_limit_is_taken_in_every_arithmetic_and_in_f():
    assert set(ml.solve("1 + (x^2-y^2)/(x-y)", "x + 3*x^2/2", n=8, exact=True).u) == {1}
    precise = ml.solve("sin(x-y)/(x-y)", mpmath.si, n=64, digits=30, method="bdf6")
    assert abs(precise.u - 1).max() < 1e-10
    assert ml.solve(1, "sin(x)/x", kind=2).u[0] == 1


@pytest.mark.parametrize("kernel", ["sin(x-y)/(x-y)^2", "log(1+x-y)/(x-y)^3"])
def test_a_pole_has_no_limit(kernel):
    with pytest.raises(ml.MethodLabError, match="singular on the diagonal"):
        ml.solve(kernel, "x")


# From the power series of Smith and Leadbetter, summed at 80 digits.
@pytest.mark.parametrize(("shape", "renewals"), [(0.8, 9.120061), (0.95, 9.825754)])
def test_weibulls_renewal_function(shape, renewals):
    kernel = f"{shape}*(x-y)^({shape}-1)*exp(-(x-y)^{shape})"
    solution = ml.solve(kernel, f"1 - exp(-x^{shape})", (0, 10), kind=2)
    assert solution.u[-1] == pytest.approx(renewals, abs=5e-5)


def test_a_rough_factor_in_the_first_kind():
    with pytest.warns(ml.MethodLabWarning, match="short of its order|most near x = 0"):
        solution = ml.solve("exp(-sqrt(x-y))/sqrt(x-y)", "2 - 2*exp(-sqrt(x))", n=512)
    assert solution.u[-1] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("kernel", "options"),
    [
        ("2*y/sqrt(y^2-x^2)", {}),
        ("2*y/sqrt(y^2-x^2)", {"interval": (1, 2), "digits": 20}),
        ("1/sqrt(y-x)", {"kind": 2}),
        ("(y-x)^(-1/3)", {}),
        (lambda x, y: 2 * y / np.sqrt(y**2 - x**2), {}),
    ],
)
def test_an_outward_integral_is_named(kernel, options):
    with pytest.raises(ml.MethodLabError, match="runs outward from x"):
        ml.solve(kernel, "1 - x", n=16, **options)


def test_both_cures_for_an_outward_integral_work():
    # u = 4 - r^2 on [0, 2] projects to f = 4/3 (4 - x^2)^(3/2).
    r = np.linspace(0, 2, 9)
    radial = ml.solve("1/sqrt(x-y)", "4/3*(4 - sqrt(4 - x)^2)^(3/2)", (0, 4), n=32)
    assert radial(4 - r**2) == pytest.approx(4 - r**2, abs=1e-8)
    # u = 2 - y gives f = 4/3 (2 - x)^(3/2) under the kernel 1/sqrt(y - x).
    mirrored = ml.solve("1/sqrt((2-y) - (2-x))", "4/3*(2 - (2-x))^(3/2)", (0, 2), n=32)
    assert mirrored(2 - r) == pytest.approx(2 - r, abs=1e-8)


@pytest.mark.parametrize(("digits", "method"), [(1000, "bdf4"), (900, "bdf1"), (750, "bdf2")])
def test_abels_kernel_with_more_digits_than_a_double_has_range(digits, method):
    solution = ml.solve("1/sqrt(x-y)", "2*sqrt(x)", n=16, method=method, digits=digits)
    assert max(abs(solution.u - 1)) < mpmath.mpf(10) ** (20 - digits)
