"""The few kinds of control that the lessons use."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets


def slider(
    label: str, low: float, high: float, value: float, step: float = 1, digits: int = 0
) -> Any:
    """A slider over whole numbers, or over decimals if the step is a float."""
    if isinstance(step, int):
        return widgets.IntSlider(value, low, high, step, description=label)
    digits = digits or len(f"{step:g}".partition(".")[2])
    return widgets.FloatSlider(
        value, min=low, max=high, step=step, description=label, readout_format=f".{digits}f"
    )


def stops(label: str, options: Iterable[Any], value: Any) -> Any:
    """A slider that stops only at the given options."""
    return widgets.SelectionSlider(options=list(options), value=value, description=label)


def choice(label: str, options: Iterable[str]) -> Any:
    """A menu, set to its first option."""
    return widgets.Dropdown(options=list(options), description=label)


def switch(label: str, value: bool = True) -> Any:
    """A tick box."""
    return widgets.Checkbox(value, description=label)


def number(label: str, value: int, high: int) -> Any:
    """A narrow box for a whole number from 0 to `high`."""
    box = widgets.BoundedIntText(value, 0, high, description=label)
    box.layout.width, box.layout.min_width = "11.8%", "88px"  # eight to a row
    box.style.description_width = "20px"
    return box
