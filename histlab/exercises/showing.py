"""How the checker shows inputs and results."""

import io
from itertools import zip_longest
from typing import Any

import numpy as np

from ..levels import Array


def as_text(value: Any, prefix: str = "") -> str:
    """A number, an array or a density, cut short if it is large."""
    if callable(value):
        return f"{prefix}{value.__doc__}"
    array = np.asarray(value)
    if array.dtype.kind not in "buif":
        return f"{prefix}{value!r}"
    if array.size > 100:
        return f"{prefix}an array of shape {array.shape}, from {array.min():g} to {array.max():g}"
    width = max((len(f"{number:.5g}") for number in array.flat), default=0)
    form: Any = {"all": lambda number: f"{number:.5g}".rjust(width)}
    text = np.array2string(array, 100, separator=", ", prefix=prefix, formatter=form)
    kind = f"  ({array.dtype})" if array.dtype.kind == "u" else ""
    return prefix + text.replace("\n\n", "\n") + kind


def side_by_side(expected: Array, given: Array) -> str:
    """Two results: lists one above the other, tables next to each other."""
    if expected.size > 100 and given.size > 100:
        return ""
    if expected.ndim < 2 and given.ndim < 2:
        return f"{as_text(expected, '  expected  ')}\n{as_text(given, '  yours     ')}"
    left = ["expected", *as_text(expected).splitlines()]
    right = ["yours", *as_text(given).splitlines()]
    width = max(map(len, left))
    return "\n".join(f"  {a:{width}}    {b}" for a, b in zip_longest(left, right, fillvalue=""))


def difference_figure(expected: Array, given: Array) -> bytes:
    """A PNG of the expected image, the student's, and their difference, if we can draw."""
    try:
        from ..plots import panels
    except ImportError:
        return b""

    figure, axes = panels(["expected", "yours", "yours minus expected"])
    difference = np.nan_to_num(given - expected, nan=1, posinf=1, neginf=-1)
    reach = np.abs(difference).max()
    for ax, image in zip(axes, [expected, given]):
        ax.imshow(image, cmap="gray", vmin=0, vmax=255 if expected.max() > 1 else 1)
    figure.colorbar(axes[2].imshow(difference, cmap="PuOr", vmin=-reach, vmax=reach), shrink=0.8)
    for ax in axes:
        ax.set(xticks=[], yticks=[])
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=120)
    return content.getvalue()
