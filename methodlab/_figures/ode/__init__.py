"""Linear stability for ODEs: z = h lambda is stable if rho - z sigma meets the root condition."""
