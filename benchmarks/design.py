"""What the optimiser finds, and what that is worth on noisy data:  python benchmarks/design.py"""

import math
import time
import warnings

import numpy as np
from measure import header, machine, row, seconds

import methodlab as ml
from methodlab._present.designs import best_classical

DELTA, DRAWS = 1e-8, 200
SHAPES = [(3, 3), (4, 4), (5, 5), (6, 6), (7, 7), (8, 8), (4, 6), (6, 8), (7, 9), (8, 10)]


def search():
    header(
        "order", "steps", "W", "start gain", "denominator of a", "best classical W", "limit", "time"
    )
    for order, steps in SHAPES:
        start = time.perf_counter()
        try:
            method = ml.optimize(order, steps)
        except ml.MethodLabError as error:
            row(order, steps, f"none found ({str(error).split('exist: ')[1]})", *[""] * 5)
            continue
        took, w, rival = (
            time.perf_counter() - start,
            ml.worst_case(method),
            best_classical(order, steps),
        )
        classical = f"{ml.worst_case(rival).constant:.4g}, {rival.name}" if rival else "none"
        denominator = math.lcm(*(value.q for value in method.a))
        row(
            order,
            steps,
            f"{w.constant:.3f}",
            f"{w.start_gain:.1f}",
            denominator,
            classical,
            f"{w.limit:.3f}",
            seconds(took),
        )


def median_errors(method, n):
    """For k = cos(x - y) and u = cos(20y): past the first quarter, and over all nodes."""
    x = np.linspace(0, 1, n + 1)[:, None]
    noise = np.random.default_rng(n).uniform(-DELTA, DELTA, (n + 1, DRAWS))
    solution = ml.solve("cos(x-y)", (20 * np.sin(20 * x) - np.sin(x)) / 399 + noise, method=method)
    errors = abs(solution.u - np.cos(20 * solution.x)[:, None])
    return np.median(errors[n // 4 :].max(axis=0)), np.median(errors.max(axis=0))


def noisy_data():
    header("method", "error past the first quarter", "error over all nodes")
    sizes = np.unique(np.geomspace(60, 600, 25).astype(int))
    for method in (ml.optimize(6), ml.method("ab6"), ml.method("bdf6")):
        errors = np.array([median_errors(method, n) for n in sizes]).T
        row(method.name, *(f"{kind.min():.1e} at n = {sizes[kind.argmin()]}" for kind in errors))


if __name__ == "__main__":
    warnings.simplefilter("ignore", ml.MethodLabWarning)  # poor steps are tried on purpose
    print(machine())
    ml.optimize(2)  # loads SciPy
    search()
    noisy_data()
