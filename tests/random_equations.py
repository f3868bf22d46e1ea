"""Seeded random equations with a known solution, posed by every route, and what becomes of them.

f comes from Gauss quadrature of the true u, so the truth owes nothing to the solver.
"""

import math
import warnings
from typing import NamedTuple

import numpy as np

import methodlab as ml

METHODS = ["ab4", "ab4", "ab2", "ab3", "bdf1", "bdf2", "bdf4", "bdf6", "midpoint", "nystrom3"]
ROUTES = ["function", "samples", "noisy", "delta", "balance", "estimate", "measured"]
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(160)


class Outcome(NamedTuple):
    error: float  # relative to the true size; NaN if refused
    alarm: str  # the first warning that calls the solution into doubt
    route: str

    @property
    def says_useless(self):
        return "may be wrong by more than its size" in self.alarm


def between(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def shape(random):
    """u on [0, 1]."""
    rate, centre, phase = between(random, 1, 12), random.uniform(0.2, 0.8), random.uniform(0, 6)
    return [
        lambda y: 1 + 0 * y,
        lambda y: np.exp(-rate * y),
        lambda y: np.sin(rate * y + phase),
        lambda y: np.exp(-((6 * (y - centre)) ** 2)),
        lambda y: np.exp(rate * y),
    ][random.integers(5)]


def delayed(random):
    """A response that starts at 1e-6 to 0.5 of its peak."""
    start, peak = between(random, 1e-6, 0.5), between(random, 0.04, 0.7)
    power, depth = random.integers(1, 5), np.sqrt(-np.log(start))
    peak = max(peak, depth / 30)  # so that the quadrature resolves it
    return [
        lambda t: np.exp(-((depth * (t / peak - 1)) ** 2)),
        lambda t: start + (t / peak * np.exp(1 - t / peak)) ** power,
        lambda t: np.exp(-t / peak / 3) - (1 - start) * np.exp(-2 * t / peak),
        lambda t: np.exp(-t) / (1 + np.exp(depth**2 * (1 - t / peak))),
        lambda t: start * np.exp(-t) + np.exp(-((20 * (t - peak - 0.2)) ** 2)),
    ][random.integers(5)]


def prompt(random):
    """A response that is there at once, so that the equation is well posed."""
    rate = between(random, 0.3, 6)
    return [
        lambda t: 1 + 0 * t,
        lambda t: np.exp(-rate * t),
        lambda t: np.cos(rate * t),
        lambda t: 1 + np.exp(-rate * t),
        lambda t: 1 / (1 + rate * t),
        lambda t: 1 + rate * t,
    ][random.integers(6)]


def delayed_case(seed):
    random = np.random.default_rng([1, seed])
    n = int(between(random, 8, 600))
    return run(random, delayed(random), shape(random), n, between(random, 1e-10, 3e-2))


def sound_case(seed):
    """One in four has a u that grows by up to e^25, from an f that stays small."""
    random = np.random.default_rng([2, seed])
    n, noise = int(between(random, 100, 600)), between(random, 1e-10, 1e-4)
    if random.integers(4):
        return run(random, prompt(random), shape(random), n, noise)
    rate = between(random, 2, 25)
    return run(random, lambda t: 1 - rate * t, lambda y: np.exp(rate * y), n, noise, lambda x: x)


def run(random, g, u, n, noise, f=None):
    """In random units, with a kernel that is no convolution one time in four."""
    length, height, size = (between(random, 1e-6, 1e6) for _ in range(3))
    route, method = str(random.choice(ROUTES)), str(random.choice(METHODS))
    tilt = 0 if route == "measured" or random.integers(4) else random.uniform(-0.5, 2)

    def rhs(x):
        x = np.asarray(x) / length
        y = x[..., None] * (POINTS + 1) / 2
        integral = f(x) if f else (g(x[..., None] - y) * u(y)) @ WEIGHTS * x / 2
        return height * size * length * (1 + tilt * x) * integral

    def general(x, y):
        return height * (1 + tilt * x / length) * g((x - y) / length)

    kernel = general if tilt else ml.Convolution(lambda t: height * g(t / length))
    x = np.linspace(0, length, n + 1)
    clean = rhs(x)
    delta = noise * abs(clean).max()
    noisy = clean + random.uniform(-delta, delta, n + 1)
    if route == "measured":
        kernel = ml.Convolution(height * (g(x / length) + random.uniform(-noise, noise, n + 1)))
    common = {"interval": (0, length), "method": method}
    call = {
        "function": lambda: ml.solve(kernel, rhs, n=n, **common),
        "samples": lambda: ml.solve(kernel, clean, **common),
        "noisy": lambda: ml.solve(kernel, noisy, **common),
        "delta": lambda: ml.solve(kernel, noisy, delta=delta, **common),
        "estimate": lambda: ml.balance(kernel, noisy, "estimate", **common),
    }.get(route, lambda: ml.balance(kernel, noisy, delta, **common))
    return outcome(call, lambda x: size * u(x / length), x, route)


def formula_case(seed):
    """k = start + t^p (1 - t) and u = y^q in each arithmetic, with f from Euler's beta integral."""
    random = np.random.default_rng([3, seed])
    p, q, n = (int(random.integers(*ends)) for ends in ((1, 5), (0, 8), (8, 64)))
    start, method = f"{between(random, 1e-7, 0.1):.0e}", str(random.choice(METHODS))

    def term(p):
        return f"x^{p + q + 1}/{(p + q + 1) * math.comb(p + q, p)}"

    kernel = f"{start} + (x - y)^{p}*(1 - x + y)"
    f = f"{start}*{term(0)} + {term(p)} - {term(p + 1)}"
    options = [{}, {"digits": 20}, {"exact": True}][random.integers(3)]
    options |= {"delta": between(random, 1e-14, 1e-6)} if random.integers(2) else {}
    return outcome(
        lambda: ml.solve(kernel, f, n=n, method=method, **options),
        lambda x: x**q,
        np.linspace(0, 1, n + 1),
        str(options),
    )


def outcome(call, u, x, route):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            solution = call()
        except ml.MethodLabError:
            return Outcome(np.nan, "", route)
    error = abs(solution.u.astype(float) - u(solution.x.astype(float))).max() / abs(u(x)).max()
    # A remark on the ladder or on delta does not tell anybody that u is wrong.
    alarms = [str(each.message) for each in caught if "far off" in str(each.message)]
    return Outcome(error, "".join(alarms[:1]), route)


def peak(random):
    """A narrow peak of area about 1 on [0, 1], and lags that cut it into smooth pieces."""
    width = between(random, 3e-5, 3e-2)
    delay = width * between(random, 4, min(1000, 0.8 / width))
    centre, profile = [
        (0, lambda z: np.exp(-z)),
        (0, lambda z: 2 * z * np.exp(-(z**2))),
        (delay, lambda z: np.exp(-(z**2)) / np.sqrt(np.pi)),
        (delay, lambda z: 1 / np.pi / (1 + z**2)),
        (delay, lambda z: np.exp(-abs(z)) / 2),
    ][random.integers(5)]
    distances = width * 3.0 ** np.arange(11)
    cuts = np.unique(np.clip([*(centre - distances), centre, *(centre + distances)], 0, 1))
    return lambda t: profile((t - centre) / width) / width, cuts


def narrow_case(seed, kind):
    """A peak on a constant background, or on none. n is left to the solver half of the time.

    u is a polynomial that starts flat, so that no step in f gives the peak away.
    """
    random = np.random.default_rng([4, kind, seed])
    (spike, cuts), length = peak(random), between(random, 1e-3, 1e3)
    area = random.choice([1, -1, 1]) * min(between(random, 0.02, 3), 1)
    background = random.uniform(0.2, 2) if random.integers(4 if kind == 1 else 2) else 0
    u = np.polynomial.Polynomial([0, 0, 0, 1, random.uniform(-1.5, 1)])
    n = int(between(random, 64, 2000)) if random.integers(2) else None
    method = random.choice([None, None, "bdf2", "ab3", "bdf5"])
    tilt = 0 if random.integers(6) else random.uniform(-0.5, 0.5)

    def g(t):
        return background + area * spike(t)

    def f(x):
        x = x / length
        integral = (1 + tilt * x) * convolved(g, cuts, u, x)
        return integral if kind == 1 else u(x) - integral

    def general(x, y):
        return (1 + tilt * x / length) * g((x - y) / length) / length

    kernel = general if tilt else ml.Convolution(lambda t: g(t / length) / length)
    return outcome(
        lambda: ml.solve(kernel, f, (0, length), n, method, kind=kind),
        lambda x: u(x / length),
        np.linspace(0, length, 101),
        f"n = {n}",
    )


def convolved(g, cuts, u, x):
    """The integral of g(t) u(x - t) up to each x, by Taylor's formula for the polynomial u."""
    points, weights = np.polynomial.legendre.leggauss(6)
    edges = np.union1d(x, np.interp(np.arange(8 * len(cuts)) / 8, range(len(cuts)), cuts))
    halves = np.diff(edges) / 2
    t = edges[:-1, None] + halves[:, None] * (points + 1)
    term, total = g(t), 0
    for k in range(u.degree() + 1):
        moments = np.append(0, np.cumsum(term @ weights * halves))
        total = total + u.deriv(k)(x) * moments[np.searchsorted(edges, x)]
        term = term * -t / (k + 1)
    return total
