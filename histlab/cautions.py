"""Input that is allowed, but probably not what was meant: spot it, and warn with the fix."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

# What map and instrument files commonly hold where they have no measurement.
NO_DATA = (-32768, -32767, -9999, -999, 9999, 65535)
P = ParamSpec("P")
T = TypeVar("T")


def warn(message: str) -> None:
    """Warn at the caller's own line, however deep in the package the doubt arose."""
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("histlab."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, stacklevel=depth)


def refuses_briefly(function: Callable[P, T]) -> Callable[P, T]:
    """Let a notebook show this function's refusals as their message, with no traceback."""

    @wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> T:
        try:
            return function(*arguments, **options)
        except (ValueError, TypeError, OSError) as error:
            # IPython shows the lines that an exception offers under this name.
            vars(error)["_render_traceback_"] = partial(list, [str(error)])
            raise

    return call


def stray_value(values: NDArray[Any]) -> Any:
    """The lowest or highest value, if it lies so far out that it is no part of the picture.

    >>> stray_value(np.array([-9999, 120, 3000])), stray_value(np.array([0, 120, 3000]))
    (np.int64(-9999), None)
    """
    low, high = values.min(), values.max()
    for end, other in [(low, high), (high, low)]:
        rest = (values.min if end == low else values.max)(where=values != end, initial=other)
        gap, span = abs(float(rest) - float(end)), abs(float(other) - float(rest))
        if span and gap > (span / 8 if float(end) in NO_DATA else span * 32):
            return end
    return None


def rescale_advice(values: NDArray[Any], masked: bool, levels: int = 256) -> str:
    """How to bring these values onto levels, without a no-data mark setting the range."""
    arguments = "image" if levels == 256 else f"image, {levels}"
    stray = stray_value(values)
    if stray is None:
        return f"Use hl.rescale({arguments}{', mask=mask' * masked})"
    kept = f"mask & (image != {stray!s})" if masked else f"image != {stray!s}"
    return (
        f"The value {stray!s} lies far from all others, as a no-data mark or a hot pixel does. "
        f"Use hl.rescale({arguments}, mask={kept}), and the same mask wherever you count"
    )


def check_rounding(floats: NDArray[Any], pixels: NDArray[Any], levels: int) -> None:
    """Warn if rounding floats to levels has merged many values into a handful."""
    handful = min(levels, 256) // 12
    # A sample clears nearly every image at once.
    for step in (floats.size // 4096 + 1, 1):
        found = len(np.unique(pixels.ravel()[::step]))
        if found > handful:
            return
    fractions = floats.astype(np.float64) / (float(floats.max()) or 1)
    values = np.unique(fractions.round(6)) * float(floats.max())  # float error is no detail
    if len(values) < 2 * found:
        return
    trials = {
        "hl.rescale(image)": (values - values[0]) / np.ptp(values) * 255,
        "levels=65536": values * 65535,
    }
    fixes = [fix for fix, scaled in trials.items() if len(np.unique(scaled.round())) >= 2 * found]
    warn(
        f"These floats run from {floats.min():g} to {floats.max():g}, and rounded to {levels} "
        f"levels they fall on only {found}. Use {' or '.join(fixes or ['a larger levels='])}."
    )


def check_not_counts(image: Any) -> None:
    """Warn if what was given as an image has the look of a histogram."""
    array = np.asarray(image)
    size = array.size
    if size != max(array.shape) or size < 4 or array.dtype.itemsize < 4:
        return
    if array.dtype.kind == "f":
        likely = abs(array.sum() - 1) < 1e-6
    elif size <= 256:
        likely = size == 256 or (size >= 6 and array.max() > 255)
    else:
        likely = size in (1024, 4096, 16384, 65536) and np.mean(array == 0) > 1 / 4
    if likely and not (size >= 256 and (np.diff(array.ravel()) >= 0).all()):  # a ramp, a table
        warn(
            f"These {size} numbers look like a histogram, but each is taken as a pixel. Pass the "
            "image itself. On counts, use hl.otsu_curves(counts).between.argmax(), "
            "hl.equalization_lut(counts) or hl.specification_lut(counts, shares). "
            "If they are pixels, say so with levels=."
        )
