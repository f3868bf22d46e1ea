"""The explorer's entry point, which needs neither ipywidgets nor Matplotlib until it is called."""

from typing import Any

from ..._errors import import_extra
from ..._methods import names
from ..._methods.names import MethodLike


def explore(method: MethodLike | None = None) -> Any:
    """A live panel for Jupyter: choose or type a method, or move a family's sliders.

    It shows the formula, the verdicts, the roots, the constants and a noisy test solve. Pass a
    method or a family of your own to start from it. The panel's `method` is the current choice.

    >>> import methodlab as ml
    >>> ml.explore("bdf3").method == ml.bdf(3)
    True
    """
    import_extra("ipywidgets", "notebook", "the explorer")
    from .panel import Explorer

    return Explorer(None if method is None else names.method(method))
