"""How near balancing comes to the best step size:  python benchmarks/balancing.py"""

import warnings

import numpy as np
from measure import header, row

import methodlab as ml
from methodlab._volterra.discretization.discretize import discretize
from methodlab._volterra.discretization.gain import quick_gains
from methodlab._volterra.linear.arithmetics import DOUBLE
from methodlab._volterra.problem.problem import NO_F, pose

DRAWS, LADDER = 15, [2**k for k in range(3, 12)]
X = np.linspace(0, 1, LADDER[-1] + 1)


def hat(x):
    return np.minimum(2 * x, 2 - 2 * x)


# kernel, its Lipschitz constant, f and u
PROBLEMS = {
    "smooth": ("cos(x-y)", "sin(1)", (np.exp(X) + np.sin(X) - np.cos(X)) / 2, np.exp),
    "oscillating": (
        "cos(x-y)",
        "sin(1)",
        (20 * np.sin(20 * X) - np.sin(X)) / 399,
        lambda x: np.cos(20 * x),
    ),
    "kinked": (1, 0, np.where(X <= 0.5, X**2, 2 * X - X**2 - 0.5), hat),
}


def median_errors(kernel, lipschitz, f, u, method, delta):
    """Of the best fixed step on the ladder, and of the three rules."""

    def error(solution):
        return abs(solution.u - u(solution.x)).max()

    beta = 2.05 * float(ml.constants(method, lipschitz).C2)
    fixed, rules = [], []
    for seed in range(DRAWS):
        data = f + np.random.default_rng(seed).uniform(-delta, delta, f.size)
        strides = (LADDER[-1] // n for n in LADDER)
        fixed.append(
            [error(ml.solve(kernel, data[::s], method=method, delta=delta)) for s in strides]
        )
        sharp = ml.balance(kernel, data, delta, method=method)
        capped = ml.balance(
            kernel, data, delta, method=method, threshold="paper", lipschitz=lipschitz, kernel_max=1
        )
        uncapped = ml.balance(kernel, data, delta, method=method, threshold=beta, ladder=LADDER)
        rules.append([error(sharp), error(capped), error(uncapped)])
    return np.median(fixed, axis=0).min(), np.median(rules, axis=0)


def compare_rules():
    header("solution", "method", "sharp", "paper, with h <= h-bar", "paper, without it")
    for name, problem in PROBLEMS.items():
        for method in ("ab2", "ab4", "bdf4"):
            runs = [median_errors(*problem, method, delta) for delta in (1e-4, 1e-6, 1e-8)]
            ratios = np.array([rules / best for best, rules in runs]).T
            cells = (
                ", ".join(f"{r:.1f}" if r < 100 else f"{r:.0f}" for r in rule) for rule in ratios
            )
            row(name, method.upper(), *cells)


def carried_gains():
    header(
        "kernel",
        "AB2",
        "AB4",
        "BDF4",
        "AB6",
    )
    for kernel in ("1 + x*y - y^2", "(2 + sin(5*x))*cos(3*x*y - 3*x^2)", "exp(4*x*(y - x))"):
        errors = []
        for method in ("ab2", "ab4", "bdf4", "ab6"):
            system = discretize(pose(kernel, NO_F, (0, 1), DOUBLE), method, 4096)
            carried = quick_gains(system)
            errors.append(abs(carried / ml.noise_gain(kernel, n=4096, method=method) - 1).max())
        row(f"`{kernel}`", *(f"{error:.1%}" for error in errors))


if __name__ == "__main__":
    warnings.simplefilter("ignore", ml.MethodLabWarning)  # a choice at the ladder's end counts too
    compare_rules()
    carried_gains()
