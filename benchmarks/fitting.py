"""How well `ml.fit` finds u, beside Tikhonov's method, `ml.balance` and SciPy's smoothing spline.

Run `python benchmarks/fitting.py [accuracy] [band] [sampled] [cost]`; with no argument, all.
The data and the rivals share no code with methodlab.
"""

import itertools
import sys
import time
import tracemalloc
import warnings

import numpy as np
from scipy.interpolate import BSpline, make_smoothing_spline
from scipy.signal import lfilter
from scipy.stats import gmean

import methodlab as ml

DRAWS, LEVELS = 15, (1e-2, 1e-3, 1e-4)  # the noise's standard deviation over max |f|
KNOTS = 128
X = np.linspace(0, 1, 257)
SOLUTIONS = {
    "smooth": np.exp,
    "oscillating": lambda y: np.cos(20 * y),
    "peaked": lambda y: np.exp(-(((y - 0.4) / 0.03) ** 2)),
    "kinked": lambda y: np.maximum(1 - 4 * abs(y - 0.375), 0),
    "decaying": lambda y: np.exp(-25 * y),
}
KERNELS = {
    "1": lambda x, y: 1 + 0 * (x - y),
    "exp(4*x*(y-x))": lambda x, y: np.exp(4 * x * (y - x)),
    "sin(3*(x-y))": lambda x, y: np.sin(3 * (x - y)),
    "(x-y)*exp(20*(y-x))": lambda x, y: (x - y) * np.exp(20 * (y - x)),
}

# Gauss's rule on quarters of the samples' steps, so that no piece holds a kink or a jump.
_PIECES = 4 * (len(X) - 1)
_UNIT_NODES, _UNIT_WEIGHTS = np.polynomial.legendre.leggauss(5)
NODES = ((np.arange(_PIECES)[:, None] + (_UNIT_NODES + 1) / 2) / _PIECES).ravel()
WEIGHTS = np.tile(_UNIT_WEIGHTS, _PIECES) / (2 * _PIECES)


def operator(kernel):
    """From u at the nodes to f at the samples."""
    return KERNELS[kernel](X[:, None], NODES) * WEIGHTS * (X[:, None] > NODES)


class Tikhonov:
    """Second differences of a cubic spline, weighted by generalised cross-validation."""

    def __init__(self, kernel):
        knots = np.arange(-3, KNOTS + 3) / (KNOTS - 1)
        self.matrix = operator(kernel) @ BSpline.design_matrix(NODES, knots, 3).toarray()
        differences = np.diff(np.eye(KNOTS + 2), 2, axis=0) * np.linalg.norm(self.matrix, 2)
        solvers = []
        for weight in np.geomspace(1e-7, 1e3, 201):
            q, r = np.linalg.qr(np.vstack([self.matrix, weight * differences]))
            solvers.append(np.linalg.solve(r, q[: len(X)].T))
        self.solvers = np.array(solvers)
        self.freedom = np.einsum("ij,wji->w", self.matrix, self.solvers)
        self.values = BSpline.design_matrix(X, knots, 3).toarray()

    def __call__(self, f):
        coefficients = self.solvers @ f
        squares = np.sum((coefficients @ self.matrix.T - f) ** 2, axis=1)
        return self.values @ coefficients[np.argmin(squares / (len(X) - self.freedom) ** 2)]


def spline_slope(f):
    """SciPy seeks its weight in a fixed range, which holds the best one only if x is stretched."""
    stretch = 32
    return stretch * make_smoothing_spline(stretch * X, f).derivative()(stretch * X)


def rms(errors):
    return float(np.sqrt(np.mean(errors**2)))


