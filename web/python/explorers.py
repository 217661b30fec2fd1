"""Start a page's explorers, and answer their events."""

import traceback
from dataclasses import replace
from typing import Any

import numpy as np

import histlab as hl
from histlab.explorers.engine import Explorer
from histlab.explorers.engine.host import hosted_by
from histlab.explorers.engine.marks import Data
from histlab.explorers.engine.picker import Picker, open_image
from histlab.files.decoders import NoDecoder, common

from .settings import described, restore, settings_of
from .uploads import from_browser

running: dict[str, Explorer] = {}


def made_by(code: str) -> Explorer:
    """Run a lesson's cell, whose last line makes an explorer."""
    names: dict[str, Any] = {"np": np, "hl": hl, "explorers": hl.explorers}
    before, _, last = code.rpartition("\n")
    with hosted_by(f"{__package__}.host"):
        exec(before, names)
        explorer: Explorer = eval(last, names)
    return explorer


def start(key: str, code: str, settings: dict[str, str]) -> Data:
    """Open an explorer, with a link's settings."""
    explorer = running[key] = made_by(code)
    if settings:
        restore(explorer, settings)
    return send(key, {"type": "resend"})


def send(key: str, event: Data, content: bytes = b"") -> Data:
    """The frame that answers an event; or, for a file that only the browser can open, a request."""
    explorer, photo, refusal = running[key], None, event.get("refusal", "")
    if event["type"] == "piece" and explorer.picker:
        try:
            photo = None if refusal else _opened(explorer.picker, event, content)
        except NoDecoder:
            return {"mostPixels": common.MAX_PIXELS, "srgb": explorer.picker.srgb}
        except (ValueError, TypeError, MemoryError) as error:
            refusal = f"{event['name']}: {str(error) or 'too large for this browser'}"
        event = event | {"type": "file"}  # it comes whole
    try:
        with explorer.one_redraw():
            explorer.receive(event)
            if event["type"] == "press":
                explorer.press(event["handle"])
            elif photo and explorer.picker:
                explorer.picker.add(event["name"], photo)
            if refusal:
                explorer.show_error(refusal)
    except Exception:  # the frame carries the error
        traceback.print_exc()
    return explorer.packed | {
        "controls": [described(*each) for each in explorer.inputs.items()],
        "presets": list(explorer.presets),
        "settings": settings_of(explorer),
    }


def _opened(picker: Picker, event: Data, content: bytes) -> Any:
    """From a file's bytes or, if the event has a shape, from the RGBA that the browser read."""
    if "shape" not in event:
        return open_image(content, picker.kind, event["name"], picker.srgb)
    photo = open_image(from_browser(event["shape"], content), picker.kind, event["name"])
    return replace(photo, note=f"{photo.note}; read by the browser, at 8 bits")
