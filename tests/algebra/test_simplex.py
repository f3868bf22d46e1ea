import numpy as np
import pytest
from scipy.optimize import linprog

from methodlab._algebra.simplex import Simplex


def random_systems():
    draws = np.random.default_rng(0)
    for _ in range(60):
        count = draws.integers(2, 8)
        rows = draws.integers(-3, 4, (draws.integers(1, count + 1), count))
        yield draws, rows, dict(enumerate(rows.T.tolist()))


def point_of(simplex, count):
    return np.array([simplex.point.get(key, 0) for key in range(count)])


def test_a_system_has_a_point_or_a_refutation():
    outcomes = set()
    for draws, rows, columns in random_systems():
        target = draws.integers(-3, 4, len(rows))
        simplex = Simplex(columns, target.tolist())
        outcomes.add(simplex.refutation is None)
        if simplex.refutation:
            assert min(simplex.refutation @ rows) >= 0 > simplex.refutation @ target
        else:
            x = point_of(simplex, len(columns))
            assert min(x) >= 0
            assert (rows @ x == target).all()
    assert outcomes == {True, False}


def test_least_costs_within_bounds_are_those_of_a_float_programme():
    for draws, rows, columns in random_systems():
        bounds = (draws.integers(0, 4, (len(columns), 2)) * (-1, 1)).tolist()
        simplex = Simplex(columns, [0] * len(rows), bounds=dict(enumerate(bounds)))
        for costs in draws.integers(-3, 4, (2, len(columns))).tolist():  # the second starts warm
            simplex.minimize(dict(enumerate(costs)))
            x = point_of(simplex, len(columns))
            assert not (rows @ x).any()
            assert all(low <= value <= high for value, (low, high) in zip(x, bounds))
            truth = linprog(costs, A_eq=rows, b_eq=np.zeros(len(rows)), bounds=bounds)
            assert float(costs @ x) == pytest.approx(truth.fun, abs=1e-9)


def test_short_edges_span_the_solutions():
    for _, rows, columns in random_systems():
        edges = Simplex(columns, [0] * len(rows)).short_edges()
        assert len(edges) == len(columns) - np.linalg.matrix_rank(rows)
        for edge in edges.values():
            assert not (rows @ [edge.get(key, 0) for key in columns]).any()
            assert max(map(abs, edge.values())) <= 2
