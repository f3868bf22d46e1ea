"""What a table holds, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass

from .cells import Cell


@dataclass(frozen=True)
class Contents:
    title: str
    columns: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    float_digits: int = 17  # how many of its floats' digits are right
    labels: int = 1  # how many leading columns say what a row is
    notes_are_caption: bool = False  # LaTeX leaves such notes to the author, as comments
    aligns_points: bool = False  # a terminal sets decimal points one below the other
    shown_digits: int = 4  # of a float, unless the user chooses
