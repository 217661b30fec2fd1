"""What a page holds of an explorer before Python is there: its still, and the room it needs."""

import json
from functools import cache
from typing import Any

import numpy as np

from histlab.explorers.engine.serializer import Serializer
from histlab.explorers.engine.still import still

from ..python import explorers as host
from .site import Site

NO_PIXELS = np.zeros((0, 0), np.uint8)


@cache
def described(site: Site, name: str, code: str) -> dict[str, Any]:
    """For the template. The view lays out `frame`, which has the panels and nothing on them."""
    answer = host.start(name, code, {})
    explorer = host.running.pop(name)
    frame = json.loads(answer["text"]) | {"scene": 0, "animation": None}
    for panel in frame["panels"]:
        panel |= {"marks": [], "handles": [], "backdrop": None, "close": None}
        if "whole" in panel:
            panel["whole"] |= {"pixels": NO_PIXELS, "table": None, "lit": None}
    room = {"text": Serializer().pack(frame)["text"], "code": code}
    return {
        "name": name,
        "alt": explorer.alt,
        "srgb": bool(explorer.picker and explorer.picker.srgb),
        "still": site.figure(still(explorer.frame, "JPEG", quality=85)),
        "room": room | {part: answer[part] for part in ("controls", "presets", "settings")},
    }
