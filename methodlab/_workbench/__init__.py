"""The workbench for Jupyter. `bench` holds the design, and the rest shows it."""
