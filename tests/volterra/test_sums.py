"""f = numpy.convolve(g, u), for `solve` and `fit`."""

from fractions import Fraction

import numpy as np
import pytest

import methodlab as ml

pytestmark = pytest.mark.filterwarnings("error")
J = np.arange(200.0)
BUMP = np.exp(-(((J - 90) / 30) ** 2))
KERNELS = {
    "decay": np.exp(-J / 2),
    "short": np.array([0.5, 0.3, 0.2]),
    "ringing": np.exp(-J[:60] / 5) * np.cos(J[:60] / 3),
}
each_kernel = pytest.mark.parametrize("g", KERNELS.values(), ids=KERNELS)


def summed(g):
    return ml.Convolution(g, discrete=True)


def noise(deviation):
    return np.random.default_rng(0).normal(0, deviation, len(J))


@each_kernel
@pytest.mark.parametrize("u", [BUMP, noise(1)], ids=["bump", "rough"])
def test_solve_undoes_convolve(g, u):
    f = np.convolve(g, u)
    assert ml.solve(summed(g), f).u == pytest.approx(np.pad(u, (0, len(g) - 1)), abs=1e-12)
    assert ml.solve(summed(g), f[:50], (3, 7), direct=True).u == pytest.approx(u[:50], abs=1e-12)


def test_other_arithmetics_and_kinds():
    assert list(ml.solve(summed([3, 1]), [1, 0, 0], exact=True).u * 27) == [9, -3, 1]
    third = ml.solve(summed([3, 1]), [1, 0, 0], digits=40).u[0]
    assert abs(Fraction(third.man) * Fraction(2) ** third.exp * 3 - 1) < 1e-39
    assert list(ml.solve(summed([0, 1, 1]), [1, 0, 0, 0, 0, 0], kind=2).u) == [1, 1, 2, 3, 5, 8]
    assert ml.solve(summed([1, 1j]), [[1, 2], [1j, 2j]]).u.tolist() == [[1, 2], [0, 0]]


def test_the_noise_bound_is_attained():
    bound = ml.solve(summed([1, 0.5]), np.ones(9), delta=1e-3).noise_bound
    assert bound == pytest.approx(abs(ml.solve(summed([1, 0.5]), 1e-3 * (-1) ** J[:9]).u))


@pytest.mark.parametrize(
    ("g", "deviation"),
    [([1, 2], 0), (np.exp(-(((J[:13] - 6) / 3) ** 2)), 1e-4), (np.exp(-J / 40), 0.1)],
)
def test_amplified_errors_draw_a_warning_whose_cure_works(g, deviation):
    f = np.convolve(g, BUMP)[:200] + noise(deviation)
    with pytest.warns(ml.MethodLabWarning, match=r"far off.*ml\.fit"):
        assert abs(ml.solve(summed(g), f).u - BUMP).max() > 0.2
    assert abs(ml.fit(summed(g), J, f).u - BUMP).max() < 0.05


@each_kernel
@pytest.mark.parametrize("x", [J, 5 + J / 100], ids=["index", "time"])
def test_fit_undoes_convolve(g, x):
    u = BUMP + 0.5
    f = np.where(J == 70, np.nan, np.convolve(g, u)[:200] + noise(1e-3))
    result = ml.fit(summed(g), x, f)
    errors = abs(result.u - u[J != 70])
    assert errors.max() < 2e-3 and np.mean(errors < 2 * result.std) > 0.85


