import numpy as np
import pytest

from methodlab._design.search import search


def searched(score, starts, progress=lambda _: None):
    return search(score, np.array(starts, float), np.random.default_rng(0), progress, False).trail


def rosenbrock(x):
    return (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(axis=1)


def test_a_curved_valley_is_followed_without_a_start():
    seen = []
    trail = searched(rosenbrock, np.zeros((0, 4)), seen.append)
    assert trail[0] == pytest.approx(np.ones(4), abs=1e-5)
    assert len(trail) > 10 and (np.diff(rosenbrock(trail)) > 0).all()
    assert seen == sorted(seen) and seen[-1] == 1


def test_a_narrow_cone_is_climbed_from_its_tip():
    def score(x):
        outside = abs(x[:, 1:] - x[:, :1]).max(axis=1) - 1e-3 * x[:, 0]
        beyond = x[:, 0] - 3
        return np.select([outside > 0, beyond > 0], [1e80 * outside, 1e40 * beyond], -x[:, 0])

    assert score(searched(score, np.zeros((1, 5))))[0] == pytest.approx(-3, rel=2e-3)


def test_a_start_that_nothing_beats_is_kept():
    def needle(x):
        return np.where((x == 0.3).all(axis=1), -1, 1 + (x**2).sum(axis=1))

    assert searched(needle, [[1, 1], [0.3, 0.3]])[0].tolist() == [0.3, 0.3]


@pytest.mark.parametrize("plateau", [0, np.inf, np.nan])
def test_a_plateau_is_left(plateau):
    def score(x):
        return np.where(x[:, 0] > 5, abs(x - 7).sum(axis=1) - 100, plateau)

    assert searched(score, [[0, 0]])[0] == pytest.approx([7, 7], abs=0.05)


def test_a_score_without_a_floor_ends():
    best = searched(lambda x: x[:, 0], [[0, 0]])[0]
    assert np.isfinite(best).all() and best[0] < -1e4
