"""Lesson 01."""

from typing import Any

import numpy as np

from .._messages import plural
from ..histograms import pool
from ..levels import Array
from .engine import Explorer, SourceImage, Stage, Update
from .engine.controls import slider
from .engine.panels import PROBING, level_chart, share_axis


def bins(image: Any = "camera") -> Explorer:
    """One image's histogram, pooled into fewer bins."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        picture = stage.picture("image", photo.pixels.shape, photo)
        _, _, top = share_axis(photo.shares)
        chart = level_chart(stage, "histogram", ("% of pixels per level", 0, top))
        bars, stage.hint = stage.bars(chart, of=picture), PROBING

        def update(bins: int) -> None:
            width = 256 / bins

            def heights(counts: Array) -> Array:
                """Dividing by the mean width keeps the scale still, and leaves a comb as it is."""
                return np.asarray(100 * pool(counts, bins) / counts.sum() / width)

            # Bin i holds the levels from i * width up to, but not including, (i + 1) * width.
            bars.show(heights(photo.counts), (np.arange(bins) + 0.5) * width, width)
            bars.measure = heights
            sizes = np.unique(pool(np.ones(256, int), bins), return_counts=True)
            parts = [
                f"{'each' if many == bins else many} holding {plural(size, 'level')}"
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
