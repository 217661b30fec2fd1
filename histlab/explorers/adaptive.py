"""Lessons 07 and 09."""

from typing import Any

import numpy as np

from .._fast.blending import neighbours
from .._fast.tiles import clip
from ..adaptive import adaptive_equalize
from ..equalization import equalization_lut
from ..histograms import histogram
from ..levels import Array
from ..plots.style import BLUE, COLORS, DASHES, GRAY, INK, ORANGE, RED
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import choice, slider, stops, switch
from .engine.panels import RAMP, before_and_after_bars, curve_chart, level_axis


def _tile_range(length: int) -> tuple[int, int]:
    """Up to the whole image, and down to about 32 tiles along it."""
    return max(length // 32, 1), length


def _grid(shape: tuple[int, ...], height: int, width: int) -> tuple[Array, Array]:
    """The tiles' borders as one line, broken by NaN."""
    rows, columns = np.arange(height, shape[0], height), np.arange(width, shape[1], width)
    x = np.r_[np.tile([0, shape[1], np.nan], len(rows)), columns.repeat(3)]
    y = np.r_[rows.repeat(3), np.tile([0, shape[0], np.nan], len(columns))]
    return x - 0.5, y - 0.5


def tiles(image: Any = "camera") -> Explorer:
    """Adaptive equalization with tiles of a chosen size, with and without interpolation."""

    def scene(stage: Stage, photo: Photo) -> Update:
        small = photo.small
        stage.remark.set_text(photo.remark(small))
        grid = stage.line(stage.picture("tiles", small.shape, small).ax, "-", ORANGE, linewidth=0.7)
        after = stage.picture("equalized", small.shape)
        bars = before_and_after_bars(stage, photo.shares, width=1)

        def update(height: int, width: int, interpolate: bool, border: str) -> None:
            result = adaptive_equalize(
                small, (height, width), interpolate=interpolate, border=border
            )
            grid.set_data(*_grid(small.shape, height, width))
            after.show(result)
            bars.show(100 * histogram(result) / result.size)
            rows, columns = -(-small.shape[0] // height), -(-small.shape[1] // width)
            stage.readout.set_text(
                f"{rows} by {columns} tiles, each up to {height} by {width} pixels"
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
        presets={"Seams": {"interpolate": False}, "One tile": {"height": 512, "width": 512}},
        limits=lambda photo: dict(zip(["height", "width"], map(_tile_range, photo.small.shape))),
        idle=lambda values: () if values["interpolate"] else ("border",),
    )


def four_tables(image: Any = "camera") -> Explorer:
    """One pixel, the four tables around it, and their weights."""

    def scene(stage: Stage, photo: Photo) -> Update:
        small = photo.small
        stage.remark.set_text(photo.remark(small))
        ax = stage.picture("the pixel and four centres", small.shape, small).ax
        grid, chart = stage.line(ax, "-", ORANGE, linewidth=0.7), curve_chart(stage, width=1.2)
        names, styles = (
            ["top left", "top right", "bottom left", "bottom right"],
            list(zip(DASHES, COLORS)),
        )
        centres = [stage.line(ax, "o", c, markeredgecolor="w", markersize=8) for c in COLORS[:4]]
        probe = stage.line(ax, "X", "w", markeredgecolor=INK, markersize=9)
        curves = [stage.line(chart, *style) for style in styles[:4]]
        read, blended = stage.line(chart, ".-", INK, linewidth=0.7), stage.line(chart, "X", INK)
        weighed = stage.chart("weights", ("tile", -0.6, 3.6), ("weight", 0, 1.15), 0.9)
        weighed.set_xticks(range(4), ["".join(word[0] for word in name.split()) for name in names])
        bars = [stage.bars(weighed, color) for color in COLORS[:4]]

        def update(row: int, column: int, size: int) -> None:
            down, across = neighbours(small.shape[0], size), neighbours(small.shape[1], size)
            b, a = down.part[row] / down.span[row], across.part[column] / across.span[column]
            weights, k, entries = np.outer([1 - b, b], [1 - a, a]).ravel(), small[row, column], []
            corners = [
                (i * size, j * size)
                for i in (down.before[row], down.after[row])
                for j in (across.before[column], across.after[column])
            ]
            for i, (top, left) in enumerate(corners):
                tile = small[top : top + size, left : left + size]
                table = equalization_lut(histogram(tile))
                centres[i].set_data([left + tile.shape[1] / 2], [top + tile.shape[0] / 2])
                curves[i].set_data(RAMP, table)
                bars[i].show([weights[i]], [i], 0.8)
                entries.append(table[k])
            grid.set_data(*_grid(small.shape, size, size))
            probe.set_data([column], [row])
            read.set_data([k] * 4, entries)
            blended.set_data([k], [weights @ entries])
            terms = " + ".join(f"{w:.2f}·{entry}" for w, entry in zip(weights, entries))
            stage.readout.set_text(f"level {k} becomes {terms} = {weights @ entries:.1f}")

        return update

    return Explorer(
        "One pixel among four tile centres, those tiles' tables, and the weight that each gets.",
        scene,
        {
            "row": slider("pixel row", 0, 511, 236),
            "column": slider("pixel column", 0, 511, 290),
            "size": slider("tile size (px)", 1, 512, 128),
        },
        image=image,
        limits=lambda photo: {
            "row": (0, photo.small.shape[0] - 1),
            "column": (0, photo.small.shape[1] - 1),
            "size": _tile_range(max(photo.small.shape)),
        },
    )


def clahe(image: Any = "camera") -> Explorer:
    """The clip limit, with one tile's histogram and table before and after clipping."""

    def scene(stage: Stage, photo: Photo) -> Update:
        small = photo.small
        stage.remark.set_text(photo.remark(small))
        after = stage.picture("CLAHE", small.shape)
        outline = stage.line(after.ax, "-", ORANGE, clip_on=False)
        counted = stage.chart("top right tile", level_axis(), ("× mean bin height", 0, 24), 1.15)
        raw, kept = stage.bars(counted, GRAY, label="counted"), stage.bars(counted, label="clipped")
        ceiling, chart = stage.line(counted, "--", RED), curve_chart(stage, width=1.15)
        stage.legend(counted)
        steep, gentle = stage.line(chart, "-", GRAY), stage.line(chart, "-", BLUE)

        def update(limit: float, size: int) -> None:
            after.show(adaptive_equalize(small, size, clip_limit=limit))
            left = max(small.shape[1] // size - 1, 0) * size
            tile = small[:size, left : left + size]
            (height, width), counts = tile.shape, histogram(tile)
            outline.set_data(
                left + np.r_[0, width, width, 0, 0] - 0.5, np.r_[0, 0, height, height, 0] - 0.5
            )
            clipped = clip(counts, limit)
            raw.show(256 * counts / tile.size)
            kept.show(256 * clipped / tile.size)
            ceiling.set_data([0, 255], [limit, limit])
            steep.set_data(RAMP, equalization_lut(counts))
            gentle.set_data(RAMP, equalization_lut(clipped))
            stage.readout.set_text(
                f"limit {limit:g}: this tile's steepest slope falls from "
                f"{255 * counts.max() / tile.size:.1f} to {255 * clipped.max() / tile.size:.1f}"
            )

        return update

    return Explorer(
        "A photograph after CLAHE, with one tile's histogram and table before and after clipping.",
        scene,
        {
            "limit": stops("clip limit", [1, 1.5, 2, 3, 4, 6, 8, 12, 20, 40, 256], 3),
            "size": slider("tile size (px)", 1, 512, 64),
        },
        image=image,
        presets={"Gentle": {"limit": 2}, "No limit": {"limit": 256}},
        limits=lambda photo: {"size": _tile_range(max(photo.small.shape))},
    )
