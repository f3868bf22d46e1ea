"""What the optimiser finds, and what that is worth on noisy data:  python benchmarks/design.py"""

import math
import time
import warnings

import numpy as np
from measure import header, machine, row, seconds
from stiff import stiff_oscillation

import methodlab as ml
from methodlab._design.rivals import best_classical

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


def timed(*arguments, **options):
    start = time.process_time()
    return ml.optimize(*arguments, **options), seconds(time.process_time() - start)


def more_steps():
    header("order, no cap", *(f"{steps} steps" for steps in range(4, 13, 2)))
    for order in (4, 6, 8):
        found = [timed(order, steps, start_gain_cap=None) for steps in range(order, 13, 2)]
        cells = [f"{ml.worst_case(method).constant:.3f} in {took}" for method, took in found]
        row(order, *[""] * (5 - len(cells)), *cells)


def angles():
    header("order", "BDF's angle", "steps", "designed angle", "its damping", "time")
    for order, steps in [(3, 3), (4, 4), (5, 5), (5, 6), (6, 6), (6, 7)]:
        bounds = {"error_constant": abs(ml.bdf(order).error_constant), "damping": "1/2"}
        method, took = timed(order, steps, goal="angle", at_most=bounds, margin=0.1)
        bdf, found = ml.ode_stability(ml.bdf(order)), ml.ode_stability(method)
        angle, damping = f"{found.angle:.2f}", f"{float(found.damping):.3f}"
        row(order, f"{bdf.angle:.2f}", method.steps, angle, damping, took)


def intervals():
    header("order", "steps", "longest known", "designed", "time")
    known = {(1, 4): 8, (1, 8): 16, (2, 3): 2, (3, 4): 1.2, (4, 5): 0.75, (4, 6): 1.1819}
    for (order, steps), longest in known.items():
        adams = ml.family(order, steps, fix={f"a{j}": 0 for j in range(steps - 1)})
        method, took = timed(adams, goal="real_interval")
        row(order, steps, longest, f"{-float(ml.ode_stability(method).real_interval[0]):.5g}", took)


def median_errors(method, start, n):
    """For k = cos(x - y) and u = cos(20y): past the first quarter, and over all nodes."""
    x = np.linspace(0, 1, n + 1)[:, None]
    noise = np.random.default_rng(n).uniform(-DELTA, DELTA, (n + 1, DRAWS))
    f = (20 * np.sin(20 * x) - np.sin(x)) / 399 + noise
    solution = ml.solve("cos(x-y)", f, method=method, start=start)
    errors = abs(solution.u - np.cos(20 * solution.x)[:, None])
    return np.median(errors[n // 4 :].max(axis=0)), np.median(errors.max(axis=0))


def noisy_data():
    header("method", "start", "error past the first quarter", "error over all nodes")
    sizes = np.unique(np.geomspace(60, 600, 25).astype(int))
    both = ("paper", "wide")
    for name, method, starts in (
        ("designed, order 6", ml.optimize(6), both),
        ("AB6", "ab6", both),
        ("BDF6", "bdf6", ("paper",)),
        ("designed, order 8, 10 steps, no cap", ml.optimize(8, 10, start_gain_cap=None), both),
    ):
        for start in starts:
            errors = np.array([median_errors(method, start, n) for n in sizes]).T
            row(name, start, *(f"{e.min():.1e} at n = {sizes[e.argmin()]}" for e in errors))


def steps_for_a_spectrum():
    header("order", "steps", "Adams–Bashforth", "designed", "time")
    for order, steps, known in [(3, 3, 0.4194), (3, 4, 0.5204), (4, 5, 0.4198)]:
        usual = ml.adams_bashforth(order)
        limit = {"error_constant": usual.error_constant}
        method, took = timed(
            order, steps, goal="step", spectrum="upwind3", margin=0.1, at_most=limit
        )
        old, new = (float(ml.max_step(each, "upwind3")) for each in (usual, method))
        row(order, steps, f"{old:.4f}", f"{new:.4f}", took)
        assert new >= 0.99 * known, f"an earlier search reached {known}"


if __name__ == "__main__":
    warnings.simplefilter("ignore", ml.MethodLabWarning)  # poor steps are tried on purpose
    print(machine())
    ml.optimize(2)  # loads SciPy
    search()
    more_steps()
    noisy_data()
    angles()
    intervals()
    steps_for_a_spectrum()
    stiff_oscillation()
