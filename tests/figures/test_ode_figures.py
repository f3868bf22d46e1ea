import numpy as np
import pytest

import methodlab as ml
from methodlab._design.goals import FIGURES
from methodlab._figures.ode import estimates as ode_figures
from methodlab._sources.names import method_list

NAMES = "ab1..6 am1..5 bdf1..6 ebdf2..5 nystrom2..4 ms2 ms4"


def some_methods():
    yield from method_list(NAMES)
    random = np.random.default_rng(0)
    for order, steps, lag in [(1, 3, 1), (2, 3, 0), (3, 3, 0), (3, 4, 1), (4, 4, 0)] * 4:
        family = ml.family(order, steps, lag)
        member = family.subs({p: f"{random.integers(-9, 10)}/37" for p in family.parameters})
        if member.is_null_stable:
            yield member


def in_floats(method, name):
    a, b = (np.array([side], float) / float(method.a[-1]) for side in (method.a, method.b))
    order = [method.order] if name in ("error_constant", "imaginary_interval") else []
    with np.errstate(all="ignore"):
        return max(getattr(ode_figures, name)(a, b, *order)[0], 0)


@pytest.mark.parametrize("name", [n for n in FIGURES if n not in ("worst_case", "damping")])
def test_the_floats_agree_with_the_exact_figures(name):
    for method in some_methods():
        if name == "imaginary_interval" and method.rho.eval(-1) == 0:
            continue  # a search stays inside the circle, except in a symmetric family
        exact = float(FIGURES[name].of(method))
        assert in_floats(method, name) == pytest.approx(exact, rel=1e-6, abs=1e-9), method


def test_symmetric_methods_have_their_imaginary_intervals():
    reaches = [in_floats(ml.method(name), "imaginary_interval") for name in ("midpoint", "simpson")]
    assert reaches == pytest.approx([1, 3**0.5])
