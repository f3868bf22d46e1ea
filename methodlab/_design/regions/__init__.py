"""The exact set of parameter values for which a family has a property."""
