"""A panel that shows an image, of any size."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from ..._fast import count
from ...levels import Array
from .axes import Axis, Panel
from .marks import Data
from .source_image import SourceImage
from .window import MOST_PIXELS, Window

Source: TypeAlias = Array | SourceImage | Callable[[Window], Array]


class ImagePanel(Panel):
    """Levels 0..`white`, or 8-bit RGB. A picture that is `under` the next shares its frame."""

    def __init__(self, title: str, shape: Sequence[int]) -> None:
        height, width = self.shape = int(shape[0]), int(shape[1])
        super().__init__(title, Axis("", -0.5, width - 0.5), Axis("", height - 0.5, -0.5), 1)
        self.ax: Panel = self  # where its marks go
        self.white, self.under, self.draft = 255, False, False
        self.origin = 0  # the value that level 0 stands for, wherever a level is named
        self.recomputed = False  # whether every frame computes its pixels anew
        self.whole = Window.around(shape)
        self.in_view: Window | None = None
        self.region: Window | None = None
        self.show(np.zeros((1, 1), np.uint8))

    def show(self, pixels: Source, table: Array | None = None, lit: Array | None = None) -> None:
        """Show an array, a photo, or a function that gives any window's pixels.

        A photo is sent once, so a `table` over it is the quickest picture; for RGB, it has three
        columns. `lit` tints the pixels where it is 1 or 2. Set `draft` if the function's answer for
        `whole` is only near the truth.
        """
        self.source, self.lit = pixels, lit
        self.table = None if table is None else self._as_levels(table).copy()
        self._layers: dict[Window, Data] = {}

    def layers(self) -> tuple[Data, Data | None]:
        """The whole picture, and the part in view if that needs more pixels than the whole has."""
        close = self.in_view if self.whole.skips else None
        if close and self.recomputed:
            close = None if close[:4] == self.whole[:4] else close.thinned(MOST_PIXELS)
        known = self._layers
        self._layers = {w: known.get(w) or self._layer(w) for w in (self.whole, close) if w}
        return self._layers[self.whole], self._layers[close] if close else None

    def counts_in_region(self) -> Array | None:
        """The histogram of the box. Of a large computed picture, only the pixels in view count."""
        if not self.region:
            return None
        if isinstance(self.source, SourceImage):
            counts = count(self.region.of(self.source.pixels), self.source.levels)
        else:
            parts = [_part(layer, self.region) for layer in self.layers() if layer]
            part = max(parts, key=np.size)
            if not part.size:
                return None
            counts = np.bincount(part.ravel(), minlength=self.white + 1)
        if self.table is None:
            return counts
        return np.bincount(self.table[: len(counts)], counts, self.white + 1)

    def describe(self) -> Data:
        whole, close = self.layers()
        return super().describe() | {
            "kind": "picture",
            "shape": self.shape,
            "in_view": self.in_view and self.in_view[:4],
            "whole": whole,
            "close": close,
        }

    def _layer(self, window: Window) -> Data:
        if isinstance(self.source, SourceImage):
            pixels = self.source.seen(window)
        elif callable(self.source):
            pixels = self._as_levels(self.source(window))
        else:  # one of another shape is stretched to fit
            fits = self.source.shape[:2] == self.shape
            picked = window if fits else Window.around(self.source.shape)
            pixels = self._as_levels(picked.of(self.source)).copy()
            window = window if fits else self.whole
        return {
            "box": window[:4],
            "pixels": pixels,
            "table": self.table,
            "white": self.white,
            "origin": self.origin,
            "lit": None if self.lit is None else window.of(self.lit).astype(np.uint8),
            "draft": self.draft and window == self.whole and window.skips,
        }

    def _as_levels(self, values: Array) -> Array:
        kind = np.min_scalar_type(self.white)
        return values * kind.type(self.white) if values.dtype == bool else np.asarray(values, kind)


def _part(layer: Data, region: Window) -> Array:
    """The pixels of a layer that lie in a region, or none unless it covers all of the region."""
    top, left, bottom, right = layer["box"]
    pixels: Array = layer["pixels"]
    window = Window(top, left, bottom, right, *pixels.shape[:2])
    if region.top < top or region.left < left or region.bottom > bottom or region.right > right:
        return pixels[:0]
    rows = slice(*np.searchsorted(window.rows, [region.top, region.bottom]))
    return pixels[rows, slice(*np.searchsorted(window.columns, [region.left, region.right]))]
