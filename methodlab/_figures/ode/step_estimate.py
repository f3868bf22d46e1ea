"""The largest step of many null stable formulas at once, in floats, to guide a search.

`terms[row, j, k, i]` multiplies xi^j z^k w^i in a characteristic polynomial. A ray loses stability
only where it meets the boundary locus, so we follow the locus and sample no steps: an unstable
stretch between two samples would go unseen. The locus is taken closely beside each root of rho,
where its loops are narrow, and from its series near 0, where rounding would hide the growth.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..error_model import Floats
from ..population import Population
from .spectra import Spectrum

_ANGLES = np.concatenate([np.geomspace(1e-5, 0.2, 48), np.linspace(0.22, np.pi + 0.01, 150)])
_BESIDE = np.array([-4.2, -2.1, -1, -0.3, 0.1, 0.6, 1.5, 3])  # a conjugate root fills the gaps
_LEAST_DEPTH = 2e-3  # the unit of those angles is the root's distance from the circle
_SERIES_REACH, _SERIES_TERMS = 0.3, 12  # the reach is in the angle times the degree
_NEAR_TOUCH = (1e-3, 4e-3)
_IMEX_STRIDE = 8  # each point of an IMEX pair's curve has a locus of its own
_ROUNDING = 1e-13
_GROWTH = 1e-9


def reach(formulas: Population, direction: complex) -> Floats:
    """How far z may go from 0 along one ray, while w is 0."""
    return _on_rays(formulas.terms[..., 0], formulas.order, np.array([direction], complex))


def error_constant(formulas: Population) -> Floats:
    """Its magnitude; for an IMEX pair, that of the explicit part."""
    first = formulas.order + 1
    defect = _defect_series(formulas.terms[..., 0], range(first, first + 1))[:, 0]
    return abs(defect / formulas.b.sum(axis=1))


def step(formulas: Population) -> Floats:
    """Where it is 0 this gives minus the growth, which rises toward the formulas with a step."""
    terms, order = formulas.terms, formulas.order
    points, *implicit = _samples(formulas.setting.spectrum)
    if not np.any(implicit):
        return _on_rays(terms[..., 0], order, points)
    steps = np.full(len(terms), np.inf)
    for z, w in zip(points, *implicit):
        if both := z + w or z:
            along = _along(terms, z / both, w / both)
            steps = np.minimum(steps, _on_rays(along, order, np.array([both])))
    return steps


@lru_cache(maxsize=4)
def _samples(spectrum: Spectrum) -> Floats:
    """A row for each part. A curve gets more points where it touches the imaginary axis."""
    parts = [part for part in (spectrum.points, spectrum.implicit_points) if part is not None]
    samples = np.array(parts)
    if spectrum.is_curve:
        thetas = [float(t.theta) + t.side * d for t in spectrum.touches for d in _NEAR_TOUCH]
        closer = [[curve.at(theta) for theta in thetas] for curve in spectrum.curves]
        samples = np.hstack([samples[:, :: _IMEX_STRIDE if len(parts) > 1 else 1], closer])
    # Conjugates are stable together.
    samples = np.where(samples.sum(axis=0).imag < 0, samples.conj(), samples)
    return np.unique(samples, axis=1)


def _defect_series(terms: Floats, powers: range) -> Floats:
    """The coefficients of these powers of u in pi(exp(u), u), for terms[row, j, k]."""
    j, k = np.indices(terms.shape[1:])
    rest = np.array(powers)[:, None, None] - k
    factorials = np.cumprod([1.0, *range(1, powers.stop)])
    weights = (rest >= 0) * (1.0 * j) ** rest.clip(0) / factorials[rest.clip(0)]
    return (terms[:, None] * weights).sum(axis=(2, 3))


def _along(terms: Floats, z: complex, w: complex) -> Floats:
    """In xi and s, where the two parts have s z and s w."""
    count, width, explicit, implicit = terms.shape
    merged = np.zeros((count, width, explicit + implicit - 1), complex)
    for k, i in np.ndindex(explicit, implicit):
        merged[..., k + i] += terms[..., k, i] * z**k * w**i
    return merged


def _on_rays(terms: Floats, order: int, points: Floats) -> Floats:
    terms = terms[..., : 1 + np.flatnonzero(terms.any(axis=(0, 1))).max(initial=0)]
    rays = points[points != 0]
    if not len(rays) or terms.shape[2] == 1:
        return np.full(len(terms), np.inf)
    rays = rays.real + 1j * abs(rays.imag)
    rays = rays[np.lexsort((-abs(rays), _bearing(rays)))]
    rays = rays[np.unique(_bearing(rays), return_index=True)[1]]  # the longest in each direction
    steps = _first_crossing(_locus(terms, order), rays)
    # Up to its first crossing a ray is stable throughout, or nowhere. The directions that start
    # stable form a sector, so the outermost rays speak for all.
    probes = rays[:: max(len(rays) - 1, 1)]
    z = np.minimum(steps[:, None] / 2, 1 / abs(probes)) * probes
    in_xi = polyval(z[..., None], np.moveaxis(terms, 2, 0)[:, :, None], tensor=False)
    growth = abs(_roots(in_xi)).max(axis=(1, 2)) - 1
    return np.where(growth > _GROWTH, -growth, steps)


def _bearing(z: Floats) -> Floats:
    """The angle from the imaginary axis, which keeps all its digits beside that axis."""
    return np.arctan2(-z.real, z.imag)


def _roots(ascending: Floats) -> Floats:
    """Along the last axis. Those at infinity are merely huge."""
    degree, leading = ascending.shape[-1] - 1, ascending[..., -1:]
    monic = ascending[..., :-1] / np.where(leading == 0, _ROUNDING**2, leading)
    if degree == 1:
        return -monic
    if degree == 2:
        half, product = monic[..., 1] / 2, monic[..., 0]
        root = np.sqrt(half**2 - product + 0j)
        far = -half - np.where((half * root.conj()).real < 0, -root, root)
        return np.stack([product / np.where(far == 0, 1, far), far], axis=-1)
    companions = np.zeros((*monic.shape, degree), monic.dtype) + np.eye(degree, k=-1)
    companions[..., -1] = -monic
    return np.linalg.eigvals(companions)


def _locus(terms: Floats, order: int) -> Floats:
    """For each row, and each xi on its way round the circle, the z that make xi a root."""
    roots = _roots(terms[..., 0].real)[..., None]
    beside = np.angle(roots) + np.maximum(1 - abs(roots), _LEAST_DEPTH).clip(max=0.2) * _BESIDE
    fixed = np.tile(_ANGLES, (len(terms), 1))
    upper = np.sort(np.hstack([fixed, abs(beside).reshape(len(terms), -1)]))
    above = _branches(terms, order, upper)
    below = above.conj() if np.isrealobj(terms) else _branches(terms, order, -upper)
    return np.concatenate([below[:, ::-1], above], axis=1)


def _branches(terms: Floats, order: int, angles: Floats) -> Floats:
    in_z = polyval(np.exp(1j * angles), terms.transpose(1, 2, 0)[..., None], tensor=False)
    z = _roots(np.moveaxis(in_z, 0, 2))

    # Near 0 the principal branch is u = i angle, less one step of Newton's method.
    rows, places = np.nonzero(abs(angles) * terms.shape[1] < _SERIES_REACH)
    u = 1j * angles[rows, places]
    series = _defect_series(terms, range(order + 1, order + _SERIES_TERMS))
    defect = u ** (order + 1) * polyval(u, series[rows].T, tensor=False)
    slope = sum(k * in_z[k, rows, places] * u ** (k - 1) for k in range(1, len(in_z)))
    principal = u - defect / slope
    gaps = abs(z[rows, places] - principal[:, None])
    same = gaps.min(axis=1) < _ROUNDING
    z[rows[same], places[same], gaps.argmin(axis=1)[same]] = principal[same]
    return z


def _first_crossing(z: Floats, rays: Floats) -> Floats:
    """The least step at which any of the rays, which ascend in bearing, meets each row's locus."""
    bearing, radius = _bearing(z), abs(z)
    # Each point is joined to the nearest one at the next angle.
    if z.shape[2] == 1:
        to_bearing, to_radius = bearing[:, 1:], radius[:, 1:]
    else:
        nearest = abs(z[:, :-1, :, None] - z[:, 1:, None]).argmin(axis=3)
        to_bearing, to_radius = (
            np.take_along_axis(each[:, 1:], nearest, 2) for each in (bearing, radius)
        )
    bearing, radius = bearing[:, :-1], radius[:, :-1]
    turn, aims = to_bearing - bearing, _bearing(rays)
    low, high = np.minimum(bearing, to_bearing), np.maximum(bearing, to_bearing)
    # A larger turn is a leap through 0 or infinity.
    (pieces,) = np.nonzero(((abs(turn) < np.pi / 2) & (high > aims[0]) & (low <= aims[-1])).ravel())
    first, last = (np.searchsorted(aims, end.ravel()[pieces]) for end in (low, high))
    counts = last - first
    met = np.arange(counts.sum()) + np.repeat(last - counts.cumsum(), counts)
    pieces = np.repeat(pieces, counts)
    start, turn, near, far = (each.ravel()[pieces] for each in (bearing, turn, radius, to_radius))
    reach = near + (far - near) * (aims[met] - start) / turn
    steps = np.full(len(z), np.inf)
    np.minimum.at(steps, pieces // low[0].size, reach / abs(rays)[met])
    return steps
