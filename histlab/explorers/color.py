"""Lesson 12: colour."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from .._fast import count
from ..color import _as_rgb, _planes, _recolor
from ..equalization import equalization_lut
from ..levels import Array
from .engine import Explorer, SourceImage, Stage, Update, Window
from .engine.controls import slider
from .engine.panels import RAMP


def color_strength(image: Any = "coffee") -> Explorer:
    """Equalizing a colour photograph by channel and by lightness, to a chosen strength."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        shape, ways = photo.pixels.shape, ("channel", "lightness")
        stage.picture("before", shape, photo)
        by_channel, by_lightness = stage.compare("by channel", "by lightness", shape)
        stage.hint = "Point at a pixel to read its R, G and B, or zoom in."
        # The steps of `equalize_color`, with all that does not depend on the strength done once.
        rgb = _as_rgb(photo.pixels, 256)[1]
        tables = {by: [equalization_lut(count(p, 256)) for p in _planes(rgb, by)] for by in ways}

        def recoloring(colors: Array, by: str) -> Callable[[float], Array]:
            array, rgb = _as_rgb(colors[None], 256)
            planes = _planes(rgb, by)
            return lambda strength: _recolor(array, rgb, planes, tables[by], strength)[0]

        @lru_cache(2)
        def palette(view: Window) -> tuple[Callable[[float], Array], Array]:
            """A photograph has far fewer colours than pixels, so each is worked out once."""
            pixels = photo.seen(view)
            codes = pixels.reshape(-1, 3).astype(np.int32) @ [65536, 256, 1]
            _, first, index = np.unique(codes, return_index=True, return_inverse=True)
            colors = pixels.reshape(-1, 3)[first]
            return recoloring(colors, "lightness"), index.reshape(pixels.shape[:2])

        def relit(strength: float, view: Window) -> Array:
            colors, index = palette(view)
            return colors(strength).take(index, axis=0)

        three_tables = recoloring(np.column_stack([RAMP] * 3), "channel")

        def update(strength: float) -> None:
            by_channel.show(photo, three_tables(strength))
            by_lightness.show(partial(relit, strength))
            stage.readout.set_text(f"strength {strength:.2f}")

        return update

    return Explorer(
        "A colour photograph, then equalized channel by channel, then in lightness alone.",
        scene,
        {"strength": slider("strength", 0, 1, 1, 0.05)},
        image=image,
        kind="color",
        srgb=True,
    )
