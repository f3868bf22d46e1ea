"""Claims on schemes: the keys that define one, and the rounded decimals in its equations."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from .._algebra.printed import read_printed
from .._errors import MethodLabError
from .._figures.figure import FIGURES, ODES
from .._figures.ode.characteristic import has_implicit_part
from .._figures.ode.stability import checked_implicit
from .._figures.ode.step import spectrum_for
from .._formulas.formula import Formula
from .._sources.schemes import predictor_corrector
from .families import Pair, looks_rounded

PARTS = ("predictor", "corrector")
KEYS = ("scheme", *PARTS, "mode")
_DECIMAL = re.compile(r"\d*\.\d+(?:[eE][-+]?\d{1,3})?|\d+[eE]-\d{1,3}")


def check_definition(table: Mapping[str, Any]) -> None:
    ways = [key for key in ("method", "formula", "scheme", "predictor") if key in table]
    if len(ways) > 1:
        raise MethodLabError(f"{ways[0]} and {ways[1]} both define the method; leave one out")
    if any(key in table for key in (*PARTS, "mode")) and not all(key in table for key in PARTS):
        raise MethodLabError(
            'a pair needs both predictor and corrector. A name takes its mode as in "abm4:PEC"'
        )


def read_setting(table: Mapping[str, Any], formula: Formula, folder: Path) -> dict[str, Any]:
    """With a spectrum, implicit gives the matching eigenvalues, as in `max_step`."""
    keys = {key for key in table if key in FIGURES and FIGURES[key].needs_spectrum}
    if "spectrum" not in table:
        if keys:
            raise MethodLabError(f'{min(keys)} needs a line such as spectrum = "upwind3"')
        return _read_implicit(table, formula)
    if not keys:
        raise MethodLabError("a spectrum is for a claim on the step; add a line such as step = 0.5")
    stated = (FIGURES[key] for key in set(table) - keys if key in FIGURES)
    if has_implicit_part(formula) and any(figure.topic is ODES for figure in stated):
        raise MethodLabError(
            "implicit is lambda for the step of an IMEX pair, but h lambda for its other figures "
            "for ODEs; give the step a claim of its own"
        )
    parts = [table.get(key) for key in ("spectrum", "implicit")]
    parts = [folder / p if isinstance(p, str) and os.path.isfile(folder / p) else p for p in parts]
    return {"spectrum": spectrum_for([formula], *parts)}


def _read_implicit(table: Mapping[str, Any], formula: Formula) -> dict[str, Any]:
    """The setting w, which only an IMEX pair has."""
    w = checked_implicit(formula, str(table.get("implicit", 0)))
    if not has_implicit_part(formula):
        return {}
    if "implicit" not in table and (keys := {"is_a_stable", "angle"} & set(table)):
        raise MethodLabError(
            f"{min(keys)} of an IMEX pair may mean either part. For the implicit one, make the "
            "claim on that method; for the explicit one, add a line such as implicit = -2"
        )
    return {"implicit": w}


def pair_maker(table: Mapping[str, Any]) -> Callable[..., Formula]:
    return lambda *parts: predictor_corrector(parts[0], parts[1], table.get("mode", "PECE"))


def rounded_decimals(sources: Sequence[Any]) -> list[str]:
    """A scheme takes them exactly, and does not keep their digits."""
    texts = (each.read_text("latin-1") if isinstance(each, Path) else str(each) for each in sources)
    return [found[0] for text in texts for found in _rounded(text)]


def neighbours(sources: Sequence[Any], make: Callable[..., Formula]) -> list[Pair]:
    """For each rounded decimal, the schemes at the ends of its range; none if one is missing."""

    def moved(j: int, found: re.Match[str], side: int) -> Formula:
        number = Decimal(found[0])
        number += side * Decimal(5).scaleb(int(number.as_tuple().exponent) - 1)
        top, bottom = number.as_integer_ratio()
        text = f"{found.string[: found.start()]}({top}/{bottom}){found.string[found.end() :]}"
        return make(*sources[:j], text, *sources[j + 1 :])

    if not rounded_decimals([each for each in sources if isinstance(each, Path)]):
        with suppress(MethodLabError):
            places = ((j, found) for j, each in enumerate(sources) for found in _rounded(str(each)))
            return [(moved(*place, -1), moved(*place, 1)) for place in places]
    return []


def _rounded(text: str) -> Iterator[re.Match[str]]:
    decimals = _DECIMAL.finditer(text)
    return (found for found in decimals if looks_rounded(read_printed(found[0], "a number")))
