"""Statements that evaluate a classical formula on variable steps, from Lagrange's basis.

The newest step is the unit. Every distance is a sum of steps, so none comes from a subtraction.
Integrals are taken step by step with a Gauss rule that is exact for them, and whose points never
fall on a node.
"""

import itertools
import math
import re

from numpy.polynomial.legendre import leggauss

from .._formulas.derivation import Deferred

Assignments = list[tuple[str, str]]


def lagrange_statements(
    stencil: Deferred, sizes: list[str], kind: str
) -> tuple[Assignments, list[str], list[str]]:
    """Assignments to new variables, and then a and b. They and `sizes` run oldest first."""
    code = _Program(sizes, kind)
    if stencil.tau is None:
        a, b = code.slopes(), [code.zero] * stencil.steps + [code.one]
    else:
        a = code.difference(stencil.tau, stencil.derivative)
        b = code.integrals(stencil.tau, stencil.steps + 1 - stencil.lag, stencil.derivative)
        b += [code.zero] * stencil.lag
    return _needed(code.lines, a + b), a, b


class _Program:
    """d{i}_{j} is the distance from node i to node j."""

    def __init__(self, sizes: list[str], kind: str) -> None:
        self.m, self.kind = len(sizes), kind
        self.zero, self.one = self.number(0), self.number(1)
        self.lines: Assignments = []
        for j, size in enumerate(sizes, start=1):
            step = self.let(f"d{j - 1}_{j}", f"{size}/{sizes[-1]}" if j < self.m else self.one)
            for i in range(j - 1):
                self.let(f"d{i}_{j}", f"d{i}_{j - 1} + {step}")

    def number(self, value: float) -> str:
        return f"{float(value)!r}{self.kind}"

    def let(self, name: str, value: str) -> str:
        self.lines.append((name, value))
        return name

    def gaps(self, j: int, count: int) -> str:
        """The product of t_j - t_i over the others of the first `count` nodes."""
        factors = "*".join(f"d{min(i, j)}_{max(i, j)}" for i in range(count) if i != j)
        return self.let(f"p{j}", "-" * ((count - 1 - j) % 2) + (factors or self.one))

    def slopes(self) -> list[str]:
        """Of each basis polynomial, at the newest node."""
        m, newest = self.m, self.gaps(self.m, self.m + 1)
        older = [f"{newest}/(d{j}_{m}*{self.gaps(j, m + 1)})" for j in range(m)]
        return [*older, " + ".join(self.let(f"r{j}", f"{self.one}/d{j}_{m}") for j in range(m))]

    def difference(self, tau: int, derivative: int) -> list[str]:
        m = self.m
        if derivative == 1:
            older = {m - tau: f"-{self.one}"}
        else:
            before = f"d{m - 2}_{m - 1}"
            older = {m - 2: f"{self.one}/{before}", m - 1: f"-d{m - 2}_{m}/{before}"}
        return [*(older.get(j, self.zero) for j in range(m)), self.one]

    def integrals(self, tau: int, count: int, derivative: int) -> list[str]:
        """Of each basis polynomial of the first `count` nodes. For y'' = f, times a hat."""
        points, weights = leggauss(math.ceil((count + derivative - 1) / 2))
        steps, names = range(self.m - tau, self.m), itertools.count()
        for k in steps:
            labels = []
            for c, weight in zip((1 + points) / 2, weights / 2):
                hat = 1 if derivative == 1 else c if k == steps[0] else 1 - c
                labels.append(next(names))
                self._gauss_point(labels[-1], k, c, weight * hat, count)
            for j in range(count):
                self.let(f"s{k}_{j}", " + ".join(f"q{n}/x{n}_{j}" for n in labels))
        return [
            f"({' + '.join(f's{k}_{j}' for k in steps)})/{self.gaps(j, count)}"
            for j in range(count)
        ]

    def _gauss_point(self, n: int, k: int, c: float, weight: float, count: int) -> None:
        """x{n}_{i} is the point minus node i, and q{n} their product, weighted."""
        step = f"d{k}_{k + 1}"
        self.let(f"x{n}_{k}", f"{self.number(c)}*{step}")
        self.let(f"x{n}_{k + 1}", f"-{self.number(1 - c)}*{step}")
        for i in range(k):
            self.let(f"x{n}_{i}", f"x{n}_{k} + d{i}_{k}")
        for i in range(k + 2, count):
            self.let(f"x{n}_{i}", f"x{n}_{k + 1} - d{k + 1}_{i}")
        offsets = (f"x{n}_{i}" for i in range(count))
        self.let(f"q{n}", "*".join([self.number(weight), step, *offsets]))


def _needed(lines: Assignments, results: list[str]) -> Assignments:
    """Compilers warn of a variable that is never read."""
    words, kept = set(re.findall(r"\w+", " ".join(results))), []
    for name, value in reversed(lines):
        if name in words:
            kept.append((name, value))
            words.update(re.findall(r"\w+", value))
    return kept[::-1]
