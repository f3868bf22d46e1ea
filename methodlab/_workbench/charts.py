"""The roots, the stability region and a test solve, each beside those of the pinned method."""

import math
import warnings
from functools import lru_cache

import numpy as np
from scipy.ndimage import maximum_filter1d

from .._errors import MethodLabError
from .._figures.error_model import Floats
from .._formulas.method import Method
from .._present.geometry.complex_plane import StabilityRegion, roots_of_rho, roots_of_sigma, view_of
from .._present.plot._canvas import BLUE, GREEN, GREY, ORANGE
from .._volterra.solve import solve
from .chart import Chart
from .figures import short_name, worst_case_of

_SIZE = (292, 288)  # with a square frame
_FAINT = "#BBBBBB"
_FREQUENCY, _USUAL_N, _MOST_N, _WINDOWS = 6, 64, 1024, 16
_LARGEST_ERROR = 2  # as a logarithm; above it, a solution has blown up


def roots_chart(method: Method, pinned: Method | None) -> str:
    rho, sigma = roots_of_rho(method), roots_of_sigma(method)
    reach = 1.25 * max([1, *(abs(root.value) for root in rho + sigma if not root.is_far)])
    chart = Chart((-reach, reach), (-reach, reach), _SIZE)
    chart.line(np.exp(np.linspace(0, 2j * np.pi, 91)), GREY, width=0.8)
    chart.key("circles: roots of ρ", BLUE)
    chart.key("crosses: roots of σ", GREEN)
    if pinned:
        for found, shape in ((roots_of_rho(pinned), "circle"), (roots_of_sigma(pinned), "cross")):
            for root in found:
                chart.mark(root.value, shape, _FAINT)
        chart.key(f"grey: {short_name(pinned)}", GREY)
    for found, shape, colour, lift in ((rho, "circle", BLUE, 12), (sigma, "cross", GREEN, -12)):
        for root in found:
            if root.offends:
                chart.mark(root.value, "halo", "none", ORANGE + "59")
            chart.mark(root.value, shape, colour)
            if root.remark:
                text = root.remark + (", off the chart" if root.is_far else "")
                chart.label(root.value, text, ORANGE if root.offends else colour, lift)
    return chart.svg("Roots", "Re ξ", "Im ξ")


def stability_chart(method: Method, pinned: Method | None) -> str:
    region, other = _region(method), pinned and _region(pinned)
    chart = Chart(*view_of([region, other] if other and not other.is_empty else [region]), _SIZE)
    chart.area(region.rings(chart.x, chart.y, 120), BLUE)
    for axis in (np.array(chart.x), 1j * np.array(chart.y)):
        chart.line(axis, GREY, width=0.5)
    chart.key("it has no stable region" if region.is_empty else "blue: stable", BLUE)
    if pinned and other:
        chart.line(other.boundary, GREY, dashed=True)
        chart.key(f"dashed: {short_name(pinned)}" + (" has none" * other.is_empty), GREY)
    chart.line(region.boundary, BLUE)
    return chart.svg("Stability for y′ = λy", "Re hλ", "Im hλ")


def equation(delta: float | None) -> str:
    """That of the test solve, in HTML. Without noise it is an ODE's."""
    if delta is None:
        return "u(x) = f(x) − 10 ∫<sub>0</sub><sup>x</sup> u(y) dy, with u = cos 6x and no noise."
    return (
        "∫<sub>0</sub><sup>x</sup> cos(x − y) u(y) dy = f(x), with u = cos 6x and noise of "
        f"{delta:g} in f. Each method takes its best step."
    )


def error_chart(method: Method, pinned: Method | None, delta: float | None) -> str:
    runs = [(method, BLUE), (pinned, GREY)] if pinned else [(method, BLUE)]
    curves = [_error_curve(each, delta) for each, _ in runs]
    heights = np.concatenate([curve.imag for curve, _ in curves] + [[]])
    top = math.ceil(min(heights.max(initial=-12), _LARGEST_ERROR))
    bottom = min(math.floor(np.percentile(heights, 5)) if len(heights) else top, top - 2)
    chart = Chart((0, 1), (bottom, top), _SIZE)
    for (curve, _), (_, colour) in reversed(list(zip(curves, runs))):
        chart.line(curve, colour, width=1.1)
    for (_, outcome), (each, colour) in zip(curves, runs):
        chart.key(f"{short_name(each)}: {outcome}", colour)
    return chart.svg("Error of a test solve", "x", "largest error nearby", is_log=True)


@lru_cache(maxsize=8)
def _region(method: Method) -> StabilityRegion:
    return StabilityRegion(method, points=181)


@lru_cache(maxsize=8)
def _error_curve(method: Method, delta: float | None) -> tuple[Floats, str]:
    """The points x + i log10 |error|, and a summary."""
    n = max(_best_n(method, delta), 4 * method.steps)
    x, w = np.linspace(0, 1, n + 1), _FREQUENCY
    if delta is None:
        kernel, f, kind = "-10", np.cos(w * x) + 10 * np.sin(w * x) / w, 2
    else:
        noise = np.random.default_rng(0).uniform(-delta, delta, n + 1) * (x > 0)
        kernel, f, kind = "cos(x-y)", (w * np.sin(w * x) - np.sin(x)) / (w * w - 1) + noise, 1
    try:
        with warnings.catch_warnings(action="ignore"):
            solution = solve(kernel, f, method=method, kind=kind, allow_inadmissible=True)
    except MethodLabError:
        return np.array([], complex), "breaks down"
    if not np.isfinite(solution.u).all():
        return np.array([], complex), "overflows"
    error = abs(solution.u - np.cos(w * solution.x)).clip(min=1e-17)
    envelope = maximum_filter1d(
        error, n // _WINDOWS + 1
    )  # the noise itself would hide the other curve
    return solution.x + 1j * np.log10(envelope), f"n = {n}, at most {error.max():.1e}"


def _best_n(method: Method, delta: float | None) -> int:
    """It minimises P M h^p + S delta/h."""
    if delta is None or not (worst := worst_case_of(method)):
        return _USUAL_N
    p = method.order
    n = (p * worst.truncation * _FREQUENCY**p / (worst.noise_gain * delta)) ** (1 / (p + 1))
    return min(round(n), _MOST_N)
