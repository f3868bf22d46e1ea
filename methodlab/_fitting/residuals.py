"""Whether what a fit leaves over is noise, and what would cure it if not."""

import math
from dataclasses import replace

import numpy as np

from .._errors import MethodLabError, option, warn
from .._volterra.linear.arithmetics import Array
from .attempt import TERMS, Attempt
from .kernel_doubts import Hints

CLEARLY_BETTER = 16  # in the score; as much as a term that is four standard errors from 0
_EXACT = 1e-6  # of the largest f
_ROUGH_FREEDOM, _ROUGH_SHARE = 20, 0.15
_BEYOND_CHANCE = 4  # standard errors
_LEAST_CORRELATION, _LEAST_EXCESS = 0.1, 1.3  # less does little to the standard errors
_RARE, _LEAST_TONE = 1e-4, 0.01  # a probability; a share of the residuals' squares
_STRETCH = 2**14  # samples; enough to show the least tone


def is_exact(attempt: Attempt) -> bool:
    """Then the residuals are the error of the splines or of rounding, which is not white."""
    f, fitted = (values / attempt.deviations for values in (attempt.data.f, attempt.fitted))
    return bool(abs(f - fitted).max() <= _EXACT * abs(f).max())


def correlation_beyond_chance(attempt: Attempt) -> float:
    """That of neighbouring residuals, or 0."""
    z = _standardised(attempt)
    correlation = float(z[1:] @ z[:-1] / (z @ z or 1))
    is_real = correlation > max(_BEYOND_CHANCE / math.sqrt(len(z)), _LEAST_CORRELATION)
    return correlation if is_real else 0.0


