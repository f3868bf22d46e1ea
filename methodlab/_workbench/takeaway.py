"""The current method as a method file, LaTeX or code: to copy, or to save."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from .._errors import MethodLabError
from .._files.atomic import write_text
from .._formulas.method import Method
from .._present.tables import table
from .._tables.escaping import for_html

_KINDS = {
    "method file": ".json",
    "LaTeX": ".tex",
    "Python": ".py",
    "C": ".c",
    "Fortran": ".f90",
    "Julia": ".jl",
    "MATLAB": ".m",
}


class Takeaway(widgets.VBox):
    def __init__(self, current: Callable[[], Method]) -> None:
        self._current = current
        self.kind = widgets.Dropdown(options=list(_KINDS), description="take away")
        self.file = widgets.Text("method.json", description="file")
        self.button = widgets.Button(description="Save")
        self.status = widgets.HTML()
        self.text = widgets.Textarea(rows=6, layout={"width": "98%"})
        self.kind.observe(self._change_kind, "value")
        self.file.observe(self._change_file, "value")
        self.button.on_click(self._save)
        super().__init__(
            [widgets.HBox([self.kind, self.file, self.button, self.status]), self.text]
        )

    def refresh(self) -> None:
        self.button.description, self.status.value = "Save", ""
        try:
            self.text.value = self._written()
        except MethodLabError as error:
            self.text.value, self.status.value = "", for_html(str(error))

    def _written(self) -> str:
        method = self._current()
        if self.kind.value == "method file":
            return method._file_text()
        return table(method, format=self.kind.value.lower()) + "\n"

    def _change_kind(self, _: Any) -> None:
        stem, dot, ending = self.file.value.rpartition(".")
        if dot + ending in _KINDS.values():
            self.file.value = stem + _KINDS[self.kind.value]
        self.refresh()

    def _change_file(self, _: Any) -> None:
        """The ending chooses the kind, as it does on the command line."""
        self.button.description = "Save"
        for kind, ending in _KINDS.items():
            if self.file.value.endswith(ending):
                self.kind.value = kind

    def _save(self, _: Any) -> None:
        name = self.file.value.strip()
        try:
            if Path(name).expanduser().is_file() and self.button.description == "Save":
                self.button.description, message = "Replace", f"{name} exists. Replace it?"
            else:
                write_text(name, self._written())
                self.button.description, message = "Save", f"Saved {name}"
        except (MethodLabError, OSError, RuntimeError) as error:
            message = str(error)
        self.status.value = for_html(message)
