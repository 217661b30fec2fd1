"""The part of an image that is in view, and which of its pixels are worth sending."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...levels import Array

MOST_PIXELS = 400_000  # that a frame computes for one picture


class Window(NamedTuple):
    """`height` by `width` pixels, picked evenly from a box. They are never averaged."""

    top: int
    left: int
    bottom: int
    right: int
    height: int
    width: int

    @classmethod
    def around(cls, shape: Sequence[int]) -> "Window":
        """All of an image."""
        return cls(0, 0, shape[0], shape[1], shape[0], shape[1]).thinned(MOST_PIXELS)

    def thinned(self, most: int) -> "Window":
        """The same box, with about `most` pixels at most."""
        factor = min(math.sqrt(most / (self.height * self.width)), 1)
        height, width = (max(int(n * factor), 1) for n in (self.height, self.width))
        return self._replace(height=height, width=width)

    @property
    def rows(self) -> Array:
        return _picked(self.top, self.bottom, self.height)

    @property
    def columns(self) -> Array:
        return _picked(self.left, self.right, self.width)

    @property
    def skips(self) -> bool:
        """Whether it leaves out any pixel of its box."""
        return (self.height, self.width) != (self.bottom - self.top, self.right - self.left)

    def of(self, pixels: Array) -> Array:
        """Its pixels, from the whole image."""
        if self.skips:
            return pixels.take(self.rows, axis=0).take(self.columns, axis=1)
        return pixels[self.top : self.bottom, self.left : self.right]


def _picked(start: int, stop: int, many: int) -> Array:
    return start + np.arange(many, dtype=np.int64) * (stop - start) // many