@each_kernel
@pytest.mark.parametrize("u", [BUMP, BUMP + 1, BUMP * (J / 90) ** 4], ids=["low", "high", "zero"])
def test_without_the_option_solve_names_it(g, u):
    with pytest.raises((ml.MethodLabError, ml.MethodLabWarning), match="discrete=True"):
        ml.solve(ml.Convolution(g), np.convolve(g, u)[:200], (0, 199))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: summed("exp(-t)"), "needs the samples"),
        (lambda: ml.Convolution([1], discrete="no"), "True or False"),
        (lambda: ml.solve(summed([0, 1]), BUMP), "leading zeros"),
        (lambda: ml.solve(summed([1, 1]), BUMP, kind=2), "cancels"),
        (lambda: ml.solve(summed([1, np.nan]), BUMP), "sample 1 "),
        (lambda: ml.solve(summed([1e-9, 1]), BUMP), "overflows"),
        (lambda: ml.solve(summed([2, 1]), BUMP, method="ab2"), "no method"),
        (lambda: ml.balance(summed(J + 1), BUMP, 1e-3), "no step to choose"),
        (lambda: ml.fit(ml.Abel(0.5, summed([2, 1])), J, BUMP), "no singular factor"),
        (lambda: ml.fit(summed([2, 1]), J**2, BUMP), "equal steps"),
        (lambda: ml.fit(summed([2, 1]), J[::-1], BUMP), "equal steps"),
        (lambda: ml.fit(summed([2, np.nan, 1]), J, BUMP), "sample 1 "),
        (lambda: ml.fit(ml.Convolution([2, 1], [0, 2], discrete=True), J, BUMP), "h = 1 "),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        call()


@pytest.mark.parametrize("command", ["solve", "fit"])
def test_on_the_command_line(command, tmp_path, cli):
    g = KERNELS["decay"]
    rows = np.column_stack([J / 10, np.convolve(g, BUMP)[:200], g])
    np.savetxt(path := tmp_path / "data.csv", rows, delimiter=",")
    out = cli(command, str(path), "--kernel-column", "3", "--discrete").out
    assert np.loadtxt(out.splitlines()[1:], delimiter=",")[:, 1] == pytest.approx(BUMP, abs=1e-6)
    assert "needs" in cli(command, str(path), "--kernel", "1", "--discrete").err


@pytest.mark.parametrize(
    ("g", "x", "u"),
    [
        (KERNELS["decay"], J, BUMP),
        (KERNELS["ringing"], J, BUMP * (J / 90) ** 4),
        (KERNELS["decay"], J / 100, BUMP + 1),
        (KERNELS["short"], J / 100, BUMP),
    ],
    ids=["step 1", "from zero", "f(a) is not 0", "no decay"],
)
def test_without_the_option_fit_names_it(g, x, u):
    with pytest.raises((ml.MethodLabError, ml.MethodLabWarning), match="discrete=True"):
        ml.fit(ml.Convolution(g), x, np.convolve(g, u)[:200] + noise(1e-3))


def test_growth_of_the_second_kind_is_no_alarm():
    rabbits = ml.solve(ml.Convolution([0, 1, 1], discrete=True), np.eye(40)[0], kind=2)
    assert rabbits.u[-1] == pytest.approx(102334155)  # the 40th Fibonacci number
    deposits = np.random.default_rng(0).normal(100, 1, 200)
    savings = ml.solve(ml.Convolution([0, 1.05], discrete=True), deposits, kind=2)
    assert savings.u[-1] == pytest.approx(np.polyval(deposits, 1.05))


@pytest.mark.parametrize("noise", [0, 1e-4])
def test_growth_of_the_second_kind_that_is_all_error_is_reported(noise):
    u = np.cos(np.arange(100) / 10)
    f = u - np.convolve([0, 1.9], u)[:100] + np.random.default_rng(0).normal(0, noise, 100)
    with pytest.warns(ml.MethodLabWarning, match="far off.*fewer samples"):
        ml.solve(ml.Convolution([0, 1.9], discrete=True), f, kind=2)


def test_a_sum_of_one_term_is_fitted():
    x = np.arange(60)
    f = 2 * np.sin(x / 20) + np.random.default_rng(0).normal(0, 1e-3, 60)
    assert ml.fit(ml.Convolution([2], discrete=True), x, f).u == pytest.approx(f / 2, abs=3e-3)
