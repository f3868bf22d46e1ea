"""The checker. It recomputes each statement from the coefficients, in exact fractions.

A formula is  sum_j a_j y(t_j) = h^d sum_j b_j y^(d)(t_j),  with the oldest value first. Its
characteristic polynomial is pi(xi, z) = rho(xi) - z sigma(xi). A scheme is given by its pi, whose
row k holds the factors of z^k. A point z is stable if all roots xi of pi lie in the closed unit
disc, those on the circle are simple, and pi keeps its degree.
"""

from fractions import Fraction
from functools import reduce
from itertools import count, pairwise, zip_longest
from math import factorial, inf
from typing import Any

Poly = list[Fraction]  # in t, lowest power first, with no zero at the end
Complex = tuple[Poly, Poly]  # the real and the imaginary part
Number = Fraction | float  # the only floats are inf and -inf
Bounds = tuple[Fraction, Fraction]
Data = dict[str, Any]


def require(condition: object, what: str) -> None:
    if not condition:
        raise ValueError(what)


def number(text: str) -> Number:
    words: dict[str, Number] = {"inf": inf, "-inf": -inf, "true": Fraction(1), "false": Fraction(0)}
    return words[text] if text in words else Fraction(text)


# Polynomials, and their signs by Sturm's theorem.
def add(p: Poly, q: Poly, factor: Fraction | int = 1) -> Poly:
    total = [Fraction(x + factor * y) for x, y in zip_longest(p, q, fillvalue=0)]
    while total and not total[-1]:
        total.pop()
    return total


def times(p: Poly, q: Poly) -> Poly:
    product = [Fraction(0)] * (len(p) + len(q) - 1) if p and q else []
    for i, x in enumerate(p):
        for j, y in enumerate(q):
            product[i + j] += x * y
    return product


def divide(p: Poly, q: Poly) -> tuple[Poly, Poly]:
    quotient: Poly = []
    while len(p) >= len(q):
        term = [Fraction(0)] * (len(p) - len(q)) + [p[-1] / q[-1]]
        quotient, p = add(quotient, term), add(p, times(term, q), -1)
    return quotient, p


def remainders(p: Poly, q: Poly) -> list[Poly]:
    """Sturm's sequence, up to positive factors. It ends with the greatest common divisor."""
    sequence = [p]
    while q:
        sequence.append([c / abs(q[-1]) for c in q])
        q = add([], divide(sequence[-2], sequence[-1])[1], -1)
    return sequence


def gcd(p: Poly, q: Poly) -> Poly:
    return remainders(p, q)[-1]


def derivative(p: Poly) -> Poly:
    return [j * c for j, c in enumerate(p)][1:]


def is_positive(p: Poly, t: Number, side: int) -> bool:
    """Whether p > 0 just above t (side 1), or just below it (side -1)."""
    if not p or t == inf:
        return bool(p) and p[-1] > 0
    value = value_at(p, t)
    return value > 0 if value else is_positive(add([], derivative(p), side), t, side)


def roots(p: Poly, end: Number) -> tuple[int, int]:
    """How many distinct roots p has in 0 < t < end, and at how many of them it changes sign."""
    if len(p) < 2:
        return 0, 0
    sturm = remainders(p, derivative(p))
    first, last = (
        sum(x != y for x, y in pairwise(is_positive(q, t, side) for q in sturm))
        for t, side in ((Fraction(0), 1), (end, -1))
    )
    return first - last, first - last - roots(sturm[-1], end)[1]


# Miller's chain (J. Inst. Math. Appl. 8, 1971), for coefficients that depend on a real t.
def inner(u: Complex, v: Complex) -> Complex:
    """The conjugate of u, times v."""
    return add(times(u[0], v[0]), times(u[1], v[1])), add(times(u[0], v[1]), times(u[1], v[0]), -1)


