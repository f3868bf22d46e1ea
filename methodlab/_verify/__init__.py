"""Claims and their verdicts. The paper's claims are data."""
