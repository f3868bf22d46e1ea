"""Dahlquist's G-matrix, for a and b scaled to sigma(1) = 1, and values that run oldest first.

G serves if it is positive definite, and the form
    M = (sum a_j v_j)(sum b_j v_j) - |(v_1..v_m)|^2_G + |(v_0..v_(m-1))|^2_G
is semidefinite. G drops out of the sums along M's diagonals, which are the cosine coefficients of
Re rho conj(sigma) on the circle. So any semidefinite M with those sums gives a G. That real part
is |u|^2 Q, where u takes the zeros on the circle and Q is positive. A definite matrix for Q has
room for rounding, so G needs no numbers beyond the field of the coefficients.
"""

import itertools
from collections.abc import Sequence

import mpmath
import sympy as sp
from sympy.polys.domains.domain import Domain

from ..._algebra.circle import Location, locate_roots
from ..._algebra.fields import Element, coefficients, field_of, polynomial, reverse, sign
from ..._algebra.isolation import lowest_terms
from ..._algebra.precision import precision
from ..._algebra.roots import approximate_roots
from ..._formulas.method import Method
from .locus import cosines_where_zero, real_on_circle
from .positivity import is_ever_negative, is_positive_real

Rows = list[list[Element]]


def g_matrix(method: Method) -> sp.ImmutableMatrix | None:
    """A shared factor rules G out if it has a root on the circle, or if M must be 0."""
    rho, sigma = lowest_terms(method.rho, method.sigma)
    shared, real = method.rho.exquo(rho), real_on_circle(rho, sigma)
    if locate_roots(shared) is not Location.INSIDE or not is_positive_real(rho, sigma):
        return None
    if (real.is_zero and shared.degree() > 0) or not method.is_null_stable:
        return None
    field, steps = method._field, method.steps
    rest = _product_form(field, method._a, method._b)
    if not real.is_zero:
        rest = _difference(rest, _squares(field, _diagonal_sums(field, rest), _zeros(real)))

    def entry(i: int, j: int) -> sp.Expr:
        return field.to_sympy(-sum((rest[i - k][j - k] for k in range(min(i, j) + 1)), field.zero))

    return sp.ImmutableMatrix(steps, steps, lambda i, j: entry(int(i), int(j)))


def g_matrix_flaw(method: Method, given: Sequence[Sequence[sp.Expr]]) -> str:
    """Why this matrix does not serve. It is empty if it does."""
    steps = method.steps
    if len(given) != steps or any(len(row) != steps for row in given):
        return f"G must be {steps} by {steps}, as the method has {steps} step{'s' * (steps > 1)}."
    if not method.is_null_stable:
        return "The method is not null stable."
    field, values = field_of([*method.a, *method.b, *itertools.chain(*given)])
    entries = iter(values)
    a, b = (list(itertools.islice(entries, steps + 1)) for _ in "ab")
    g = [list(itertools.islice(entries, steps)) for _ in range(steps)]
    if g != [list(column) for column in zip(*g)]:
        return "It is not symmetric."
    if _rank_if_semidefinite(field, g) != steps:
        return "It is not positive definite."
    product = _product_form(field, a, b)
    if _leaves_squares(field, product, g):
        return ""
    # M is 0 at constant v, so the entries of any G that serves add up to 1/2.
    scale = field.one / (field(2) * sum(itertools.chain(*g), field.zero))
    scaled = [[scale * value for value in row] for row in g]
    times = [f"multiplied by {field.to_sympy(scale)}"] * (scale != field.one)
    mirrored = [row[::-1] for row in scaled[::-1]]
    for other, changes in ((scaled, times), (mirrored, [*times, "put oldest first"])):
        if _leaves_squares(field, product, other):
            return f"It serves only when {' and '.join(changes)}."
    return "What it leaves of the product is no sum of squares."


def _product_form(field: Domain, a: Sequence[Element], b: Sequence[Element]) -> Rows:
    scale = field(2) * sum(b, field.zero) ** 2
    return [[(p * s + q * r) / scale for r, s in zip(a, b)] for p, q in zip(a, b)]


def _leaves_squares(field: Domain, product: Rows, g: Rows) -> bool:
    form = [list(row) for row in product]
    for i, j in itertools.product(range(len(g)), repeat=2):
        form[i][j] += g[i][j]
        form[i + 1][j + 1] -= g[i][j]
    return _rank_if_semidefinite(field, form) is not None


