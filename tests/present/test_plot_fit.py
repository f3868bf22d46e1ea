"""The three panels of a fit."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure

import methodlab as ml


def fit_at(x, kernel=1, **options):
    noise = np.random.default_rng(0).normal(1, 0.01, len(x))
    return ml.fit(kernel, x, (x - x.min()) * noise, **options)


@pytest.mark.parametrize(
    ("x", "scale", "label"),
    [
        (np.linspace(0, 1000, 50), "linear", "$x$"),
        (np.linspace(-5, 5, 50), "linear", "$x$"),
        (np.geomspace(1e-3, 1e3, 50), "log", "$x$"),
        (np.append(5, 5 + np.geomspace(1e-4, 10, 50)), "symlog", "$x - a$"),
    ],
)
def test_the_scale_follows_the_samples(x, scale, label):
    ax = ml.plot.fit(fit_at(x[::-1]))
    assert {panel.get_xscale() for panel in ax.figure.axes} == {scale}
    assert ax.get_xlabel() == label and (np.diff(ax.figure.axes[0].lines[1].get_xdata()) > 0).all()


def test_a_wide_band_at_the_end_leaves_the_frame():
    x = np.linspace(0, 10, 200)
    f = np.sin(3 * x) + np.random.default_rng(0).normal(0, 0.01, x.size)
    result = ml.fit(1, x, f)
    curve = result._curve
    covariance = curve.covariance.copy()
    covariance[-1, -1] *= 1e12
    ax = ml.plot.fit(replace(result, _curve=replace(curve, covariance=covariance)))
    low, high = ax.get_ylim()
    assert ax.dataLim.ymax > 100 and -5 < low < -3 and 3 < high < 5


def test_a_long_record_is_thinned_but_keeps_its_outlier():
    x = np.linspace(0, 1, 10**5 + 7)
    residuals = np.random.default_rng(0).normal(0, 1, x.size)
    residuals[54321] = 40
    long = replace(fit_at(x[::2000]), x=x, f=x + residuals, residuals=residuals, sigma=2.0)
    drawn = ml.plot.fit(long).figure.axes[1].lines[0].get_ydata()
    assert len(drawn) < 20_000 and drawn.max() == 20
    assert np.mean(abs(drawn) < 0.5) > 0.3  # the middle is not hollowed out


def test_own_axes():
    result, panels = fit_at(np.linspace(0, 1, 30)), Figure().subplots(3)
    assert ml.plot.fit(result, panels[0]) is panels[0] and not panels[1].lines
    assert ml.plot.fit(result, panels) is panels[2] and panels[1].lines
    with pytest.raises(ml.MethodLabError, match="three Axes"):
        ml.plot.fit(result, panels[:2])
    with pytest.raises(ml.MethodLabError, match=r"ml\.fit"):
        ml.plot.fit("ab2")
