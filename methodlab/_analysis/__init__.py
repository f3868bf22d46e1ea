"""What follows from a method: its constants, worst-case error, ODE stability and typos."""
