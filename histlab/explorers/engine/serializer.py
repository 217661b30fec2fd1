"""Serialize a frame for the view: JSON, and the bytes of each array that the last frame lacked."""

import json
from itertools import count
from typing import Any

import numpy as np

from ...levels import Array
from .marks import Data

# What a frame needs besides, if no explorer is behind it.
NO_CONTROLS = {"scene": 0, "note": "", "error": "", "answers": "", "upload": 0}


class Serializer:
    """Names each array. A view that missed one asks for a `forget`, and gets them all again."""

    def __init__(self) -> None:
        self._names, self._frames = count(), count(1)
        self.forget()

    def forget(self) -> None:
        self._sent: dict[int, tuple[Array, str]] = {}  # keeping the array keeps its id its own

    def pack(self, frame: Data) -> Data:
        before, now, fresh = self._sent, {}, {}

        def reference(array: Any) -> Any:
            if isinstance(array, np.generic):
                return array.item()
            if id(array) not in now:
                now[id(array)] = before.get(id(array)) or (array, str(next(self._names)))
                if id(array) not in before:
                    fresh[now[id(array)][1]] = array.tobytes()
            return {"array": now[id(array)][1], "type": array.dtype.name, "shape": array.shape}

        text = json.dumps(frame, default=reference, allow_nan=False)
        self._sent = now
        return {"number": next(self._frames), "text": text, "arrays": fresh}
