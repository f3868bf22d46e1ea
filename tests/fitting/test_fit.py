import numpy as np
import pytest
from measured import CASES, convolved, drug_absorption, perfusion, velocity
from scipy.signal import lfilter

import methodlab as ml

X = np.linspace(0, 1, 300)


def noise(size, deviation, seed=0):
    return np.random.default_rng(seed).normal(0, deviation, size)


def fitted(case, **changes):
    kernel = case.kernel if isinstance(case.kernel, str) else ml.Convolution(case.kernel)
    return ml.fit(kernel, case.x, case.f, **case.options | changes)


def rms(values):
    return np.sqrt(np.mean(values**2))


@pytest.mark.parametrize("make", CASES)
def test_measured_data_from_seven_fields(make):
    case = make(np.random.default_rng(0))
    result = fitted(case)
    errors = result.u - case.u(result.x)
    assert rms(errors) < case.error and np.mean(abs(errors) < 2 * result.std) > 0.75
    assert result.x[-1] == case.x[-1] and result.skipped == np.isnan(case.f).sum()
    assert result.offset == pytest.approx(-100 * (make is velocity), abs=0.05)
    assert result.impulse == pytest.approx(0.1 * (make is drug_absorption), abs=0.005)


@pytest.mark.parametrize(
    ("kernel", "f", "u"),
    [
        ("cos(x-y)", "(20*sin(20*x) - sin(x))/399", lambda y: np.cos(20 * y)),
        ("1 + x*y", "x^2/2 + x^4/3", lambda y: y),
        ("(x-y)^2", "2*exp(x) - x^2 - 2*x - 2", np.exp),
        (lambda x, y: float(x - y < 0.3), "min(x, 0.3)", np.ones_like),
        (ml.Convolution("exp(-1000*t)"), "(1 - exp(-1000*x))/1000", np.ones_like),
        ("1 + abs(y - 0.37) + 0*x", "x + (x - 0.37)*abs(x - 0.37)/2 + 0.37^2/2", np.ones_like),
        (1, "0*x", np.zeros_like),
    ],
)
def test_exact_data(kernel, f, u):
    assert abs(ml.fit(kernel, X, f).u - u(X)).max() < 2e-6


def test_thirty_decades_with_noise_that_grows_with_f():
    x = np.geomspace(1e-15, 1e15, 300)
    result = ml.fit("1 + exp(y-x)", x, x * (1 + noise(300, 1e-3)), a=0)
    assert abs(result.u - (1 - np.exp(-x / 2) / 2)).max() < 5e-3
    assert result.sigma / x == pytest.approx(1e-3, rel=0.2)


def test_unsorted_and_repeated_samples_with_a_gap_and_a_late_start():
    x = np.random.default_rng(1).uniform(0.05, 1, 150)
    x = np.tile(x[abs(x - 0.6) > 0.1], 2)
    f = np.sin(9 * x) / 9 + noise(x.size, 1e-3)
    result, order = ml.fit(1, x, f, a=0), np.argsort(x, kind="stable")
    assert (result.x == x).all() and (result.f == f).all()
    assert result.u[order] == pytest.approx(ml.fit(1, x[order], f[order], a=0).u)
    assert result([0.3, 0.6]) == pytest.approx(np.cos([2.7, 5.4]), abs=0.03)
    assert result(x[3]) == pytest.approx(result.u[3]) and result.sigma == pytest.approx(1e-3, 0.15)
    assert result.residuals == pytest.approx(f - np.sin(9 * x) / 9, abs=1e-3)


def test_a_peak_beside_a_flat_stretch_is_sharp_and_the_stretch_quiet():
    def u(y):
        return np.exp(-(((y - 0.3) / 0.03) ** 2))

    errors = ml.fit(1, X, convolved(np.ones_like, u, X) + noise(300, 3e-4)).u - u(X)
    assert abs(errors).max() < 0.04 and rms(errors[X > 0.6]) < 0.004


def test_the_band_covers_the_truth():
    f = convolved(lambda t: t * np.exp(-5 * t), lambda y: np.cos(7 * y), X)
    results = [ml.fit("(x-y)*exp(5*(y-x))", X, f + noise(300, 1e-4, seed)) for seed in range(10)]
    assert 0.9 < np.mean([abs(r.u - np.cos(7 * X)) < 2 * r.std for r in results]) < 0.999


def test_the_band_holds_the_noise_of_a_sampled_kernel():
    def coverage(seed):
        result = ml.fit(ml.Convolution(np.exp(-X) + noise(300, 0.01, seed)), X, "1 - exp(-x)")
        return np.mean(abs(result.u - 1) < 2 * result.std), np.median(result.std)

    covered, width = np.mean([coverage(seed) for seed in range(4)], axis=0)
    assert covered > 0.8 and width < 0.02


def test_the_band_widens_where_a_delayed_response_says_nothing():
    result = fitted(perfusion(np.random.default_rng(1)))
    assert result.std[-1] > 20 * np.median(result.std)


