"""The controls as ipywidgets, with two of our own that say when they refuse what was typed."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import ipywidgets as widgets
import traitlets

from .controls import named_options
from .marks import Data


class Count(widgets.BoundedIntText):
    """A box for a whole number. On the page it takes any number, and then it may refuse it here.

    The page's own box for whole numbers turns 12.5 into 125, and clamps in silence.
    """

    _model_name = traitlets.Unicode("FloatTextModel").tag(sync=True)
    _view_name = traitlets.Unicode("FloatTextView").tag(sync=True)
    min, max = traitlets.CInt(0), traitlets.CInt(100)
    complain: Callable[[str], None] = staticmethod(lambda _: None)

    def set_state(self, sync_data: Data) -> None:
        typed = sync_data.get("value", self.value)
        if typed is not None and self.min <= typed <= self.max and typed % 1 == 0:
            super().set_state(sync_data)
            return
        self.send_state("value")
        self.complain(
            f"{self.description} must be a whole number from {self.min} to {self.max:,}, "
            f"not {typed}, so it stays {self.value}."
        )


class Stops(widgets.SelectionSlider):
    """A slider over a list of numbers. Its own readout ignores typing, so it gets a box."""

    label: str
    complain: Callable[[str], None] = staticmethod(lambda _: None)

    def with_box(self) -> Any:
        self.readout = False
        box = widgets.Text(self.label, continuous_update=False, placeholder=self.description)
        self.observe(lambda _: setattr(box, "value", self.label), "label")
        box.observe(lambda _: self._typed(box), "value")
        return row([self, box], "histlab-stops")

    def _typed(self, box: Any) -> None:
        if (text := box.value) == self.label:
            return
        names = list(named_options(self))
        try:
            wanted = Fraction(text.strip().replace(",", "."))
            self.label = min(names, key=lambda name: abs(Fraction(name) - wanted))
            exact = Fraction(self.label) == wanted
        except (ValueError, ZeroDivisionError):
            exact = False
        box.value = self.label
        if not exact:
            stops = ", ".join(names)
            self.complain(f'{self.description} can be {stops}, not "{text}". It is {self.label}.')


def widget(kind: str, **attributes: Any) -> Any:
    """One of the two above, or of ipywidgets' own."""
    if kind == "Count":
        return Count(**attributes).add_class("histlab-count")
    return (Stops if kind == "Stops" else getattr(widgets, kind))(**attributes)


from_shorthand = widgets.interactive.widget_from_abbrev


def is_fixed(shorthand: Any) -> bool:
    """Whether it stands for a constant, with no control."""
    return isinstance(shorthand, widgets.fixed)


def row(children: list[Any], name: str) -> Any:
    """Widgets side by side, with a class for the style sheet."""
    return widgets.HBox(children).add_class(name)