def tone_beyond_chance(attempt: Attempt) -> float:
    """The period of a wave in the residuals, or 0. Neighbours miss one of about four samples.

    At each frequency, the share of the squares that a fitted sinusoid explains has a beta
    distribution. Uneven samples are moved to the nearest cell of a grid that is four times finer.
    """
    z, x = _loudest_stretch(_standardised(attempt), attempt.data.x)
    if not x[-1]:
        return 0.0
    steps, count = np.diff(x), len(z)
    cell = max(float(np.median(steps[steps > 0])) / 4, x[-1] / (16 * count))
    cells = np.rint(x / cell).astype(int)
    length = 2 ** math.ceil(math.log2(4 * cells[-1]))
    waves = np.arange(1, length // 8 + 1)  # down to a period of two usual steps
    sums = np.fft.rfft(np.bincount(cells, z), length)[waves]
    overlaps = np.fft.rfft(np.bincount(cells), length)[2 * waves] / count * (1 - 1e-9)
    squares = (abs(sums) ** 2 - (overlaps.conj() * sums**2).real) / (1 - abs(overlaps) ** 2)
    share = 2 * squares.max() / count / (z @ z or 1)
    chance = count * max(1 - share, 1e-12) ** max((count - attempt.freedom) / 2 - 1, 0)
    is_real = chance < _RARE and share > _LEAST_TONE
    return float(cell * length / waves[squares.argmax()]) if is_real else 0.0


def _loudest_stretch(z: Array, x: Array) -> tuple[Array, Array]:
    """With x from its start."""
    rows = np.array_split(np.arange(len(z)), math.ceil(len(z) / _STRETCH))
    loudest = max(rows, key=lambda each: z[each] @ z[each])
    return z[loudest], x[loudest] - x[loudest[0]]


def warn_unless_noise(attempt: Attempt, hints: Hints, has_own_start: bool) -> None:
    """`has_own_start` if the user gave a."""
    if _has_baseline(attempt, hints):
        warn(f"the {hints.baseline}. " + option("offset", True) + " takes care only of that in f")
        return
    if is_exact(attempt):
        return
    if cures := _missing_terms(attempt):
        options = option(cures[0], True)
        for term in cures[1:]:
            options += " or " + option(term, True)
        start = ". If the integral starts before the first sample, give " + option("a")
        warn(
            "the residuals are not noise, and u may be far off: the data fit much better with "
            + options
            + ("" if has_own_start else start)
            + hints.if_a_sum
        )
    elif not attempt.is_ruled_by_the_kernels_noise and (fault := _fault(attempt)):
        warn("the residuals are not noise, so u and its standard error may be off: " + fault)
    elif _is_rough(attempt):
        early_end = ". The kernel's early end can also cause this" if hints.note else ""
        warn(
            f"u came out rough, with {attempt.freedom:.0f} degrees of freedom for "
            f"{len(attempt.data.f)} samples. If the noise is filtered or drifts, it has been taken "
            "for u, and the standard error is too small; then keep only every few samples"
            f"{early_end}"
        )


def _has_baseline(attempt: Attempt, hints: Hints) -> bool:
    """u can make up for one in g, so no residual shows it. But one in f makes it likely."""
    has_offset = "offset" in attempt.terms and (
        abs(attempt.value_of("offset")) > _BEYOND_CHANCE * attempt.error_of("offset")
    )
    return bool(hints.level) and (has_offset or hints.starts_at_level)


def _is_rough(attempt: Attempt) -> bool:
    """A fit can absorb correlated noise and leave white residuals, but only with such a u."""
    most = max(_ROUGH_FREEDOM, _ROUGH_SHARE * len(attempt.data.f))
    is_rough = attempt.order <= 2 and attempt.freedom > most
    return is_rough and not attempt.is_ruled_by_the_kernels_noise


def _missing_terms(attempt: Attempt) -> list[str]:
    """A spike in u can mimic these terms and leave small residuals, so they are always tried."""
    scores = {}
    for term in TERMS:
        if term not in attempt.terms and (term != "impulse" or attempt.model.has_impulse):
            try:
                scores[term] = attempt.with_term(term).score
            except MethodLabError:  # it cannot be told from the other term
                continue
    best = min(scores.values(), default=math.inf)
    if best > attempt.score - CLEARLY_BETTER:
        return []
    return sorted(
        (term for term in scores if scores[term] < best + CLEARLY_BETTER), key=scores.__getitem__
    )


def _fault(attempt: Attempt) -> str:
    z, x = _standardised(attempt), attempt.data.x
    worst = int(abs(z).argmax())
    sign = " Or u is negative somewhere." if attempt.nonnegative else ""
    if correlation := correlation_beyond_chance(attempt):
        return (
            f"neighbours have the correlation {correlation:.2f}, and the largest is at x = "
            f"{x[worst]:.6g}. The kernel may be wrong, u may jump, or the noise is filtered; in "
            f"that case keep only every few samples.{sign}"
        )
    if period := tone_beyond_chance(attempt):
        return (
            f"they hold a wave of period {period:.3g} in x. If it is hum, subtract it from f. If "
            "it belongs to u, the fit has missed it: sample more densely, or fit a shorter stretch"
        )
    if excess := _excess(attempt):
        cure = "Raise " + option("sigma") + ", or leave it out."
        return f"they are {excess:.2g} times what sigma allows. " + cure + sign
    if attempt.data.sigma is None and (ratio := _unevenness(z)):
        return (
            f"they are {ratio:.2g} times larger in one part of the data than in another. Give "
            + option("sigma")
            + ' for each sample, or as "relative" or "counts"'
        )
    # Few counts are far from normal, and have long tails.
    allowed = (math.sqrt(2 * math.log(len(z))) + 2) * (1 + isinstance(attempt.data.sigma, str))
    if abs(z[worst]) > allowed:
        return f"that at x = {x[worst]:.6g} is {abs(z[worst]):.0f} deviations. Is it an outlier?"
    return ""


def _excess(attempt: Attempt) -> float:
    """The noise over the stated sigma, if it matters; else 0.

    A fit that trusts too small a sigma follows the noise, so this one takes its own level.
    """
    if not attempt.is_known:
        return 0.0
    free = replace(attempt, is_known=False)
    excess, left = float(free.sigma[0] / attempt.sigma[0]), max(len(free.sigma) - free.freedom, 1)
    return excess if excess > max(_LEAST_EXCESS, 1 + _BEYOND_CHANCE / (2 * left) ** 0.5) else 0.0


def _unevenness(z: Array) -> float:
    """The ratio of the noise in the loudest and the quietest quarter, if it matters; else 0."""
    sizes = [np.median(abs(part)) for part in np.array_split(z, 4)]
    ratio = float(max(sizes) / max(min(sizes), 1e-3 * max(sizes), 1e-300))
    return ratio if len(z) >= 100 and ratio > 3 + 30 / math.sqrt(len(z)) else 0.0


def _standardised(attempt: Attempt) -> Array:
    return (attempt.data.f - attempt.fitted) / attempt.sigma
