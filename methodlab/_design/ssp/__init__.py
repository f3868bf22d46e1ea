"""The best SSP coefficient, found and proven by exact linear programmes."""

from .limit import best_ssp_member, best_ssp_method, ssp_limit

__all__ = ["best_ssp_member", "best_ssp_method", "ssp_limit"]
