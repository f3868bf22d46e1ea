"""Shapes that both the plots and the workbench draw. They are floats, and decide no verdict."""
