"""Cut a job into chunks that stay in the processor's cache, and share a large one among the cores.

Threads are enough for that, since NumPy and Pillow release the GIL while they work.
"""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeVar

CHUNK = 2**18
LARGE = 2**21  # pixels, from which a job is worth the threads
CORES = 1 if sys.platform in ("emscripten", "wasi") else min(os.cpu_count() or 1, 4)
T = TypeVar("T")


def chunks(start: int, stop: int, width: int = 1) -> Iterator[slice]:
    """Cut rows start..stop, each of `width` pixels, into chunks that fit the cache."""
    step = max(1, CHUNK // width)
    for first in range(start, stop, step):
        yield slice(first, min(first + step, stop))


def on_all_cores(work: Callable[[int, int], T], rows: int, width: int = 1) -> list[T]:
    """Call work(start, stop) on parts of 0..rows side by side, if the job is worth the threads."""
    if rows * width < LARGE or CORES == 1 or threading.current_thread().name.startswith("histlab"):
        return [work(0, rows)]
    cuts = [rows * core // CORES for core in range(CORES + 1)]
    try:
        parts = _workers(os.getpid()).map(work, cuts[:-1], cuts[1:])
    except RuntimeError:  # this Python can start no thread
        _workers(os.getpid()).shutdown(cancel_futures=True)
        return [work(0, rows)]
    return list(parts)


def in_chunks(work: Callable[[slice], None], pixels: int) -> None:
    """Call work(chunk) on all the pixels, in chunks short enough for floats of three channels."""

    def part(start: int, stop: int) -> None:
        for chunk in chunks(start, stop, 16):
            work(chunk)

    on_all_cores(part, pixels)


@cache
def _workers(process: int) -> Any:
    """One pool for each process, since a forked child inherits no threads."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(CORES, "histlab")
