"""The schemes that have names."""

import re
from typing import Any

from .._errors import MethodLabError
from .._formulas import classical
from .._formulas.method import Method
from .._formulas.scheme import Scheme
from .notation import read_scheme
from .pairs import imex_of, pair_of

_LEAP = "v[n+1] = u[n-1] + 2*h*f(v[n])"
_PRINTED = {
    "ra": f"RA: {_LEAP}; u[n] = v[n] + nu/2*(u[n-1] - 2*v[n] + v[n+1])",
    "raw": "RAW: w[n+1] = u[n-1] + 2*h*f(v[n]); d[n] = nu/2*(u[n-1] - 2*v[n] + w[n+1]); "
    "u[n] = v[n] + alpha*d[n]; v[n+1] = w[n+1] + (alpha - 1)*d[n]",
    "hora": f"hoRA: {_LEAP}; u[n] = v[n] + beta/2*(v[n+1] - 3*v[n] + 3*u[n-1] - u[n-2])",
    "hamming:modified": "Hamming modified: p[n+1] = y[n-3] + 4*h/3*(2*f[n] - f[n-1] + 2*f[n-2]); "
    "m[n+1] = p[n+1] - 112/121*(p[n] - c[n]); "
    "c[n+1] = (9*y[n] - y[n-2] + 3*h*(f(m[n+1]) + 2*f[n] - f[n-1]))/8; "
    "y[n+1] = c[n+1] + 9/121*(p[n+1] - c[n+1])",
}
# The rows b of the implicit and the explicit part, and the rho that they share.
_IMEX: dict[str, tuple[list[Any], ...]] = {
    "cnab2": ([0, "1/2", "1/2"], ["-1/2", "3/2", 0], [0, -1, 1]),
    "mcnab2": (["1/16", "3/8", "9/16"], ["-1/2", "3/2", 0], [0, -1, 1]),
    "cnlf2": ([1, 0, 1], [0, 2, 0], [-1, 0, 1]),
}
_CORRECTORS: dict[str, tuple[list[Any], list[Any]]] = {
    "milne": ([-1, 0, 1], ["1/3", "4/3", "1/3"]),
    "hamming": ([1, 0, -9, 8], [0, -3, 6, 3]),
}


def known_scheme(key: str, mode: str) -> Scheme | None:
    """`key` is the name in lower case, and `mode` what follows its colon."""
    if printed := _PRINTED.get(f"{key}:{mode.lower()}" if mode else key):
        return read_scheme(printed)
    if pair := _pair(key):
        name, predictor, corrector = pair
        scheme = pair_of(predictor, corrector, mode or "PECE")
        return scheme._renamed(f"{name}:{str(scheme.name).split()[-1]}" if mode else name)
    if match := re.fullmatch(r"sbdf(\d{1,3})", key):
        parts = classical.bdf(int(match[1])), classical.extrapolated_bdf(int(match[1]))
    elif key in _IMEX:
        implicit, explicit, a = _IMEX[key]
        parts = Method(a, implicit), Method(a, explicit)
    elif key not in _PRINTED:
        return None
    if mode:
        raise MethodLabError(f"{key} is no predictor-corrector pair; leave out the mode")
    return imex_of(*parts)._renamed(key.upper())


def _pair(key: str) -> tuple[str, Method, Method] | None:
    if key in _CORRECTORS:
        return key.title(), classical.interpolatory(4, 1, 4), Method(*_CORRECTORS[key])
    if not (match := re.fullmatch(r"abm(\d{1,3})", key)):
        return None
    if (order := int(match[1])) < 2:
        raise MethodLabError('the Adams pairs begin at abm2; for order 1, pair "ab1" with "bdf1"')
    return key.upper(), classical.adams_bashforth(order), classical.adams_moulton(order - 1)
