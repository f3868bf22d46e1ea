"""Kernels whose samples are few, uneven, short or on a baseline. u = 1, so f is their integral."""

import numpy as np
import pytest

import methodlab as ml

pytestmark = pytest.mark.filterwarnings("error")
X = np.linspace(0, 5, 100)
KERNELS = {
    "slow": (lambda t: np.exp(-t), lambda x: 1 - np.exp(-x)),
    "fast": (lambda t: np.exp(-3 * t), lambda x: (1 - np.exp(-3 * x)) / 3),
    "rising": (lambda t: t * np.exp(-2 * t), lambda x: (1 - np.exp(-2 * x) * (1 + 2 * x)) / 4),
    "heavy": (lambda t: (1 + 3 * t) ** -2.0, lambda x: x / (1 + 3 * x)),
}


def noisy(values, deviation):
    return values + np.random.default_rng(len(values)).normal(0, deviation, len(values))


def fitted(name, lags, kernel_noise=0, x=X, noise=1e-4):
    g, f = KERNELS[name]
    return ml.fit(ml.Convolution(noisy(g(lags), kernel_noise), at=lags), x, noisy(f(x), noise))


def coverage(result):
    return np.mean(abs(result.u - 1) < 2 * result.std)


def clusters(count, size):
    return np.add.outer(np.linspace(0, 5, count), 1e-4 * np.arange(size)).ravel()


@pytest.mark.parametrize(("name", "count"), [("fast", 11), ("rising", 11), ("heavy", 21)])
def test_the_band_holds_the_error_of_interpolation(name, count):
    result = fitted(name, np.linspace(0, 5, count))
    assert coverage(result) > 0.95 and np.median(result.std) < 3 * np.median(abs(result.u - 1))


@pytest.mark.parametrize(
    "lags",
    [
        clusters(26, 20),
        clusters(26, 3),
        np.r_[np.linspace(0, 2, 400), np.linspace(3, 5, 400)],
        np.r_[np.linspace(0, 0.1, 100), np.linspace(0.4, 5, 16)],
    ],
    ids=["clusters", "triples", "gap", "dense start"],
)
def test_noise_is_not_carried_across_a_gap(lags):
    result = fitted("slow", lags, 1e-3)
    assert abs(result.u - 1).max() < 0.02 and coverage(result) > 0.85


def test_solve_does_not_swing_between_clusters():
    lags = clusters(26, 20)
    kernel = ml.Convolution(noisy(np.exp(-lags), 1e-4), at=lags)
    assert abs(ml.solve(kernel, "1 - exp(-x)", (0, 5)).u - 1).max() < 1e-3


@pytest.mark.parametrize(
    "twins", [np.arange(51) / 10, np.cumsum(np.r_[0, [0.1] * 50]), np.linspace(-1, 4, 51) + 1]
)
def test_lags_that_differ_by_rounding_are_averaged(twins):
    lags = np.r_[np.linspace(0, 5, 51), twins]
    kernel = ml.Convolution(np.exp(-lags) + np.repeat([0.01, -0.01], 51), at=lags)
    assert abs(ml.fit(kernel, X, "1 - exp(-x)").u - 1).max() < 1e-4
    assert abs(ml.solve(kernel, "1 - exp(-x)", (0, 5)).u - 1).max() < 1e-4


@pytest.mark.parametrize(("name", "end"), [("slow", 4.6), ("fast", 1.5), ("rising", 3.75)])
def test_a_kernel_that_ends_at_a_hundredth_of_its_peak(name, end):
    lags, (g, f) = np.linspace(0, end, 60), KERNELS[name]
    result, lost = fitted(name, lags, x=2 * X, noise=1e-3), 1 - f(end) / f(10)
    assert abs(result.u - 1).max() < 0.03
    stated = float(result.notes[-1].split("loses about ")[1].split("%")[0]) / 100
    assert stated == pytest.approx(lost, rel=0.2)
    with pytest.warns(ml.MethodLabWarning, match="taken as 0 beyond"):
        ml.solve(ml.Convolution(g(lags), at=lags), "x", (0, 10), kind=2)


def test_a_heavy_tail_that_is_cut_off_draws_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="u may be off by as much"):
        assert abs(fitted("heavy", np.linspace(0, 3, 60), x=4 * X, noise=1e-3).u - 1).max() > 0.05


@pytest.mark.parametrize(
    ("name", "under_g", "under_f"), [("fast", 1, 1), ("fast", -0.05, 0.3), ("rising", 0.1, 0)]
)
def test_a_baseline_is_named_with_its_cure(name, under_g, under_f):
    g, f = np.split(noisy(np.concatenate([each(X) for each in KERNELS[name]]), 1e-4), 2)
    with pytest.warns(ml.MethodLabWarning, match="baseline.*subtract it") as caught:
        ml.fit(ml.Convolution(g + under_g), X, f + under_f, offset=True)
    level = float(str(caught[0].message).split("settles at ")[1].split()[0])
    cured = ml.fit(ml.Convolution(g + under_g - level), X, f + under_f, offset=True)
    assert np.median(abs(cured.u - 1)) < 0.02


def test_a_modulus_that_settles_gets_only_a_note():
    g, f = KERNELS["fast"]
    result = ml.fit(ml.Convolution(1 + g(X)), X, noisy(X + f(X), 1e-4), offset=True)
    assert abs(result.u - 1).max() < 1e-3 and "settles at 1 " in result.notes[-1]
