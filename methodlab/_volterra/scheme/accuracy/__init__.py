"""Whether a solution can be trusted, and the warning if it cannot."""
