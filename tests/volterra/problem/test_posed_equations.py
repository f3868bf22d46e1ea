"""Equations as people pose them: solved at full order, or refused with the cause."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import methodlab as ml

X = np.linspace(0, 1, 65)
NOISE = np.random.default_rng(0).uniform(-1e-5, 1e-5, X.size)


def strictly_below(x, y):
    if y > x:
        raise ValueError("undefined")
    return math.exp(y - x)


@pytest.mark.parametrize("method", ["ab4", "bdf5"])
@pytest.mark.parametrize(
    "kernel",
    [
        "exp(-abs(x - y))",
        "exp(-sqrt(x - y)^2)*(1 + sin(x)^2 + cos(x)^2)/2",
        "piecewise((exp(y - x), y <= x), (0, True))",
        "piecewise((exp(s - t), s <= t))",
        "heaviside(x - y)*e^(y - x)",
        "exp(min(x, y) - max(x, y))",
        lambda x, y: np.exp(-abs(x - y)),
        lambda x, y: np.where(y <= x, np.exp(y - x), np.nan),
        lambda x, y: np.exp(y - x) * (y <= x),
        strictly_below,
        ml.Convolution(lambda t: np.exp(-abs(t))),
        "samples",
    ],
    ids=lambda value: value if isinstance(value, str) else "callable",
)
def test_a_kernel_known_only_below_the_diagonal_keeps_the_order(kernel, method):
    errors = []
    for n in (32, 64):
        given = ml.Convolution(np.exp(-np.linspace(0, 1, n + 1))) if kernel == "samples" else kernel
        solution = ml.solve(given, "sin(x)", n=n, method=method)
        errors.append(abs(solution.u - np.sin(solution.x) - np.cos(solution.x)).max())
    assert math.log2(errors[0] / errors[1]) > ml.method(method).order - 0.2


def test_a_pole_inside_a_smooth_function_does_not_hide_the_jump():
    solution = ml.solve("atan(1/(x - y))", "x*(pi/2 - atan(x)) + log(1 + x^2)/2")
    assert abs(solution.u - 1).max() < 1e-8


def test_a_kinked_kernel_is_exact_on_the_smallest_grid():
    solution = ml.solve("1 + abs(x - y)", "x + x^2/2", n=4, method="bdf4", exact=True)
    assert list(solution.u) == [1] * 5


def test_a_diagonal_that_is_negative_or_varies_widely_is_fine():
    solution = ml.solve(
        "-exp(12*x)*(1.05 + sin(20*x)) + 0*y", "-x*exp(12*x)*(1.05 + sin(20*x))", n=20
    )
    assert solution.u == pytest.approx(np.ones(20))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        *[({"kernel": k}, r"k\(x, x\) is zero at x = 0,") for k in ("x - y", "sin(x - y)", "x", 0)],
        ({"kernel": "cos(x - y + pi/2 + 1e-17)"}, "is zero"),
        ({"kernel": ml.Convolution(np.sin(X))}, "is zero.*differentiate"),
        ({"kernel": lambda x, y: 1.0 * (y < x)}, "y <= x, not y < x"),
        ({"kernel": "x - 0.333"}, "zero at x = 0.333"),
        ({"kernel": "(y - 0.333)^2"}, "zero at x = 0.333"),
        ({"kernel": "sin(pi*x)", "interval": (0.5, 1), "f": "x - 1/2"}, "zero at x = 1"),
        ({"kernel": "1/(x - y)^2"}, "singular on the diagonal"),
        ({"kernel": "1/(x - y)", "digits": 30}, "singular on the diagonal"),
        ({"kernel": "1/(x - y)", "exact": True}, "singular on the diagonal"),
        ({"kernel": lambda x, y: 1 / math.sqrt(x - y)}, "singular on the diagonal"),
        ({"kernel": "ln(x - y)"}, "singular on the diagonal"),
        ({"kernel": "1/(y - 0.333)"}, "singular on the diagonal near x = 0.333"),
        ({"kernel": "1/(x - y) if y < x else 1"}, "jumps or is singular"),
        ({"kernel": sp.Heaviside(sp.Symbol("x") - sp.Symbol("y"))}, "jumps"),
        ({"kernel": "sqrt(1/2 - x + y)"}, "NaN at x = 0.515625, y = 0"),
        ({"kernel": "sqrt(1/2 - x*y + y^2*1.5 - x + y)"}, "NaN at x"),
        ({"kernel": "exp(y - s)"}, "unclear which is integrated over"),
        ({"kernel": "exp(a*x)"}, "it has a"),
        ({"kernel": np.cos(X)}, "ml.Convolution"),
        ({"kernel": math.cos}, r"called with \(x, y\)"),
        ({"f": "cos(x)"}, r"f\(a\) = 1 at a = 0 is not zero"),
        ({"f": "sin(x)", "interval": (1, 2)}, "is not zero"),
        ({"f": "exp(10*x)", "interval": (0, 3)}, "is not zero"),
        ({"f": "x + 1e-8"}, "is not zero"),
        ({"f": X + NOISE + 1e-3}, "beyond the noise level"),
        ({"f": X + 1e-3, "delta": 1e-5}, "beyond the noise level"),
        ({"f": np.where(X == 0.5, np.nan, X)}, r"NaN at x = 0.5 \(sample 32\)"),
        ({"f": "x/(x - 1/2)"}, "infinite at x = 0.5"),
        ({"f": np.ma.masked_greater(X, 0.9)}, "masked"),
        ({"f": "exp(exp(exp(100*x))) - exp(e)", "digits": 30}, "finite value"),
        ({"f": X[:-1]}, "64 samples, but n = 64 needs 65"),
        ({"f": X, "n": None, "kernel": ml.Convolution(X[1:])}, "64 samples, but f has 65"),
        ({"f": [[0, 1], [1]]}, "differ in length"),
        ({"f": "x*y"}, "only on x"),
        ({"n": 4}, "too small for AB4, which needs n >= 5"),
        ({"n": 10**12}, "limit of 16777216"),
        ({"n": 10**7, "kernel": "1 + x*y"}, "limit of 4194304"),
        ({"n": 10**6, "direct": True}, "direct sum.*limit of 262144"),
        ({"n": 10**6, "digits": 20}, "limit of 131072"),
        ({"n": 1000, "exact": True}, "limit of 512"),
        ({"digits": 10**9}, "limit of 1000"),
        ({"interval": (1, 1)}, "empty"),
        ({"interval": (1, 0)}, "reversed"),
        ({"interval": (0, np.inf)}, "finite"),
        ({"interval": (1e16, 1e16 + 4)}, "lost in rounding"),
        ({"delta": 0}, "delta must be positive"),
        ({"exact": True, "digits": 20}, "not both"),
        ({"exact": True, "f": "sin(x)"}, "rational"),
        ({"exact": True, "f": math.sin}, "rounded floats"),
        ({"kernel": "1 - 10*(x - y)", "interval": (0, 100), "n": 10**4}, "overflows"),
    ],
)
@pytest.mark.filterwarnings("ignore:the kernel has only")
def test_the_cause_is_named(arguments, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.solve(**{"kernel": 1, "f": "x", "n": 64} | arguments)


def test_noise_in_the_first_sample_is_no_fault():
    for options in ({}, {"delta": 1e-5}):
        assert ml.solve(1, X + NOISE, **options).u == pytest.approx(np.ones(64), abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"n": 10**5}, "rounding.*smaller n"),
        ({"n": 4000, "method": "bdf6", "digits": 10}, "rounding"),
        ({"n": 64, "digits": 50, "f": math.sin}, "floats of 16 digits.*mpmath"),
        ({"n": 64, "digits": 50, "kernel": lambda x, y: np.cos(x - y)}, "floats of 16 digits"),
        ({"digits": 50, "f": np.sin(X)}, "samples of f are floats"),
        ({"f": np.sin(X) + 300 * NOISE}, "noisy.*ml.balance"),
        ({"f": np.round(np.sin(np.linspace(0, 1, 1001)), 3)}, "rounded.*ml.balance"),
        ({"f": np.sin(X[::4]) + 1000 * NOISE[::4]}, "noisy"),
        ({"f": "sin(100*x)", "n": 64}, "finer grid"),
        ({"interval": (0, 100)}, "finer grid"),
        (
            {"kernel": "exp(y - x)", "f": "1 - exp(-x)", "interval": (0, 500), "n": 256},
            "finer grid",
        ),
        ({"kernel": "1 - 40*(x - y)", "f": "x - 20*x^2"}, "amplifies"),
        ({"kernel": "1 - (x - y)", "f": "x - x^2/2", "interval": (0, 50), "n": 4096}, "amplifies"),
        ({"kernel": ml.Convolution(np.sin(X) + 1e-3), "f": 1 - np.cos(X)}, "amplifies"),
        ({"kernel": 1, "f": "tan(x)", "interval": (0, 2)}, "not smooth"),
        ({"kernel": 1, "f": "sqrt(x)"}, "not smooth"),
        ({"kernel": 1, "f": "heaviside(x - 0.501)/1000 + x", "n": 50000}, "not smooth"),
        ({"f": np.c_[np.sin(X), X + 300 * NOISE]}, "noisy"),
        ({"f": X + 300 * NOISE * (X > 0), "delta": 1e-8}, "exceeds delta"),
        ({"digits": 3, "n": 500}, "rounding"),
        ({"kernel": "1 + sqrt(x - y)"}, "short of its order"),
        ({"f": X + 2e-5, "delta": 1e-5}, "raise delta"),
    ],
)
def test_warnings_say_what_to_change(arguments, advice):
    with pytest.warns(ml.MethodLabWarning, match=advice) as caught:
        ml.solve(**{"kernel": "cos(x-y)", "f": "sin(x)"} | arguments)
    assert caught[0].filename == __file__


def test_no_warning_where_the_method_still_rules_the_error():
    solution = ml.solve(1, "sin(3000*x)", n=10**5)
    assert abs(solution.u - 3000 * np.cos(3000 * solution.x)).max() < 0.01
    assert abs(ml.solve(lambda x, y: 1.0, mpmath.sin, digits=50).u[0] - 1) < 1e-8


@pytest.mark.parametrize(
    "kernel",
    [
        "exp(x*y) if 0 <= y <= x else 0",
        "exp(x*y) if 0 <= y and y <= x else 0",
        "0 if y < 0 or y > x else exp(x*y)",
        "exp(min(x, y, 2)*max(x, y, 0))",
        lambda x, y: np.exp(x * y) if 0 <= y <= x else 0,
        lambda x, y: math.exp(x * y) if y >= 0 and y <= x else 0,
    ],
    ids=lambda value: value if isinstance(value, str) else "callable",
)
def test_a_kernel_with_several_conditions(kernel):
    solution = ml.solve(kernel, "(exp(x^2 + x) - 1)/(x + 1)", n=150)
    assert solution.u == pytest.approx(np.exp(solution.x), abs=1e-5)


@pytest.mark.parametrize("options", [{}, {"digits": 20}])
def test_the_advice_on_f_at_a_names_an_impulse_and_its_weight(options):
    # u is an impulse of weight 3, and then 1.
    kernel, f = "2*exp(y-x)", "2 + 4*exp(-x)"
    with pytest.raises(ml.MethodLabError, match=r"offset.*impulse at a.* = 3: subtract w\*k\(x, a"):
        ml.solve(kernel, f, **options)
    assert abs(ml.solve(kernel, f"{f} - 3*2*exp(-x)", **options).u - 1).max() < 1e-8
