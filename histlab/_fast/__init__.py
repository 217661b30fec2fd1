"""Fast paths for counting, looking up, blending and searching.

Nothing here is taught. Each function gives the same result as a plain form in the
mathematics, and is tested against it. Pixels must be checked already, by `as_gray`.
"""

from .blending import adaptive_at, adaptive_equalize
from .cores import chunks, in_chunks, on_all_cores
from .counting import count, count_pairs
from .lookup import look_up, tabulated
from .searching import best_cuts, least_errors
from .tiles import Tiling, all_tables
from .windows import window_means, window_means_of_floats

__all__ = [
    "SMALL", "Tiling", "adaptive_at", "adaptive_equalize", "all_tables", "best_cuts",
    "chunks", "count", "count_pairs", "in_chunks", "least_errors", "look_up",
    "on_all_cores", "tabulated", "window_means", "window_means_of_floats",
]  # fmt: skip

SMALL = 2**15  # pixels or steps, up to which the plain forms are quick enough
