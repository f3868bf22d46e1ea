"""The numeric side: kernels, samples, the solvers, noise gain and the choice of step size."""
