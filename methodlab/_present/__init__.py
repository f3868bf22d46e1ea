"""Reports, tables of methods, code export, plots and the workbench."""

import lazy_loader

__getattr__, _, _ = lazy_loader.attach(__name__, submodules=["plot"])  # for ml.plot
