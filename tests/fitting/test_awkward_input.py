import math

import numpy as np
import pytest

import methodlab as ml

pytestmark = pytest.mark.filterwarnings("error")
X = np.linspace(0, 10, 201)


def noisy(f, deviation):
    return f + deviation * np.random.default_rng(0).normal(size=len(f))


def wave(y):
    return 1 + np.sin(y)


def wave_integral(x):
    return np.where(x > 0, x + 1 - np.cos(x), 0)


def wave_through_decay(x):
    return 1 + (np.sin(x) - np.cos(x) - np.exp(-x)) / 2


def assert_close_and_covered(result, u, error):
    errors = abs(result.u - u(result.x))
    assert errors.max() < error and np.mean(errors < 2 * result.std) > 0.8


def test_a_boxcar_given_by_its_corners():
    f = noisy(wave_integral(X) - wave_integral(X - 1), 0.003)
    box = ml.Convolution([1, 1, 0, 0], at=[0, 1, 1.0001, 10])
    assert_close_and_covered(ml.fit(box, X, f), wave, 0.05)


@pytest.mark.parametrize("shift", [0, 0.02])
def test_a_baseline_at_negative_lags_does_not_smear_the_jump(shift):
    lags = np.linspace(-1, 11, 241) + shift
    kernel = ml.Convolution(np.exp(-lags) * (lags > -1e-9), at=lags)
    assert_close_and_covered(ml.fit(kernel, X, noisy(wave_through_decay(X), 3e-4)), wave, 0.01)


@pytest.mark.parametrize(
    ("g", "lags", "message"),
    [
        ([0, 1, 0, 0], [0, 1, 2, 10], "too far apart"),
        ([1, 1, 0, 0], [0, 1, 1, 10], "For a jump"),
        (np.exp(-((X - 1.25) ** 2) * 10), X - 1, "negative lags and is left out"),
    ],
)
def test_doubtful_kernel_samples_draw_a_warning(g, lags, message):
    with pytest.warns(Warning) as caught:
        ml.fit(ml.Convolution(g, at=lags), X, noisy(wave_integral(X), 0.01))
    assert any(message in str(each.message) for each in caught)


def test_dates_are_refused_with_the_cure():
    with pytest.raises(ml.MethodLabError, match="timedelta64"):
        ml.fit(1, np.arange(9).astype("datetime64[s]"), np.arange(9))


def test_many_repeats_at_few_points():
    x = np.repeat(np.linspace(0, 5, 6), 50)
    result = ml.fit("exp(y-x)", x, noisy(wave_through_decay(x), 0.01))
    assert abs(result.u - wave(x)).max() < 0.6 and result.std.max() < 1


def test_dense_samples_around_a_brief_event():
    x = np.append(np.linspace(0, 100, 60), np.linspace(49.95, 50.05, 200))
    f = x + 0.025 * math.sqrt(math.pi) * (1 + np.vectorize(math.erf)(100 * (x - 50)))
    result = ml.fit(1, x, noisy(f, 2e-4))
    errors = abs(result.u - 1 - 5 * np.exp(-((100 * (x - 50)) ** 2)))
    assert errors[60:].max() < 0.2 and np.mean(errors < 2 * result.std) > 0.8


def test_relative_noise_with_a_floor_where_f_changes_sign():
    f = np.sin(X)
    result = ml.fit(1, X, noisy(f, 0.05 * abs(f) + 0.004), sigma="relative")
    assert_close_and_covered(result, np.cos, 0.15)


@pytest.mark.parametrize(
    ("x", "omega"),
    [
        (np.linspace(0, 5, 300), 120),
        (np.linspace(0, 5, 300), 188),
        (np.linspace(0, 5, 20), 6.4),
        (np.linspace(0, 5, 40_000), 14_000),
        (np.sort(np.random.default_rng(1).uniform(0, 5, 300)), 150),
    ],
    ids=["fast", "alternating", "few", "many", "uneven"],
)
def test_a_tone_in_the_residuals_is_named_by_its_period(x, omega):
    with pytest.warns(ml.MethodLabWarning, match="wave of period") as caught:
        ml.fit(1, x, noisy(x + np.sin(omega * x) / omega, 1e-4), a=0)
    period = float(str(caught[0].message).split("period ")[1].split()[0])
    assert period == pytest.approx(2 * np.pi / omega, rel=0.02)


def test_a_tone_gets_more_knots():
    x = np.linspace(0, 5, 300)
    with pytest.warns(ml.MethodLabWarning, match="wave"):  # the splines leave a trace of it
        result = ml.fit(1, x, noisy(x + np.sin(80 * x) / 80, 1e-4))
    assert np.median(abs(result.u - 1 - np.cos(80 * x))) < 0.02
