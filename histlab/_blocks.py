"""Work through a large array a few rows at a time, so that temporary arrays stay small."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
BLOCK = 2**15  # values


def blocks(array: Array) -> Iterator[slice]:
    """Slices along the first axis that cover the array."""
    step = max(BLOCK * len(array) // array.size, 1)
    return (slice(start, start + step) for start in range(0, len(array), step))


def in_blocks(function: Callable[[Array], Any], array: Array, dtype: DTypeLike) -> Array:
    """`function(array).astype(dtype)`, for a function that treats each row by itself."""
    result = np.empty(array.shape, dtype)
    for rows in blocks(array):
        result[rows] = function(array[rows])
    return result
