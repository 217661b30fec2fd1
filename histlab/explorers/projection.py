"""Lesson 19."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..levels import Array
from ..projection import hue_saturation, scores_of
from ..texture import joint_histogram
from .engine import Explorer, SourceImage, Stage, Update
from .engine.controls import slider, stops, switch
from .engine.panels import Pointer, heat, to_bytes


def back_projection(image: Any = "motorcycle") -> Explorer:
    """A box's histogram of hue and saturation, used as the LUT for the whole photograph."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        pixels = photo.reduced(750)
        stage.remark.set_text(photo.remark(pixels))
        picture, result = stage.compare("image", "scores", pixels.shape)
        picture.show(pixels)
        chart = stage.chart("the model", ("saturation", 0, 1), ("hue, in degrees", 360, 0))
        counted = stage.backdrop(chart, (1, 1))
        pointer = Pointer(stage, picture, result, start=(0.43, 0.49))
        stage.hint = "Point at the photograph to move the box, and click to keep it."

        @lru_cache(1)  # so that a move of the box sends only a LUT
        def binned(bins: int) -> tuple[Array, Array, Array, SourceImage]:
            h, s = hue_saturation(pixels, bins)
            codes = SourceImage(photo.name, h * np.uint16(bins) + s, bins**2, "")
            return h, s, joint_histogram(h, s, levels=bins), codes

        def update(size: int, bins: int, ratio: bool) -> None:
            h, s, everywhere, codes = binned(bins)
            box = tuple(
                slice(max(at - size // 2, 0), at + size // 2 + 1) for at in pointer.show(size)
            )
            model = joint_histogram(h[box], s[box], levels=bins)
            scores = scores_of(model, everywhere, ratio)
            counted.show(heat(model))
            white = np.median(scores[h[box], s[box]])
            result.show(codes, to_bytes(255 * scores / white).ravel())
            stage.readout.set_text(
                f"the box's {model.sum()} pixels fill {np.count_nonzero(model)} of {bins**2} "
                f"cells; {everywhere[model > 0].sum() / h.size:.1%} of the image lies in those; "
                f"white is the box's median score, {white:.3f}"
            )

        return update

    return Explorer(
        "A photograph with a box, the box's histogram of colours, and each pixel's score by it.",
        scene,
        {
            "size": slider("box", 3, 151, 31, 2),
            "bins": stops("bins", [2, 4, 8, 16, 32, 64, 128], 32),
            "ratio": switch("divide by the scene"),
        },
        image=image,
        kind="color",
    )
