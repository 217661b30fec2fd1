"""Lesson 02."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import point
from ..levels import Array
from .engine import Explorer, Handle, Pen, SourceImage, Stage, Update
from .engine.controls import choice, slider
from .engine.panels import PROBING, RAMP, TablePanels, to_bytes

STRETCH = {"x1": 0.1961, "y1": 0.0392, "x2": 0.8039, "y2": 0.9608}
THRESHOLD = {"x1": 0.5, "y1": 0.0, "x2": 0.5, "y2": 1.0}
CURVES: dict[str, Callable[[Array], Array]] = {
    "no change": lambda r: r,
    "negative": lambda r: 255 - r,
    "four steps": lambda r: r // 64 * 85,
    "drawn": lambda r: 255 - np.abs(2.0 * r - 255),  # until the user has drawn another
}
VIEW = "A photograph before and after {}, with the LUT and both histograms."


def breakpoints(image: Any = "camera") -> Explorer:
    """The piecewise-linear transform, with the stretch and threshold presets."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        panels, stage.hint = TablePanels(stage, photo), f"Drag the two breakpoints. {PROBING}"

        def corner(label: str, x_name: str, y_name: str) -> Handle:
            def moved(x: float, y: float) -> dict[str, float]:
                return {x_name: round(x) / 255, y_name: round(y) / 255}

            handle = Handle(label, moved, keys=(x_name, y_name), step=(2, 2), reach="anywhere")
            return stage.handle(panels.chart, handle)

        first, second = corner("breakpoint 1", "x1", "y1"), corner("breakpoint 2", "x2", "y2")

        def update(x1: float, y1: float, x2: float, y2: float) -> None:
            panels.show(point.piecewise_linear(RAMP, x1, y1, x2, y2))
            for handle, x, y in [(first, 255 * x1, 255 * y1), (second, 255 * x2, 255 * y2)]:
                handle.place(x, y, f"({round(x, 1):g}, {round(y, 1):g})")
            middle = f"has slope {(y2 - y1) / (x2 - x1):.2f}" if x2 - x1 > 1e-4 else "is a step"
            stage.readout.set_text(
                f"in levels: {first.text} and {second.text}; the middle piece {middle}"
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

    def through(x: float, y: float) -> dict[str, float]:
        """The curve through a point. Every curve meets the corners, so stay off the edges."""
        r, s = min(max(round(x), 8), 240), min(max(y, 0.1), 254.9)
        return {"exponent": math.log(s / 255) / math.log(r / 255), "held at": r}

    def scene(stage: Stage, photo: SourceImage) -> Update:
        panels, stage.hint = TablePanels(stage, photo), f"Drag the curve. {PROBING}"
        keys = "exponent", "exponent"
        grip = Handle("gamma curve", through, keys=keys, step=(1, -1), reach="anywhere")
        stage.handle(panels.chart, grip)

        def update(exponent: float) -> None:
            table, r = point.gamma(RAMP, exponent), stage.memory.get("held at", 64)
            panels.show(table)
            grip.place(r, int(table[r]), f"γ = {exponent:.2f}")
            stage.readout.set_text(f"{grip.text}: level {r} goes to {table[r]}")

        return update

    controls = {"exponent": slider("gamma γ", 0.1, 4, 0.5, 0.05)}
    presets = {f"γ = {value:g}": {"exponent": value} for value in (0.45, 1.0, 2.2)}
    return Explorer(VIEW.format("a power curve"), scene, controls, image=image, presets=presets)


def any_curve(image: Any = "camera") -> Explorer:
    """A LUT drawn by hand."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        panels, stage.hint = TablePanels(stage, photo), f"Draw on the LUT's chart. {PROBING}"
        pen = stage.handle(panels.chart, Pen("pen", "heights", {"curve": "drawn"}, (8, 8)))

        def update(curve: str) -> None:
            drawn = stage.memory.get("heights") if curve == "drawn" else None
            table = to_bytes(CURVES[curve](RAMP) if drawn is None else drawn)
            panels.show(table)
            pen.show(RAMP, table, stage.memory.get("pen", 128), lambda r: f"{r} → {table[r]}")
            order = "keeps" if (table[1:] >= table[:-1]).all() else "does not keep"
            before, after = np.count_nonzero(photo.counts), len(set(table[photo.counts > 0]))
            stage.readout.set_text(
                f"{before} levels in use become {after}; the LUT {order} their order"
            )

        return update

    controls = {"curve": choice("curve", CURVES)}
    return Explorer(VIEW.format("a curve that you draw"), scene, controls, image=image)


def tails(image: Any = "coins") -> Explorer:
    """Stretching after giving up a fraction of the pixels at each end."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        panels, stage.hint = TablePanels(stage, photo), f"Drag either limit. {PROBING}"
        charts, percent = (panels.chart, panels.counted), 100 * photo.shares
        markers = [stage.marker(chart) for chart in charts]
        ends: list[tuple[str, int, Callable[[float, float], dict[str, float]]]] = [
            ("dark", 1, lambda x, _: {"dark": percent[x > RAMP].sum()}),
            ("bright", -1, lambda x, _: {"bright": percent[x < RAMP].sum()}),
        ]
        knobs = [
            stage.handle(chart, Handle(f"{end} tail", moved, "x", (end, end), (way, way)))
            for chart in charts
            for end, way, moved in ends
        ]

        def update(dark: float, bright: float) -> None:
            low, high = point.tail_limits(photo.counts, dark / 100, bright / 100)
            table = point.stretch(RAMP, low, high)
            panels.show(table)
            for marker in markers:
                marker.at(low, high)
            heights = [0, 255] + [0.8 * panels.counted.y.high] * 2
            for knob, limit, y in zip(knobs, [low, high] * 2, heights):
                knob.place(limit, y, f"level {limit}")
            now = np.bincount(table, photo.shares, 256)
            stage.readout.set_text(
                f"tails {dark:g}% and {bright:g}%, limits {low} and {high}: "
                f"{now[0]:.1%} is now black, {now[255]:.1%} white"
            )

        return update

    return Explorer(
        VIEW.format("a stretch that gives up both tails"),
        scene,
        {end: slider(f"{end} tail (%)", 0, 30, 1, 0.5) for end in ("dark", "bright")},
        image=image,
        presets={"Min-max": {"dark": 0, "bright": 0}, "10% tails": {"dark": 10, "bright": 10}},
    )
