"""Lesson 03."""

from typing import Any

import numpy as np

from .._fast import look_up
from ..equalization import RULES, equalization_lut
from ..files import load
from ..plots.style import BLUE, GRAY, RED
from ..specification import apportion, pixel_order
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import choice, number, slider
from .engine.panels import RAMP, curve_chart, level_axis, share_axis, to_bytes

SHAPES = {
    "Textbook": [790, 1023, 850, 656, 329, 245, 122, 81],
    "Already flat": [512] * 8,
    "One tall bar": [200, 200, 200, 2696, 200, 200, 200, 200],
}
SUBSCRIPTS = "₀₁₂₃₄₅₆₇"


def equalization_steps() -> Explorer:
    """The 3-bit table, built one level at a time, from counts that can be edited."""
    order = pixel_order(load("three-bit"))
    k = np.arange(8)

    def scene(stage: Stage) -> Update:
        level = ("level k", -0.7, 7.7)
        counted = stage.chart("1. count", level, ("% of pixels", 0, 78), 1.2)
        built = stage.chart("2. build the table", level, ("new level", -0.3, 7.5), 1.2)
        moved = stage.chart("3. look up", ("new level", -0.7, 7.7), ("% of pixels", 0, 78), 1.2)
        for ax in (counted, built, moved):
            ax.set_xticks(k)
        built.set_yticks(k)
        picture = stage.picture("levels 0..k moved", (64, 64))
        source = [stage.bars(counted, color) for color in (GRAY, BLUE, RED)]
        target = [stage.bars(moved, color) for color in (RED, BLUE)]
        exact = stage.line(built, "-", GRAY, label="7·c")
        entries, current = stage.line(built, "o", label="table"), stage.line(built, "o", RED)
        stage.legend(built, loc="lower right", ncols=1)

        def update(step: int, rule: str, **boxes: int) -> None:
            n = np.array(list(boxes.values()))
            empty = not n.any()
            n = np.ones(8, int) if empty else n
            percent, table = 100 * n / n.sum(), equalization_lut(n, rule=rule)
            for bars, shown in zip(source, [k > step, k < step, k == step]):
                bars.show(percent * shown, width=0.8)
            for bars, shown in zip(target, [k <= step, k < step]):
                bars.show(np.bincount(table, percent * shown, 8), width=0.8)
            exact.set_data(k, 7 * n.cumsum() / n.sum())
            entries.set_data(k[:step], table[:step])
            current.set_data([step], [table[step]])
            # The same scene with these counts: its darkest pixels get level 0, and so on up.
            pixels = np.empty(order.size, int)
            pixels[order] = np.repeat(np.where(k <= step, table, k), apportion(n, order.size))
            picture.show(to_bytes(pixels.reshape(64, 64) * 255 / 7))
            running = n[: step + 1].sum()
            stage.readout.set_text(
                "Every count is 0, so equal counts are shown. Give some level a pixel."
                if empty
                else f"k = {step}: 7·c = 7·{running}/{n.sum()} = {7 * running / n.sum():.3f}, "
                f'and the "{rule}" rule gives {table[step]}'
            )

        return update

    names = [f"n{i}" for i in k]
    boxes = zip(names, SUBSCRIPTS, SHAPES["Textbook"])
    return Explorer(
        "Eight counts, the equalizing table built up to level k, the new counts, and the image.",
        scene,
        {name: number(f"n{index}", count, 99999) for name, index, count in boxes}
        | {"step": slider("level k", 0, 7, 4), "rule": choice("rule", RULES)},
        presets={label: dict(zip(names, counts)) for label, counts in SHAPES.items()},
    )


def brightness_contrast(image: Any = "camera") -> Explorer:
    """Spoil an image's brightness and contrast, then equalize it."""

    def scene(stage: Stage, photo: Photo) -> Update:
        spoiled = stage.picture("spoiled", photo.small.shape)
        result = stage.picture("then equalized", photo.small.shape)
        curve = stage.line(curve_chart(stage))
        chart = stage.chart("histogram", level_axis(), share_axis(photo.shares, 2.6), 1.25)
        before = stage.bars(chart, GRAY, label="spoiled")
        after = stage.bars(chart, BLUE, alpha=0.8, label="equalized")
        stage.legend(chart)

        def update(brightness: int, contrast: float) -> None:
            spoil = to_bytes(contrast * (RAMP - 127.5) + 127.5 + brightness)
            counts = np.bincount(spoil, photo.counts, 256)
            table = equalization_lut(counts).astype(np.uint8)
            spoiled.show(look_up(spoil, photo.small))
            result.show(look_up(table[spoil], photo.small))
            curve.set_data(RAMP, table)
            before.show(100 * counts / counts.sum())
            after.show(100 * np.bincount(table, counts, 256) / counts.sum())
            clipped = (counts[0] + counts[255]) / counts.sum()
            stage.readout.set_text(
                f"spoiled: {np.count_nonzero(counts)} levels in use, {clipped:.0%} black or white"
            )

        return update

    return Explorer(
        "A photograph with its brightness and contrast changed, and the same one equalized.",
        scene,
        {
            "brightness": slider("add (levels)", -120, 120, -50),
            "contrast": slider("contrast (×)", 0.05, 2, 0.5, 0.05),
        },
        image=image,
        presets={
            "Dark": {"brightness": -64, "contrast": 0.5},
            "Light": {"brightness": 64, "contrast": 0.5},
            "Overexposed": {"brightness": 110, "contrast": 1.0},
        },
    )
