"""Lessons 06 and 11."""

from functools import partial
from typing import Any

import numpy as np

from ..files import load
from ..levels import Array
from ..plots.colors import GREEN, INK, RED
from ..thresholds import best_thresholds, otsu, otsu_2d, otsu_curves
from ..windows import local_mean
from .engine import Explorer, Handle, SourceImage, Stage, Update, Window
from .engine.controls import slider, stops
from .engine.panels import (
    PROBING,
    RAMP,
    histogram_of,
    level_chart,
    normal_noise,
    share_axis,
    to_bytes,
    with_codes,
)

LOOKING = "Point at a pixel to read it in every picture, or zoom in."


def threshold(image: Any = "camera") -> Explorer:
    """A threshold moved by hand over Otsu's variance curves."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        curves, (best,) = otsu_curves(photo.counts), best_thresholds(photo.counts, 2)
        before, split = stage.compare("image", "image > t", photo.pixels.shape)
        before.show(photo)
        counted, bars = histogram_of(stage, before, share_axis(photo.shares, 1.15))
        bars.show(100 * photo.shares)
        spread = level_chart(stage, "variance", ("% of total", 0, 122), name="threshold t")
        spread.plot(100 * curves.eta, "-", color=GREEN, label="between")
        spread.plot(100 - 100 * curves.eta, "--", color=INK, label="within")
        stage.legend(spread)
        marker, line = stage.marker(counted), stage.line(spread, "-", RED)
        knob = partial(Handle, "threshold", lambda x, _: {"t": x}, "x", ("t", "t"))
        knobs = stage.handle(counted, knob()), stage.handle(spread, knob(reach="anywhere"))
        stage.hint = f"Drag the threshold on either chart. {PROBING}"

        def update(t: int) -> None:
            split.show(photo, t < RAMP)
            marker.at(t)
            line.set_data([t, t], [0, 100])
            for each, y in zip(knobs, [0.9 * counted.y.high, 100 * curves.eta[t]]):
                each.place(t, y, f"level {t}")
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

    def scene(stage: Stage, photo: SourceImage) -> Update:
        # Each pixel draws its noise once, as one of 256 codes: 32 of them to one σ.
        grain = to_bytes(128 + 32 * normal_noise((512, 512)))
        rows, columns = (np.arange(n) % 512 for n in photo.pixels.shape)
        coded = with_codes(photo, grain[rows].take(columns, axis=1))
        before, after = stage.compare("with noise", "each class as its mean", photo.pixels.shape)
        chart, bars = histogram_of(stage, before, share_axis(photo.shares, 1.15))
        marker, stage.hint = stage.marker(chart), PROBING

        def update(classes: int, noise: int) -> None:
            noisy = to_bytes(RAMP[:, None] + noise * (RAMP - 128.0) / 32).ravel()
            counts = np.bincount(noisy, coded.counts, 256).astype(np.int64)
            found = best_thresholds(counts, classes)
            label = np.digitize(RAMP, found, right=True)
            means = np.bincount(label, counts * RAMP) / np.bincount(label, counts).clip(1)
            before.show(coded, noisy)
            after.show(coded, to_bytes(means)[label][noisy])
            bars.show(100 * counts / counts.sum())
            marker.at(*found)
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
        results[1].under, stage.hint = True, LOOKING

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

    def scene(stage: Stage, photo: SourceImage) -> Update:
        shape, shown = photo.pixels.shape, photo.seen(photo.whole)
        stage.remark.set_text(photo.remark(shown, "until you zoom in, means of a reduced copy"))
        shaded = stage.picture("under a shadow", shape)
        whole, local = stage.compare("Otsu: one threshold", "local mean minus offset", shape)
        local.draft, stage.hint = True, LOOKING
        coded = with_codes(photo, to_bytes(np.linspace(255, 0, shape[1])))  # how deep in shadow

        def above_mean(shade: Array, window: int, offset: int, view: Window) -> Array:
            if view == photo.whole:
                pixels = shade.take(coded.seen(view))
                narrower = round(window * max(pixels.shape) / max(shape)) | 1
                return pixels + np.int16(offset) > local_mean(pixels, narrower)
            # The part in view, and as much around it as its windows reach.
            reach = window // 2
            top, left = max(view.top - reach, 0), max(view.left - reach, 0)
            pixels = shade[coded.pixels[top : view.bottom + reach, left : view.right + reach]]
            paper = pixels + np.int16(offset) > local_mean(pixels, window)
            return np.asarray(paper[np.ix_(view.rows - top, view.columns - left)])

        def update(shadow: int, window: int, offset: int) -> None:
            shade = to_bytes(RAMP[:, None] * (1 - shadow / 100 * RAMP / 255)).ravel()
            (t,) = best_thresholds(np.bincount(shade, coded.counts, 256).astype(np.int64), 2)
            shaded.show(coded, shade)
            whole.show(coded, shade > t)
            local.show(partial(above_mean, shade, window, offset))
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
        limits=lambda photo: {"window": (3, max(max(photo.pixels.shape) | 1, 3))},
        lengths=["window"],
    )
