"""A panel for curves and bars."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .axes import Axis, Panel
from .image_panel import ImagePanel
from .marks import Data


class Chart(Panel):
    """Fixed axes. `maps` names two pictures, if it shows how one's levels become the other's."""

    def __init__(self, title: str, x: Axis, y: Axis, weight: float) -> None:
        super().__init__(title, x, y, weight)
        self.square = self.has_legend = False
        self.backdrop: ImagePanel | None = None
        self.maps: tuple[ImagePanel, ImagePanel] | None = None
        self.set_xticks(x.ticks())
        self.set_yticks(y.ticks())

    def set_xticks(self, ticks: ArrayLike, labels: Iterable[str] = ()) -> None:
        self._xticks = _labelled(ticks, labels)

    def set_yticks(self, ticks: ArrayLike, labels: Iterable[str] = ()) -> None:
        self._yticks = _labelled(ticks, labels)

    def describe(self) -> Data:
        return super().describe() | {
            "kind": "chart",
            "ticks": {"x": self._xticks, "y": self._yticks},
            "square": self.square,
            "legend": self.has_legend,
            "backdrop": self.backdrop.layers()[0] if self.backdrop else None,
            "maps": [picture.index for picture in self.maps] if self.maps else None,
        }


def _labelled(ticks: ArrayLike, labels: Iterable[str]) -> list[Any]:
    places = np.asarray(ticks, float).tolist()
    return list(zip(places, list(map(str, labels)) or [f"{place:g}" for place in places]))
