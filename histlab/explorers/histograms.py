"""Lesson 01."""

from typing import Any

import numpy as np

from ..histograms import pool
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import slider
from .engine.panels import level_axis, share_axis


def bins(image: Any = "camera") -> Explorer:
    """One image's histogram, pooled into fewer bins."""

    def scene(stage: Stage, photo: Photo) -> Update:
        stage.picture("image", photo.small.shape, photo.small)
        _, _, top = share_axis(photo.shares)
        bars = stage.bars(
            stage.chart("histogram", level_axis(), ("% per mean bin width", 0, top), 2.4)
        )

        def update(bins: int) -> None:
            # Dividing by the mean width keeps the scale still, and leaves any comb as it is.
            width = 256 / bins
            bars.show(
                100 * pool(photo.shares, bins) / width, (np.arange(bins) + 0.5) * width - 0.5, width
            )
            sizes = np.unique(pool(np.ones(256, int), bins), return_counts=True)
            parts = [
                f"{many} holding {size} level{'s' * (size > 1)}"
                for size, many in np.transpose(sizes).tolist()
            ]
            stage.readout.set_text(f"{bins} bins: {' and '.join(parts)}")

        return update

    return Explorer(
        "A photograph beside its histogram, drawn with a chosen number of bins.",
        scene,
        {"bins": slider("bins", 2, 256, 64)},
        image=image,
        presets={f"{n} bins": {"bins": n} for n in (8, 128, 200, 256)},
    )
