"""Lessons 08 and 13."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from .. import texture
from .._fast import look_up
from ..convert import quantize
from ..levels import Array
from ..plots.colors import BLUE, GRAY, ORANGE, RED
from .engine import Explorer, Handle, SourceImage, Stage, Update, Window
from .engine.controls import slider, stops
from .engine.panels import RAMP, Pointer, heat, numbered, to_bytes

CROP = 512
TINY = {
    "smooth": np.array([[0, 0, 0, 0], [0, 1, 1, 1], [0, 1, 2, 2], [0, 1, 2, 3]]),
    "rough": np.array([[1, 3, 2, 0], [2, 0, 1, 0], [1, 0, 2, 0], [0, 0, 1, 1]]),
}


def pairs() -> Explorer:
    """Pick a cell of the co-occurrence matrix, and see the pairs of pixels that it counts."""

    def scene(stage: Stage) -> Update:
        links, frames, pointers = [], [], []
        for name, image in TINY.items():
            chart = numbered(stage, name, "column", "row", image, 85 * image)
            links.append(stage.line(chart, "-", ORANGE, linewidth=3))
            C = texture.cooccurrence(image, levels=4)
            chart = numbered(stage, "its matrix", "right neighbour v", "level u", C, heat(C))
            frames.append(stage.line(chart, "-", ORANGE, linewidth=3))
            cell = Handle("cell", lambda v, u: {"u": u, "v": v}, keys=("v", "u"), reach="hover")
            pointers.append(stage.handle(chart, cell))
        stage.hint = "Point at a cell of either matrix to see its pairs. Click to keep it."
        # One closed box as offsets from a cell's centre, then a break in the line.
        across, down = np.array([[0, 1, 1, 0, 0, np.nan], [0, 0, 1, 1, 0, np.nan]])

        def update(u: int, v: int) -> None:
            found = []
            for image, link, frame in zip(TINY.values(), links, frames):
                rows, columns = np.nonzero((image[:, :-1] == u) & (image[:, 1:] == v))
                x, y = columns[:, None] + 1.6 * across - 0.3, rows[:, None] + 0.7 * down - 0.35
                link.set_data(x.ravel(), y.ravel())
                frame.set_data(v + across - 0.5, u + down - 0.5)
                found.append(len(rows))
            for pointer in pointers:
                pointer.place(v, u, f"u = {u}, v = {v}")
            stage.readout.set_text(
                f'a {u} with a {v} on its right: {found[0]} in "smooth", {found[1]} in "rough"'
            )

        return update

    return Explorer(
        "Two tiny images and their matrices, with one cell and the pairs that it counts outlined.",
        scene,
        {"u": slider("level u", 0, 3, 0), "v": slider("neighbour v", 0, 3, 1)},
    )


def _blurred(pixels: Array, sigma: float) -> Array:
    """A Gaussian blur that reaches three σ, with the image mirrored at its edges."""
    reach, smooth = int(3 * sigma + 0.5), pixels.astype(np.float32)
    if not reach:
        return pixels
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    for _ in ("down", "across"):
        padded = np.pad(smooth, [(reach, reach), (0, 0)], "symmetric")
        runs = np.lib.stride_tricks.sliding_window_view(padded, len(weights), axis=0)
        smooth = np.einsum("ijk,k->ij", runs, (weights / weights.sum()).astype(np.float32)).T.copy()
    return to_bytes(smooth)


def cooccurrence(image: Any = "brick") -> Explorer:
    """A texture's co-occurrence matrix and features, by offset, number of levels and blur."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        shape = photo.pixels[:CROP, :CROP].shape
        picture, pointer = stage.picture("blurred and quantized", shape), None
        if shape != photo.pixels.shape:  # reducing it would change who is whose neighbour
            pointer = Pointer(stage, stage.picture("move the crop", photo.pixels.shape, photo))
            stage.remark.set_text(f"shown and counted: a crop, {shape[1]}×{shape[0]}")

        @lru_cache(1)
        def blurred(sigma: float, centre: tuple[int, int]) -> Array:
            last = np.subtract(photo.pixels.shape, shape)
            top, left = np.clip(np.subtract(centre, CROP // 2), 0, last)
            return _blurred(photo.pixels[top : top + CROP, left : left + CROP], sigma)

        matrix = stage.matrix("pairs (darker is more)", "neighbour's level v", "level u")
        cell = Handle("cell", lambda v, u: {"cell": (u, v)}, reach="hover")
        compass = stage.chart("offset", ("right (px)", -16, 16), ("down (px)", 16, -16), 1.6)
        compass.square = True
        compass.plot([-16, 16, np.nan, 0, 0], [0, 0, np.nan, -16, 16], ":", color=GRAY)
        arrow, keys = stage.line(compass, "->", RED, linewidth=2), ("right", "down")
        tip = Handle("offset", lambda *point: dict(zip(keys, point)), keys=keys, reach="anywhere")
        stage.handle(matrix.ax, cell)
        stage.handle(compass, tip)
        stage.hint = (
            "Drag the offset's arrow. Point at a cell of the matrix, or click to keep it: "
            "its pixels turn orange, and their neighbours blue."
        )

        def update(down: int, right: int, levels: int, blur: float) -> None:
            centre = pointer.show(CROP) if pointer else (0, 0)
            coarse = quantize(blurred(blur, centre), levels, levels=256)
            counts = texture.cooccurrence(coarse, (down, right), levels=levels)
            pointed, lit = stage.memory.get("cell"), None
            u, v = (min(int(n * levels), levels - 1) for n in pointed or (0.5, 0.5))
            if pointed:
                lit = np.zeros(shape, np.uint8)
                first, second = texture.overlap(coarse, coarse, down, right)
                pair = (first == u) & (second == v)
                pixels, neighbours = texture.overlap(lit, lit, down, right)
                neighbours[pair] = 2
                pixels[pair] = 1
            picture.white, cell.step = levels - 1, (1 / levels, 1 / levels)
            picture.show(coarse, lit=lit)
            matrix.show(heat(counts))
            told = f"({u}, {v}): {counts[u, v]:,} pairs" if pointed else ""
            cell.place((v + 0.5) / levels, (u + 0.5) / levels, told)
            x, y = np.divide([right, down], max(abs(right) / 16, abs(down) / 16, 1))  # on the chart
            arrow.set_data([0, x], [0, y])
            tip.place(x, y, f"{down} down, {right} right")
            found = texture.texture_features(counts)  # the limits leave at least one pair
            stage.readout.set_text(
                f"contrast {found.contrast:.2f}; homogeneity {found.homogeneity:.2f}; "
                f"ASM {found.asm:.3f}; correlation {found.correlation:.2f}"
                + (f"; cell {cell.text}" if pointed else "")
            )

        return update

    def reach(length: int) -> tuple[int, int]:
        return -min(length - 1, 32), min(length - 1, 32)

    return Explorer(
        "A texture beside its co-occurrence matrix, with four features of the matrix.",
        scene,
        {
            "down": slider("down (px)", -32, 32, 0),
            "right": slider("right (px)", -32, 32, 4),
            "levels": stops("levels", [2, 4, 8, 16, 32, 64, 128, 256], 32),
            "blur": slider("blur σ (px)", 0, 6, 0, 0.5),
        },
        image=image,
        presets={"Right": {"down": 0, "right": 1}, "Below": {"down": 1, "right": 0}},
        limits=lambda photo: dict(zip(["down", "right"], map(reach, photo.pixels.shape))),
    )


def alignment(image: Any = "camera") -> Explorer:
    """Slide a remapped copy along an image, and watch the joint histogram come into focus."""

    def reach(photo: SourceImage) -> int:
        return min(photo.pixels.shape[1] // 4, 20)

    def scene(stage: Stage, photo: SourceImage) -> Update:
        (height, width), whole = photo.pixels.shape, photo.whole
        remap, lag = to_bytes(127.5 * (1 + np.sin(RAMP / 26))), min(7, reach(photo))
        stage.remark.set_text(photo.remark(photo.seen(whole), "the pairs are counted on a sample"))

        def copy(view: Window, shift: int) -> Array:
            """The copy lies `lag` pixels to the right, and is moved back by the shift."""
            columns = (view.columns + shift - lag) % width
            return look_up(remap, photo.pixels[view.rows].take(columns, axis=1))

        def overlapping(shift: int) -> list[Array]:
            inside = (whole.columns + shift >= 0) & (whole.columns + shift < width)
            return [each[:, inside] // 8 for each in (photo.seen(whole), copy(whole, shift))]

        def in_squares(shift: int, view: Window) -> Array:
            side = max(height, width, 8) // 8
            first = (view.rows // side % 2 == 0)[:, None] == (view.columns // side % 2 == 0)
            return np.where(first, photo.seen(view), copy(view, shift))

        shifts, bits, joints = range(-reach(photo), reach(photo) + 1), [], []
        for a, b in map(overlapping, shifts):
            bits.append(texture.mutual_information(a, b, levels=32))
            joints.append(texture.joint_histogram(a, b, levels=32))
        overlay = stage.picture("squares of each image", (height, width))
        matrix = stage.matrix("joint histogram", "level in the copy", "level in the image")
        x = ("shift (pixels)", shifts[0] - 1, shifts[-1] + 1)
        chart = stage.chart("mutual information", x, ("bits", 0, 1.1 * max(bits) or 1))
        chart.plot(shifts, bits, ".-", color=BLUE)
        knob = Handle("shift", lambda x, _: {"shift": x}, "x", ("shift", "shift"), reach="anywhere")
        stage.handle(chart, knob)
        marker, stage.hint = (
            stage.marker(chart),
            "Drag the shift along the curve. Zoom in on an edge.",
        )

        def update(shift: int) -> None:
            i = shifts.index(shift)
            overlay.show(partial(in_squares, shift))
            matrix.show(heat(joints[i]))
            marker.at(shift)
            knob.place(shift, bits[i], f"shift {shift}")
            stage.readout.set_text(f"shift {shift}: {bits[i]:.3f} bits")

        return update

    return Explorer(
        "An image and a remapped copy in alternate squares, their joint histogram, and its score.",
        scene,
        {"shift": slider("shift (px)", -20, 20, 0)},
        image=image,
        limits=lambda photo: {"shift": (-reach(photo), reach(photo))},
    )