def _rank_if_semidefinite(field: Domain, rows: Rows) -> int | None:
    """By the LDL^T factorisation, in which a pivot may be 0 only with all of its row."""
    rank = 0
    while rows:
        (pivot, *first), rest = rows[0], [row[1:] for row in rows[1:]]
        if sign(field, pivot) < 0 or (not pivot and any(first)):
            return None
        if pivot:
            rank += 1
            rest = _difference(rest, [[p * q / pivot for q in first] for p in first])
        rows = rest
    return rank


def _zeros(real: sp.Poly) -> sp.Poly:
    """u, from the factors that vanish somewhere on the circle. Each such zero is even in xi."""
    field = real.domain
    square = u = polynomial(field, [1])
    for factor, times in real.factor_list()[1]:
        if cosines_where_zero(factor):
            in_xi = factor.transform(polynomial(field, [1, 0, 1]), polynomial(field, [0, 2]))
            square *= in_xi**times
    for factor, times in square.sqf_list()[1]:
        u *= factor ** (times // 2)
    return u


def _squares(field: Domain, sums: list[Element], u: sp.Poly) -> Rows:
    """A semidefinite M with these diagonal sums, whose squares are all of multiples of u."""
    size, size_of_q = len(sums), len(sums) - u.degree()
    q = coefficients(_two_sided(field, sums).exquo(u * reverse(u)))
    inner = _definite(field, (q + [field.zero] * 2 * size)[size_of_q - 1 : 2 * size_of_q - 1])
    form = [[field.zero] * size for _ in range(size)]
    for (k, p), (n, r) in itertools.product(enumerate(coefficients(u)), repeat=2):
        for i, j in itertools.product(range(size_of_q), repeat=2):
            form[i + k][j + n] += p * r * inner[i][j]
    return form


def _definite(field: Domain, sums: list[Element]) -> Rows:
    """A positive definite matrix with these diagonal sums, those of a positive Q.

    Q less a margin is |q|^2. A rounded q gives q q^T, and each diagonal shares out what that lacks,
    which tends to a multiple of the identity as the digits grow.
    """
    size, margin = len(sums), sums[0] / field(2)
    one = polynomial(field, [1])

    def is_below_q(margin: Element) -> bool:
        lowered = polynomial(field, [sums[0] - margin, *(field(2) * s for s in sums[1:])])
        return not is_ever_negative(real_on_circle(lowered, one))

    while not is_below_q(field(2) * margin):
        margin /= field(2)
    lowered, bits = [sums[0] - margin, *sums[1:]], 0
    q = [field.zero] * size  # which is enough if Q is nearly constant
    while True:
        outer = [[sums[0] * p * r for r in q] for p in q]
        lacking = [s - t for s, t in zip(sums, _diagonal_sums(field, outer))]
        shares = [value / field(size - k) for k, value in enumerate(lacking)]
        rows = [[outer[i][j] + shares[abs(i - j)] for j in range(size)] for i in range(size)]
        if _rank_if_semidefinite(field, rows) == size:
            return rows
        bits += 1 + bits // 2
        q = _rounded_factor(field, [value / sums[0] for value in lowered], bits)


def _rounded_factor(field: Domain, sums: list[Element], bits: int) -> list[Element]:
    """The q of Fejer and Riesz, in multiples of 2**-bits."""
    poly, working = _two_sided(field, sums).terms_gcd()[1], 64 + 2 * bits
    with precision(working):
        roots = [root for root, times in approximate_roots(poly, working) for _ in range(times)]
        q = [mpmath.mpc(1)]
        for root in sorted(roots, key=abs)[: len(roots) // 2]:
            q = [lower - root * own for lower, own in zip([0, *q], [*q, 0])]
        mean = mpmath.mpf(field.to_sympy(sums[0]).evalf(working))
        scale = mpmath.sqrt(mean) / mpmath.norm(q) * 2**bits
        rounded = [field(int(mpmath.nint(scale * c.real))) / field(2**bits) for c in q]
    return [field.zero] * (len(sums) - len(q)) + rounded


def _two_sided(field: Domain, sums: list[Element]) -> sp.Poly:
    return polynomial(field, sums[:0:-1] + sums)


def _diagonal_sums(field: Domain, rows: Rows) -> list[Element]:
    size = len(rows)
    return [sum((rows[i][i + k] for i in range(size - k)), field.zero) for k in range(size)]


def _difference(left: Rows, right: Rows) -> Rows:
    return [[p - q for p, q in zip(*pair)] for pair in zip(left, right)]
