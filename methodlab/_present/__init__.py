"""Reports, tables of methods, code export and plots."""

import lazy_loader

__getattr__, _, _ = lazy_loader.attach(__name__, submodules=["plot"])  # for ml.plot
