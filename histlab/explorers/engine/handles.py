"""What the user can drag. The view reports points and arrow keys; these say what they mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .marks import Data

# Controls' new values, by name. Any other name is kept in the stage's `memory`.
Changes: TypeAlias = Mapping[str, Any]
Point: TypeAlias = Sequence[float]


@dataclass
class Handle:
    """A knob on a panel. Put it in its place with `place`, in every update.

    Parameters
    ----------
    label : what a screen reader calls it
    moved : for a point (x, y) on the panel, the changes that would bring the knob there
    axes : along which it moves
    keys : the controls that arrow keys step, along x and along y. With none, they move the knob.
    step : how far a key goes along each, in those controls' steps or else in the panel's units
    reach : a press "near" it takes it, or one "anywhere" on the panel; or it follows a "hover"
    """

    label: str
    moved: Callable[[float, float], Changes]
    axes: Literal["x", "y", "xy"] = "xy"
    keys: tuple[str, str] | None = None
    step: tuple[float, float] = (1, 1)
    reach: Literal["near", "anywhere", "hover"] = "near"
    x: float = 0
    y: float = 0
    text: str = ""

    def place(self, x: float, y: float, text: str) -> None:
        """`text` says where it is, in words. With none, the knob is not shown."""
        self.x, self.y, self.text = float(x), float(y), text

    def dragged(self, path: Sequence[Point]) -> Changes:
        return self.moved(*path[-1])

    def stepped(self, to: Point) -> Changes:
        return self.moved(*to)

    def describe(self) -> Data:
        shown = ("label", "axes", "reach", "x", "y", "text")
        return {name: getattr(self, name) for name in shown}


class Pen(Handle):
    """Redraws a row of heights. They are remembered as `name`, with the changes `also`."""

    def __init__(self, label: str, name: str, also: Changes, step: tuple[float, float]) -> None:
        super().__init__(label, lambda x, _: {"pen": x}, step=step, reach="anywhere")
        self.name, self.also = name, also

    def show(self, xs: ArrayLike, ys: ArrayLike, at: float, text: Callable[[int], str]) -> None:
        """The heights as they are. The knob goes to the one nearest `at`, which `text` names."""
        self.xs, self.ys = np.asarray(xs, float), np.asarray(ys, float)
        i = self._nearest(at)
        self.place(self.xs[i], self.ys[i], text(i))

    def dragged(self, path: Sequence[Point]) -> Changes:
        ys = self.ys.copy()
        for (x0, y0), (x1, y1) in pairwise([path[0], *path]):
            first, last = self._nearest(x0), self._nearest(x1)
            passed = np.linspace(last, first, abs(last - first) + 1).round().astype(int)
            ys[passed] = np.linspace(y1, y0, len(passed))
        return {self.name: ys, **self.also, **self.moved(*path[-1])}

    def stepped(self, to: Point) -> Changes:
        """Left and right move the pen. Up and down move the heights that it stands for."""
        if to[1] == self.y:
            return self.moved(*to)
        ys = np.where(np.abs(self.xs - to[0]) <= 0.501 * self.step[0], to[1], self.ys)
        return {self.name: ys, **self.also, **self.moved(*to)}

    def _nearest(self, x: float) -> int:
        return int(np.abs(self.xs - x).argmin())
