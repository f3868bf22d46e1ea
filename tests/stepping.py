"""Seeded schemes, and a judge that steps their equations. It shares no code with the product.

A scheme here is a list of equations, each a list of terms (coefficient, sequence, shift, slope).
"""

import random

import numpy as np
import sympy as sp
from sympy import Rational as R

DOUBLINGS = 40  # rounding grows by about 1e-4 in 2**40 steps, and a growth of 1e-10 a step shows
BOUND = 1e6  # a double root on the circle passes it, even if rounding parts the two


def stays_bounded(equations, z, w=0):
    """For each z, whether every start does on y' = lambda y. The slope g takes w, and f takes z."""
    z = np.asarray(z, complex)
    factors = {"": np.ones_like(z), "f": z, "g": w + 0 * z}
    terms = [term for equation in equations for term in equation]
    shifts = {name: [t[2] for t in terms if t[1] == name] for _, name, _, _ in terms}
    new = [(name, max(own)) for name, own in shifts.items()]
    old = [(name, j) for name, own in shifts.items() for j in range(min(own), max(own))]
    places = new + old
    system = np.zeros((len(z), len(new), len(places)), complex)
    for row, equation in enumerate(equations):
        for coefficient, name, shift, slope in equation:
            system[:, row, places.index((name, shift))] += float(coefficient) * factors[slope]
    # One step from each unit start: solve for the new values, and move the index on.
    solved = np.linalg.solve(system[:, :, : len(new)], -system[:, :, len(new) :])
    values = np.concatenate([solved, np.tile(np.eye(len(old)), (len(z), 1, 1))], axis=1)
    steps = values[:, [places.index((name, j + 1)) for name, j in old]]
    bounded = np.ones(len(z), bool)
    for _ in range(DOUBLINGS):
        steps = steps @ steps
        bounded &= abs(steps).max(axis=(1, 2)) < BOUND
        steps[~bounded] = 0
    return bounded


def value(coefficient, name, shift):
    return coefficient, name, shift, ""


def slope(coefficient, name, shift, letter="f"):
    return -coefficient, name, shift, letter


def _fraction(draw, least, most):
    return R(draw.randint(least * 12, most * 12), 12)


def _past(name, back):
    """name[n+1] less a mean of y[n] and y[n-1]. A slope's weights must sum to 1 + back."""
    return [value(1, name, 1), value(back - 1, "y", 0), value(-back, "y", -1)]


def pair(draw, root=1):
    early, late = (draw.choice([0, 0, 1, R(1, 2), R(-1, 3)]) for _ in range(2))
    p, new, c = _fraction(draw, -1, 0), R(draw.randint(1, 12), 12) * root, _fraction(draw, 0, 1) / 3
    stages = ["p", *["c"] * draw.randint(0, root == 1), "y"]
    kept = stages[draw.choice([-1, -1, -2])]
    equations = [[*_past("p", early), slope(1 + early - p, kept, 0), slope(p, kept, -1)]]
    for before, stage in zip(stages, stages[1:]):
        slopes = [slope(new, before, 1), slope(1 + late - new - c, kept, 0), slope(c, kept, -1)]
        equations.append([*_past(stage, late), *slopes])
    return equations


def irrational_pair(draw):
    return pair(draw, draw.choice([sp.sqrt(2), sp.sqrt(3)]) / 2)


def filtered_leapfrog(draw):
    nu, alpha = R(draw.randint(0, 8), 20), R(draw.randint(5, 10), 10)
    curve = [value(-nu, "u", -1), value(2 * nu, "y", 0), value(-nu, "x", 1)]
    return [
        [value(1, "x", 1), value(-1, "u", -1), slope(2, "y", 0)],
        [value(1, "d", 0), *curve],
        [value(1, "u", 0), value(-1, "y", 0), value(-alpha, "d", 0)],
        [value(1, "y", 1), value(-1, "x", 1), value(1 - alpha, "d", 0)],
    ]


def imex(draw):
    back, old, new = draw.choice([0, 1, R(-1, 3)]), _fraction(draw, -1, 0), R(draw.randint(1, 4), 4)
    explicit = [slope(1 + back - old, "y", 0), slope(old, "y", -1)]
    implicit = [slope(new, "y", 1, "g"), slope(1 + back - new, "y", 0, "g")]
    return [[*_past("y", back), *explicit, *implicit]]


def symmetric(draw):
    """Leapfrog with z + c z^3 for z. The resultant is 0 throughout; for c = 1/27 roots touch."""
    c = draw.choice([R(1, 27), R(1, 6), R(1, 24), R(1, 30), _fraction(draw, -1, 1) + R(1, 24)])
    return [
        [value(1, "p", 0), slope(1, "y", 0)],
        [value(1, "q", 0), value(-1, "y", 0), slope(c, "p", 0)],
        [value(1, "y", 1), value(-1, "y", -1), slope(2, "q", 0)],
    ]


def with_a_pole(draw):
    """Two implicit stages. A negative diagonal puts a root at infinity on the negative axis."""
    first, second, share = (_fraction(draw, -1, 1) + R(1, 25) for _ in range(3))
    last = [slope(second, "y", 1), slope(share, "p", 1), slope(1 - second - share, "y", 0)]
    return [[*_past("p", 0), slope(first, "p", 1)], [*_past("y", 0), *last]]


def with_a_fixed_factor(draw):
    """A further sequence that y drives, with roots that do not move. Others may meet them."""
    factor = draw.choice([(1, 1), (1, 0, 1), (1, 1, 1), (1, -4, 4), (1, 2)])
    own = [value(c, "e", j) for j, c in enumerate(factor)]
    return [*draw.choice([pair, symmetric])(draw), [*own, value(1, "y", 0)]]


def with_a_repeated_factor(draw):
    keep, weight = R(draw.randint(-3, 3), 4), R(draw.choice([-2, -1, 1, 2]), 4)
    twins = [
        [value(1, name, 1), value(-keep, name, 0), slope(weight, name, 0), value(1, source, 0)]
        for name, source in ("ey", "ke")
    ]
    return [*draw.choice([with_a_pole, symmetric])(draw), *twins]


SORTS = {
    pair: 60,
    irrational_pair: 8,
    filtered_leapfrog: 22,
    imex: 40,
    symmetric: 15,
    with_a_pole: 25,
    with_a_fixed_factor: 25,
    with_a_repeated_factor: 15,
}


def seeded_schemes(sort, count, seed=0):
    """Distinct ones."""
    draw, found = random.Random(seed), []
    while len(found) < count:
        if (equations := sort(draw)) not in found:
            found.append(equations)
    return found
