"""An explorer's controls for the browser's own inputs, and its settings for a link."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from histlab.explorers.engine import Explorer
from histlab.explorers.engine.controls import named_options, nearest
from histlab.explorers.engine.marks import Data

TOUCHED = "at."  # starts the name of what the hand set that is no control: a drawn curve, say


def controls_of(explorer: Explorer) -> dict[str, Any]:
    """The menu of images comes first, since an image sets the ranges of some sliders."""
    return ({"image": explorer.picker.menu} if explorer.picker else {}) | explorer.controls


def described(name: str, control: Any) -> Data:
    """All that the page needs to draw a control."""
    about = {"name": name, "kind": control.kind, "label": control.description}
    about |= {"text": as_text(control), "disabled": control.disabled}
    if hasattr(control, "options"):
        return about | {"options": list(named_options(control))}
    if hasattr(control, "min"):
        shown = format(control.value, getattr(control, "readout_format", "d"))
        about |= {"min": control.min, "max": control.max, "step": control.step, "shown": shown}
    return about


def as_text(control: Any) -> str:
    """Its value, as `assign` reads it."""
    if hasattr(control, "options"):
        return next(k for k, value in named_options(control).items() if value == control.value)
    return f"{control.value:.10g}"


def assign(control: Any, text: str) -> str:
    """Set a control from text, as nearly as it can be. Returns a complaint, if there is one."""
    number, label = _number(text), control.description
    if hasattr(control, "options"):
        options, allowed = named_options(control), ", ".join(named_options(control))
        if control.kind == "Stops" and number is not None:
            near = min(options, key=lambda name: abs((_number(name) or 0) - number))
            control.value, text = options[near], near if _number(near) == number else text
        control.value, right = options.get(text, control.value), text in options
    elif control.kind == "Checkbox":
        allowed, right = "0 or 1", number in (0, 1)
        control.value = bool(number) if right else control.value
    else:
        whole = control.kind != "FloatSlider"
        allowed = f"a {'whole ' * whole}number from {control.min:,} to {control.max:,}"
        allowed += f", in steps of {control.step}" * (whole and control.step > 1)
        if number is not None and (control.kind != "Count" or nearest(control, number) == number):
            control.value = nearest(control, number) if whole else number
        right = control.value == number
    return (
        "" if right else f'{label} can be {allowed}, not "{text[:40]}". It is {as_text(control)}.'
    )


def settings_of(explorer: Explorer) -> dict[str, str]:
    """What a link carries. An uploaded image stays with its owner."""
    settings = {name: as_text(control) for name, control in controls_of(explorer).items()}
    if settings.get("image", "").startswith("upload/"):
        del settings["image"]
    for name, value in explorer.stage.memory.items():
        if value is not None:
            settings[TOUCHED + name] = "_".join(f"{n:.7g}" for n in np.ravel(value))
    return settings


def restore(explorer: Explorer, settings: dict[str, str]) -> None:
    """Take a link's settings. Other names are passed over, since trackers add their own."""
    try:
        with explorer.one_redraw():
            controls = controls_of(explorer).items()
            complaints = [
                assign(each, settings[name]) for name, each in controls if name in settings
            ]
            for name, text in settings.items():
                if name.startswith(TOUCHED):
                    explorer.stage.memory[name.removeprefix(TOUCHED)] = _touched(text)
            explorer.set()
    except Exception:  # a scene trusts its memory, and so may fail in any way
        explorer.press("Reset")
        complaints = ["its settings are damaged, so these are the usual ones."]
    if any(complaints):
        explorer.complain(f"In this link, {' '.join(filter(None, complaints))}")


def _touched(text: str) -> Any:
    numbers = [float(word) for word in text.split("_")]
    if not all(map(math.isfinite, numbers)):
        raise ValueError(text)
    first, *others = (int(n) if n.is_integer() else n for n in numbers)
    return np.array(numbers) if len(others) > 1 else (first, *others) if others else first


def _number(text: str) -> float | None:
    try:
        number = float(
            Fraction(text) if "/" in text and "e" not in text else text.replace(",", ".")
        )
    except (ValueError, ArithmeticError):
        return None
    return number if abs(number) < 1e15 else None
