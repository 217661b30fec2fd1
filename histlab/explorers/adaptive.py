"""Lessons 07 and 09."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from .._fast import Tiling, adaptive_at, count
from .._fast.blending import neighbours
from .._fast.tiles import clip
from ..equalization import equalization_lut
from ..levels import Array
from ..plots.colors import BLUE, COLORS, DASHES, GRAY, INK, ORANGE, RED
from .engine import Explorer, Handle, SourceImage, Stage, Update, Window
from .engine.controls import choice, slider, stops, switch
from .engine.panels import (
    PROBING,
    RAMP,
    decimal,
    histogram_of,
    level_chart,
    share_axis,
    table_chart,
)

LIMITS = [1, 1.5, 2, 3, 4, 6, 8, 12, 20, 40, 256]
KNOB_HEIGHTS = [*LIMITS[:-2], 22, 24]  # the last two limits are off the chart


def _tile_range(length: int) -> tuple[int, int]:
    """Up to the whole image, and down to about 32 tiles along it."""
    return max(length // 32, 1), length


def _grid(shape: tuple[int, ...], height: int, width: int) -> tuple[Array, Array]:
    """The tiles' borders as one line, broken by NaN."""
    rows, columns = np.arange(height, shape[0], height), np.arange(width, shape[1], width)
    x = np.r_[np.tile([0, shape[1], np.nan], len(rows)), columns.repeat(3)]
    y = np.r_[rows.repeat(3), np.tile([0, shape[0], np.nan], len(columns))]
    return x - 0.5, y - 0.5


def _tiling(photo: SourceImage, height: int, width: int, limit: float | None = None) -> Tiling:
    """The tiles that `adaptive_equalize` takes by default."""
    height, width = map(min, (height, width), photo.pixels.shape)
    return Tiling(photo.pixels, 256, height, width, True, "round", limit)


def _equalized(
    photo: SourceImage, tiling: Tiling, interpolate: bool = True, border: str = "blend"
) -> Callable[[Window], Array]:
    """The LUTs count the whole image, but only the pixels in view are looked up."""
    at = adaptive_at(tiling, interpolate, border)
    return lru_cache(1)(lambda view: at(photo.seen(view), view.rows, view.columns))


