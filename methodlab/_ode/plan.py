"""A scheme's equations, solved once and exactly for what each step makes new.

A step adds one row to each *channel*: a sequence's values, or one kind of slope at them. Every
new value is then a sum over the last few rows of all channels.
"""

import graphlib
import math
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from sympy.polys.matrices import DomainMatrix

from .._algebra.fields import field_of
from .._errors import MethodLabError
from .._formulas.formula import Formula, label, require_numbers
from .._formulas.scheme import Scheme
from .._formulas.terms import sequences_of


class Channel(NamedTuple):
    sequence: int
    slope: str  # empty for the values themselves
    time: sp.Expr  # of its newest row, in steps after the solution's newest value


class Plan(NamedTuple):
    """The first channels are the sequences' values, and the very first is the solution."""

    scheme: Scheme
    channels: list[Channel]
    weights: np.ndarray  # [sequence, row, channel], with the oldest row first and the new one last
    stages: list[list[int]]  # the sequences, in order; those of one list depend on each other
    first: int  # the index of the first value of the solution that a step makes
    seeds: dict[tuple[int, int], dict[int, sp.Expr]]  # [row, sequence] as a sum of starting values

    @property
    def last_start(self) -> int:
        """The starting values are y_1, ..., y_(last_start)."""
        return max(self.first - 1, 0, *(j for seed in self.seeds.values() for j in seed))


def plan_of(formula: Formula) -> Plan:
    require_numbers(formula)
    if formula._scheme is None:
        raise MethodLabError(
            f"{label(formula)} has unequal steps, and a run takes equal ones; give it equal nodes"
        )
    if "plan" not in formula._answers:
        formula._answers["plan"] = _Planner(formula._scheme).plan()
    return formula._answers["plan"]


