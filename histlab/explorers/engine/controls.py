"""The few kinds of control that the lessons use. The host makes them."""

from collections.abc import Iterable
from typing import Any

from .host import current_host


def _control(kind: str, label: str, value: Any, **attributes: Any) -> Any:
    return current_host().control(kind, description=label, value=value, **attributes)


def slider(
    label: str, low: float, high: float, value: float, step: float = 1, digits: int = 0
) -> Any:
    """A slider over whole numbers, or over decimals if the step is a float."""
    span = {"min": low, "max": high, "step": step}
    if isinstance(step, int):
        return _control("IntSlider", label, value, **span)
    digits = digits or len(f"{step:g}".partition(".")[2])
    return _control("FloatSlider", label, value, readout_format=f".{digits}f", **span)


def stops(label: str, options: Iterable[Any], value: Any) -> Any:
    """A slider that stops only at the given numbers, or at pairs of (name, value)."""
    return _control("Stops", label, value, options=list(options))


def choice(label: str, options: Iterable[str]) -> Any:
    """A menu, set to its first option."""
    names = list(options)
    return _control("Dropdown", label, names[0], options=names)


def switch(label: str, value: bool = True) -> Any:
    """A tick box."""
    return _control("Checkbox", label, value)


def number(label: str, value: int, high: int) -> Any:
    """A narrow box for a whole number from 0 to `high`. It refuses any other, and says why."""
    return _control("Count", label, value, min=0, max=high, step=1)
