"""The best SSP coefficient, found and proven by exact linear programmes."""

from .limit import ssp_limit
from .members import best_ssp_member, best_ssp_method

__all__ = ["best_ssp_member", "best_ssp_method", "ssp_limit"]
