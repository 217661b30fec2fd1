"""How the checker shows inputs and results."""

import io
from itertools import zip_longest
from typing import Any

import numpy as np

from .._messages import plural
from ..levels import Array
from .values import comparable, differs, same


def as_text(value: Any, prefix: str = "") -> str:
    """A number, an array or a density, cut short if it is large."""
    if callable(value):
        return f"{prefix}{value.__doc__ or 'a function'}"
    if not isinstance(comparable(value), np.ndarray):
        return f"{prefix}{value!r}"
    array = np.asarray(value)
    array = array if array.dtype.kind in "buif" else array.astype(float)
    if array.size > 100:
        return f"{prefix}an array of shape {array.shape}, from {array.min():g} to {array.max():g}"
    width = max((len(f"{number:.5g}") for number in array.flat), default=0)
    form: Any = {"all": lambda number: f"{number:.5g}".rjust(width)}
    text = np.array2string(array, 100, separator=", ", prefix=prefix, formatter=form)
    kind = f"  ({array.dtype})" if array.dtype.kind == "u" else ""
    return prefix + text.replace("\n\n", "\n") + kind


def shape_in_words(shape: tuple[int, ...]) -> str:
    """Such as "a list of 4 numbers"."""
    if len(shape) < 2:
        return f"a list of {plural(shape[0], 'number')}" if shape else "one number"
    return f"an array of shape {shape}"


def kind_in_words(value: Any) -> str:
    """What sort of result this is."""
    if isinstance(value, tuple):
        return " and ".join(map(kind_in_words, value))
    return shape_in_words(value.shape) if isinstance(value, np.ndarray) else str(value)


def compared(expected: Any, given: Any, tolerance: float) -> str:
    """Both results, and where they first differ."""
    if isinstance(expected, tuple) and isinstance(given, tuple) and len(expected) == len(given):
        part = [same(*pair, tolerance) for pair in zip(given, expected)].index(False)
        return f"Part {part + 1} of the result:\n{compared(expected[part], given[part], tolerance)}"
    if not isinstance(expected, np.ndarray) or not isinstance(given, np.ndarray):
        return f"It should return {kind_in_words(expected)}, not {kind_in_words(given)}."
    if expected.shape != given.shape:
        summary = f"Expected {kind_in_words(expected)}; yours is {kind_in_words(given)}."
    elif expected.ndim == 0:
        summary = ""
    else:
        wrong = differs(given, expected, tolerance)
        first = tuple(np.argwhere(wrong)[0].tolist())
        summary = (
            f"{wrong.sum()} of {wrong.size} entries differ. The first is at {list(first)}: "
            f"expected {expected[first]:g}, yours {given[first]:g}."
        )
    return "\n".join(filter(None, [side_by_side(expected, given), summary]))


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
    difference = np.nan_to_num(given - expected.astype(float), nan=1, posinf=1, neginf=-1)
    reach = np.abs(difference).max()
    for ax, image in zip(axes, [expected, given]):
        ax.imshow(image, cmap="gray", vmin=0, vmax=255 if expected.max() > 1 else 1)
    figure.colorbar(axes[2].imshow(difference, cmap="PuOr", vmin=-reach, vmax=reach), shrink=0.8)
    for ax in axes:
        ax.set(xticks=[], yticks=[])
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=120)
    return content.getvalue()
