import pytest
import sympy as sp
from reference import starting_weights

import methodlab as ml

R = sp.Rational
TRIPLES = [(tau, mu, m) for m in range(1, 11) for tau in range(1, m + 1) for mu in range(m + 1)]


@pytest.mark.parametrize(
    ("name", "a", "b", "denominator", "order", "constant"),
    [
        ("ab2", [0, -2, 2], [-1, 3, 0], 2, 2, R(5, 12)),
        ("AB4", [0, 0, 0, -24, 24], [-9, 37, -59, 55, 0], 24, 4, R(251, 720)),
        ("am3", [0, 0, -24, 24], [1, -5, 19, 9], 24, 4, R(-19, 720)),
        ("Nyström 3", [0, -3, 0, 3], [1, -2, 7, 0], 3, 3, R(1, 6)),
        ("midpoint", [-1, 0, 1], [0, 2, 0], 1, 2, R(1, 6)),
        ("milne-simpson(2)", [-3, 0, 3], [1, 4, 1], 3, 4, R(-1, 180)),
        ("bdf4", [3, -16, 36, -48, 25], [0, 0, 0, 0, 12], 12, 4, R(-1, 5)),
    ],
)
def test_textbook_methods(name, a, b, denominator, order, constant):
    method = ml.method(name)
    assert [c * denominator for c in method.a + method.b] == a + b
    assert (method.order, method.error_constant) == (order, constant)


@pytest.mark.parametrize(("tau", "mu", "m"), [(1, 3, 3), (3, 2, 5), (4, 0, 5), (2, 1, 6)])
def test_coefficients_are_integrals_of_the_lagrange_basis(tau, mu, m):
    t, nodes = sp.Symbol("t"), range(m - mu + 1)
    basis = [sp.S(sp.prod((t - k) / (j - k) for k in nodes if k != j)) for j in nodes]
    b = [sp.integrate(sp.expand(p), (t, m - tau, m)) for p in basis] + [0] * mu
    assert (
        ml.interpolatory(tau, mu, m).b
        == ml.Method([(j == m) - (j == m - tau) for j in range(m + 1)], b).b
    )


def test_235_of_the_440_triples_are_admissible_and_none_above_order_6():
    methods = [ml.interpolatory(*triple) for triple in TRIPLES]
    admissible = [method for method in methods if method.is_admissible]
    assert (len(methods), len(admissible)) == (440, 235)
    assert max(method.order for method in admissible) == 6
    assert not ml.method("4,1,4").is_schur


def test_where_the_families_stop():
    assert [m for m in range(1, 40) if ml.bdf(m).is_null_stable] == [1, 2, 3, 4, 5, 6]
    assert [m for m in range(1, 20) if ml.adams_bashforth(m).is_schur] == [1, 2, 3, 4, 5, 6]
    assert [m for m in range(2, 20) if ml.nystrom(m).is_schur] == [2, 3, 4, 5]
    assert ml.adams_bashforth(100).order == ml.bdf(100).order == 100


def test_shared_zeros_are_dropped():
    assert ml.milne_simpson(3) == ml.milne_simpson(2)
    assert ml.milne_simpson(3).steps == 2


@pytest.mark.parametrize("m", range(1, 8))
def test_the_start_matrix_solves_the_papers_system(m):
    assert ml.bdf(m).start_matrix == starting_weights(m)


def test_known_weights():
    assert ml.method("ab2").weights(5) == (0, R(3, 2), 1, 1, R(3, 2))
    assert ml.method("ab2").weights(1) == (R(1, 2), R(1, 2))
    assert ml.method("midpoint").weights(5) == (R(1, 2), R(1, 2), 2, 0, 2)
    assert ml.bdf(2).gamma(3) == tuple(1 - R(1, 3) ** k for k in (1, 2, 3))
    assert ml.bdf(2).gamma_inverse(4) == (R(3, 2), -2, R(1, 2), 0)


@pytest.mark.parametrize("name", ["ab3", "bdf4", "3,2,4", "4,3,5", "nystrom4"])
def test_every_row_of_weights_integrates_polynomials_below_the_order(name):
    method = ml.method(name)
    for n in range(14):
        for q in range(method.order):
            assert sum(w * s**q for s, w in enumerate(method.weights(n))) == R(n ** (q + 1), q + 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ml.method("bdf100000"), "limit of 200"),
        (lambda: ml.method("ab1 2"), "unknown method"),
        (lambda: ml.method("rk4"), "unknown method"),
        (lambda: ml.method("nystrom1"), "at least 2"),
        (lambda: ml.method("3,1,2"), "may exceed m"),
        (lambda: ml.method("missing.json"), "cannot read"),
        (lambda: ml.method(None), "unknown method"),
        (lambda: ml.bdf(2.5), "whole number"),
        (lambda: ml.bdf(2).weights(10**9), "limit of 5000"),
    ],
)
def test_bad_names_and_sizes(call, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        call()
