"""Test problems, each with a reference solution that owes nothing to our own stepper."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._algebra.numbers import real
from .._errors import MethodLabError, one_of, shown
from .._figures.ode.characteristic import has_implicit_part
from .._formulas.formula import Formula, label

Function = Callable[..., Any]

_KEYS = ("fun", "interval", "y0", "jac", "implicit", "dy0", "solution", "name")
_TOLERANCES = (3e-14, 1e-12)  # the second shows how far the first can be trusted
_LEAST_STEPS = 2000  # or a reference that is at rest may step over a pulse


@dataclass(frozen=True)
class Problem:
    """y' = fun(t, y), or y'' = fun(t, y) if it has `dy0`. `solution` takes one time."""

    name: str
    fun: Function
    interval: Any
    y0: Any
    solution: Function | None = None
    jac: Any = None
    dy0: Any = None
    split: tuple[Function, Function, Any] | None = None  # for an IMEX pair: f, g and g's Jacobian

    def posed_for(self, formula: Formula) -> dict[str, Any]:
        """The arguments of `integrate`."""
        if formula.derivative == 2 and self.dy0 is None:
            raise MethodLabError(
                f"{label(formula)} is for y'' = f, but {self.name} is of first order; take "
                "kepler, or a problem of your own with dy0"
            )
        posed = {"fun": self.fun, "interval": self.interval, "y0": self.y0, "jac": self.jac}
        if has_implicit_part(formula):
            if self.split is None or (self.dy0 is not None and formula.derivative == 1):
                raise MethodLabError(
                    f"{label(formula)} is an IMEX pair, but {self.name} has no implicit part for "
                    "it; take prothero-robinson, or a problem of your own with implicit"
                )
            posed |= dict(zip(("fun", "implicit", "jac"), self.split))
        if formula.derivative == 2:
            return posed | {"dy0": self.dy0}
        return posed if self.dy0 is None else posed | self._of_first_order() | {"jac": None}

    def reference(self) -> tuple[Function, float]:
        """The solution at an array of times, one column for each, and its own likely error."""
        if (solution := self.solution) is not None:
            return lambda times: np.column_stack([np.ravel(solution(t)) for t in times]), 0
        fine, rough = map(self._by_lsoda, _TOLERANCES)
        probes = np.linspace(*self.ends, 257)
        return fine, float(abs(fine(probes) - rough(probes)).max())

    @property
    def ends(self) -> tuple[float, float]:
        start, end = (float(real(each, "an end of the interval")) for each in self.interval)
        return start, end

    def _of_first_order(self) -> dict[str, Any]:
        """With y' after y."""
        if self.dy0 is None:
            return {"fun": self.fun, "y0": np.ravel(self.y0)}
        size = np.size(self.y0)

        def fun(t: float, both: Any) -> Any:
            return np.concatenate([both[size:], np.ravel(self.fun(t, both[:size]))])

        return {"fun": fun, "y0": np.append(self.y0, self.dy0)}

    def _by_lsoda(self, tolerance: float) -> Function:
        from scipy.integrate import solve_ivp

        fun, y0 = self._of_first_order().values()
        kind = complex if np.iscomplexobj(y0 + fun(self.ends[0], y0 * 1.0)) else float

        def lost(t: float) -> MethodLabError:
            return MethodLabError(
                f"SciPy finds no reference solution past t = {t:.6g}; shorten the interval, or "
                'give the problem its "solution"'
            )

        def in_reals(t: float, y: Any) -> Any:
            slope = np.array(fun(t, y.view(kind)), kind).ravel().view(float)
            if not np.isfinite(slope).all():  # LSODA would go on for ever
                raise lost(t)
            return slope

        start, floor = np.array(y0, kind).view(float), tolerance * (abs(y0).max() or 1) / 100
        longest = np.ptp(self.ends) / _LEAST_STEPS
        control = {"rtol": tolerance, "atol": floor, "max_step": longest}
        with np.errstate(all="ignore"):
            run = solve_ivp(in_reals, self.ends, start, "LSODA", dense_output=True, **control)
        if not run.success:
            raise lost(run.t[-1])
        return lambda times: run.sol(times).T.copy().view(kind).T[: np.size(self.y0)]


