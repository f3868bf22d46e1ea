"""`integrate` beside plain NumPy loops and SciPy's BDF:  python benchmarks/integrate.py

The problem is van der Pol's with mu = 5 on (0, 5). Times are the least CPU time of three runs.
The loops are given their starting values, and SciPy the loosest tolerance that is as accurate.
"""

import time

import numpy as np
from measure import header, machine, row, seconds
from scipy.integrate import solve_ivp

import methodlab as ml

SPAN, Y0 = (0, 5), [2.0, 0.0]


def slope(t, y):
    return np.array([y[1], 5 * (1 - y[0] ** 2) * y[1] - y[0]])


TRUE = solve_ivp(slope, SPAN, Y0, "DOP853", rtol=3e-14, atol=1e-15, dense_output=True).sol


def jacobian(t, y):
    return np.array([[0, 1], [-10 * y[0] * y[1] - 1, 5 * (1 - y[0] ** 2)]])


def plain_ab3(n):
    h = SPAN[1] / n
    y = [TRUE(j * h) for j in range(3)]
    f = [slope(j * h, y[j]) for j in range(3)]
    for j in range(3, n + 1):
        y.append(y[-1] + h / 12 * (23 * f[-1] - 16 * f[-2] + 5 * f[-3]))
        f.append(slope(j * h, y[-1]))
    return y[-1]


def plain_bdf3(n):
    h, one = SPAN[1] / n, np.eye(2)
    y, b = [TRUE(j * h) for j in range(3)], 6 * h / 11
    for j in range(3, n + 1):
        known, x = (18 * y[-1] - 9 * y[-2] + 2 * y[-3]) / 11, 3 * (y[-1] - y[-2]) + y[-3]
        matrix, change = one - b * jacobian(j * h, x), one
        while abs(change).max() > 1e-12:
            change = np.linalg.solve(matrix, known + b * slope(j * h, x) - x)
            x = x + change
        y.append(x)
    return y[-1]


def ours(name, n):
    return ml.integrate(name, slope, SPAN, Y0, n, jac=jacobian).y[:, -1]


def scipy_bdf(tolerance):
    return solve_ivp(slope, SPAN, Y0, "BDF", rtol=tolerance, atol=tolerance, jac=jacobian).y[:, -1]


def error(end):
    return abs(end - TRUE(SPAN[1])).max()


def timed(run, *arguments):
    times = []
    for _ in range(3):
        start = time.process_time()
        end = run(*arguments)
        times.append(time.process_time() - start)
    return min(times), error(end)


if __name__ == "__main__":
    print(machine())
    header("method", "n", "methodlab", "plain loop", "SciPy's BDF", "errors, in that order")
    for name, plain in (("ab3", plain_ab3), ("bdf3", plain_bdf3)):
        for n in (1_000, 10_000):
            own = timed(ours, name, n)
            tolerances = 10.0 ** np.arange(-4, -13.6, -0.5)
            enough = next((t for t in tolerances if error(scipy_bdf(t)) <= own[1]), tolerances[-1])
            times, errors = zip(own, timed(plain, n), timed(scipy_bdf, enough))
            row(name, f"{n:,}", *map(seconds, times), " / ".join(f"{e:.1e}" for e in errors))
