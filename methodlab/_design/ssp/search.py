"""The best SSP coefficient of a programme, by bisection in exact arithmetic.

The trial values are the simplest fractions near the middle, which keeps the integers short, and
each programme starts from the basis of the one before, which leaves few pivots.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..._algebra.numbers import simplest_between
from .programme import Coefficients, Programme
from .simplex import Vector

WIDTH = Fraction(1, 10**15)  # of the enclosure, relative to its ends


@dataclass(frozen=True)
class Optimum:
    """`coefficients` reach `lower`, and the dual vectors prove that nothing exceeds `upper`."""

    lower: Fraction
    upper: Fraction
    coefficients: Coefficients
    duals: Sequence[Vector]


def unbounded_method(programme: Programme) -> Coefficients | None:
    """A method whose only b is b_m, so that no step is too long. The least b_m errs least."""
    m, r = programme.steps, Fraction(0)
    found = programme.at(r, programme.keys - {programme.slope_key(j) for j in range(m)})
    if found.refutation:
        return None
    found.minimize({programme.slope_key(m): 1})
    return programme.coefficients(r, found.point)


def proof_of_bound(programme: Programme, r: Fraction) -> list[Vector] | None:
    """Dual vectors which prove that no coefficient exceeds r, or None if one does.

    One vector is not enough where r itself is reached. A method that exceeds r has d_j > 0
    wherever b_j > 0, so a vector that proves d_j = 0 removes b_j too, and the next has less to do.
    """
    keys, duals, basis = programme.keys, list[Vector](), list[int]()
    while not (found := programme.at(r, keys, basis)).refutation:
        vanishing = {j for j in range(programme.steps) if programme.slope_key(j) in keys}
        while True:
            dual = found.minimize(dict.fromkeys(vanishing, -1))
            if vanishing.isdisjoint(found.point):
                break
            vanishing -= found.point.keys()
        if not vanishing:  # the mean of the points met has every such d_j > 0
            return None
        keys -= vanishing | set(map(programme.slope_key, vanishing))
        duals, basis = [*duals, dual], found.basis
    return [*duals, found.refutation]


def enclose(programme: Programme) -> Optimum:
    """The best coefficient must be positive and finite."""
    lower, upper, basis = Fraction(0), None, list[int]()
    while upper is None or upper - lower > WIDTH * lower:
        if upper is None:
            r = 2 * lower + 1
        else:
            r = simplest_between((3 * lower + 2 * upper) / 5, (2 * lower + 3 * upper) / 5)
        found = programme.at(r, programme.keys, basis)
        basis = found.basis
        if found.refutation:
            upper, duals = r, [found.refutation]
        else:
            lower = r
    simple = simplest_between(lower, upper)
    is_reached = not programme.at(simple, programme.keys, basis).refutation
    if is_reached and (proof := proof_of_bound(programme, simple)):
        return Optimum(simple, simple, _sparsest(programme, simple, basis), proof)
    return Optimum(lower, upper, _sparsest(programme, lower, basis), duals)


def _sparsest(programme: Programme, r: Fraction, basis: Sequence[int]) -> Coefficients:
    """Just below the optimum, a vertex has tiny coefficients where the optimum has zeros."""
    found, m = programme.at(r, programme.keys, basis), programme.steps
    slacks = {key for key in programme.keys if key > programme.slope_key(m)}
    while True:
        values = programme.coefficients(r, found.point)
        used = {key for key, value in enumerate(values) if value and key != m}
        for key in sorted(used, key=lambda key: abs(values[key])):
            dropped = {key, programme.slope_key(key)} if key < m else {key}
            without = programme.at(r, used - dropped | slacks, found.basis)
            if not without.refutation:
                found = without
                break
        else:
            return values
