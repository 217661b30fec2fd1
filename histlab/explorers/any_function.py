"""Sliders for the student's own function."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from .._fast import count
from ..convert import to_gray
from ..histograms import pool
from ..levels import Array, Gray, as_gray, as_numbers, levels_that_hold
from ..plots.colors import GRAY
from .engine import Explorer, SourceImage, Stage, Update, Window
from .engine.host import current_host
from .engine.panels import PROBING, histogram_of, share_axis, table_chart


def explore(transform: Callable[..., Any], image: Any, **sliders: Any) -> Explorer:
    """Show `transform(image, **values)` beside the image, with both histograms, under sliders.

    Parameters
    ----------
    transform : takes a gray image, in the type that you give here, and returns one.
        Over 0.4 megapixels it gets a reduced copy, and the whole image only while you zoom in.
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
    constants = {name: s.value for name, s in sliders.items() if current_host().is_fixed(s)}
    controls = {n: _control(transform, n, s) for n, s in sliders.items() if n not in constants}
    deep, dtype = False, np.dtype(np.uint8)
    # A name, a colour image, signed values: the picker converts those, or says why not.
    with suppress(TypeError, ValueError):
        gray = as_gray(image)
        deep, dtype = gray.levels > 256 or gray.floats is not None, gray.dtype

    def scene(stage: Stage, photo: SourceImage) -> Update:
        levels = levels_that_hold(photo.inliers[1])
        hot = photo.levels > levels and photo.pixels.max() >= levels

        def in_own_type(pixels: Array) -> Array:
            """The function always gets the type that it was written for, whatever is picked."""
            pixels = pixels.clip(0, levels - 1) if hot else pixels
            return (
                pixels > 127 if dtype.kind == "b" else Gray(pixels, levels, dtype).in_units(pixels)
            )

        given, width = in_own_type(photo.seen(photo.whole)), levels // 256
        in_full = cache(lambda: in_own_type(photo.pixels))
        old = _as_levels(given, levels)[0]
        before, after = stage.compare("before", "after", photo.pixels.shape)
        before.white = after.white = levels - 1
        before.show(lambda view: _as_levels(in_own_type(photo.seen(view)), levels)[0])
        after.draft, stage.hint = True, PROBING
        chart = table_chart(stage, "output by input", levels)
        chart.maps, dots = (before, after), stage.line(chart, ".", markersize=4)
        remarks = [photo.remark(old, "until you zoom in, computed on a reduced copy")]
        if photo.origin:
            remarks.append(f"level 0 is the value {photo.origin}")
        if hot:
            remarks.append(f"outliers are clipped to {levels - 1}")
        stage.remark.set_text("; ".join(filter(None, remarks)))
        # One pixel of each bar and some more: a curve for a point transform, else a cloud.
        firsts = np.unique(old // width, return_index=True)[1]
        probes = np.r_[firsts, 0 : old.size : old.size // 300 + 1]

        def heights(counts: Array) -> Array:
            return np.asarray(100 * pool(counts, 256) / counts.sum())

        old_heights, centres = heights(count(old, levels)), (np.arange(256) + 0.5) * width - 0.5
        y = share_axis(old_heights / 100)
        _, old_bars = histogram_of(stage, before, y, GRAY)
        _, new_bars = histogram_of(stage, after, y)
        old_bars.measure = new_bars.measure = heights
        old_bars.show(old_heights, centres, width)

        def update(**values: Any) -> None:
            def run(pixels: Array) -> tuple[Array, str]:
                return _as_levels(transform(pixels.copy(), **constants, **values), levels)

            (new, remark), true = run(given), cache(lambda: run(in_full())[0])

            def seen(view: Window) -> Array:
                fits = view != photo.whole and true().shape == photo.pixels.shape
                return view.of(true()) if fits else new

            after.show(seen if new.shape == old.shape else new)
            shown = probes if new.shape == old.shape else probes[:0]
            dots.set_data(old.flat[shown], new.flat[shown])
            new_bars.show(heights(count(new, levels)), centres, width)
            stage.readout.set_text(remark)

        return update

    alt = "An image before and after your function, output against input, and both histograms."
    return Explorer(alt, scene, controls, image=image, kind="deep" if deep else "plain")


def _control(transform: Callable[..., Any], name: str, shorthand: Any) -> Any:
    try:
        default = inspect.signature(transform).parameters[name].default
    except (KeyError, ValueError):  # taken by **options, or a function written in C
        default = inspect.Parameter.empty
    control = current_host().from_shorthand(shorthand, default)
    if control is None:
        raise ValueError(
            f"{name}={shorthand!r} is no slider. Use (low, high) or a list of options."
        )
    control.description = control.description or name
    return control


def _as_levels(result: Any, levels: int) -> tuple[Array, str]:
    """Any result as levels to show, and a remark if that took more than a change of units."""
    if result is None:
        raise TypeError("Your function returned nothing. End it with `return` and the new image.")
    array = as_numbers(result, "function's result")
    if array.ndim != 2:
        array = np.atleast_2d(to_gray(array))
    if array.dtype == np.uint8 and levels == 256:
        return array, ""
    # Floats may be fractions of white that overshoot a little, or levels that were never rounded.
    fractions = array.dtype.kind == "b" or (array.dtype.kind == "f" and array.max() < 4)
    # Equalizing fills a 16-bit type, whatever the depth of what it was given.
    filled = array.dtype == np.uint16 and array.max() >= max(levels, 2**14)
    white = 65535 if filled else levels - 1
    if fractions:
        white = 1
    low, high = array.min().item(), array.max().item()
    remark = ""
    if filled:
        remark = f"the result is on 0..65535, and is shown on 0..{levels - 1}"
    elif low < 0 or high > white:
        remark = f"the result runs from {low:g} to {high:g}, and is shown clipped to 0..{white}"
    shown = (array * np.float64((levels - 1) / white) + 0.5).clip(0, levels - 1)
    return shown.astype(np.min_scalar_type(levels - 1)), remark
