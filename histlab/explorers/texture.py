"""Lessons 08 and 13."""

from typing import Any

import numpy as np
from scipy import ndimage

from .. import texture
from ..convert import quantize
from ..levels import Array
from ..plots import draw_matrix
from ..plots.style import BLUE, ORANGE, RED
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import slider, stops
from .engine.panels import heat, to_bytes
from .engine.stage import mark

TINY = {
    "smooth": np.array([[0, 0, 0, 0], [0, 1, 1, 1], [0, 1, 2, 2], [0, 1, 2, 3]]),
    "rough": np.array([[1, 3, 2, 0], [2, 0, 1, 0], [1, 0, 2, 0], [0, 0, 1, 1]]),
}


def pairs() -> Explorer:
    """Pick a cell of the co-occurrence matrix, and see the pairs of pixels that it counts."""

    def scene(stage: Stage) -> Update:
        links, frames = [], []
        for name, image in TINY.items():
            ax = stage.chart(name, ("column", -0.5, 3.5), ("row", 3.5, -0.5))
            draw_matrix(ax, image, "column", "row", levels=4)
            links.append(stage.line(ax, "-", ORANGE, linewidth=2.5))
            ax = stage.chart("its matrix", ("", -0.5, 3.5), ("", 3.5, -0.5))
            draw_matrix(ax, texture.cooccurrence(image, levels=4), "right neighbour v", "level u")
            frames.append(stage.line(ax, "-", ORANGE, linewidth=2.5))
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
            stage.readout.set_text(
                f'a {u} with a {v} on its right: {found[0]} in "smooth", {found[1]} in "rough"'
            )

        return update

    return Explorer(
        "Two tiny images and their matrices, with one cell and the pairs that it counts outlined.",
        scene,
        {"u": slider("level u", 0, 3, 0), "v": slider("neighbour v", 0, 3, 1)},
    )


def _centre(photo: Photo, side: int = 384) -> Array:
    """The middle of the image. Reducing it would change who is whose neighbour."""
    top, left = (max((n - side) // 2, 0) for n in photo.pixels.shape)
    return photo.pixels[top : top + side, left : left + side]


def cooccurrence(image: Any = "brick") -> Explorer:
    """A texture's co-occurrence matrix and features, by offset, number of levels and blur."""

    def scene(stage: Stage, photo: Photo) -> Update:
        part = _centre(photo)
        stage.remark.set_text(photo.remark(part, "computed on a reduced copy: the centre"))
        picture = stage.picture("blurred and quantized", part.shape)
        matrix = stage.matrix("pairs (darker is more)", "neighbour's level v", "level u")

        def update(down: int, right: int, levels: int, blur: float) -> None:
            smooth = to_bytes(ndimage.gaussian_filter(part, blur, output=np.float32, truncate=3))
            coarse = quantize(smooth, levels, levels=256)
            counts = texture.cooccurrence(coarse, (down, right), levels=levels)
            picture.show(to_bytes(coarse * np.float32(255 / (levels - 1))))
            matrix.show(heat(counts))
            found = texture.texture_features(counts)  # the limits leave at least one pair
            stage.readout.set_text(
                f"contrast {found.contrast:.2f}   homogeneity {found.homogeneity:.2f}   "
                f"ASM {found.asm:.3f}   correlation {found.correlation:.2f}"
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

    def reach(photo: Photo) -> int:
        return min(photo.reduced(256).shape[1] // 4, 20)

    def scene(stage: Stage, photo: Photo) -> Update:
        fixed = photo.reduced(256)
        stage.remark.set_text(photo.remark(fixed))
        remapped = to_bytes(127.5 * (1 + np.sin(fixed / 26)))
        moved = np.roll(remapped, min(7, reach(photo)), axis=1)
        shifts = range(-reach(photo), reach(photo) + 1)
        a, b = quantize(fixed, 32, levels=256), quantize(moved, 32, levels=256)
        bits = [texture.mutual_information(*texture.overlap(a, b, 0, s), levels=32) for s in shifts]
        overlay = stage.picture("squares of each image", fixed.shape)
        matrix = stage.matrix("joint histogram", "level in the copy", "level in the image")
        x = ("shift (pixels)", shifts[0] - 1, shifts[-1] + 1)
        chart = stage.chart("mutual information", x, ("bits", 0, 1.1 * max(bits) or 1))
        chart.plot(shifts, bits, ".-", color=BLUE, markersize=3)
        marker = stage.marker(chart, RED)
        squares = (np.indices(fixed.shape) // 32).sum(axis=0) % 2 == 0

        def update(shift: int) -> None:
            overlay.show(np.where(squares, fixed, np.roll(moved, -shift, axis=1)))
            matrix.show(heat(texture.joint_histogram(*texture.overlap(a, b, 0, shift), levels=32)))
            mark(marker, shift)
            stage.readout.set_text(f"shift {shift}: {bits[shifts.index(shift)]:.3f} bits")

        return update

    return Explorer(
        "An image and a remapped copy in alternate squares, their joint histogram, and its score.",
        scene,
        {"shift": slider("shift (px)", -20, 20, 0)},
        image=image,
        limits=lambda photo: {"shift": (-reach(photo), reach(photo))},
    )
