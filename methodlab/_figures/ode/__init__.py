"""Linear stability for ODEs: z = h lambda is stable if rho - z sigma meets the root condition."""

from .stability import (
    OdeStability,
    imaginary_interval_text,
    interval_text,
    number_text,
    ode_stability,
)

__all__ = [
    "OdeStability",
    "imaginary_interval_text",
    "interval_text",
    "number_text",
    "ode_stability",
]
