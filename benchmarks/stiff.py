"""A stiff oscillatory ODE on which BDF6 blows up:  python benchmarks/stiff.py

y' = lambda (y - cos t) - sin t has the solution cos t, and lambda lies 55 degrees off the negative
axis. Both methods start from exact values.
"""

import numpy as np
from measure import header, row

import methodlab as ml

RATE, END = -100 * np.exp(1j * np.radians(55)), 20


def error(method, n):
    a, b = (np.array(side, float) for side in (method.a, method.b))
    t, h, m = np.linspace(0, END, n + 1), END / n, method.steps
    forcing, y = -RATE * np.cos(t) - np.sin(t), np.cos(t) + 0j
    for r in range(n + 1 - m):
        known = h * b @ forcing[r : r + m + 1] + (h * RATE * b - a)[:-1] @ y[r : r + m]
        y[r + m] = known / (a[-1] - h * RATE * b[-1])
    return abs(y - np.cos(t)).max()


def stiff_oscillation():
    bounds = {"error_constant": "1/7", "damping": "1/2"}
    designed = ml.optimize(6, 7, goal="angle", at_most=bounds, margin=0.1)
    header("steps taken", "error of BDF6", "error of the designed method")
    for n in (100, 200, 400, 800, 1600):
        row(n, *(f"{error(method, n):.1e}" for method in (ml.bdf(6), designed)))


if __name__ == "__main__":
    stiff_oscillation()