def with_alarm(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return function(*arguments, **options), bool(caught)


def coverage(fit, u):
    return np.mean(abs(fit.u - u(X)) <= 2 * fit.std)


def one_draw(kernel, tikhonov, u, f, sigma):
    """Only `balance` is told the noise, and it is judged only at the nodes that it keeps."""
    fit, alarm = with_alarm(ml.fit, kernel, X, f)
    found = {"fit": rms(fit.u - u(X)), "Tikhonov": rms(tikhonov(f) - u(X))}
    if KERNELS[kernel](0.5, 0.5):
        balanced, _ = with_alarm(ml.balance, kernel, f, delta=max(3 * sigma, abs(f[0])))
        found["balance"] = rms(balanced.u - u(balanced.x))
    if kernel == "1":
        found["spline"] = rms(spline_slope(f) - u(X))
    return found, coverage(fit, u), alarm


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def accuracy():
    """Errors are medians over the draws, which forgives cross-validation its rare wild fits."""
    rivals, cases, rng = ("Tikhonov", "balance", "spline"), [], np.random.default_rng(0)
    heading("kernel", "u", "noise", "fit", *rivals, "fit / Tikhonov", "covered", "warnings")
    for kernel in KERNELS:
        tikhonov, integrate = Tikhonov(kernel), operator(kernel)
        for (name, u), level in itertools.product(SOLUTIONS.items(), LEVELS):
            exact = integrate @ u(NODES)
            sigma = level * abs(exact).max()
            data = exact + rng.normal(0, sigma, (DRAWS, len(X)))
            found, covered, alarms = zip(*(one_draw(kernel, tikhonov, u, f, sigma) for f in data))
            case = {tool: np.median([each[tool] for each in found]) for tool in found[0]}
            errors = [f"{case[tool]:.2e}" if tool in case else "" for tool in ("fit", *rivals)]
            ratio = f"{case['fit'] / case['Tikhonov']:.2f}"
            row(kernel, name, level, *errors, ratio, f"{np.mean(covered):.0%}", sum(alarms))
            cases.append({**case, "u": name, "covered": np.mean(covered), "alarms": sum(alarms)})
    heading("u", *(f"fit / {rival}" for rival in rivals), "covered", "warnings")
    for name in (*SOLUTIONS, "all"):
        summarise(name, [case for case in cases if name in (case["u"], "all")], rivals)


def summarise(name, cases, rivals):
    """Means, with the worst case in brackets."""
    ratios = [[case["fit"] / case[rival] for case in cases if rival in case] for rival in rivals]
    covered = [case["covered"] for case in cases]
    row(
        name,
        *(f"{gmean(each):.2f} ({max(each):.2f})" for each in ratios),
        f"{np.mean(covered):.0%} ({min(covered):.0%})",
        f"{sum(case['alarms'] for case in cases)} of {DRAWS * len(cases)}",
    )


def band():
    """What the standard errors are worth outside the usual assumptions, for k = 1."""
    smooth, peaked, kinked = (SOLUTIONS[name] for name in ("smooth", "peaked", "kinked"))
    heading("data", "covered", "rms error", "largest error / std", "warnings")
    band_row("smooth u", smooth)
    band_row("the same with 10% noise in a sampled kernel", smooth, kernel_noise=0.1)
    band_row("the same with noise of correlation 0.3", smooth, correlation=0.3)
    band_row("the same with noise of correlation 0.8", smooth, correlation=0.8)
    band_row("exact data, smooth u", smooth, level=0)
    band_row("exact data, kinked u", kinked, level=0)
    band_row("a jump in u", lambda y: 1.0 * (y < 0.375))
    band_row("a peak", peaked)
    band_row("the same with `nonnegative`", peaked, nonnegative=True)


def band_row(name, u, level=1e-3, correlation=0, kernel_noise=0, **options):
    exact, rng, found = operator("1") @ u(NODES), np.random.default_rng(1), []
    for white in rng.normal(0, level * abs(exact).max(), (DRAWS if level else 1, len(X))):
        f = exact + lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], white)
        kernel = ml.Convolution(rng.normal(1, kernel_noise, len(X))) if kernel_noise else 1
        fit, alarm = with_alarm(ml.fit, kernel, X, f, **options)
        errors = abs(fit.u - u(X))
        found.append((coverage(fit, u), rms(errors), (errors / fit.std).max(), alarm))
    covered, *sizes, alarms = np.transpose(found)
    medians = (f"{np.median(size):.2g}" for size in sizes)
    row(name, f"{covered.mean():.0%}", *medians, f"{alarms.sum():.0f} of {len(alarms)}")


def sampled(draws=60):
    """Good data under random kernels that are known by samples, so every warning is false."""
    spacings = {
        "beside f": lambda rng: X,
        "15 to 60, even": lambda rng: np.linspace(0, 1, rng.integers(15, 61)),
        "30 to 400, random": lambda rng: np.r_[0, rng.uniform(0, 1, rng.integers(28, 399)), 1],
        "26 clusters": lambda rng: np.add.outer(np.arange(26) / 25, rng.uniform(0, 1e-3, 20)),
        "200, with a gap of 25": lambda rng: np.delete(
            np.linspace(0, 1, 200), rng.integers(10, 160) + np.arange(25)
        ),
    }
    heading("the kernel's lags", "covered", "largest error / std", "warnings")
    for name, spacing in spacings.items():
        rng = np.random.default_rng(2)
        found = [sampled_draw(rng, spacing(rng).ravel()) for _ in range(draws)]
        covered, worst, alarms = np.transpose(found)
        row(
            name,
            f"{covered.mean():.0%}",
            f"{np.median(worst):.2g}",
            f"{alarms.sum():.0f} of {draws}",
        )


def sampled_draw(rng, lags):
    rate, turns = rng.uniform(1, 8), rng.uniform(2, 10)
    shapes = (
        lambda t: np.exp(-rate * t),
        lambda t: rate * t * np.exp(1 - rate * t),
        lambda t: np.exp(-rate * t) * np.cos(4 * t),
        lambda t: 1 / (1 + rate * t),
        lambda t: (1 + np.exp(-3 * rate * t)) / 2,
    )
    g = shapes[rng.integers(len(shapes))]

    def u(y):
        return 1 + np.sin(turns * y)

    exact = (g(abs(X[:, None] - NODES)) * (X[:, None] > NODES)) @ (WEIGHTS * u(NODES))
    f = exact + rng.normal(0, rng.choice(LEVELS) * abs(exact).max(), len(X))
    samples = g(lags) + rng.normal(0, rng.choice([0, 1e-4, 1e-3, 1e-2]), len(lags))
    kernel = ml.Convolution(samples, at=None if np.array_equal(lags, X) else lags)
    fit, alarm = with_alarm(ml.fit, kernel, X, f, offset=bool(rng.random() < 0.3))
    return coverage(fit, u), (abs(fit.u - u(X)) / fit.std).max(), alarm


def cost():
    """Memory is traced in a run of its own, as tracing takes time."""
    heading("samples", "CPU time", "peak memory")
    ml.fit("exp(y-x)", X, X)  # pay for the imports
    for count in (10**3, 10**5, 10**6):
        x = np.linspace(0, 5, count)
        f = np.sin(x) + np.random.default_rng(0).normal(0, 1e-3, count)
        start = time.process_time()
        ml.fit("exp(y-x)", x, f)
        seconds = time.process_time() - start
        tracemalloc.start()
        ml.fit("exp(y-x)", x, f)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        row(count, f"{seconds:.2f} s", f"{peak / 1e6:.0f} MB")


if __name__ == "__main__":
    for part in (accuracy, band, sampled, cost):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
