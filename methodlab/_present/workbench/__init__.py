"""The live panel for Jupyter."""
