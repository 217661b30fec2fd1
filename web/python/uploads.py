"""A reader's file. What Python cannot read here, the browser reads, and sends as RGBA."""

import io
import sys
from pathlib import Path

import numpy as np

import histlab as hl
from histlab.explorers.engine.marks import Data
from histlab.explorers.engine.picker import color_or_first
from histlab.files.decoders import NoDecoder, common
from histlab.files.folders import data_folder
from histlab.files.saving import encoded
from histlab.levels import Array

if sys.platform == "emscripten":  # which has 4 GB at most, and far less on a phone
    common.MAX_PIXELS = 64_000_000


def from_browser(shape: list[int], content: bytes) -> Array:
    rgba = np.frombuffer(content, np.uint8).reshape(*shape, 4)
    return color_or_first(rgba[..., :3] if rgba[..., 3].min() == 255 else common.opaque(rgba, 255))


def photograph(about: Data, content: bytes = b"") -> Data:
    """What `load_photo` makes of a file, as a PNG for the site to keep, and a free name for it."""
    if "shape" in about:
        np.save(stream := io.BytesIO(), from_browser(about["shape"], content))
        content = stream.getvalue()
    try:
        pixels = color_or_first(hl.load_photo(content, color=True, srgb=about["srgb"]))
    except NoDecoder:
        return {"mostPixels": common.MAX_PIXELS, "srgb": about["srgb"]}
    except (ValueError, TypeError, MemoryError) as error:
        return {"refusal": f"{about['name']}: {str(error) or 'too large for this browser'}"}
    name = about["name"]
    taken = name != about["before"] and (data_folder() / name).exists()
    name = f"my {name}" if taken or not Path(name).suffix else name
    return {"name": name, "arrays": {"png": encoded(pixels, ".png")}}
