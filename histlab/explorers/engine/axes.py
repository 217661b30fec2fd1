"""What charts and image panels share: two axes, a title, marks and handles."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...plots.colors import BLUE
from .handles import Handle
from .marks import Data, Line, Mark


class Axis(NamedTuple):
    """From `low` at the left or bottom, to `high` at the right or top."""

    name: str
    low: float
    high: float

    def within(self, value: float) -> float:
        return min(max(value, min(self.low, self.high)), max(self.low, self.high))

    def ticks(self) -> list[float]:
        """Up to six round numbers."""
        low, high = sorted([self.low, self.high])
        unit = 10 ** math.floor(math.log10((high - low) / 5 or 1))
        step = next(unit * n for n in (1, 2, 5, 10) if high - low <= 5.5 * unit * n)
        return [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


class Panel:
    """One of the parts of a figure."""

    def __init__(self, title: str, x: Axis, y: Axis, weight: float) -> None:
        self.title, self.x, self.y, self.weight = title, x, y, weight
        self.index = -1  # its place on the stage
        self.marks: list[Mark] = []
        self.handles: list[Handle] = []

    def plot(self, *given: Any, color: str = BLUE, **look: Any) -> list[Line]:
        """A line that never changes: plot(y), or plot(x, y), and then maybe a style."""
        *numbers, style = given if isinstance(given[-1], str) else (*given, "-")
        if len(numbers) > 2 or np.ndim(numbers[-1]) != 1:
            raise ValueError("plot draws one line. Call it once for each.")
        self.marks.append(line := Line(style, color, **look))
        line.set_data(numbers[0] if numbers[1:] else np.arange(len(numbers[0])), numbers[-1])
        return [line]

    def describe(self) -> Data:
        return {
            "title": self.title,
            "x": self.x._asdict(),
            "y": self.y._asdict(),
            "weight": self.weight,
            "marks": [mark.describe() for mark in self.marks],
            "handles": [handle.describe() for handle in self.handles],
        }
