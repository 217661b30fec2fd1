"""The files of the site. All but the pages are named by their content, so versions cannot mix."""

import hashlib
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from PIL import Image

from histlab.plots.style import encoded

SMALL = 800  # the width of a figure's copy for use offline


def digest(*contents: bytes) -> str:
    """A short name for these bytes."""
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:12]


class Site:
    """A path that starts with / is from the site's root, until `pages` makes it relative."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.precached: set[str] = set()  # what every browser stores, for use offline
        self.optional: set[str] = set()  # what a browser stores once it has needed it
        self.smaller: dict[str, str] = {}  # for each figure, the copy that is among those

    def write(self, path: str, content: bytes) -> str:
        file = self.folder / unquote(path).lstrip("/")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
        return path

    def asset(self, name: str, content: bytes, precache: bool = True) -> str:
        """Store a file, and return its path. Without `precache`, it is fetched only when needed."""
        path = f"{self.assets({name: content})}/{name}"
        if not precache:
            self.precached.remove(path)
            self.optional.add(path)
        return path

    def assets(self, files: Mapping[str, bytes]) -> str:
        """Store files that refer to each other, and return their folder."""
        folder = f"/assets/{digest(*map(str.encode, files), *files.values())}"
        self.precached |= {
            self.write(f"{folder}/{name}", content) for name, content in files.items()
        }
        return folder

    def figure(self, content: bytes) -> dict[str, Any]:
        """Store a picture, byte for byte. Returns the attributes of its `img`."""
        picture = Image.open(io.BytesIO(content))
        name, (width, height) = f"/assets/figures/{digest(content)}", picture.size
        path = self.write(f"{name}.{str(picture.format).lower()}", content)
        if path not in self.smaller:
            copy = picture.convert("RGB")
            copy.thumbnail((SMALL, 2 * SMALL))
            small = encoded(copy, "AVIF", quality=42, speed=8, max_threads=1)
            self.smaller[path] = self.write(f"{name}.avif", small)
            self.precached.add(self.smaller[path])
        return {"src": path, "width": width, "height": height}