class _Planner:
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        names = sequences_of(scheme._equations)
        self.names = sorted(names, key=lambda name: name != scheme._solution)
        listed = [(e, term) for e, each in enumerate(scheme._equations) for term in each]
        self.field, values = field_of([term.coefficient for _, term in listed])
        self.terms = [
            (e, value, self.names.index(term.sequence), term.shift, term.slope)
            for (e, term), value in zip(listed, values)
        ]

    def plan(self) -> Plan:
        count = len(self.names)
        delay, newest = self._offsets()
        sloped = sorted({(s, slope) for _, _, s, _, slope in self.terms if slope})
        keys = [(s, "") for s in range(count)] + sloped
        moments = {slope: self._moments(slope) for _, slope in sloped}
        for s, slope in sloped:
            if moments[slope][s][0] != 1:
                raise MethodLabError(
                    f"a slope is taken at {self.names[s]}, which does not tend to the solution as "
                    "h falls; scale that sequence so that it does"
                )
        channels = [
            Channel(s, slope, newest[s] - newest[0] + moments[slope or sloped[0][1]][s][1])
            for s, slope in keys
        ]
        weights = self._weights(keys, delay, newest)
        used = read_rows(weights)
        rows = len(used)
        # What the first step finds in place, and its index, counted from the first new y.
        held = {
            (int(row), keys[c][0]): int(row) - rows + newest[keys[c][0]] - newest[0]
            for row, c in np.argwhere(used)
        }
        series, *others = moments.values()
        if any(other[s] != series[s] for other in others for _, s in held):
            raise MethodLabError(
                "a sequence that is kept from step to step treats the two slopes unalike, so no "
                "starting values are known for it; write the scheme in past values of the solution"
            )
        first = max([1, *(-index - int(sp.floor(series[s][1])) for (_, s), index in held.items())])
        seeds = {key: _seed(series[key[1]], first + index) for key, index in held.items()}
        return Plan(self.scheme, channels, weights, _stages(weights, keys), first, seeds)

    def _offsets(self) -> tuple[list[int], list[int]]:
        """Step n takes equation e at n + delay[e], and makes sequence s at n + newest[s].

        This is Pryce's structural analysis, with shifts in the place of derivatives.
        """
        from scipy.optimize import linear_sum_assignment

        reach = np.full((len(self.names),) * 2, -np.inf)
        for e, _, s, shift, _ in self.terms:
            reach[e, s] = max(reach[e, s], shift)
        equations, own = linear_sum_assignment(reach, maximize=True)
        delay = np.zeros(len(reach))
        while True:
            newest = (reach + delay[:, None]).max(axis=0)
            before, delay = delay, newest[own] - reach[equations, own]
            if (before == delay).all():
                return [int(each) for each in delay], [int(each) for each in newest]

    def _weights(self, keys: list[tuple[int, str]], delay: list[int], newest: list[int]) -> Any:
        count, width = len(self.names), len(keys)
        ages = [newest[s] - delay[e] - shift for e, _, s, shift, _ in self.terms]
        depth = max(ages)
        rows = [[self.field.zero] * (width * (depth + 1)) for _ in range(count)]
        for (e, value, s, _, slope), age in zip(self.terms, ages):
            rows[e][(depth - age) * width + keys.index((s, slope))] = value
        matrix = DomainMatrix(rows, (count, len(rows[0])), self.field)
        lead = matrix[:, depth * width : depth * width + count]
        if not lead.det():
            raise MethodLabError(
                "the newest values cancel between these equations, so no order of updates is "
                "known; subtract the equations so that each says what one new value is"
            )
        solved = np.array((-lead.inv() * matrix).to_Matrix()).reshape(count, depth + 1, width)
        solved[:, -1, :count] = sp.S.Zero
        return solved

    def _moments(self, slope: str) -> list[list[sp.Expr]]:
        """m[s][k], with s[n] = sum_k m[s][k] h^k y^(k)(t_n)/k!, if that slope is all of y^(d).

        So m[s][1] is the time at which s lives. They go as far as the order needs.
        """
        d, count = self.scheme.derivative, len(self.names)
        most = max(self.scheme.order + d - 2, 1)
        if count == 1:
            return [[sp.S.One] + [sp.S.Zero] * most]

        def matrix(k: int) -> DomainMatrix:
            rows = [[self.field.zero] * count for _ in range(count)]
            for e, value, s, shift, letter in self.terms:
                if letter in ("", slope) and (rest := k - d * bool(letter)) >= 0:
                    rows[e][s] += value * self.field.convert(shift**rest * math.perm(k, k - rest))
            return DomainMatrix(rows, (count, count), self.field)

        matrices = [matrix(k) for k in range(most + 1)]
        others = matrices[0][:, 1:]
        if not (gram := others.transpose() * others).det():
            raise MethodLabError(
                "the solution does not determine the other sequences, so no starting values are "
                "known for them; let each stage go on from past values of the solution"
            )
        inverse, found = gram.inv() * others.transpose(), list[DomainMatrix]()
        for k in range(most + 1):
            own = DomainMatrix([[self.field.convert(int(k == 0))]], (1, 1), self.field)
            rest = matrices[0][:, :1] * own
            for i, earlier in enumerate(found):
                rest += matrices[k - i] * earlier * self.field.convert(math.comb(k, i))
            found.append(own.vstack(-inverse * rest))
        return DomainMatrix.hstack(*found).to_Matrix().tolist()


def read_rows(weights: np.ndarray) -> np.ndarray:
    """Which [row, channel] of the past this step or a later one reads."""
    return np.logical_or.accumulate((weights[:, :-1] != 0).any(axis=0))


def _seed(moments: list[sp.Expr], index: int) -> dict[int, sp.Expr]:
    """The weights of y_0, y_1, ... that give a sequence with these moments at that index."""
    size, time = moments[:2]
    is_plain = all(moment == size * time**k for k, moment in enumerate(moments))
    if is_plain and time.is_Integer:
        return {index + int(time): size}
    nodes = range(len(moments))
    powers = sp.Matrix([[(j - index) ** k for j in nodes] for k in nodes])
    return dict(enumerate(powers.inv() * sp.Matrix(moments)))


def _stages(weights: np.ndarray, keys: list[tuple[int, str]]) -> list[list[int]]:
    from scipy.sparse.csgraph import connected_components

    needs = np.zeros((len(weights),) * 2, bool)
    for s, c in np.argwhere(weights[:, -1] != 0):
        needs[s, keys[c][0]] = True
    count, group = connected_components(needs, connection="strong")
    earlier = {g: set(group[needs[group == g].any(axis=0)]) - {g} for g in range(count)}
    order = graphlib.TopologicalSorter(earlier).static_order()
    return [np.flatnonzero(group == g).tolist() for g in order]
