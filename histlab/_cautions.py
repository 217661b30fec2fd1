"""Input that is allowed, but probably not what was meant: spot it, and warn with the fix."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial, wraps
from itertools import product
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


def bulk(values: NDArray[Any]) -> tuple[Any, Any]:
    """The lowest and highest value, but for a few so far out that they are no part of the picture.

    >>> [int(end) for end in bulk(np.array([-9999, 120, 3000]))]
    [120, 3000]
    """
    ends = values.min(), values.max()
    sample = np.append(values.ravel()[:: values.size // 2**14 + 1], ends)
    return ends if _without_strays(sample) == ends else _without_strays(values)


def _without_strays(values: NDArray[Any]) -> tuple[Any, Any]:
    distinct, counts = np.unique(values, return_counts=True)
    last = len(distinct) - 1

    def stands_off(outer: int, inner: int, other: int) -> bool:
        if not 0 <= outer <= last:
            return True
        value, edge, far_edge = (float(distinct[i]) for i in (outer, inner, other))
        rare = counts[outer] <= values.size / 1000
        spans = 1 / 8 if int(value) in NO_DATA else 4 if rare else 32
        return abs(value - edge) > spans * abs(far_edge - edge)

    for below, above in sorted(product(range(5), repeat=2), key=sum, reverse=True):
        low, high = below, last - above
        enough = high - low >= max(below + above, 1)
        if enough and stands_off(low - 1, low, high) and stands_off(high + 1, high, low):
            return distinct[low], distinct[high]
    return distinct[0], distinct[-1]


def rescale_advice(values: NDArray[Any], masked: bool, levels: int = 256) -> str:
    """How to bring these values onto levels, without a no-data mark setting the range."""
    arguments = "image" if levels == 256 else f"image, {levels}"
    (low, high), lowest, highest = bulk(values), values.min(), values.max()
    bounds = {f"(image >= {low!s})": lowest < low, f"(image <= {high!s})": high < highest}
    tests = [test for test, needed in bounds.items() if needed]
    if not tests:
        return f"Use hl.rescale({arguments}{', mask=mask' * masked})"
    return (
        f"The value {(lowest if lowest < low else highest)!s} lies far from the others, as a "
        f"no-data mark or a hot pixel does. Use hl.rescale({arguments}, "
        f"mask={' & '.join(['mask'] * masked + tests)}), and the same mask wherever you count"
    )


def smaller_depth(pixels: NDArray[Any], levels: int) -> int | None:
    """The L that a deep image seems to have, if that is far less than its type's."""
    if levels <= 256:
        return None
    brightest = int(bulk(pixels)[1])
    # Multiples of 257 are 8 bits that were spread over 16, so such an image is truly dark.
    if 4 * brightest < levels and (pixels % np.uint16(257)).any():
        return int(2 ** max(brightest.bit_length(), 8))
    return None


def check_rounding(floats: NDArray[Any], pixels: NDArray[Any], levels: int, masked: bool) -> None:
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
        f"hl.rescale(image{', mask=mask' * masked})": (values - values[0]) / np.ptp(values) * 255,
        "levels=65536": values * 65535,
    }
    fixes = [fix for fix, scaled in trials.items() if len(np.unique(scaled.round())) >= 2 * found]
    warn(
        f"These floats run from {floats.min():g} to {floats.max():g}, and rounded to {levels} "
        f"levels they fall on only {found}. Use {' or '.join(fixes or ['a larger levels='])}."
    )


def check_not_counts(array: NDArray[Any]) -> None:
    """Warn if what was given as an image has the look of a histogram."""
    size = array.size
    if size != max(array.shape) or size < 4 or array.dtype.itemsize < 4:
        return
    if array.dtype.kind == "f":
        likely = abs(array.sum() - 1) < 1e-6
    elif size <= 256:
        likely = (size == 256 and array.min() == 0) or (size >= 6 and array.max() > 255)
    else:
        likely = size in (1024, 4096, 16384, 65536) and np.mean(array == 0) > 1 / 4
    if likely and not (size >= 256 and (np.diff(array.ravel()) >= 0).all()):  # a ramp, a table
        warn(
            f"These {size} numbers look like a histogram, but each is taken as a pixel. Pass the "
            "image itself. On counts, use hl.otsu_curves(counts).between.argmax(), "
            "hl.equalization_lut(counts) or hl.specification_lut(counts, shares). "
            "If they are pixels, say so with levels=."
        )