def chain(p: list[Complex], allowed: int) -> list[Poly]:
    """Polynomials in t that decide the root condition, with `allowed`-fold roots on the circle.

    It holds where all are positive. It fails where the first that is not positive is negative,
    and at all but finitely many t if one is the zero polynomial.
    """
    tests = [inner(p[-1], p[-1])[0]]
    while len(p) > 1:
        # (conj(p_m) p - p_0 p*)/xi, where p* is p reflected in the unit circle.
        pairs = [(inner(p[-1], p[j]), inner(p[-1 - j], p[0])) for j in range(1, len(p))]
        lower = [(add(u[0], v[0], -1), add(u[1], v[1], -1)) for u, v in pairs]
        common = reduce(gcd, [part for c in lower for part in c])
        if not common and allowed:  # p is its own reflection: go on with its derivative
            p, allowed = (
                [(add([], x, j), add([], y, j)) for j, (x, y) in enumerate(p)][1:],
                allowed - 1,
            )
            continue
        tests.append(lower[-1][0])  # |p_m|^2 - |p_0|^2, of which `common` is a factor
        if not tests[-1]:
            break
        common = [c * tests[-1][-1] for c in common]  # keeps the numbers short
        p = [(divide(x, common)[0], divide(y, common)[0]) for x, y in lower]
    return tests


def root_condition(p: list[Complex], allowed: int) -> bool:
    """For constant coefficients."""
    return all(test and test[0] > 0 for test in chain(p, allowed))


def real(p: list[Fraction]) -> list[Complex]:
    return [(add([c], []), []) for c in p]


def never_negative(tests: list[Poly], end: Number) -> bool:
    """Whether the root condition holds at all but finitely many t in 0 < t < end."""
    return all(is_positive(p, Fraction(0), 1) and not roots(p, end)[1] for p in tests)


def degrees(slope: Fraction) -> Bounds:
    """Bounds on arctan(slope), by Euler's series. Each term is below half of the one before."""
    if slope > 1:
        low, high = degrees(1 / slope)
        return 90 - high, 90 - low

    def arctan(x: Fraction) -> tuple[Fraction, Fraction]:
        total = term = x / (1 + x * x)
        for n in range(1, 70):
            term *= 2 * n * x * x / ((2 * n + 1) * (1 + x * x))
            total += term
        return total, total + term

    (low, high), (least, most) = arctan(slope), arctan(Fraction(1))
    return 45 * low / most, 45 * high / least


# Infinite sums: a head of n terms, and a geometric bound on the tail.
def head(top: Poly, bottom: Poly, n: int) -> tuple[Poly, Poly]:
    """H and R in  top/bottom = H + x^n R/bottom."""
    terms = []
    for _ in range(n):
        terms.append(top[0] / bottom[0] if top else Fraction(0))
        top = add(top, bottom, -terms[-1])[1:]
    return terms, top


def tail(rest: Poly, bottom: Poly, n: int) -> Fraction:
    """Bounds the norm sum (1 + s) |c_s| of x^n rest/bottom. That norm is submultiplicative."""

    def norm(p: Poly, shift: int) -> Fraction:
        return sum(((1 + s) * abs(c) for s, c in enumerate(p, shift)), Fraction(0))

    if not rest:
        return Fraction(0)
    terms, ratio = head([Fraction(1)], bottom, n)  # 1/bottom = terms/(1 - x^n ratio)
    require(norm(ratio, n) < 1, "the head is too short")
    return norm(rest, n) * norm(terms, 0) / (1 - norm(ratio, n))


