"""A method as a quadrature rule: the starting weights and the series of section 2.3."""

from functools import lru_cache
from typing import Protocol

from sympy import QQ
from sympy.polys.domains.domain import Domain

from .._algebra.fields import Element, polynomial
from .._algebra.series import Series, divide, quotient
from .interpolation import basis_integrals, basis_slopes


class Recurrence(Protocol):
    """What the weights need of a `Method`."""

    _field: Domain
    _a: tuple[Element, ...]
    _b: tuple[Element, ...]

    @property
    def steps(self) -> int: ...
    @property
    def lag(self) -> int: ...


@lru_cache(maxsize=64)
def start_rows(steps: int) -> list[list[Element]]:
    """T: row r - 1 integrates the interpolant on the nodes 0, ..., m - 1 from 0 to r."""
    return basis_integrals(steps - 1, [(0, r) for r in range(1, steps + 1)])


@lru_cache(maxsize=64)
def inverse_start_rows(steps: int) -> list[list[Element]]:
    """The inverse of T differentiates the interpolant of 0, phi_1, ..., phi_m."""
    return [basis_slopes(steps, node)[1:] for node in range(steps)]


def row_sum_norm(rows: list[list[Element]]) -> Element:
    return max(sum(map(abs, row)) for row in rows)


def alpha(method: Recurrence) -> list[Element]:
    return list(method._a[::-1])


def beta(method: Recurrence) -> list[Element]:
    return list(method._b[method.steps - method.lag :: -1])


def gamma_series(method: Recurrence) -> Series:
    return quotient(*(polynomial(method._field, p) for p in (beta(method), alpha(method))))


def gamma_inverse_series(method: Recurrence) -> Series:
    return quotient(*(polynomial(method._field, p) for p in (alpha(method), beta(method))))


def start_column(method: Recurrence, s: int, count: int, size: int | None = None) -> list[Element]:
    """w_ns for one s < size and all n < count. The start has m nodes, unless `size` is more."""
    field, m, left = method._field, method.steps, alpha(method)
    rows = start_rows(size or m)[: m - 1]
    first = [field.zero] + [field.convert_from(row[s], QQ) for row in rows]
    forcing = [sum((left[n - t] * first[t] for t in range(n + 1)), field.zero) for n in range(m)]
    return divide(field, [*forcing, *[field.zero] * (s - m), *method._b[s::-1]], left, count)


def start_column_series(method: Recurrence, s: int, size: int | None = None) -> Series:
    """w_ns for one s and n = m + lag, m + lag + 1, ...; or from n = size on."""
    field, first = method._field, size or method.steps + method.lag
    left = polynomial(field, alpha(method))
    head = polynomial(field, start_column(method, s, first + method.steps, size)[first:])
    top = (head * left).rep.to_list()[::-1][: method.steps]  # beyond these, nothing forces it
    return quotient(polynomial(field, top), left)


def weight_row(method: Recurrence, n: int) -> list[Element]:
    start = [start_column(method, s, n + 1)[n] for s in range(method.steps)]
    count = max(n - method.lag - method.steps + 1, 0)
    return start + divide(method._field, beta(method), alpha(method), count)[::-1]