def read_problem(given: Any) -> Problem:
    if isinstance(given, str):
        name, _, value = given.partition(":")
        key = name.strip().lower().replace(" ", "-").replace("_", "-").replace("–", "-")
        make = _NAMED[one_of(key, _NAMED, "problem")]
        return make(float(real(value, f"the number after {key}"))) if value else make()
    if not isinstance(given, Mapping) or not {"fun", "interval", "y0"} <= given.keys():
        raise MethodLabError(
            f"a problem is one of {', '.join(_NAMED)}, or a dict with fun, interval and y0, not "
            f"{shown(given)}"
        )
    own: dict[str, Any] = {"name": "the problem"}
    own |= {one_of(k, _KEYS, "key of a problem"): given[k] for k in given}
    if own.get("solution") is not None and not callable(own["solution"]):
        raise MethodLabError(
            "solution must be a function of t; or leave it out, and SciPy finds it"
        )
    if stiff := own.pop("implicit", None):
        mild = own["fun"]
        own["split"] = mild, stiff, own.pop("jac", None)
        own["fun"] = lambda t, y: np.add(mild(t, y), stiff(t, y))
    return Problem(**own)


def _prothero_robinson(rate: float = 1000) -> Problem:
    def stiff(t: float, y: Any) -> Any:
        return -rate * (y - np.sin(t))

    return Problem(
        f"Prothero-Robinson with lambda = {-rate:g}",
        lambda t, y: stiff(t, y) + np.cos(t),
        (0, 10),
        [0.0],
        np.sin,
        jac=[[-rate]],
        split=(lambda t, y: np.array([np.cos(t)]), stiff, [[-rate]]),
    )


def _van_der_pol(mu: float = 1) -> Problem:
    return _oscillator(f"van der Pol with mu = {mu:g}", mu, 1, 10, 0)


def _stiff_van_der_pol(epsilon: float = 1e-4) -> Problem:
    """In the time of its slow motion, from a point on that, and before its first jump."""
    if not 0 < epsilon <= 1:
        raise MethodLabError("the number after stiff-van-der-pol is epsilon, above 0 and up to 1")
    slope = -2 / 3 + 10 / 81 * epsilon - 292 / 2187 * epsilon**2
    name = f"van der Pol with epsilon = {epsilon:g}"
    return _oscillator(name, 1 / epsilon, 1 / epsilon, 0.7, slope)


def _oscillator(name: str, mu: float, pull: float, end: float, slope: float) -> Problem:
    def force(t: float, y: Any) -> Any:
        return np.array([0, mu * (1 - y[0] ** 2) * y[1] - pull * y[0]])

    def of_force(t: float, y: Any) -> Any:
        return np.array([[0, 0], [-2 * mu * y[0] * y[1] - pull, mu * (1 - y[0] ** 2)]])

    def motion(t: float, y: Any) -> Any:
        return np.array([y[1], 0])

    return Problem(
        name,
        lambda t, y: motion(t, y) + force(t, y),
        (0, end),
        [2.0, slope],
        jac=lambda t, y: of_force(t, y) + [[0, 1], [0, 0]],
        split=(motion, force, of_force),
    )


def _kepler(eccentricity: float = 0.3) -> Problem:
    """One orbit from the nearest point. The positions follow from Kepler's equation."""
    if not 0 <= (e := eccentricity) < 1:
        raise MethodLabError("the number after kepler is the eccentricity, from 0 to below 1")

    def position(t: float) -> Any:
        from scipy.optimize import brentq

        anomaly = brentq(lambda x: x - e * np.sin(x) - t, t - 2, t + 2, xtol=1e-16, rtol=1e-15)
        return np.cos(anomaly) - e, np.sqrt(1 - e * e) * np.sin(anomaly)

    return Problem(
        f"Kepler's problem with e = {e:g}",
        lambda t, y: -y / (y @ y) ** 1.5,
        (0, 2 * np.pi),
        [1 - e, 0.0],
        position,
        dy0=[0.0, np.sqrt((1 + e) / (1 - e))],
    )


def _advection(cells: float = 50) -> Problem:
    """u_t + u_x = 0 once around a ring, by upwind3. Its modes solve the discrete system exactly."""
    if not (cells == int(cells) and 4 <= cells <= 10**6):
        raise MethodLabError("the number after advection counts its cells, from 4 to a million")
    weights = {-2: -1 / 6, -1: 1, 0: -1 / 2, 1: -1 / 3}
    x = np.arange(cells) / cells
    u0, angles = np.exp(np.sin(2 * np.pi * x)), 2 * np.pi * x
    rates = cells * sum(c * np.exp(1j * s * angles) for s, c in weights.items())
    return Problem(
        f"advection by upwind3 on {cells:g} cells",
        lambda t, u: cells * sum(c * np.roll(u, -s) for s, c in weights.items()),
        (0, 1),
        u0,
        lambda t: np.fft.ifft(np.exp(rates * t) * np.fft.fft(u0)).real,
    )


_NAMED: dict[str, Callable[..., Problem]] = {
    "prothero-robinson": _prothero_robinson,
    "van-der-pol": _van_der_pol,
    "stiff-van-der-pol": _stiff_van_der_pol,
    "kepler": _kepler,
    "advection": _advection,
}
