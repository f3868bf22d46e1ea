"""The roots of rho and sigma, and which of them are to blame for a verdict."""

from dataclasses import dataclass, replace

import sympy as sp

from ..._algebra.roots import approximate_roots
from ..._formulas.method import Method

_ON_CIRCLE = 1e-14
_FAR = 2.5  # a view that holds such a root leaves the unit circle too small to read
_MULTIPLICITIES = {1: "", 2: "double", 3: "triple"}


@dataclass(frozen=True)
class Root:
    value: complex
    times: int
    offends: bool = False
    is_worst: bool = False  # moduli on all of a crowd would overprint each other

    @property
    def is_far(self) -> bool:
        return abs(self.value) > _FAR

    @property
    def remark(self) -> str:
        """In words, as a sign such as x2 would pass for a root. Of a pair, one has it."""
        if self.value.imag < -_ON_CIRCLE:
            return ""
        times = _MULTIPLICITIES.get(self.times, f"{self.times}-fold")
        size = f"modulus {_modulus(self.value)}" if self.is_worst or self.is_far else ""
        return ", ".join(filter(None, [times, size]))


def roots_of_rho(method: Method) -> list[Root]:
    found = _roots(method.rho)
    if method.is_null_stable:
        return found
    return _blamed(
        found, [r for r in found if _is_outside(r) or (r.times > 1 and not _is_inside(r))]
    )


def roots_of_sigma(method: Method) -> list[Root]:
    found = _roots(method.sigma)
    return found if method.is_schur else _blamed(found, [r for r in found if not _is_inside(r)])


def _roots(poly: sp.Poly) -> list[Root]:
    return [Root(complex(value), times) for value, times in approximate_roots(poly)]


def _is_inside(root: Root) -> bool:
    return abs(root.value) < 1 - _ON_CIRCLE


def _is_outside(root: Root) -> bool:
    return abs(root.value) > 1 + _ON_CIRCLE


def _blamed(roots: list[Root], culprits: list[Root]) -> list[Root]:
    """The verdict is exact, so if floats see no culprit, it is among the outermost."""
    culprits = culprits or [root for root in roots if not _is_inside(root)]
    worst = max((abs(root.value) for root in culprits), default=0) * (1 - _ON_CIRCLE)
    return [
        replace(r, offends=True, is_worst=abs(r.value) >= worst) if r in culprits else r
        for r in roots
    ]


def _modulus(value: complex) -> str:
    """With enough digits to tell it from 1."""
    texts = (f"{abs(value):.{digits}g}" for digits in range(4, 15))
    return next((text for text in texts if text != "1"), "1")