def lowest_terms(top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
    common = gcd(add(bottom, []), add(top, []))
    return divide(add(top, []), common)[0], divide(add(bottom, []), common)[0]


def total(top: Poly, bottom: Poly, n: int, power: int) -> Bounds:
    """The sum of s^power |c_s| over the series top/bottom, for the power 0 or 1."""
    top, bottom = lowest_terms(top, bottom)
    terms, rest = head(top, bottom, n)
    known = sum((s**power * abs(c) for s, c in enumerate(terms)), Fraction(0))
    if len(rest) == 1 and len(bottom) == 2 and (q := abs(bottom[1] / bottom[0])) < 1:
        known += abs(rest[0] / bottom[0]) / (1 - q) * (n + q / (1 - q)) ** power  # just geometric
        rest = []
    return known, known + tail(rest, bottom, n)


def supremum(tops: list[Poly], bottom: Poly, first: int, n: int, period: int) -> Bounds:
    """The supremum over r >= first of the sum of the |c_r| of the series top/bottom.

    Past the head, c_r differs from one of the head's last by a sum of c_s - c_(s - period).
    """
    require(0 < period <= n - first, "the head is too short")
    sizes = [sum(map(abs, row)) for row in zip(*(head(top, bottom, n)[0] for top in tops))]
    shift = add([Fraction(1)], [Fraction(0)] * period + [Fraction(1)], -1)
    differences = (lowest_terms(times(top, shift), bottom) for top in tops)
    drift = sum(tail(head(p, q, n)[1], q, n) for p, q in differences)
    return Fraction(max(sizes[first:])), Fraction(max(*sizes[first:], max(sizes[-period:]) + drift))


def basis(size: int, s: int) -> Poly:
    """Lagrange's polynomial that is 1 at s, and 0 at the other nodes 0, ..., size - 1."""
    factors = ([Fraction(-j, s - j), Fraction(1, s - j)] for j in range(size) if j != s)
    return reduce(times, factors, [Fraction(1)])


def value_at(p: Poly, t: Any) -> Fraction:
    return sum((c * t**j for j, c in enumerate(p)), Fraction(0))


class Subject:
    """A formula or a scheme, and its figures."""

    def __init__(self, given: Data) -> None:
        self.is_scheme = "pi" in given
        rows = given["pi"] if self.is_scheme else [given["a"], given["b"]]
        sign = 1 if self.is_scheme else -1
        self.rows = [[sign**k * Fraction(c) for c in row] for k, row in enumerate(rows)]
        self.a, self.b = self.rows[0], [-c for c in self.rows[1]]
        equal = [Fraction(j) for j in range(len(self.a))]
        self.nodes = [Fraction(t) for t in given.get("nodes", equal)]
        self.d = int(given.get("derivative", "1"))
        self.is_plain = self.nodes == equal and self.d == 1
        require(all(len(row) == len(self.nodes) > 1 for row in self.rows), "the lists must match")
        require(all(s < t for s, t in pairwise(self.nodes)), "the nodes must ascend")
        require(self.a[-1] and any(self.b) and self.d in (1, 2), "this is no formula")
        require(not self.is_plain or any(row[0] for row in self.rows), "drop the leading zeros")
        require(self.nodes == equal or not self.is_scheme, "a scheme has equal steps")

    def defect(self, q: int) -> Fraction:
        """C_q, the factor of x^q in pi(e^x, x^d), with xi^j read as e^(t_j x)."""
        rows = [(q - k * self.d, row) for k, row in enumerate(self.rows) if k * self.d <= q]
        terms = (c * t**n / factorial(n) for n, row in rows for c, t in zip(row, self.nodes))
        return sum(terms, Fraction(0))

    def order(self) -> int:
        return max(next(q for q in count() if self.defect(q)) - self.d, 0)

    def error_constant(self) -> Fraction:
        p, step = self.order(), self.nodes[-1] - self.nodes[-2]
        require(p and sum(self.b), "it has no error constant")
        return self.defect(p + self.d) / sum(self.b) / step**p

    def is_null_stable(self) -> bool:
        require(self.d == 1 or self.nodes == list(range(len(self.a))), "it needs equal steps")
        return root_condition(real(self.a), self.d)

    def require_method(self, order: int = 0) -> None:
        require(self.is_plain and len(self.rows) == 2, "it needs a multistep method")
        require(self.order() >= order, "it needs consistency")

    def lag(self) -> int:
        require(not self.is_scheme, "it needs lists a and b")
        return len(self.b) - len(add(self.b, []))

    def is_schur(self) -> bool:
        self.require_method()
        return root_condition(real(add(self.b, [])), 0)

    def is_admissible(self) -> bool:
        return self.is_schur() and self.is_null_stable() and 1 <= self.order() < len(self.a)

    def ssp(self) -> Number:
        self.require_method(1)
        older = [(-a / self.a[-1], b / self.a[-1]) for a, b in zip(self.a[:-1], self.b)]
        if self.b[-1] / self.a[-1] < 0 or any(a < 0 or b < 0 for a, b in older):
            return Fraction(0)
        return min((a / b for a, b in older if b), default=inf)

    def along(self, x: Fraction | int, y: Fraction | int) -> list[Complex]:
        """pi on the ray z = t (x + iy)."""
        powers: list[tuple[Any, Any]] = [(1, 0)]
        for _ in self.rows[1:]:
            u, v = powers[-1]
            powers.append((u * x - v * y, u * y + v * x))
        terms = [[(c * u, c * v) for c, (u, v) in zip(cs, powers)] for cs in zip(*self.rows)]
        return [(add([u for u, _ in cs], []), add([v for _, v in cs], [])) for cs in terms]

    def check_reach(self, x: int, y: int, low: Number, high: Number) -> None:
        """z = t (x + iy) is stable for 0 <= t < low, and not at t = high or just beyond."""
        require(self.is_plain and self.order() and self.is_null_stable(), "it has no interval")
        require(low >= 0, "the interval lies on the other side")
        ray = self.along(x, y)
        tests = chain(ray, 1)
        if low:
            require(never_negative(tests, low), "a point within is unstable")
            # Where a test only touches 0, the roots stay in the disc by continuity. A multiple
            # root of rho - z sigma on the circle would split and leave the disc on one side of
            # that t, unless it is a root of both rho and sigma.
            shared = real(gcd(self.a, add(self.b, [])))
            may_touch = len(self.rows) == 2 and root_condition(shared, 0)
            require(may_touch or not any(roots(p, low)[0] for p in tests), "a point is in doubt")
        if high < inf and all(is_positive(p, high, 1) for p in tests):
            values = [[value_at(p, high) for p in parts] for parts in ray]
            at_end = [(add([Fraction(u)], []), add([Fraction(v)], [])) for u, v in values]
            require(not root_condition(at_end, 1), "it is stable beyond the end")

    def has_sector(self, x: Fraction | int, y: Fraction | int) -> bool:
        """Whether z = 0 is stable, and all z between the ray through x + iy and its mirror image.

        If a_m b_m <= 0, a root is unbounded on the negative axis. If not, the largest modulus of
        a root is bounded and subharmonic in the sector, so its edge decides. A root that moves
        with z is an open map, and so stays off the circle within.
        """
        self.require_method(1)
        is_bounded = self.is_null_stable() and self.a[-1] * self.b[-1] > 0
        return is_bounded and never_negative(chain(self.along(x, y), 1), inf)

    def is_a_stable(self) -> bool:
        return self.has_sector(0, 1)

    def check_angle(self, low: Number, high: Number, slopes: list[str]) -> None:
        """The certificate is the slopes of the edges of a stable and of an unstable sector."""
        inside, outside = map(Fraction, slopes)
        require(inside >= 0 and outside >= 0 and low <= 90, "it is no angle")
        if low > 0 and not self.is_a_stable():
            require(low <= degrees(inside)[0] and self.has_sector(-1, inside), "it is smaller")
        if high < 90:
            require(degrees(outside)[1] <= high, "the second slope is too steep")
            require(not self.has_sector(-1, outside), "it is larger")

    def constant(self, figure: str, n: int, period: int) -> Bounds:
        """Those of Plato's Proposition 4.1. The certificate is the head's length, and a period."""
        self.require_method()
        require(n > 0, "the head is empty")
        m, alpha, beta = len(self.a) - 1, self.a[::-1], add(self.b, [])[::-1]
        if figure == "T_inverse_norm":  # T^-1 differentiates the interpolant of 0, y_1, ..., y_m
            slopes = [derivative(basis(m + 1, s)) for s in range(1, m + 1)]
            norm = Fraction(max(sum(abs(value_at(p, r)) for p in slopes) for r in range(m)))
            return norm, norm
        if figure in ("gamma_inverse_sum", "gamma_inverse_moment"):
            return total(alpha, beta, n, int(figure == "gamma_inverse_moment"))
        if figure == "gamma_sup":
            return supremum([beta], alpha, 0, n, period)
        if figure == "start_weight_sup":  # w_rs interpolates for r < m, then follows the method
            tops = []
            for s in range(m):
                integral = [Fraction(0), *(c / (j + 1) for j, c in enumerate(basis(m, s)))]
                start = times([value_at(integral, r) for r in range(m)], alpha)
                tops.append(start[:m] + self.b[s::-1])
            return supremum(tops, alpha, m + self.lag(), n, period)
        require(self.is_admissible(), "it is not admissible")
        parts = ("T_inverse_norm", "gamma_inverse_sum", "start_weight_sup")
        bounds = zip(*(self.constant(part, n, period) for part in parts))
        low, high = (max(start, gain * (1 + start * weight)) for start, gain, weight in bounds)
        return low, high


SUMS = {
    "T_inverse_norm": "the row sum norm of T^-1",
    "gamma_inverse_sum": "sum |gamma^-1_s|",
    "gamma_inverse_moment": "sum s |gamma^-1_s|",
    "gamma_sup": "sup |gamma_r|",
    "start_weight_sup": "sup_n sum_(s<m) |w_ns|",
    "C2": "C2, for L = 0 and |k| <= 1,",
}
WORDS = SUMS | {
    "steps": "the number of steps",
    "lag": "the number of zeros at the end of b",
    "order": "the order",
    "error_constant": "the error constant C_(p+d)/sigma(1)",
    "is_null_stable": "null stability",
    "is_schur": "the Schur condition on sigma",
    "is_admissible": "admissibility (null stable, Schur, 1 <= order <= steps)",
    "is_a_stable": "A-stability",
    "angle": "the angle of A(alpha)-stability, in degrees,",
    "real_interval": "the left end of the real stability interval",
    "imaginary_interval": "the upper end of the imaginary stability interval",
    "ssp": "the SSP coefficient",
}


def check(subject: Subject, statement: Data) -> None:
    """Raises ValueError unless low <= figure <= high, and the verdict on a claim follows."""
    figure, (low, high) = statement["figure"], map(number, ends(statement["is"]))
    require(figure in WORDS and low <= high, "it is no statement")
    if figure == "real_interval":
        subject.check_reach(-1, 0, -high, -low)
    elif figure == "imaginary_interval":
        subject.check_reach(0, 1, low, high)
    elif figure == "angle":
        subject.require_method(1)
        subject.check_angle(low, high, statement["slopes"])
    elif figure in SUMS:
        below, above = subject.constant(figure, int(statement["head"]), int(statement["period"]))
        require(low <= below and above <= high, "the head and the tail do not show it")
    else:
        value = len(subject.a) - 1 if figure == "steps" else getattr(subject, figure)()
        require(low <= value <= high, f"it is {str(value).lower()}")
    if "claim" in statement:
        least, most = map(number, ends(statement["claim"]))
        follows = {"true": least <= low and high <= most, "false": high < least or most < low}
        require(follows[statement["verdict"]], "the verdict does not follow")


def ends(value: str | list[str]) -> list[str]:
    return [value, value] if isinstance(value, str) else value


def sentence(given: Data, statement: Data) -> str:
    def said(value: str | list[str]) -> str:
        return value if isinstance(value, str) else "between " + " and ".join(value)

    scope = "by its characteristic polynomial, " if "pi" in given else ""
    text = f"{scope}{WORDS.get(statement['figure'])} is {said(statement['is'])}"
    if "claim" in statement:
        text += f", so the claim ({statement['where']}) that it is {said(statement['claim'])} is "
        text += statement["verdict"].upper()
    return f"{statement['of']}: {text}"


def main(formulas: Data, statements: list[Data], not_proven: list[Data]) -> int:
    failures = 0
    for statement in statements:
        given = formulas[statement["of"]]
        try:
            check(Subject(given), statement)
            print("proven:", sentence(given, statement))
        except (ValueError, ZeroDivisionError) as error:
            failures += 1
            print(f"FAILED: {sentence(given, statement)} ({error})")
    for gap in not_proven:
        print(f"not proven: {gap['of']}: {gap['what']} ({gap['why']})")
    print(f"{len(statements) - failures} proven, {failures} failed, {len(not_proven)} not proven")
    return 1 if failures else 0
