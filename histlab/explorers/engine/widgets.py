"""Two controls that ipywidgets lacks. Both say so when they refuse what was typed."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import traitlets

from .marks import Data
from .values import validate


class Count(widgets.BoundedIntText):
    """A box for a whole number. On the page it takes any number, and then it may refuse it here.

    The page's own box for whole numbers turns 12.5 into 125, and clamps in silence.
    """

    _model_name = traitlets.Unicode("FloatTextModel").tag(sync=True)
    _view_name = traitlets.Unicode("FloatTextView").tag(sync=True)
    min, max = traitlets.CInt(0), traitlets.CInt(100)
    kind = "Count"
    show_error: Callable[[str], None] = staticmethod(lambda _: None)

    def set_state(self, sync_data: Data) -> None:
        typed = sync_data.get("value", self.value)
        _, error = validate(self, "" if typed is None else f"{typed:.15g}")
        if error:
            self.send_state("value")
            self.show_error(error)
        else:
            super().set_state(sync_data)


class Stops(widgets.SelectionSlider):
    """A slider over a list of numbers. Its own readout ignores typing, so it gets a box."""

    kind = "Stops"
    label: str
    show_error: Callable[[str], None] = staticmethod(lambda _: None)

    def with_box(self) -> Any:
        self.readout = False
        box = widgets.Text(self.label, continuous_update=False, placeholder=self.description)
        self.observe(lambda _: setattr(box, "value", self.label), "label")
        box.observe(lambda _: self._typed(box), "value")
        return row([self, box], "histlab-stops")

    def _typed(self, box: Any) -> None:
        if box.value != self.label:
            self.value, error = validate(self, box.value.strip())
            box.value = self.label
            if error:
                self.show_error(error)


def row(children: list[Any], name: str) -> Any:
    """Widgets side by side, with a class for the style sheet."""
    return widgets.HBox(children).add_class(name)
