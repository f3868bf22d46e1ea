"""Where `solve` or `balance` sends the user to `fit`, it finds u = cos y."""

import numpy as np
import pytest

import methodlab as ml

X = np.linspace(0, 4, 201)
NOISE = np.random.default_rng(0).normal(0, 1e-5, X.size)
DECAY = "exp(5*(y-x))"
F = (5 * np.cos(X) + np.sin(X) - 5 * np.exp(-5 * X)) / 26 + NOISE
GAP = np.arange(X.size) == 70


def assert_cured(kernel, x, f, tolerance=0.01, **options):
    result = ml.fit(kernel, x, f, **options)
    assert np.sqrt(np.mean((result.u - np.cos(result.x)) ** 2)) < tolerance


@pytest.mark.parametrize(
    ("kernel", "x", "f", "hint", "options"),
    [
        ("x-y", X, 1 - np.cos(X) + NOISE, "such a kernel", {}),
        (DECAY, X, F + 1, "offset=True", {"offset": True}),
        (DECAY, X, F + np.exp(-5 * X), "impulse=True", {"impulse": True}),
        (1, X[1:], (np.sin(X) + NOISE)[1:], "with a=0", {"a": 0}),
        (DECAY, X[20:], F[20:], "an a before", {"a": 0}),
        (DECAY, X, np.where(GAP, np.nan, F), "skips", {}),
        (DECAY, X, np.ma.array(F + GAP, mask=GAP), "skips", {}),
        (ml.Convolution(np.exp(-5 * X[:120])), X, F, "shorter kernel", {}),
    ],
    ids=["diagonal", "offset", "impulse", "a step late", "late", "NaN", "masked", "short kernel"],
)
def test_refusals(kernel, x, f, hint, options):
    for tool, noise in ((ml.solve, {}), (ml.balance, {"delta": 4e-5})):
        with pytest.raises(ml.MethodLabError, match=rf"ml\.fit.*{hint}"):
            tool(kernel, f, interval=(x[0], x[-1]), **noise)
    assert_cured(kernel, x, f, **options)


@pytest.mark.parametrize(
    ("kernel", "f"),
    [(1, np.where(GAP, np.inf, F)), (1, "x*sqrt(1/2-x)"), (ml.Convolution(np.ones(300)), F)],
    ids=["infinite", "formula", "long kernel"],
)
def test_no_referral_where_fit_would_refuse_too(kernel, f):
    with pytest.raises(ml.MethodLabError) as refusal:
        ml.solve(kernel, f, n=200)
    assert "ml.fit" not in str(refusal.value)


def test_noise_that_rules_the_solution():
    f = np.sin(X) + 300 * NOISE * (X > 0)
    for tool, noise in ((ml.solve, {}), (ml.solve, {"delta": 1e-5}), (ml.balance, {"delta": 1e-5})):
        with pytest.warns(UserWarning) as caught:
            tool(1, f, interval=(0, 4), **noise)
        assert all("ml.fit" in str(warning.message) for warning in caught)
    assert_cured(1, X, f)


def test_a_delayed_response():
    def g(lag):
        return np.exp(-(((lag - 0.3) / 0.15) ** 2))

    nodes, weights = np.polynomial.legendre.leggauss(100)
    y = X[:, None] * (nodes + 1) / 2
    f = (g(X[:, None] - y) * np.cos(y)) @ weights * X / 2 + NOISE * (X > 0)
    with pytest.warns(UserWarning, match=r"delayed.*ml\.fit"):
        ml.solve(ml.Convolution(g), f, interval=(0, 4))
    assert_cured(ml.Convolution(g), X, f)


@pytest.mark.parametrize(
    "rows",
    [
        np.flatnonzero(~GAP),
        np.cumsum([0] + [1, 3, 7] * 18),
        np.arange(201)[::-1],
        np.arange(201).repeat(2),
    ],
    ids=["missing row", "uneven", "reversed", "repeated"],
)
def test_files_without_an_even_grid(rows, tmp_path, cli):
    f = np.sin(X[rows]) + np.random.default_rng(1).normal(0, 1e-5, len(rows))
    np.savetxt(path := tmp_path / "data.csv", np.column_stack([X[rows], f]), delimiter=",")
    assert "methodlab fit" in cli("solve", str(path), "--kernel", "1").err
    assert_cured(1, X[rows], f)
