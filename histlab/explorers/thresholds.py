"""Lessons 06 and 11."""

from typing import Any

import numpy as np
from scipy import ndimage

from .._fast import look_up
from ..files import load
from ..histograms import histogram
from ..plots.style import GREEN, INK, RED
from ..thresholds import best_thresholds, local_mean, otsu, otsu_2d, otsu_curves
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import slider, stops
from .engine.panels import RAMP, level_axis, normal_noise, share_axis, to_bytes
from .engine.stage import mark


def threshold(image: Any = "camera") -> Explorer:
    """A threshold moved by hand over Otsu's variance curves."""

    def scene(stage: Stage, photo: Photo) -> Update:
        curves, (best,) = otsu_curves(photo.counts), best_thresholds(photo.counts, 2)
        stage.picture("image", photo.small.shape, photo.small)
        split = stage.picture("image > t", photo.small.shape)
        counted = stage.chart("histogram", level_axis(), share_axis(photo.shares, 1.15), 1.1)
        stage.bars(counted, live=False).show(100 * photo.shares)
        spread = stage.chart("variance", level_axis("threshold t"), ("% of total", 0, 122), 1.3)
        spread.plot(100 * curves.eta, "-", color=GREEN, label="between")
        spread.plot(100 - 100 * curves.eta, "--", color=INK, label="within")
        stage.legend(spread)
        markers = [stage.marker(counted), stage.line(spread, "-", RED)]

        def update(t: int) -> None:
            split.show(photo.small > t)
            mark(markers[0], t)
            markers[1].set_data([t, t], [0, 100])
            stage.readout.set_text(
                f"t = {t}: η = {curves.eta[t]:.3f}   (Otsu: t = {best}, η = {curves.eta[best]:.3f})"
            )

        return update

    return Explorer(
        "A photograph split at a threshold, marked on its histogram and on both variance curves.",
        scene,
        {"t": slider("threshold t", 0, 255, 50)},
        image=image,
        limits=lambda photo: {"t": (int(photo.pixels.min()), int(photo.pixels.max()))},
    )


def classes(image: Any = "camera") -> Explorer:
    """Otsu's thresholds for several classes, as noise grows."""

    def scene(stage: Stage, photo: Photo) -> Update:
        stage.remark.set_text(photo.remark(photo.small, "with noise: computed on a reduced copy"))
        grain = normal_noise(photo.small.shape)
        before = stage.picture("image with noise", photo.small.shape)
        after = stage.picture("each class as its mean", photo.small.shape)
        chart = stage.chart(
            "histogram and thresholds", level_axis(), share_axis(photo.shares, 1.15), 1.7
        )
        bars, marker = stage.bars(chart), stage.marker(chart)

        def update(classes: int, noise: int) -> None:
            pixels = to_bytes(photo.small + noise * grain) if noise else photo.small
            counts = histogram(pixels) if noise else photo.counts
            found = best_thresholds(counts, classes)
            label = np.digitize(RAMP, found, right=True)
            means = np.bincount(label, counts * RAMP) / np.bincount(label, counts).clip(1)
            before.show(pixels)
            after.show(look_up(to_bytes(means)[label], pixels))
            bars.show(100 * counts / counts.sum())
            mark(marker, *found)
            stage.readout.set_text(f"thresholds: {', '.join(map(str, found))}")

        return update

    return Explorer(
        "A photograph with noise, the same cut into classes, and the thresholds on its histogram.",
        scene,
        {"classes": slider("classes", 2, 6, 3), "noise": slider("noise σ (levels)", 0, 60, 0)},
        image=image,
    )


def noisy_threshold() -> Explorer:
    """Three ways to threshold a noisy image, scored against the truth."""
    truth = load("shapes") > 0
    grain = normal_noise(truth.shape)

    def scene(stage: Stage) -> Update:
        titles = ["levels 90 and 160, noisy", "1-D Otsu", "2-D Otsu", "smooth, then 1-D"]
        noisy, *results = [stage.picture(title, truth.shape) for title in titles]

        def update(noise: int, window: int) -> None:
            image = to_bytes(np.where(truth, 160, 90) + noise * grain)
            means, (_, t) = local_mean(image, window), otsu_2d(image, window)
            guesses = [image > otsu(image), means > t, means > otsu(means)]
            noisy.show(image)
            for picture, guess in zip(results, guesses):
                picture.show(guess)
            scores = (f"{name} {np.mean(g != truth):.1%}" for name, g in zip(titles[1:], guesses))
            stage.readout.set_text(f"wrong pixels:  {';  '.join(scores)}")

        return update

    return Explorer(
        "Noisy shapes, thresholded by 1-D Otsu, by 2-D Otsu, and by 1-D Otsu after smoothing.",
        scene,
        {
            "noise": slider("noise σ (levels)", 0, 80, 30),
            "window": stops("window (pixels)", range(1, 22, 2), 3),
        },
    )


def local_threshold(image: Any = "text") -> Explorer:
    """One threshold for the whole image against one for each pixel, under a shadow."""

    def scene(stage: Stage, photo: Photo) -> Update:
        small = photo.reduced(448)
        stage.remark.set_text(photo.remark(small))
        titles = ["under a shadow", "Otsu: one threshold", "local mean minus offset"]
        shaded, whole, local = [stage.picture(title, small.shape) for title in titles]
        ramp = np.linspace(1, 0, small.shape[1], dtype=np.float32)

        def update(shadow: int, window: int, offset: int) -> None:
            pixels = to_bytes(small * (1 - shadow / 100 * ramp))
            t = otsu(pixels)
            shaded.show(pixels)
            whole.show(pixels > t)
            local.show(pixels > ndimage.uniform_filter(pixels, window, np.float32) - offset)
            stage.readout.set_text(f"Otsu's threshold is {t}; the window is {window} pixels wide")

        return update

    return Explorer(
        "Handwriting under a shadow, split by Otsu's threshold and by a local one.",
        scene,
        {
            "shadow": slider("shadow (%)", 0, 90, 60),
            "window": slider("window (pixels)", 3, 301, 31, 2),
            "offset": slider("offset (levels)", 0, 40, 10),
        },
        image=image,
        limits=lambda photo: {"window": (3, max(max(photo.reduced(448).shape) | 1, 3))},
    )
