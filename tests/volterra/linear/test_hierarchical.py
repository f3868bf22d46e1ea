"""The hierarchical solver, against the whole matrix written out."""

import numpy as np
import pytest

from methodlab._volterra.linear.hierarchical import Hierarchical, periodic_tail
from methodlab._volterra.linear.partition import lattice_spacing

SIZE = 2100
LAGS = np.arange(SIZE)
PLAIN = np.append([1.3, 0.9], np.ones(SIZE - 2))
RANDOM = np.random.default_rng(0)


def smooth(i, j):
    return 2 + np.cos((i - 2 * j) / SIZE)


def backward_error(kernel, gamma=PLAIN, v=None):
    """The largest residual, relative to the terms of its own row."""
    size = len(gamma)
    i, j = np.arange(size)[:, None], np.arange(size)
    matrix = np.tril(gamma[i - j] * kernel(i, np.minimum(i, j)))
    rhs = matrix @ (2 + np.cos(5 * i / size) if v is None else v)

    def below_the_diagonal(i, j):
        assert np.all((j >= 0) & (j <= i) & (i < size))
        return kernel(*np.broadcast_arrays(i, j))

    found = Hierarchical(below_the_diagonal, gamma, size * 2.0**-53).solve(rhs)
    terms = abs(matrix) @ abs(found)
    return (abs(matrix @ found - rhs) / np.maximum(terms, 1e-300)).max()


FEATURES = {
    "ridge along the diagonal": lambda i, j: np.exp(-(((i - j - 1237) / 1.5) ** 2)),
    "one lag": lambda i, j: i - j == 701,
    "one row": lambda i, j: (i == 1803) & (j < 1700),
    "one column": lambda i, j: (j == 211) & (i > 300),
    "ridge across the diagonal": lambda i, j: i + j == 1901,
    "curved ridge": lambda i, j: abs(np.hypot(i - 1500, j - 500) - 400) < 1,
    "kink": lambda i, j: abs(i - j - 900.5) / SIZE,
    "mask": lambda i, j: i - 2 * j > 333,
    "wave with the lattice's period": lambda i, j: np.sin(2 * np.pi * j / lattice_spacing(SIZE)),
    "fast wave": lambda i, j: np.cos(i * j / 7),
    "small bump": lambda i, j: np.exp(-((i - 1731) ** 2 + (j - 203) ** 2) / 4),
    "root at the diagonal": lambda i, j: np.sqrt((i - j) / SIZE),
}


@pytest.mark.parametrize("name", FEATURES)
def test_even_a_faint_feature_is_not_missed(name):
    assert backward_error(lambda i, j: smooth(i, j) + 1e-7 * FEATURES[name](i, j)) < 1e-14


def test_a_patch_as_wide_as_the_lattice_is_seen_anywhere():
    side = lattice_spacing(SIZE)
    for top, left in RANDOM.integers((1100, 0), (2050, 1000), (4, 2)):

        def kernel(i, j, top=top, left=left):
            return smooth(i, j) + (((i - top) // side == 0) & ((j - left) // side == 0))

        assert backward_error(kernel) < 1e-14


@pytest.mark.parametrize("rate", [-200, -30, 30, 200])
def test_small_values_are_not_swamped_by_large_ones(rate):
    v = np.exp(rate * LAGS[:, None] / SIZE)
    assert backward_error(lambda i, j: np.exp(rate * (i - j) / SIZE), v=v) < 1e-13
    assert backward_error(lambda i, j: np.exp(rate * j / SIZE), v=1 / v) < 1e-13


WEIGHTS = {
    "period 2": np.resize([2.0, 0.0], SIZE),
    "period 3 after a long head": np.resize([2.0, 1.0, 0.5], SIZE) + 0.9**LAGS * (LAGS < 300),
    "no period": 1 + np.cos(LAGS) / 2,
    "smooth": (1 + LAGS) ** -0.5,
}


@pytest.mark.parametrize("name", WEIGHTS)
def test_weights_of_every_kind(name):
    v = RANDOM.normal(size=(SIZE, 2))
    assert backward_error(lambda i, j: smooth(i, j) + (i - j > 999) / 9, WEIGHTS[name], v) < 1e-14


@pytest.mark.parametrize("size", [1025, 1152, 1153, 1217, 1343])
def test_short_last_blocks_and_leading_zeros(size):
    v = RANDOM.normal(size=(size, 3)) * (LAGS[:size, None] > 400)
    gamma = WEIGHTS["period 2"][:size] + 0.5 ** LAGS[:size] * (LAGS[:size] < 40)
    assert backward_error(lambda i, j: smooth(i, j) * np.exp(1j * j / size), gamma, v) < 1e-14


def test_the_tail_is_found():
    head, cycle = periodic_tail(np.append([9.0, 8.0], np.resize([1.0, 2.0, 3.0], 100)))
    assert (head, cycle.tolist()) == (2, [2, 3, 1])
    assert not len(periodic_tail(WEIGHTS["no period"])[1])


def evaluations(kernel, gamma):
    counts = []

    def counted(i, j):
        counts.append(np.broadcast(i, j).size)
        return kernel(*np.broadcast_arrays(i, j))

    Hierarchical(counted, gamma, len(gamma) * 2.0**-53).solve(np.ones((len(gamma), 1)))
    return sum(counts)


@pytest.mark.parametrize("weights", [np.ones_like, lambda k: 1 - k % 2, lambda k: (1 + k) ** -0.5])
def test_the_work_is_nearly_linear(weights):
    assert evaluations(smooth, weights(np.arange(2.0**14))) < 500 * 2**14


def test_checks_that_all_fail_add_little():
    assert evaluations(lambda i, j: 9 + np.cos(i * j), PLAIN) < 1.05 * SIZE**2 / 2
