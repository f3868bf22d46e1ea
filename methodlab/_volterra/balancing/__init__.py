"""The choice of step size from noisy data: ladders, thresholds and trials."""
