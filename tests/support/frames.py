"""Read an explorer's frame, and send it events, as the view does."""

import io
import json

import numpy as np
from PIL import Image


def panel(explorer, title):
    return next(each for each in explorer.frame["panels"] if each["title"] == title)


def levels(layer):
    pixels, table = layer["pixels"], layer["table"]
    if table is None or table.ndim == 1:
        return pixels if table is None else table[pixels]
    return np.dstack([table[pixels[..., channel], channel] for channel in range(3)])


def shown(explorer, title, layer="whole"):
    """A picture's levels."""
    return levels(panel(explorer, title)[layer])


def marks(explorer, title, kind):
    return [mark for mark in panel(explorer, title)["marks"] if mark["kind"] == kind]


def bars(explorer, title, which=0):
    return marks(explorer, title, "bars")[which]["heights"]


def line(explorer, title, which=-1):
    found = marks(explorer, title, "line")[which]
    return found["x"].tolist(), found["y"].tolist()


def snapshot(explorer):
    """All the numbers of its panels and readout."""
    seen = [explorer.frame["panels"], explorer.frame["readout"]]
    return json.dumps(seen, default=lambda array: hash(array.tobytes()))


def sent(explorer):
    """The last message to the view, without its arrays."""
    return json.loads(explorer.packed["text"])


def send_event(explorer, kind, label, **more):
    """Send an event to the first handle that has this label."""
    panel, handle = next(
        (i, j)
        for i, each in enumerate(explorer.frame["panels"])
        for j, handle in enumerate(each["handles"])
        if handle["label"] == label
    )
    explorer.receive({"type": kind, "panel": panel, "handle": handle} | more)


def drag(explorer, label, *path):
    send_event(explorer, "drag", label, path=path)


def ask(explorer, kind, box, size=(440, 440)):
    """Zoom in on a box, or drag one, on the first picture."""
    shape = next(each["shape"] for each in explorer.frame["panels"] if "shape" in each)
    explorer.receive({"type": kind, "shape": list(shape), "box": box, "size": size})


def upload(explorer, name, content, piece=2**16):
    for start in range(0, len(content) or 1, piece):
        event = {"type": "piece", "name": name, "size": len(content), "start": start}
        explorer.receive(event, content[start : start + piece])


def png(array):
    content = io.BytesIO()
    Image.fromarray(array).save(content, "PNG")
    return content.getvalue()


def opened(content):
    return np.asarray(Image.open(io.BytesIO(content)))
