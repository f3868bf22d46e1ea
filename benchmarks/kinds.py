"""The shortest time to an error, beside the peers:  python benchmarks/kinds.py [WORD in a name]"""

import gc
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version

import numpy as np
import voles
from measure import header, machine, race, row, seconds
from pycaputo.controller import make_graded_controller
from pycaputo.derivatives import CaputoDerivative
from pycaputo.fode.caputo import Trapezoidal
from pycaputo.stepping import evolve
from scipy.special import erf, erfcx, gamma
from sympy import Rational
from sympy.core.cache import clear_cache

import methodlab as ml

TARGETS = (1e-6, 1e-8, 1e-10)
FROM = 1 / 16  # errors count from here, as a graded mesh has nodes far nearer to 0 than ours
LONGEST = 1  # seconds; a peer gets no finer grid after a run that long
FINALISTS = 4
SIZES = sorted({factor * 2**power for factor in (2, 3) for power in range(15)})


@dataclass
class Problem:
    """On [0, 1]. The kernel is a function of x - y, with a singularity of the power alpha."""

    name: str
    kind: int
    kernel: Callable
    f: Callable
    u: Callable
    alpha: Rational = 0


def wave(x):
    return np.cos(6 * x)


def integral_of_wave(x):
    return (6 * np.sin(6 * x) - np.sin(x)) / 35


def abel(name, kind, alpha, f, u):
    """I u = f or u = f - I u, where I is the integral of order 1 - alpha."""
    power = float(alpha)
    factor = (1 if kind == 1 else -1) / gamma(1 - power)
    return Problem(name, kind, lambda lag: factor * lag**-power, f, u, alpha)


def mittag_leffler(order):
    """E(-x^order), by its series."""
    coefficients = 1 / gamma(1 + order * np.arange(round(25 / order)))
    return lambda x: np.polynomial.polynomial.polyval(-(x**order), coefficients)


def half_integral_of_exp(x):
    return np.exp(x) * erf(np.sqrt(x))


def problems():
    yield Problem("smooth, second", 2, np.cos, lambda x: wave(x) - integral_of_wave(x), wave)
    yield Problem("smooth, first", 1, np.cos, integral_of_wave, wave)
    half = Rational(1, 2)
    yield abel("Abel 1/2, second", 2, half, np.ones_like, lambda x: erfcx(np.sqrt(x)))
    yield abel("Abel 9/10, second", 2, Rational(9, 10), np.ones_like, mittag_leffler(0.1))
    yield abel("Abel 1/2, first, smooth f", 1, half, np.expm1, half_integral_of_exp)
    yield abel("Abel 1/2, first, smooth u", 1, half, half_integral_of_exp, np.exp)


def multistep(problem, method, n):
    alpha = problem.alpha
    kernel = ml.Abel(alpha, problem.kernel(1)) if alpha else ml.Convolution(problem.kernel)
    solution = ml.solve(kernel, problem.f, n=n, method=method, kind=problem.kind)
    return solution.x, solution.u


@cache
def our_caches():
    modules = [module for name, module in sys.modules.items() if name.startswith("methodlab")]
    return {item for m in modules for item in vars(m).values() if hasattr(item, "cache_clear")}


def first_call(run):
    for kept in our_caches():
        kept.cache_clear()
    clear_cache()
    return run()


def voles_on_samples(problem, divisions, quadrature, intervals):
    width = divisions**2 if quadrature == "collocation" else divisions  # the least allowed
    n = intervals * width
    x = np.linspace(0, 1, n + 1)
    solve = voles.solve_VIE_1 if problem.kind == 1 else voles.solve_VIE_2
    return x, solve(
        kernel_values=problem.kernel(x),
        g_values=problem.f(x),
        time_step=1 / n,
        coll_divs=divisions,
        quadrature=quadrature,
        mesh_samples=width,
        show_warnings=False,
    )


def voles_on_functions(problem, nodes, grading, intervals):
    mesh = np.linspace(0, 1, intervals + 1) ** grading
    solve = voles.function_solve_VIE_1 if problem.kind == 1 else voles.function_solve_VIE_2
    return mesh[:-1, None] + np.diff(mesh)[:, None] * nodes, solve(
        kernel=problem.kernel,
        g=problem.f,
        mesh_breakpoints=mesh,
        coll_nodes=nodes,
        kernel_singularity={0.0: float(problem.alpha)} if problem.alpha else None,
        show_warnings=False,
    )


