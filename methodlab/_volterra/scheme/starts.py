"""How a scheme finds its first values of u."""

from dataclasses import dataclass

from ..._methods.method import Method
from ..linear.arithmetic import Array
from ..problem.grid import Grid


@dataclass(frozen=True)
class Start:
    """The paper's start, which takes the first samples as they are."""

    def prepared(self, f: Array, grid: Grid, method: Method) -> Array:
        """The samples that the scheme solves for. This is linear in f."""
        return f
