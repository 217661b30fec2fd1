"""Sliders for the student's own function."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import ipywidgets as widgets
import numpy as np

from .._fast import count
from ..convert import to_gray
from ..levels import Array, Gray, as_gray, as_numbers
from .engine import Explorer, Photo, Stage, Update
from .engine.panels import before_and_after_bars, curve_chart, to_bytes


def explore(transform: Callable[..., Any], image: Any, **sliders: Any) -> Explorer:
    """Show `transform(image, **values)` beside the image, with both histograms, under sliders.

    Parameters
    ----------
    transform : takes a gray image, in the type that you give here, and returns one.
        An image over 512 pixels wide or high is reduced first, and the figure says so.
    image : an array, a sample's name or a path
    sliders : one for each further argument, in the shorthand of `ipywidgets.interact`:
        (low, high), (low, high, step), a list of options, True or False, a widget or `fixed(...)`

    Returns
    -------
    explorer : it shows itself as the last line of a cell

    Examples
    --------
    >>> import histlab as hl
    >>> explore(hl.gamma, "camera", exponent=(0.5, 2.5, 0.25)).values
    {'exponent': 1.5}
    """
    if not callable(transform):
        raise TypeError("Give the function first, uncalled: hl.explore(hl.gamma, image, ...).")
    constants = {name: s.value for name, s in sliders.items() if isinstance(s, widgets.fixed)}
    controls = {n: _control(transform, n, s) for n, s in sliders.items() if n not in constants}
    levels, dtype = 256, np.dtype(np.uint8)
    # A name, a colour image, signed values: the picker converts those, or says why not.
    with suppress(TypeError, ValueError):
        array = as_numbers(image)
        if array.dtype.kind != "f":
            levels, dtype = as_gray(array)[1:3]
        elif array.ndim == 2 and array.min() >= 0 and array.max() <= 1:
            dtype = array.dtype  # however dim, since the picker spreads them out
    levels = max(levels, 256)

    def scene(stage: Stage, photo: Photo) -> Update:
        # The function always gets the type that it was written for, whichever image is picked.
        pixels = (
            photo.small if photo.levels > 256 or levels == 256 else photo.small * np.uint16(257)
        )
        given = pixels > 127 if dtype.kind == "b" else Gray(pixels, levels, dtype).in_units(pixels)
        before = _as_bytes(given, levels)[0]
        stage.remark.set_text(photo.remark(before))
        stage.picture("before", before.shape, before)
        after = stage.picture("after", before.shape)
        # One pixel of each level and some more: a curve for a point transform, else a cloud.
        probes = np.r_[
            np.unique(before, return_index=True)[1], 0 : before.size : before.size // 300 + 1
        ]
        dots = stage.line(curve_chart(stage, levels), ".", markersize=2)
        bars = before_and_after_bars(stage, count(before, 256) / before.size, levels)
        width = levels // 256

        def update(**values: Any) -> None:
            result, remark = _as_bytes(transform(given.copy(), **constants, **values), levels)
            after.show(result)
            shown = probes if result.shape == before.shape else probes[:0]
            dots.set_data(before.flat[shown] * float(width), result.flat[shown] * float(width))
            bars.show(100 * count(result, 256) / result.size, np.arange(256) * width, width)
            stage.readout.set_text(remark)

        return update

    alt = "An image before and after your function, output against input, and both histograms."
    return Explorer(alt, scene, controls, image=image, kind="deep" if levels > 256 else "plain")


def _control(transform: Callable[..., Any], name: str, shorthand: Any) -> Any:
    try:
        default = inspect.signature(transform).parameters[name].default
    except (KeyError, ValueError):  # taken by **options, or a function written in C
        default = inspect.Parameter.empty
    control = widgets.interactive.widget_from_abbrev(shorthand, default)
    if control is None:
        raise ValueError(
            f"{name}={shorthand!r} is no slider. Use (low, high) or a list of options."
        )
    control.description = control.description or name
    return control


def _as_bytes(result: Any, levels: int) -> tuple[Array, str]:
    """Any result as 8 bits to show, and a remark if that took more than a change of units."""
    if result is None:
        raise TypeError("Your function returned nothing. End it with `return` and the new image.")
    array = as_numbers(result, "function's result")
    if array.ndim != 2:
        array = np.atleast_2d(to_gray(array))
    if array.dtype == np.uint8 and levels == 256:
        return array, ""
    # Floats may be fractions of white that overshoot a little, or levels that were never rounded.
    fractions = array.dtype.kind == "b" or (array.dtype.kind == "f" and array.max() < 4)
    white = 1 if fractions else levels - 1
    low, high = array.min().item(), array.max().item()
    remark = f"the result runs from {low:g} to {high:g}, and is shown clipped to 0..{white}"
    return to_bytes(array * (255 / white)), remark if low < 0 or high > white else ""
