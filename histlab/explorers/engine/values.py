"""The values that a control can have, and how typed text becomes one. Every host uses these."""

from fractions import Fraction
from typing import Any


def kind_of(control: Any) -> str:
    """As `controls.py` names it, or else as ipywidgets does."""
    return str(getattr(control, "kind", type(control).__name__))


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


def value_as_text(control: Any) -> str:
    """Its value, as `validate` reads it."""
    if hasattr(control, "options"):
        return next(k for k, value in named_options(control).items() if value == control.value)
    return f"{control.value:.10g}"


def validate(control: Any, text: str) -> tuple[Any, str]:
    """The value that typed text gives a control, and an error unless that is just what was typed.

    A slider goes to its nearest value. Any other control keeps its own.
    """
    number, value, kind = _number(text), control.value, kind_of(control)
    if hasattr(control, "options"):
        options, name = named_options(control), text
        if kind == "Stops" and number is not None:
            gaps = {each: abs((_number(each) or 0) - number) for each in options}
            name = min(gaps, key=gaps.__getitem__)
        if text in options or (name in options and _number(name) == number):
            return options[name], ""
        name = name if name in options else value_as_text(control)
        return options[name], _error(control, ", ".join(options), text, name)
    if kind == "Checkbox":
        allowed, value = "0 or 1", bool(number) if number in (0, 1) else value
    elif kind == "FloatSlider":
        allowed = f"a number from {control.min:,} to {control.max:,}"
        value = value if number is None else min(max(number, control.min), control.max)
        if number is not None and control.step and getattr(control, "snaps", True):  # in a notebook
            allowed += f", in steps of {control.step:.3g}"
            value, digits = nearest(control, number), control.readout_format
            number = value if f"{value:{digits}}" == f"{number:{digits}}" else number
    else:
        allowed = f"a whole number from {control.min:,} to {control.max:,}"
        if control.step > 1:
            allowed += f", in steps of {control.step}"
        if number is not None and (kind != "Count" or nearest(control, number) == number):
            value = nearest(control, number)
    return value, "" if value == number else _error(control, allowed, text, f"{value:.10g}")


def _error(control: Any, allowed: str, typed: str, now: str) -> str:
    return f'{control.description} can be {allowed}, not "{typed[:40]}". It is {now}.'


def _number(text: str) -> float | None:
    """Such as 0.5, 0,5 or 1/2."""
    is_fraction = "/" in text and "e" not in text
    try:
        number = float(Fraction(text) if is_fraction else text.replace(",", "."))
    except (ValueError, ArithmeticError):
        return None
    return number if abs(number) < 1e15 else None


def in_words(name: str, control: Any) -> str:
    """Its label and its value."""
    value = value_as_text(control) if kind_of(control) == "Stops" else control.value
    shown = f"{value:.4g}" if isinstance(value, float) else value
    return f"{getattr(control, 'description', '') or name}: {shown}"
