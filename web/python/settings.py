"""An explorer's controls for the browser's own inputs, and its settings for a link."""

import math
from typing import Any

import numpy as np

from histlab.explorers.engine import Explorer
from histlab.explorers.engine.marks import Data
from histlab.explorers.engine.values import named_options, validate, value_as_text

MEMORY = "at."  # in a link, it starts each name from the stage's memory, such as a drawn curve's


def described(name: str, control: Any) -> Data:
    """All that the page needs to draw a control."""
    about = {"name": name, "kind": control.kind, "label": control.description}
    about |= {"text": value_as_text(control), "disabled": control.disabled}
    if hasattr(control, "options"):
        return about | {"options": list(named_options(control))}
    if hasattr(control, "min"):
        shown = format(control.value, getattr(control, "readout_format", "d"))
        about |= {"min": control.min, "max": control.max, "step": control.step, "shown": shown}
    return about


def _assign(control: Any, text: str) -> str:
    """Set a control from text. Returns an error message, or ""."""
    control.value, error = validate(control, text)
    return error


def settings_of(explorer: Explorer) -> dict[str, str]:
    """What a link carries. An uploaded image stays with its owner."""
    settings = {name: value_as_text(control) for name, control in explorer.inputs.items()}
    if settings.get("image", "").startswith("upload/"):
        del settings["image"]
    for name, value in explorer.stage.memory.items():
        if value is not None:
            settings[MEMORY + name] = "_".join(f"{n:.7g}" for n in np.ravel(value))
    return settings


def restore(explorer: Explorer, settings: dict[str, str]) -> None:
    """Take a link's settings. Other names are passed over, since trackers add their own."""
    try:
        with explorer.one_redraw():
            controls = explorer.inputs.items()
            errors = [_assign(each, settings[name]) for name, each in controls if name in settings]
            for name, text in settings.items():
                if name.startswith(MEMORY):
                    explorer.stage.memory[name.removeprefix(MEMORY)] = _parse_numbers(text)
            explorer.set()
    except Exception:  # a scene trusts its memory, and so may fail in any way
        explorer.press("Reset")
        errors = ["its settings are damaged, so these are the usual ones."]
    if any(errors):
        explorer.show_error(f"In this link, {' '.join(filter(None, errors))}")


def _parse_numbers(text: str) -> Any:
    numbers = [float(word) for word in text.split("_")]
    if not all(map(math.isfinite, numbers)):
        raise ValueError(text)
    first, *others = (int(n) if n.is_integer() else n for n in numbers)
    if len(others) > 1:
        return np.array(numbers)
    return (first, *others) if others else first
