"""The workbench's controls and layout. Each control acts on the bench, and then all is redrawn."""

import warnings
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from .._errors import MethodLabError, MethodLabWarning
from .._figures.registry import goals
from .._formulas.formula import require_numbers
from .._formulas.method import Method
from .._formulas.verdicts import require_few_steps
from .._present.geometry import Range
from .._present.plot._canvas import ORANGE
from .._sources import names
from .._tables.escaping import for_html
from . import charts, figures
from .bench import MOST_STEPS, Bench
from .pad import Pad
from .plane_map import SIZE, PlaneMap
from .takeaway import Takeaway

_CLASSICAL = {"AB": (1, 8), "AM": (1, 6), "BDF": (1, 7), "eBDF": (2, 6), "Nystrom": (2, 6)}
_ZOOMS = {"+": 0.5, "−": 2, "fit": None}


class Workbench(widgets.VBox):
    def __init__(self, start: Method) -> None:
        self._bench = Bench(start)
        self._map: PlaneMap | None = None
        self._view: list[Range] | None = None  # asked for by a zoom
        self._is_drawing = False
        self._pin_text = ""
        self._typed_for: Method | None = None
        self._fields: dict[Any, Any] = {}
        self._message = widgets.HTML()
        self._takeaway = Takeaway(lambda: self.method)
        super().__init__(
            [
                self._choosers(),
                self._optimiser(),
                self._message,
                _row(self._plane_side(), self._figure_side()),
                *self._lower_half(),
                self._takeaway,
            ]
        )
        self._act(lambda: None)

    @property
    def method(self) -> Method:
        """The current one, exactly."""
        return self._bench.method

    def __repr__(self) -> str:
        return f"<methodlab workbench: {self.method}>"

    def _choosers(self) -> Any:
        self._order, self._steps, self._lag = (
            self._control(widgets.Dropdown, text, 105, self._reshape, options=[None, *values])
            for text, values in (
                ("order", range(1, MOST_STEPS + 1)),
                ("steps", range(1, MOST_STEPS + 1)),
                ("lag", range(4)),
            )
        )
        known = [f"{k}{m}" for k, (few, most) in _CLASSICAL.items() for m in range(few, most + 1)]
        self._classical = self._control(
            widgets.Dropdown, "or", 140, self._choose, options=["classical…", *known, "Simpson"]
        )
        hint = "paste a formula, a name or a method file's name, and press Enter"
        self._typed = self._text("or", 430, self._choose, hint)
        return _row(self._order, self._steps, self._lag, self._classical, self._typed)

    def _optimiser(self) -> Any:
        offered = {figure.short: figure.key for figure in goals() if not figure.needs_spectrum}
        self._goal = self._control(
            widgets.Dropdown, "goal", 190, self._set_goal, options=offered, value=self._bench.goal
        )
        self._bound = widgets.Text(placeholder="any", **_labelled("|error constant| ≤", 200))
        self._offered_bound = ""
        self._cap = widgets.Checkbox(
            True, indent=False, **_labelled("cap the noise gain at the start", 230)
        )
        self._run = self._button("Optimise", 100, self._optimise, button_style="primary")
        self._progress = widgets.FloatProgress(max=1, layout={"visibility": "hidden"})
        return _row(self._goal, self._bound, self._cap, self._run, self._progress)

    def _plane_side(self) -> Any:
        self._pad = Pad(lambda *pixel: self._act(lambda: self._point_at(*pixel)))
        self._axes = [
            self._control(widgets.Dropdown, text, 112, self._set_axis) for text in ("across", "up")
        ]
        zooms = [self._button(k, 44, lambda k=k: self._zoom(_ZOOMS[k])) for k in _ZOOMS]
        self._tools, self._values = _row(*self._axes, *zooms), _row()
        layout = {"width": f"{SIZE[0] + 16}px", "flex": "none"}
        return widgets.VBox([self._pad, self._tools, self._values], layout=layout)

    def _figure_side(self) -> Any:
        self._verdict, self._table = widgets.HTML(), widgets.HTML()
        self._verdict.add_class("methodlab-verdict").layout.min_height = "58px"
        self._pin = self._text("pinned", 300, self._pin_typed, "the classical method, or type one")
        pin_this = self._button("Pin this", 90, self._pin_current)
        parts = [self._verdict, self._table, _row(self._pin, pin_this)]
        return widgets.VBox(parts, layout={"flex": "1 1 400px", "max_width": "520px"})

    def _lower_half(self) -> list[Any]:
        self._formula, self._equation = widgets.HTMLMath(), widgets.HTML()
        self._charts = [widgets.HTML() for _ in range(3)]
        levels = {f"1e-{k}": 10.0**-k for k in range(2, 13)}
        self._noise = self._control(
            widgets.Dropdown, "noise", 120, lambda _: None, options=levels, value=levels["1e-6"]
        )
        return [self._formula, _row(*self._charts), _row(self._equation, self._noise)]

    def _control(self, kind: Any, text: str, width: int, action: Any, **options: Any) -> Any:
        control = kind(**_labelled(text, width), **options)
        control.observe(lambda _: self._act(lambda: action(control)), "value")
        return control

    def _text(self, text: str, width: int, action: Any, hint: str = "") -> Any:
        return self._control(
            widgets.Text, text, width, action, placeholder=hint, continuous_update=False
        )

    def _button(self, text: str, width: int, action: Any, **options: Any) -> Any:
        button = widgets.Button(description=text, layout={"width": f"{width}px"}, **options)
        button.on_click(lambda _: self._act(action))
        return button

    def _reshape(self, changed: Any) -> None:
        family = self._bench.family
        order = self._order.value or max(family.order, 1)
        steps = self._steps.value or min(family.steps, MOST_STEPS)
        if changed is self._order:  # the steps follow, and keep their lead
            steps = max(min(order + family.steps - max(family.order, 1), MOST_STEPS), 1)
        self._bench.choose_shape(order, steps, self._lag.value or 0)

    def _choose(self, control: Any) -> None:
        self._typed_for = self.method  # text that is refused stays, to be mended
        if control.value.strip() and getattr(control, "index", None) != 0:
            self._bench.choose(names.method(control.value))
            self._typed_for = self.method if control is self._typed else None

    def _set_goal(self, control: Any) -> None:
        self._bench.goal = control.value

    def _optimise(self) -> None:
        self._run.disabled, self._progress.layout.visibility = True, "visible"
        self._progress.value = 0
        try:
            self._bench.optimize(
                self._bound.value,
                self._cap.value,
                lambda done: self._progress.set_trait("value", done),
            )
        finally:
            self._run.disabled, self._progress.layout.visibility = False, "hidden"

    def _point_at(self, across: float, down: float) -> None:
        if self._map:
            self._bench.move(self._map.picked(across, down))

    def _set_axis(self, control: Any) -> None:
        self._bench.set_axis(self._axes.index(control), control.value)

    def _zoom(self, factor: float | None) -> None:
        self._view = self._map.zoomed(self._bench.point, factor) if factor and self._map else None
        self._map = None

    def _pin_typed(self, control: Any) -> None:
        chosen = names.method(control.value) if control.value.strip() else None
        if chosen:
            require_numbers(chosen)
            require_few_steps(chosen)
        self._bench.pin, self._pin_text = chosen, control.value

    def _pin_current(self) -> None:
        method = self.method
        self._pin_text = method.name or str(method)
        self._bench.pin = Method(method.a, method.b, method.name or "yours")

    def _act(self, action: Callable[[], None]) -> None:
        """What goes wrong is said in the panel, and the design stays as it was."""
        if self._is_drawing:  # we are setting the controls ourselves
            return
        notes = []
        with warnings.catch_warnings(record=True, action="always") as caught:
            for step in (action, self._draw):
                try:
                    step()
                except MethodLabError as error:
                    notes.append(str(error))
                finally:
                    self._is_drawing = False
        notes += [str(w.message) for w in caught if issubclass(w.category, MethodLabWarning)]
        text = "<br>".join(map(for_html, dict.fromkeys(notes)))
        self._message.value = text and f'<div style="color:{ORANGE};line-height:1.4">{text}</div>'

    def _draw(self) -> None:
        self._is_drawing = True
        bench, method = self._bench, self.method
        self._show_controls()
        self._verdict.value, self._formula.value = figures.verdict(method), figures.typeset(method)
        self._show_plane()
        self._takeaway.refresh()
        self._table.value = figures.comparison(method, bench.pinned, bench.goal)
        other = None if bench.pinned == method else bench.pinned
        delta = self._noise.value if bench.goal == "worst_case" else None
        self._noise.layout.display = None if delta else "none"
        self._equation.value = f"The test solve: {charts.equation(delta)}"
        self._charts[0].value = charts.roots_chart(method, other)
        self._charts[1].value = charts.stability_chart(method, other)
        self._charts[2].value = charts.error_chart(method, other, delta)

    def _show_controls(self) -> None:
        bench, family = self._bench, self._bench.family
        shape = {self._order: family.order, self._steps: family.steps, self._lag: family.lag}
        for control, value in shape.items():
            control.value = value if value in control.options else None
        self._classical.index, self._pin.value = 0, self._pin_text
        if self._typed_for is not self.method:
            self._typed.value = ""
        if self._bound.value == self._offered_bound:  # the user's own bound stays
            self._bound.value = self._offered_bound = bench.usual_bound
        self._cap.layout.display = None if bench.goal == "worst_case" else "none"
        if tuple(self._fields) != family.parameters:
            self._fields = {
                p: self._text(p.name, 136, lambda field, p=p: bench.move({p: field.value}))
                for p in family.parameters
            }
            self._values.children = list(self._fields.values())
            for control in self._axes:
                control.options = {p.name: p for p in family.parameters}
        for parameter, field in self._fields.items():
            field.value = str(bench.point[parameter])
        for control, axis in zip(self._axes, bench.axes):
            control.value = axis
        for control in self._axes:
            control.layout.display = None if len(bench.axes) == 2 else "none"

    def _show_plane(self) -> None:
        bench, plane = self._bench, self._bench.plane
        self._tools.layout.display = None if plane else "none"
        if plane is None:
            self._map, self._pad.svg = (
                None,
                "There is no plane. Choose more steps or a lower order.",
            )
            return
        if not (self._map and self._map.shows(plane) and self._map.has_in_view(bench.point)):
            self._map, self._view = PlaneMap(plane, bench.classical, self._view), None
        self._pad.svg = self._map.svg(bench.point)


def _row(*children: Any) -> Any:
    return widgets.Box(
        children, layout={"flex_flow": "row wrap", "flex": "none", "grid_gap": "0 8px"}
    )


def _labelled(text: str, width: int) -> dict[str, Any]:
    style = {"description_width": "initial"}
    return {"description": text, "style": style, "layout": {"width": f"{width}px"}}
