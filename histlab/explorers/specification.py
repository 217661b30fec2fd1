"""Lessons 04 and 10."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._fast import look_up
from ..levels import Array
from ..plots.style import BLUE, GRAY, INK, RED
from ..specification import apportion, pixel_order, specification_lut
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import choice, slider
from .engine.panels import to_bytes
from .equalization import SHAPES

TARGETS: dict[str, Callable[[Array], Array]] = {
    "uniform": np.ones_like,
    "normal, σ = 1": lambda v: bell(v, 0.5, 1),
    "normal, σ = 0.2": lambda v: bell(v, 0.5, 0.2),
    "rising": lambda v: 0.1 + v,
    "two humps": lambda v: bell(v, 0.2, 0.12) + bell(v, 0.8, 0.12),
}


def bell(x: Array, mean: float, sigma: float) -> Array:
    """The normal density's shape, with a peak of 1."""
    return np.asarray(np.exp(-0.5 * ((x - mean) / sigma) ** 2))


def greedy_walk() -> Explorer:
    """The greedy walk over the 3-bit example, one input level at a time."""
    n, k = np.array(SHAPES["Textbook"]), np.arange(8)
    percent = 100 * n / n.sum()

    def scene(stage: Stage) -> Update:
        inputs = stage.chart("input levels", ("level k", -0.7, 7.7), ("% of pixels", 0, 75))
        bins = stage.chart("outputs", ("output i", -0.7, 7.7), ("% of pixels", 0, 75))
        for ax in (inputs, bins):
            ax.set_xticks(k)
        source = [
            stage.bars(inputs, c, label=s)
            for c, s in [(BLUE, "given"), (RED, "now"), (GRAY, "waiting")]
        ]
        target = [stage.bars(bins, color) for color in (RED, BLUE)]
        quota = stage.line(bins, "--", INK, label="wanted share")
        stage.legend(inputs, ncols=3)
        stage.legend(bins, loc="upper right")

        def update(step: int, outputs: int) -> None:
            table = specification_lut(n, np.ones(outputs))
            for bars, shown in zip(source, [k < step, k == step, k > step]):
                bars.show(percent * shown, width=0.8)
            for bars, shown in zip(target, [k <= step, k < step]):
                bars.show(np.bincount(table, percent * shown, 8), width=0.8)
            quota.set_data([-0.5, outputs - 0.5], [100 / outputs] * 2)
            i = table[step]
            held = n[(table == i) & (k <= step)].sum()
            verdict = "more than" if held * outputs > n.sum() else "not more than"
            then = "move on" if held * outputs > n.sum() else "stay"
            then = "and it is the last" if i == outputs - 1 else f"so {then}"
            stage.readout.set_text(
                f"level {step} goes to output {i}, which now holds {held}: {verdict} "
                f"{n.sum() / outputs:.0f}, {then}"
            )

        return update

    return Explorer(
        "Eight input levels are poured, one by one, into outputs that each want an equal share.",
        scene,
        {"step": slider("level k", 0, 7, 3), "outputs": slider("outputs", 2, 8, 4)},
    )


def shares_view(stage: Stage, photo: Photo, top: float) -> Callable[..., None]:
    """Before, after, and wanted beside achieved shares, on a scale that suits any count of them."""
    stage.picture("before", photo.small.shape, photo.small)
    after = stage.picture("after", photo.small.shape)
    x, y = ("output, from first to last", 0, 1), ("share × outputs", 0, top)
    chart = stage.chart("shares (1 is an equal share)", x, y, 2)
    chart.set_xticks([])
    wanted_bars, achieved_bars = (
        stage.bars(chart, GRAY, label="wanted"),
        stage.bars(chart, label="achieved"),
    )
    stage.legend(chart)

    def show(pixels: Array, wanted: Array, achieved: Array, values: Array) -> None:
        m = len(wanted)
        after.show(pixels)
        wanted_bars.show(m * wanted, (np.arange(m) + 0.28) / m, 0.44 / m)
        achieved_bars.show(m * achieved, (np.arange(m) + 0.72) / m, 0.44 / m)
        stage.readout.set_text(
            f"{m} outputs from {values[0]:.2f} to {values[-1]:.2f}; "
            f"error {np.abs(achieved - wanted).sum():.3f}; {np.sum(achieved == 0)} left empty"
        )

    return show


def by_table(photo: Photo, wanted: Array, values: Array, method: str) -> tuple[Array, Array, Array]:
    """The specified picture, and the wanted and achieved shares."""
    table = specification_lut(photo.counts, wanted, method=method)
    pixels = look_up(to_bytes(255 * values)[table], photo.small)
    return pixels, wanted, np.bincount(table, photo.shares, len(wanted))


def specification(
    image: Any = "camera", methods: Sequence[str] = ("greedy", "textbook", "cdf", "group")
) -> Explorer:
    """A photograph specified to a chosen number of outputs and a chosen shape."""

    def scene(stage: Stage, photo: Photo) -> Update:
        show = shares_view(stage, photo, 2.9)
        if "exact" in methods:
            stage.remark.set_text(
                photo.remark(photo.small, "exact: pixels ordered on a reduced copy")
            )
            order = pixel_order(photo.small)

        def update(outputs: int, target: str, method: str) -> None:
            values = np.linspace(0, 1, outputs)
            wanted = TARGETS[target](values) / TARGETS[target](values).sum()
            if method != "exact":
                return show(*by_table(photo, wanted, values, method), values)
            pixels = np.empty(order.size, np.uint8)
            pixels[order] = np.repeat(to_bytes(255 * values), apportion(wanted, order.size))
            achieved = apportion(wanted, photo.pixels.size) / photo.pixels.size
            return show(pixels.reshape(photo.small.shape), wanted, achieved, values)

        return update

    return Explorer(
        "A photograph before and after specification, with wanted beside achieved shares.",
        scene,
        {
            "outputs": slider("outputs", 2, 64, 10),
            "target": choice("target", TARGETS),
            "method": choice("method", methods),
        },
        image=image,
        presets={
            "10 uniform": {"outputs": 10, "target": "uniform"},
            "20 uniform": {"outputs": 20, "target": "uniform"},
            "10 normal": {"outputs": 10, "target": "normal, σ = 1"},
        },
    )
