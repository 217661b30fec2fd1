"""The web edition as an explorer's host. Its controls are plain values, which the page draws."""

import inspect
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from histlab.explorers.engine.controls import slider


class Control:
    """It has a widget's attributes, and tells its observers when its value changes."""

    snaps = False  # a typed number may lie between two of the slider's steps

    def __init__(self, kind: str, **attributes: Any) -> None:
        vars(self).update(attributes, kind=kind, disabled=False, observers=[])

    def observe(self, observer: Callable[[Any], None], _: str) -> None:
        vars(self)["observers"].append(observer)

    def __setattr__(self, name: str, value: Any) -> None:
        state = vars(self)
        if name == "value" and "min" in state:
            value = min(max(value, state["min"]), state["max"])
        old, state[name] = state.get(name), value
        if name == "value" and value != old:
            for observer in state["observers"]:
                observer(SimpleNamespace(owner=self, new=value))


control = Control


def from_shorthand(shorthand: Any, default: Any) -> Any:
    """Only sliders. They start where those of ipywidgets would."""
    if not isinstance(shorthand, tuple):
        return None
    whole = all(isinstance(number, int) for number in shorthand)
    low, high, step = (*shorthand, 1 if whole else 0.1)[:3]
    middle = low + (high - low) / 2 // step * step if shorthand[2:] or whole else (low + high) / 2
    kind = int if whole else float
    start = middle if default is inspect.Parameter.empty else default
    return slider("", low, high, kind(start), kind(step))


def is_fixed(shorthand: Any) -> bool:
    return False


def set_range(control: Any, low: int, high: int, value: int) -> None:
    control.min, control.max, control.value = low, high, value


def page(explorer: Any) -> None:
    """The page asks for each frame."""
