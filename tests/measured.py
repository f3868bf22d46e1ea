"""Measured data from seven fields, with seeded noise. f comes from closed forms or quadrature."""

from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import quad


class Case(NamedTuple):
    """The kernel is a formula, or samples at x - a. `error` is the rms error allowed in u."""

    kernel: Any
    x: Any
    f: Any
    options: dict
    u: Any
    error: float


def convolved(g, u, x, breaks=()):
    def at(end):
        points = [t for t in breaks if t < end] or None
        return quad(lambda t: g(t) * u(end - t), 0, end, points=points, limit=200)[0]

    return np.array([at(end) for end in x])


def drug_absorption(noise):
    x = np.array([0, 1, 2, 3, 4, 6, 8, 12, 18, 24, 36, 48, 72.0])
    g = 4 * np.exp(-x / 9)
    f = 0.1 * g + 0.18 * 45 * (np.exp(-x / 9) - np.exp(-x / 5))
    g, f = (v * (1 + noise.normal(0, 0.01, x.size)) for v in (g, f))
    return Case(g, x, f, {"impulse": True}, lambda y: 0.18 * np.exp(-y / 5), 0.008)


def perfusion(noise):
    def g(t):
        return np.maximum(t - 20, 0) ** 3 * np.exp(-np.maximum(t - 20, 0) / 1.5)

    def u(y):
        return 0.01 * np.exp(-y / 4)

    x = np.arange(161) * 1.25
    f = convolved(g, u, x, (20, 30, 50)) + noise.normal(0, 0.002, x.size)
    return Case(g(x) + noise.normal(0, 0.01, x.size), x, f, {}, u, 0.0006)


def photon_counts(noise):
    def g(t):
        return 1e4 * np.exp(-(((t - 0.6) / 0.12) ** 2))

    def u(y):
        return np.exp(-y) + 3 * np.exp(-y / 4)

    x = np.arange(1024) * 0.027
    f = noise.poisson(convolved(g, u, x, (0.6, 1.5)))
    return Case(noise.poisson(g(x)), x, f, {"sigma": "counts"}, u, 0.05)


def creep(noise):
    x = np.geomspace(1e-4, 1e8, 200)
    modulus = (1 + np.exp(-x)) * (1 + noise.normal(0, 0.002, x.size))
    return Case(modulus, x, x, {"a": 0}, lambda y: 1 - np.exp(-y / 2) / 2, 0.005)


def ringing_detector(noise):
    def u(y):
        return np.exp(-((y - 4) ** 2))

    x = np.linspace(0, 8, 801)
    f = convolved(lambda t: np.exp(-t) * np.sin(3 * t), u, x) + noise.normal(0, 0.003, x.size)
    return Case("exp(-(x-y))*sin(3*(x-y))", x, f, {}, u, 0.01)


def velocity(noise):
    x = np.arange(120.0)
    f = -100 + 3 * x + np.sin(x / 9) + noise.normal(0, 0.02, x.size)
    f[[17, 18, 60, 101]] = np.nan
    return Case("1", x, f, {"offset": True}, lambda y: 3 + np.cos(y / 9) / 9, 0.006)


def slow_sensor(noise):
    x = np.linspace(0, 10, 1001)
    f = (2 * np.sin(3 * x) - 3 * np.cos(3 * x) + 3 * np.exp(-2 * x)) / 13
    g = np.exp(-2 * x[:501]) + noise.normal(0, 0.002, 501)
    return Case(g, x, f + noise.normal(0, 0.003, x.size), {}, lambda y: np.sin(3 * y), 0.02)


CASES = [drug_absorption, perfusion, photon_counts, creep, ringing_detector, velocity, slow_sensor]
