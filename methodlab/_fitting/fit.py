"""The entry point for measured data."""

from collections.abc import Callable
from typing import Any

from .._errors import MethodLabError, shown
from .._volterra.linear.arithmetic import DOUBLE
from .._volterra.problem.slips import check_letters
from .attempt import TERMS
from .choice import best_attempt
from .measurements import read_measurements
from .residuals import warn_unless_noise
from .response import read_response
from .result import Fit, result_of


def fit(
    kernel: Any,
    x: Any,
    f: Any,
    a: Any = None,
    sigma: Any = None,
    offset: bool = False,
    impulse: bool = False,
    nonnegative: bool = False,
    *,
    progress: Callable[[float], Any] | None = None,
) -> Fit:
    """Fit u in  integral from a to x of k(x, y) u(y) dy = f(x)  to samples with random noise.

    The noise level and the smoothness of u come from the data.

    kernel: as for `solve`, but it may vanish on the diagonal. Samples of a `Convolution` are at
        its own lags `at`, or else at x - a; they may end early if they have decayed. With
        `discrete`, f is their plain sum, and x must rise in equal steps.
    x, f: the samples, in any order and at any spacing. Those with NaN are skipped. f may also be
        a formula or a callable.
    a: where the integral starts; by default the least x.
    sigma: the noise's standard deviation if you know it, as a number or one for each sample;
        "counts" for Poisson noise; or "relative" for noise in proportion to f.
    offset: f also holds an unknown constant.
    impulse: u also holds an impulse of unknown weight at a, such as an initial dose.
    nonnegative: u and the impulse are at least 0.
    progress: called now and then with the fraction done.

    The result has `x`, `u`, its standard error `std`, `f` and `residuals`, for each sample in the
    order given; `sigma`, `offset`, `impulse`, `skipped` and `notes`. Call it for u at any x.

    >>> import numpy as np, methodlab as ml
    >>> x = np.linspace(0, 5, 300)
    >>> f = 1 - np.exp(-x) * (1 + x) + np.random.default_rng(0).normal(0, 1e-3, x.size)
    >>> result = ml.fit("(x - y)*exp(y - x)", x, f)  # u = 1
    >>> round(float(result(2.5)), 2), round(result.sigma, 3)
    (1.0, 0.001)
    """
    for name, flag in (("offset", offset), ("impulse", impulse), ("nonnegative", nonnegative)):
        if flag not in (False, True):
            raise MethodLabError(
                f"{name} is True or False, not {shown(flag)}; subtract from f what you know of it"
            )
    report = progress or (lambda _: None)
    with DOUBLE.active():
        data = read_measurements(x, f, a, sigma)
        response = read_response(kernel, data)
        check_letters(kernel, f)
        terms = tuple(term for term, wanted in zip(TERMS, (offset, impulse)) if wanted)
        attempt = best_attempt(data, response, terms, bool(nonnegative), report)
        warn_unless_noise(attempt, response.hints, has_own_start=a is not None)
        result = result_of(attempt, response.hints.notes)
    report(1.0)
    return result
