"""Linear stability for ODEs: z = h lambda is stable if rho - z sigma meets the root condition."""

from .stability import OdeStability, interval_text, ode_stability

__all__ = ["OdeStability", "interval_text", "ode_stability"]
