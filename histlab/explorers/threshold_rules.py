"""Lesson 14."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..levels import Array
from ..plots.colors import GREEN, RED
from ..threshold_rules import Choice, isodata, max_entropy, min_error, triangle
from ..thresholds import best_thresholds, otsu_curves
from .engine import Explorer, Handle, SourceImage, Stage, Update
from .engine.controls import choice, slider
from .engine.panels import PROBING, RAMP, level_chart


def _otsu(counts: Array) -> Choice:
    return Choice(best_thresholds(counts, 2)[0], otsu_curves(counts).between)


# Each rule, the name of its curve, and how that becomes a score for which more is better.
RULES: dict[str, tuple[Callable[[Array], Choice], str, Callable[[Array], Array]]] = {
    "Otsu": (_otsu, "between-class variance", np.positive),
    "isodata": (isodata, "midpoint of the means", lambda midpoint: -abs(midpoint - 0.5 - RAMP)),
    "triangle": (triangle, "gap under the line", np.positive),
    "maximum entropy": (max_entropy, "H₀ + H₁", np.positive),
    "minimum error": (min_error, "J", np.negative),
}


def _percent_of_range(scores: Array) -> Array:
    """From 0 at the worst to 100 at the best, so that every rule fits one chart."""
    known = scores[np.isfinite(scores)]
    return 100 * (scores - known.min()) / (np.ptp(known) or 1) if known.size else scores


def threshold_rules(image: Any = "coins") -> Explorer:
    """Five rules' thresholds, each against one that is moved by hand."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        shape, found = photo.pixels.shape, {name: r[0](photo.counts) for name, r in RULES.items()}
        by_rule, by_hand = stage.compare("by the rule", "by hand", shape)
        picture = stage.picture("image", shape, photo)

        def heights(counts: Array) -> Array:
            return np.asarray(np.log10(1 + counts))

        top = 1.15 * heights(photo.counts).max()
        counted = level_chart(stage, "histogram", ("log₁₀(1 + pixels)", 0, top))
        stage.bars(counted, of=picture, measure=heights).show(heights(photo.counts))
        y = "worst to best (%)", 0, 125
        scored = level_chart(stage, "the rule's score", y, name="threshold t")
        curve = stage.line(scored, color=GREEN, label="score")
        yours = stage.line(scored, "--", RED, label="your t")
        stage.legend(scored)
        theirs, marker = stage.marker(counted, GREEN), stage.marker(counted)
        knob = partial(Handle, "threshold", lambda x, _: {"t": x}, "x", ("t", "t"))
        knobs = stage.handle(counted, knob()), stage.handle(scored, knob(reach="anywhere"))
        stage.hint = f"Drag your threshold on either chart; the rule's is green. {PROBING}"

        def update(rule: str, t: int) -> None:
            (chosen, values), (_, name, score) = found[rule], RULES[rule]
            by_rule.show(photo, chosen < RAMP)
            by_hand.show(photo, t < RAMP)
            percent = _percent_of_range(score(values))
            curve.set_data(RAMP, percent)
            yours.set_data([t, t], [0, 100])
            theirs.at(chosen)
            marker.at(t)
            for each, y in zip(knobs, [0.9 * top, np.nan_to_num(percent[t])]):
                each.place(t, y, f"level {t}")
            above = [photo.shares[level + 1 :].sum() for level in (chosen, t)]
            seen = f"{name} {values[t]:.4g}" if np.isfinite(values[t]) else "no candidate"
            stage.readout.set_text(
                f"{rule}: t = {chosen}, {above[0]:.1%} above;  "
                f"yours: t = {t}, {above[1]:.1%} above, {seen}"
            )

        return update

    return Explorer(
        "An image split by a rule and by hand, with its histogram and the rule's score at each t.",
        scene,
        {"rule": choice("rule", RULES), "t": slider("your t", 0, 255, 90)},
        image=image,
    )
