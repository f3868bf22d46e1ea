"""The explorer's controls, and the method that they stand for."""

from typing import Any

import ipywidgets as widgets
import sympy as sp

from ..._design.family import family
from ..._errors import MethodLabError
from ..._methods import classical, names
from ..._methods.method import Method
from ..._tables.escaping import for_html
from .preview import Picture, summary

_CLASSICAL = {
    "Adams–Bashforth": classical.adams_bashforth,
    "Adams–Moulton": classical.adams_moulton,
    "Nyström": classical.nystrom,
    "Milne–Simpson": classical.milne_simpson,
    "BDF": classical.bdf,
}
_TRIPLE, _FAMILY, _OWN = "(τ, μ, m)", "free parameters", "your own"
_TYPED, _EXAMPLE = "name or formula", "y[n+1] = y[n] + h/2*(3*f[n] - f[n-1])"
_RATIONALS = [(str(value), value) for value in (sp.Rational(k, 24) for k in range(-72, 73))]


class Explorer(widgets.VBox):
    """`method` is the current Method, or None while the controls describe none."""

    def __init__(self, own: Method | None) -> None:
        self.method: Method | None = None
        self._own, self._picture = own, Picture()
        kinds = [*_CLASSICAL, _TRIPLE, _FAMILY, _TYPED]
        self._kind = widgets.Dropdown(options=[_OWN, *kinds] if own else kinds, description="kind")
        self._steps, self._tau, self._lag = (
            widgets.IntSlider(value, least, 10, description=text)
            for text, value, least in (("steps m", 3, 1), ("τ", 1, 1), ("lag μ", 1, 0))
        )
        self._typed = widgets.Text(
            _EXAMPLE, description="method", continuous_update=False, layout={"width": "40em"}
        )
        levels = [(f"1e-{k}", 10.0**-k) for k in range(12, 1, -1)]
        self._noise = widgets.SelectionSlider(options=levels, value=10.0**-6, description="noise δ")
        self._sliders: dict[sp.Symbol, Any] = {}
        self._controls = widgets.Box(layout={"flex_flow": "row wrap"})
        self._text, self._image = widgets.HTMLMath(), widgets.Image(layout={"max_width": "860px"})
        super().__init__([self._controls, self._text, self._image])
        for control in (self._kind, self._steps, self._tau, self._lag, self._typed, self._noise):
            control.observe(self._update, "value")
        self._update()

    def _update(self, _: Any = None) -> None:
        self.method, parameters = None, ()
        try:
            chosen = self._chosen()
            parameters = chosen.parameters
            values = {symbol: self._slider(symbol).value for symbol in parameters}
            self.method = chosen.subs(values) if values else chosen
            text, image = summary(self.method), self._picture.draw(self.method, self._noise.value)
            self._text.value, self._image.value = text, image
            self._image.layout.display = None
        except MethodLabError as error:
            self._text.value = f"<p><b>Nothing to show:</b> {for_html(str(error))}.</p>"
            self._image.layout.display = "none"
        shape = {
            _OWN: [],
            _TYPED: [self._typed],
            _TRIPLE: [self._steps, self._tau, self._lag],
            _FAMILY: [self._steps, self._lag],
        }
        own = shape.get(self._kind.value, [self._steps])
        self._controls.children = [self._kind, *own, *map(self._slider, parameters), self._noise]

    def _chosen(self) -> Any:
        kind, m = self._kind.value, self._steps.value
        if kind == _TYPED:
            return names.method(self._typed.value)
        if kind == _TRIPLE:
            return classical.interpolatory(self._tau.value, self._lag.value, m)
        if kind == _FAMILY:
            return family(order=m, steps=m, lag=self._lag.value)
        return self._own if kind == _OWN else _CLASSICAL[kind](m)

    def _slider(self, symbol: sp.Symbol) -> Any:
        if symbol not in self._sliders:
            slider = widgets.SelectionSlider(
                options=_RATIONALS, value=sp.S.Zero, description=symbol.name
            )
            slider.observe(self._update, "value")
            self._sliders[symbol] = slider
        return self._sliders[symbol]
