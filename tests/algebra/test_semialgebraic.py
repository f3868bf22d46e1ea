import itertools
import random

import pytest
import sympy as sp

from methodlab._algebra.semialgebraic.cylinders import patterns
from methodlab._algebra.semialgebraic.simplify import simplified

x, y, z = sp.symbols("x y z")


def signs(*polys):
    return patterns([sp.QQ[x, y].ring(poly) for poly in polys])


def test_patterns_that_only_irrational_points_have_are_found():
    assert signs((x**2 - 2) ** 2 + (y**2 - 3) ** 2) == {(0,), (1,)}
    assert signs(x**2 + y**2 - 1, x - y) == set(itertools.product([-1, 0, 1], repeat=2))
    assert (0, 0, 0) in signs(x - y, x * y - 2, y**2 - 2)
    assert (0, 0, 0) not in signs(x - y, x * y - 2, y**2 - 3)


def test_what_is_empty_or_implied_goes():
    disc = x**2 + y**2 < 1
    assert simplified(disc & (x + y < 2), [x, y]) == disc
    assert simplified(disc & (x * y > 1), [x, y]) is sp.false
    assert simplified((x > 0) & (y > x) & (z > y) & (z * x > 0), [x, y, z]).count(sp.Rel) == 3


def test_a_single_point_of_contact_stays():
    touching = simplified((x**2 + y**2 <= 2) & (x + y >= 2), [x, y])
    assert touching.subs({x: 1, y: 1}) is sp.true


@pytest.mark.parametrize("seed", range(12))
def test_random_formulas_keep_their_sets(seed):
    rng, symbols = random.Random(seed), [x, y, z][: 2 + seed % 2]
    last = symbols[-1]
    pool = [x, y - 1, x + last, x - y + 1, x * y - 1, x**2 + last**2 - 2, x**2 - y, last**2 - 2]
    pool = rng.sample(pool, 5)

    def test():
        relation = rng.choice([sp.Gt, sp.Ge, sp.Lt, sp.Le, sp.Eq, sp.Ne])
        return relation(sp.Mul(*rng.choices(pool, k=rng.randint(1, 2))), 0)

    formula = sp.Or(*(test() & (test() | test()) & test() for _ in range(2)))
    short = simplified(formula, symbols)
    values = [-1, 0, 1, 2] + ([sp.sqrt(2), -sp.sqrt(2)] if len(symbols) == 2 else [])
    for point in itertools.product(map(sp.S, values), repeat=len(symbols)):
        at = dict(zip(symbols, point))
        assert short.xreplace(at) == formula.xreplace(at), at