def test_what_the_user_knows():
    case = perfusion(np.random.default_rng(0))
    free, bound = fitted(case), fitted(case, nonnegative=True)
    assert free.u.min() < 0 <= bound.u.min() and rms(bound.u - case.u(case.x)) < case.error
    deviations = 1e-4 + 1e-2 * X
    f = np.sin(9 * X) / 9 + noise(300, deviations)
    weighted = ml.fit(1, X, f, sigma=deviations)
    assert weighted.sigma == pytest.approx(deviations) and weighted.std[30] < weighted.std[270] / 2
    with pytest.warns(ml.MethodLabWarning, match="larger in one part"):
        ml.fit(1, X, f)


@pytest.mark.parametrize("options", [{}, {"offset": True, "nonnegative": True}, {"sigma": 1e-3}])
@pytest.mark.parametrize(("x_unit", "f_unit", "g_unit"), [(1e-9, 1e12, 1e40), (7e5, 1e-90, -3)])
def test_units_do_not_matter(x_unit, f_unit, g_unit, options):
    def result(x_unit, f_unit, g_unit):
        f = (1 - np.exp(-3 * X) * (1 + 3 * X) + noise(300, 1e-3)) * f_unit * np.sign(g_unit)
        scaled = options | ({"sigma": 1e-3 * f_unit} if "sigma" in options else {})
        kernel = ml.Convolution(lambda t: g_unit * np.exp(-3 * t / x_unit))
        found = ml.fit(kernel, (X + 2) * x_unit, f, **scaled)
        return np.array([found.u, found.std]) * (x_unit * abs(g_unit) / f_unit)

    assert result(x_unit, f_unit, g_unit) == pytest.approx(result(1, 1, 1), rel=1e-4, abs=1e-6)


def test_many_samples_are_reduced_without_loss():
    x, seen = np.linspace(0, 1, 30_000), []
    f = (20 * np.sin(20 * x) - np.sin(x)) / 399
    assert abs(ml.fit("cos(x-y)", x, f, progress=seen.append).u - np.cos(20 * x)).max() < 1e-6
    assert seen == sorted(seen) and seen[-1] == 1
    noisy = ml.fit(ml.Convolution(np.cos(x)), x, f + noise(x.size, 1e-3))
    assert noisy.sigma == pytest.approx(1e-3, rel=0.02) and rms(noisy.u - np.cos(20 * x)) < 3e-3


def test_fast_oscillation_gets_more_knots():
    x = np.linspace(0, 1, 600)
    result = ml.fit(1, x, np.sin(250 * x) / 250 + noise(600, 1e-5))
    assert rms(result.u - np.cos(250 * x)) < 0.01


def test_a_kernel_with_its_own_lags_also_serves_solve():
    lags = np.linspace(0, 3, 80) ** 2
    kernel = ml.Convolution(np.exp(-2 * lags)[::-1], at=lags[::-1])
    x = np.linspace(0, 20, 400)
    assert abs(ml.fit(kernel, x, "(1 - exp(-2*x))/2").u - 1).max() < 1e-3
    assert abs(ml.solve(kernel, "(1 - exp(-2*x))/2", (0, 20), 400).u - 1).max() < 1e-3


F = 1 - np.exp(-3 * X) + noise(300, 1e-3)


@pytest.mark.parametrize(
    ("f", "options", "advice"),
    [
        (F + 0.02, {}, "offset=True"),
        (F + 0.5 * np.exp(-3 * X), {}, "impulse=True"),
        (F + 0.02 * (X[100] == X), {}, "x = 0.334448 is .* outlier"),
        (1 - np.exp(-3 * X) + lfilter([1], [1, -0.8], noise(300, 1e-3)), {}, "filtered"),
        (F, {"sigma": 2e-4}, "Raise sigma"),
        (-F, {"nonnegative": True}, "u is negative"),
    ],
)
def test_residuals_that_are_not_noise_draw_a_warning(f, options, advice):
    with pytest.warns(ml.MethodLabWarning, match=advice):
        ml.fit("exp(3*(y-x))", X, f, **options)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"f": F[1:]}, "x has 300 samples and f has 299"),
        ({"x": X[:4], "f": F[:4]}, "5 or more points"),
        ({"f": F * 1j}, "must be real"),
        ({"f": np.c_[X, F]}, "one list or column"),
        ({"a": 0.5}, "lies before a"),
        ({"sigma": 0}, "leave it out for exact data"),
        ({"sigma": "count"}, "Did you mean 'counts'"),
        ({"sigma": "counts", "f": F - 1}, "counts cannot be negative"),
        ({"offset": 0.3}, "True or False"),
        ({"offset": True, "impulse": True}, "told apart"),
        ({"kernel": 0}, "kernel is 0 throughout"),
        ({"kernel": "log(x - y - 0.5)"}, "not finite"),
        ({"kernel": ml.Convolution(np.exp(-X[:100]))}, "still has 7.% of its peak"),
        ({"kernel": ml.Convolution(np.ones(400))}, "at=lags"),
        ({"kernel": ml.Convolution(np.exp(-5 * X), at=X + 3)}, "begin at the lag 3"),
        ({"kernel": ml.Convolution("exp(-t)", at=X)}, "needs none"),
    ],
)
def test_bad_input(changes, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.fit(**{"kernel": 1, "x": X, "f": F} | changes)
