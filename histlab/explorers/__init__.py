"""The lessons' explorers. Those that show a photograph take a sample's name, a path or an array."""

# Not lazy: `density` and `specification` must name the explorers, not the files that hold them.
from .adaptive import clahe, four_tables, tiles
from .any_function import explore
from .color import color_strength, window
from .density import density
from .equalization import brightness_contrast, equalization_steps
from .histograms import bins
from .point import any_curve, breakpoints, gamma, tails
from .specification import greedy_walk, specification
from .texture import alignment, cooccurrence, pairs
from .thresholds import classes, local_threshold, noisy_threshold, threshold

__all__ = [
    "alignment", "any_curve", "bins", "breakpoints", "brightness_contrast", "clahe", "classes",
    "color_strength", "cooccurrence", "density", "equalization_steps", "explore", "four_tables",
    "gamma", "greedy_walk", "local_threshold", "noisy_threshold", "pairs", "specification", "tails",
    "threshold", "tiles", "window",
]  # fmt: skip


def __dir__() -> list[str]:
    return __all__
