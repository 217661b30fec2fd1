"""The few kinds of control that the lessons use: widgets, or plain values if there are none."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any


class Plain:
    """A control with no page. It has a widget's attributes, and tells observers of its value."""

    def __init__(self, kind: str, **attributes: Any) -> None:
        vars(self).update(attributes, kind=kind, disabled=False, observers=[])

    def observe(self, observer: Callable[[Any], None], _: str) -> None:
        vars(self)["observers"].append(observer)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "value" and "min" in vars(self):
            value = min(max(value, vars(self)["min"]), vars(self)["max"])
        old, vars(self)[name] = vars(self).get(name), value
        for observer in vars(self)["observers"] if name == "value" and value != old else ():
            observer(SimpleNamespace(owner=self, new=value))


@cache
def with_widgets(module: str) -> Any:
    """One of the two modules that need ipywidgets, or None where that is not installed."""
    try:
        import_module("ipywidgets")
    except ImportError:
        return None
    return import_module(f".{module}", __package__)


def _control(kind: str, label: str, value: Any, **attributes: Any) -> Any:
    make = widgets.widget if (widgets := with_widgets("widgets")) else Plain
    return make(kind, description=label, value=value, **attributes)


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


def named_options(control: Any) -> dict[str, Any]:
    """A menu's or a slider's values, by the names that it shows."""
    pairs = (each if isinstance(each, tuple) else (each, each) for each in control.options)
    return {str(name): value for name, value in pairs}


def nearest(control: Any, wanted: Any) -> Any:
    """The value nearest to this one that the control can have."""
    if isinstance(wanted, str | bool):
        return wanted
    if hasattr(control, "options"):
        return min(named_options(control).values(), key=lambda value: abs(value - wanted))
    most = int((control.max - control.min) / control.step + 1e-6)
    steps = min(max(round((wanted - control.min) / control.step), 0), most)
    return round(control.min + steps * control.step, 10)


def stepped(control: Any, steps: int) -> Any:
    """The value that many steps from the control's own."""
    if not hasattr(control, "options"):
        return nearest(control, control.value + steps * control.step)
    values = list(named_options(control).values())
    return values[min(max(values.index(control.value) + steps, 0), len(values) - 1)]


def set_range(control: Any, low: int, high: int, value: Any) -> None:
    """The page clamps a value to its range and sends that back, so it must get both at once."""
    value = min(max(value, low), high)
    if not hasattr(control, "hold_sync"):
        control.min, control.max, control.value = low, high, value
        return
    with control.hold_sync():
        with control.hold_trait_notifications():
            control.min, control.max, control.value = low, high, value
        control.send_state(["min", "max", "value"])  # in this order


def in_words(name: str, control: Any) -> str:
    """Its label and its value."""
    value = getattr(control, "label", None) or control.value
    shown = f"{value:.4g}" if isinstance(value, float) else value
    return f"{getattr(control, 'description', '') or name}: {shown}"