def tiles(image: Any = "camera") -> Explorer:
    """Adaptive equalization with tiles of a chosen size, with and without interpolation."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        shape, y, stage.hint = photo.pixels.shape, share_axis(photo.shares), PROBING
        before, after = stage.compare("before", "equalized", shape)
        before.show(photo)
        grid = stage.line(before, "-", ORANGE, linewidth=0.7)
        histogram_of(stage, before, y, GRAY)[1].show(100 * photo.shares)
        _, bars = histogram_of(stage, after, y)
        stage.remark.set_text(photo.remark(photo.seen(photo.whole), "the new bars count a sample"))

        def update(height: int, width: int, interpolate: bool, border: str) -> None:
            tiling = _tiling(photo, height, width)
            result = _equalized(photo, tiling, interpolate, border)
            grid.set_data(*_grid(shape, height, width))
            after.show(result)
            bars.show(bars.measure(count(result(photo.whole), 256)))
            rows, columns = tiling.grid
            stage.readout.set_text(
                f"{rows} by {columns} tiles, each {tiling.height} by {tiling.width} pixels"
            )

        return update

    return Explorer(
        "A photograph under a grid of tiles, and the result of equalizing each tile.",
        scene,
        {
            "height": slider("tile height (px)", 1, 512, 64),
            "width": slider("tile width (px)", 1, 512, 64),
            "border": choice("border", ["blend", "own"]),
            "interpolate": switch("interpolate"),
        },
        image=image,
        presets={"Seams": {"interpolate": False}, "One tile": {"height": 10**9, "width": 10**9}},
        limits=lambda photo: dict(zip(["height", "width"], map(_tile_range, photo.pixels.shape))),
        lengths=["height", "width"],
        idle=lambda values: () if values["interpolate"] else ("border",),
    )


def four_tables(image: Any = "camera") -> Explorer:
    """One pixel, the four LUTs around it, and their weights."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        pixels = photo.pixels
        picture = stage.picture("the pixel and four centres", pixels.shape, photo)
        grid, chart = stage.line(picture, "-", ORANGE, linewidth=0.7), table_chart(stage, "LUTs")
        names = ["top left", "top right", "bottom left", "bottom right"]
        spokes = [stage.line(picture, "o-", color, markersize=10) for color in COLORS[:4]]
        curves = [stage.line(chart, dashes, color) for dashes, color in zip(DASHES, COLORS[:4])]
        read, blended = stage.line(chart, ".-", INK, linewidth=0.7), stage.line(chart, "o", ORANGE)
        weighed = stage.chart("weights", ("tile", -0.6, 3.6), ("weight", 0, 1.2), 1)
        weighed.set_xticks(range(4), names)
        bars, labels = [stage.bars(weighed, color) for color in COLORS[:4]], stage.words(weighed)
        keys = "column", "row"
        probe = Handle("pixel", lambda *point: dict(zip(keys, point)), keys=keys, reach="hover")
        stage.handle(picture, probe)
        stage.hint = "Point at a pixel to see its four LUTs and their weights. Click to keep it."

        @lru_cache(16)
        def table_of(top: int, left: int, size: int) -> Array:
            tiling = _tiling(photo, size, size)
            tile = tiling.band(top // tiling.height)[:, left : left + tiling.width]
            return equalization_lut(count(tile, 256))

        def update(row: int, column: int, size: int) -> None:
            sides = np.minimum(size, pixels.shape)
            down, across = (neighbours(n, side, True) for n, side in zip(pixels.shape, sides))
            b, a = down.part[row], across.part[column]
            # Whole numbers over one total, so that the printed sum is exact.
            parts = np.outer([down.span[row] - b, b], [across.span[column] - a, a]).ravel()
            parts //= math.gcd(*parts)
            k, total, entries = pixels[row, column], parts.sum(), []
            corners = [
                (i * size, j * size)
                for i in (down.before[row], down.after[row])
                for j in (across.before[column], across.after[column])
            ]
            for i, corner in enumerate(corners):
                y, x = corner + sides / 2  # a last tile's may lie beyond the edge
                spokes[i].set_data([column, x], [row, y])
                curves[i].set_data(RAMP, table := table_of(*corner, size))
                bars[i].show([parts[i] / total], [i], 0.8)
                entries.append(table[k])
            labels.show(range(4), parts / total + 0.12, [f"{part}/{total}" for part in parts])
            grid.set_data(*_grid(pixels.shape, size, size))
            probe.place(column, row, f"row {row}, column {column}")
            read.set_data([k] * 4, entries)
            weighted = parts @ entries
            blended.set_data([k], [weighted / total])
            terms = " + ".join(f"{part}·{entry}" for part, entry in zip(parts, entries))
            stage.readout.set_text(
                f"level {k} becomes ({terms})/{total} = {decimal(weighted, total, 2)}, "
                f"so {(2 * weighted + total) // (2 * total)}"
            )

        return update

    return Explorer(
        "One pixel among four tile centres, those tiles' LUTs, and the weight that each gets.",
        scene,
        {
            "row": slider("pixel row", 0, 511, 128),
            "column": slider("pixel column", 0, 511, 224),
            "size": slider("tile size (px)", 1, 512, 128),
        },
        image=image,
        limits=lambda photo: {
            "row": (0, photo.pixels.shape[0] - 1),
            "column": (0, photo.pixels.shape[1] - 1),
            "size": _tile_range(max(photo.pixels.shape)),
        },
        lengths=["row", "column", "size"],
    )


def clahe(image: Any = "camera") -> Explorer:
    """The clip limit, with one tile's histogram and LUT before and after clipping."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        shape = photo.pixels.shape
        before, after = stage.compare("before", "CLAHE", shape)
        before.show(photo)
        outline = stage.line(after, "-", ORANGE, linewidth=2)
        counted = level_chart(stage, "the outlined tile", ("× mean bin height", 0, 24))
        raw, kept = stage.bars(counted, GRAY, label="counted"), stage.bars(counted, label="clipped")
        ceiling, chart = stage.line(counted, "--", RED), table_chart(stage, "its LUT")
        counted.weight = chart.weight
        stage.legend(counted)
        steep, gentle = stage.line(chart, "-", GRAY), stage.line(chart, "-", BLUE, linewidth=2)

        def to_limit(_: float, y: float) -> dict[str, float]:
            return {"limit": LIMITS[np.abs(np.subtract(KNOB_HEIGHTS, y)).argmin()]}

        knob = Handle("clip limit", to_limit, "y", ("limit", "limit"), reach="anywhere")
        pin = Handle("outlined tile", lambda x, y: {"tile": (y / shape[0], x / shape[1])})
        stage.handle(counted, knob)
        stage.handle(after, pin)
        stage.hint = "Drag the clip limit, or the outlined tile's knob. Zoom in on noise."

        def update(limit: float, size: int) -> None:
            tiling = _tiling(photo, size, size, limit)
            after.show(_equalized(photo, tiling))
            pin.step = width, height = tiling.width, tiling.height
            place = np.multiply(stage.memory.get("tile", (0, 1)), shape) + 0.5
            i, j = (place.clip(0, np.subtract(shape, 1)) // [height, width]).astype(int).tolist()
            tile = tiling.band(i)[:, j * width : (j + 1) * width]
            x = np.minimum(width * (j + np.r_[0, 1, 1, 0, 0]), shape[1]) - 0.5
            y = np.minimum(height * (i + np.r_[0, 0, 1, 1, 0]), shape[0]) - 0.5
            outline.set_data(x, y)
            pin.place(x[:4].mean(), y[:4].mean(), f"tile ({i}, {j})")
            counts = count(tile, 256)
            clipped = clip(counts, limit)
            raw.show(256 * counts / tile.size)
            kept.show(256 * clipped / tile.size)
            ceiling.set_data([0, 255], [limit, limit])
            knob.place(128, KNOB_HEIGHTS[LIMITS.index(limit)], f"{limit:g}")
            steep.set_data(RAMP, equalization_lut(counts))
            gentle.set_data(RAMP, equalization_lut(clipped))
            cut_off = (i + 1) * height > shape[0] or (j + 1) * width > shape[1]
            stage.remark.set_text("this tile is filled up with its mirror image" if cut_off else "")
            stage.readout.set_text(
                f"limit {limit:g}: the steepest slope of {pin.text} goes from "
                f"{255 * counts.max() / tile.size:.1f} to {255 * clipped.max() / tile.size:.1f}"
            )

        return update

    return Explorer(
        "A photograph after CLAHE, with one tile's histogram and LUT before and after clipping.",
        scene,
        {
            "limit": stops("clip limit", LIMITS, 3),
            "size": slider("tile size (px)", 1, 512, 64),
        },
        image=image,
        presets={"Gentle": {"limit": 2}, "No limit": {"limit": 256}},
        limits=lambda photo: {"size": _tile_range(max(photo.pixels.shape))},
        lengths=["size"],
    )
