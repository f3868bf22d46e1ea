"""Reports, tables of methods, code export, plots and the notebook explorer."""
