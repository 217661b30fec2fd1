"""Lesson 02."""

from typing import Any

import numpy as np

from .. import point
from ..plots.style import RED
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import slider
from .engine.panels import RAMP, table_view
from .engine.stage import mark

STRETCH = {"x1": 0.1961, "y1": 0.0392, "x2": 0.8039, "y2": 0.9608}
THRESHOLD = {"x1": 0.5, "y1": 0.0, "x2": 0.5, "y2": 1.0}
VIEW = "A photograph before and after {}, with the table and both histograms."


def breakpoints(image: Any = "camera") -> Explorer:
    """The piecewise-linear transform, with the stretch and threshold presets."""

    def scene(stage: Stage, photo: Photo) -> Update:
        show, chart = table_view(stage, photo)
        corners = stage.line(chart, "o", RED)

        def update(x1: float, y1: float, x2: float, y2: float) -> None:
            show(point.piecewise_linear(RAMP, x1, y1, x2, y2))
            corners.set_data([255 * x1, 255 * x2], [255 * y1, 255 * y2])
            stage.readout.set_text(
                f"in levels: ({255 * x1:.0f}, {255 * y1:.0f}) and ({255 * x2:.0f}, {255 * y2:.0f})"
            )

        return update

    return Explorer(
        VIEW.format("a curve of three straight pieces"),
        scene,
        # The browser snaps a value to the step. Half a level keeps both presets where they are.
        {n: slider(f"{n} (of white)", 0, 1, value, 1 / 510, 4) for n, value in STRETCH.items()},
        image=image,
        presets={"Stretch": STRETCH, "Threshold": THRESHOLD},
        ordered=("x1", "x2"),
    )


def gamma(image: Any = "rocket") -> Explorer:
    """The power curve."""

    def scene(stage: Stage, photo: Photo) -> Update:
        show, _ = table_view(stage, photo)

        def update(exponent: float) -> None:
            table = point.gamma(RAMP, exponent)
            show(table)
            stage.readout.set_text(f"γ = {exponent:.2f}: level 64 goes to {table[64]}")

        return update

    controls = {"exponent": slider("gamma γ", 0.1, 4, 0.5, 0.05)}
    presets = {f"γ = {value:g}": {"exponent": value} for value in (0.45, 1.0, 2.2)}
    return Explorer(VIEW.format("a power curve"), scene, controls, image=image, presets=presets)


def tails(image: Any = "coins") -> Explorer:
    """Stretching after giving up a share of the pixels at each end."""

    def scene(stage: Stage, photo: Photo) -> Update:
        show, chart = table_view(stage, photo)
        limits = stage.marker(chart)

        def update(dark: float, bright: float) -> None:
            low, high = point.tail_limits(photo.counts, dark / 100, bright / 100)
            table = point.stretch(RAMP, low, high)
            show(table)
            mark(limits, low, high)
            ends = np.bincount(table, photo.shares, 256)
            stage.readout.set_text(
                f"tails {dark:g}% and {bright:g}%, limits {low} and {high}: "
                f"{ends[0]:.1%} is now black, {ends[255]:.1%} white"
            )

        return update

    return Explorer(
        VIEW.format("a stretch that gives up both tails"),
        scene,
        {end: slider(f"{end} tail (%)", 0, 30, 1, 0.5) for end in ("dark", "bright")},
        image=image,
        presets={"Min-max": {"dark": 0, "bright": 0}, "10% tails": {"dark": 10, "bright": 10}},
    )
