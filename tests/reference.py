"""Slow, literal versions of the paper's definitions. They share no code with the package."""

from fractions import Fraction

import sympy as sp


def starting_weights(m):
    """Example 2.7: sum_s w_rs s^q = r^(q+1)/(q+1)."""
    powers = sp.Matrix(m, m, lambda q, s: s**q)
    moments = sp.Matrix(m, m, lambda q, r: sp.Rational((r + 1) ** (q + 1), q + 1))
    return powers.solve(moments).T


def algorithm_3_3(a, b, kernel, f, start, end, count):
    m = len(a) - 1
    lag = next(j for j, value in enumerate(reversed(b)) if value)
    h = sp.Rational(end - start) / count
    x = [start + j * h for j in range(count + 1)]
    T = starting_weights(m)
    system = sp.Matrix(m, m, lambda i, s: h * T[i, s] * kernel(x[i + 1], x[s]))
    u = list(system.solve(sp.Matrix([f(x[n]) for n in range(1, m + 1)])))
    for n in range(m + lag, count + 1):
        psi = [kernel(x[n], x[s]) * u[s] for s in range(n - lag)]
        phi = [0] + [h * sum(T[r - 1, s] * psi[s] for s in range(m)) for r in range(1, m)]
        for r in range(n - m):
            right = h * sum(b[j] * psi[r + j] for j in range(m - lag + 1))
            phi.append((right - sum(a[j] * phi[r + j] for j in range(m))) / a[m])
        phi.append(f(x[n]))
        left = sum(a[j] * phi[n - m + j] for j in range(m + 1)) / h
        newest = (left - sum(b[j] * psi[n - m + j] for j in range(m - lag))) / b[m - lag]
        u.append(newest / kernel(x[n], x[n - lag]))
    return u


def series(top, bottom, count, number=Fraction):
    top, bottom, terms = [number(c) for c in top], [number(c) for c in bottom], []
    for n in range(count):
        known = sum(bottom[j] * terms[n - j] for j in range(1, min(n + 1, len(bottom))))
        terms.append(((top[n] if n < len(top) else 0) - known) / bottom[0])
    return terms


def with_rho(rho, sigma=None):
    """The a and b of a consistent method with this rho, and sigma up to scale."""
    (z,) = rho.free_symbols
    a = sp.Poly(rho, z).all_coeffs()[::-1]
    sigma = z ** (len(a) - 1) if sigma is None else sigma
    scale = (rho.diff(z) / sigma).subs(z, 1) or 1
    b = sp.Poly(scale * sigma, z).all_coeffs()[::-1]
    return a, b + [0] * (len(a) - len(b))
