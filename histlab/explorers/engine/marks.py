"""What is drawn on a panel: lines, bars and words, each as plain data."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...levels import Array

Data: TypeAlias = dict[str, Any]


def floats(values: ArrayLike) -> Array:
    """A copy, so that an array that was sent cannot change afterwards."""
    return np.array(values, np.float32).ravel()


class Text:
    """A line of text under the panels."""

    _text = ""

    def set_text(self, text: str) -> None:
        self._text = str(text)

    def get_text(self) -> str:
        return self._text


class Mark:
    """Its look, in matplotlib's words, and its numbers."""

    LOOK: Data = {}

    def __init__(self, color: str, **look: Any) -> None:
        self.look = {"color": color, "label": "", "alpha": 1} | self.LOOK
        if unknown := look.keys() - self.look.keys():
            raise TypeError(f"A mark takes {', '.join(self.look)}, not {', '.join(unknown)}.")
        if not re.fullmatch("#[0-9a-fA-F]{6}", str(color)):
            raise ValueError(f'Give a color such as "#0072B2" or plots.BLUE, not {color!r}.')
        self.look |= look

    def describe(self) -> Data:
        raise NotImplementedError


class Line(Mark):
    """Points, joined or not. NaN breaks the line. A style is as in matplotlib, or "->"."""

    LOOK = {"linewidth": 1.5, "markersize": 6}

    def __init__(self, style: str, color: str, **look: Any) -> None:
        super().__init__(color, **look)
        parts = re.fullmatch(r"([.o]?)(->|--|-\.|-|:|)", style)
        if not parts:
            raise ValueError(f"A style is . or o, then -, --, -., : or ->, not {style!r}.")
        self.look |= {"marker": parts[1], "dash": parts[2]}
        self.set_data([], [])

    def set_data(self, x: ArrayLike, y: ArrayLike) -> None:
        self.x, self.y = floats(x), floats(y)

    def describe(self) -> Data:
        return {"kind": "line", "x": self.x, "y": self.y} | self.look


class Marker(Line):
    """Upright lines across a chart."""

    def __init__(self, color: str, low: float, high: float) -> None:
        self.low, self.high = low, high
        super().__init__("-", color)

    def at(self, *positions: float) -> None:
        self.set_data(np.repeat(positions, 3), [0, 1, np.nan] * len(positions))

    def set_data(self, x: ArrayLike, y: ArrayLike) -> None:
        """y is a fraction of the chart's height."""
        super().set_data(x, self.low + floats(y) * (self.high - self.low))


class Counted(Protocol):
    """What bars need of the image panel whose levels they count."""

    index: int

    def counts_in_region(self) -> Array | None: ...


class Bars(Mark):
    """A histogram. A bar that is taller than `top` is cut there, and gets a triangle.

    Bars that count a picture's levels, `of`, follow its hovered pixel and can be brushed.
    `measure` turns counts into heights, so that they can show a box on the picture too.
    """

    def __init__(
        self,
        color: str,
        top: float,
        of: Counted | None = None,
        measure: Callable[[Array], Array] = lambda counts: 100 * counts / counts.sum(),
        **look: Any,
    ) -> None:
        super().__init__(color, **look)
        self.top, self.of, self.measure = top, of, measure
        self.show([])

    def show(
        self,
        heights: ArrayLike,
        centres: ArrayLike | None = None,
        width: Any = 1,
        bottom: float = 0,
    ) -> None:
        self.heights, self.bottom = floats(heights), float(bottom)
        x = np.arange(len(self.heights)) if centres is None else np.asarray(centres)
        self.left, self.right = floats(x - width / 2), floats(x + width / 2)

    def describe(self) -> Data:
        counts = self.of.counts_in_region() if self.of else None
        region = None if counts is None else self.measure(counts)
        # A box has few levels, so its bars tower over the whole picture's.
        shrunk = 1 if region is None else max(math.ceil(region.max() / self.top), 1)
        return self.look | {
            "kind": "bars",
            "left": self.left,
            "right": self.right,
            "heights": self.heights,
            "bottom": self.bottom,
            "top": self.top,
            "of": self.of.index if self.of else None,
            "region": None if region is None else floats(region / shrunk),
            "shrunk": shrunk,
        }


class Words(Mark):
    """Short texts, each centred on a point."""

    def __init__(self, color: str) -> None:
        super().__init__(color)
        self.show([], [], [])

    def show(self, x: ArrayLike, y: ArrayLike, texts: Sequence[object]) -> None:
        self.x, self.y, self.texts = floats(x), floats(y), list(map(str, texts))

    def describe(self) -> Data:
        return {"kind": "words", "x": self.x, "y": self.y, "texts": self.texts} | self.look