class LinearTrapezoidal(Trapezoidal):
    def solve(self, t, y0, c, r):
        """Spares pycaputo its root finder, as its manual advises."""
        return r / (1 + c)


def relaxation_with_pycaputo(problem, grading, n):
    stepper = LinearTrapezoidal(
        ds=(CaputoDerivative(float(1 - problem.alpha)),),
        control=make_graded_controller(0.0, 1.0, n, r=grading),
        source=lambda _, u: -u,
        source_jac=None,
        y0=(np.ones(1),),
    )
    steps = evolve(stepper, dtinit=stepper.control.timesteps[0])
    return np.array([(step.t, step.y[0]) for step in steps]).T


def our_settings(problem):
    methods = ["bdf4", "bdf5", "bdf6"]
    if not problem.alpha:
        methods = ["bdf6", *(["ab4", "ab5"] if problem.kind == 1 else ["am5", "am7", "am9"])]
    return {method.upper(): partial(multistep, problem, method) for method in methods}


def voles_settings(problem):
    """Five nodes are the most that it takes with functions. Samples cannot hold a singularity."""
    nodes = {
        "Radau 5": voles.radau_iia_nodes(5),
        "Radau 4": voles.radau_iia_nodes(4),
        "Gauss 5": voles.gauss_legendre_nodes(5),
    }
    meshes = [(name, 1) for name in nodes]
    if problem.alpha:
        advised = int(5 / (1 - problem.alpha))  # the grading of voles.optimal_graded_mesh
        meshes = [("Radau 5", r) for r in (4, 1, 3, 6, advised)]
        meshes += [("Radau 4", 3), ("Gauss 5", 3)]
    settings = {
        f"{name}, r = {r}": partial(voles_on_functions, problem, nodes[name], r)
        for name, r in meshes
    }
    if not problem.alpha:
        for rule in ((4, "collocation"), *((divisions, "product") for divisions in (4, 6, 8, 10))):
            settings["{1} {0}".format(*rule)] = partial(voles_on_samples, problem, *rule)
    return settings


def pycaputo_settings(problem):
    gradings = (2, 3) if problem.alpha and problem.kind == 2 else ()
    return {f"r = {r}": partial(relaxation_with_pycaputo, problem, r) for r in gradings}


def finalists(problem, settings, longest):
    """For each target, the quickest settings that reach it, each on its coarsest grid that does."""
    found = {target: [] for target in TARGETS}
    for name, solve in settings.items():
        left = list(TARGETS)
        for size in SIZES:
            start = time.process_time()
            try:
                x, u = solve(size)
            except ml.MethodLabError:  # too few nodes for the start
                continue
            took = time.process_time() - start
            error = abs(u - problem.u(x))[x >= FROM].max()
            if error <= left[0] and took < 0.1:  # it may have been loading something
                (took,), _ = race(partial(solve, size), repeats=2)
            while left and error <= left[0]:
                found[left.pop(0)].append((took, f"{name}, {size}", partial(solve, size)))
            if not left:
                longest = min(longest, 2 * took + 0.1)  # slower ones cannot win
            if not left or took > longest:
                break
    return {t: [entry[1:] for entry in sorted(found[t])[:FINALISTS]] for t in TARGETS}


def compare(problem):
    gc.freeze()  # else the collection before each run takes longer than the run
    tools = {"warm": our_settings, "voles": voles_settings, "pycaputo": pycaputo_settings}
    found = {
        tool: finalists(problem, settings(problem), np.inf if tool == "warm" else LONGEST)
        for tool, settings in tools.items()
    }
    for target in TARGETS:
        runs = {}
        for tool in tools:
            for name, run in found[tool][target]:
                if tool == "warm":  # the first call fills the caches for the next one
                    runs["first", name] = partial(first_call, run)
                runs[tool, name] = run
        times, _ = race(*runs.values(), repeats=15, budget=1.5)
        ranked = sorted(zip(times, runs))
        cells = [
            next((f"{seconds(took)} ({name})" for took, (by, name) in ranked if by == tool), "-")
            for tool in ("first", *tools)
        ]
        row(problem.name, f"{target:.0e}", *cells)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the search begins with grids that are too coarse
    packages = ("numpy", "scipy", "mpmath", "voles", "pycaputo")
    print(machine() + "; " + ", ".join(f"{name} {version(name)}" for name in packages))
    header("problem and kind", "error", "methodlab, first call", "warm", "voles", "pycaputo")
    for problem in problems():
        if " ".join(sys.argv[1:]) in problem.name:
            compare(problem)
