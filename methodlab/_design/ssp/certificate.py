"""The proof that no method's SSP coefficient exceeds a bound r, and its checker.

The checker shares no code with the search. A method of order p with a_m = 1 is exact for each
polynomial q of degree p or less. With d_j = -a_j - r b_j, that reads

    q(m) = sum_(j<m) d_j q(j) + sum_(j<m) b_j (r q(j) + q'(j)) + b_m q'(m).

Suppose that its coefficient exceeds r. Then all d_j and b_j are nonnegative, and d_j = 0 only if
b_j = 0. Take a q that gives none of them a negative factor. If q(m) < 0, that is a contradiction.
If q(m) = 0, then d_j = b_j = 0 wherever q(j) > 0, and the next q may ignore those nodes.
"""

from dataclasses import dataclass
from fractions import Fraction

import sympy as sp


@dataclass(frozen=True)
class Certificate:
    """Each polynomial is a tuple of whole coefficients, the constant first."""

    order: int
    steps: int
    lag: int
    bound: sp.Rational
    polynomials: tuple[tuple[int, ...], ...]

    def check(self) -> bool:
        """Whether this proves that no such method has an SSP coefficient above the bound."""
        m, r = self.steps, Fraction(self.bound)
        nodes = list(range(m))
        for q in self.polynomials:
            value = [sum(Fraction(c) * j**k for k, c in enumerate(q)) for j in range(m + 1)]
            slope = [
                sum(Fraction(c) * k * j ** (k - 1) for k, c in enumerate(q) if k)
                for j in range(m + 1)
            ]
            factors = [value[j] for j in nodes]
            factors += [r * value[j] + slope[j] for j in nodes if j <= m - self.lag]
            factors += [slope[m]] if self.lag == 0 else []
            if r < 0 or len(q) > self.order + 1 or value[m] > 0 or any(f < 0 for f in factors):
                return False
            if value[m] < 0:
                return True
            nodes = [j for j in nodes if value[j] == 0]
        return False
