"""An explorer's choice of image: the samples, the files in data/, and an upload button."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import numpy as np

from ...files.folders import data_folder
from ...files.loading import OWN_IMAGES, SAMPLES, read
from .photo import Kind, Photo, prepare

NOT_IMAGES = (".md", ".py", ".txt", ".ipynb", ".csv")


def upload_limit() -> int:
    """The server's largest message, in MB. The browser drops a larger upload without a word."""
    stated = os.environ.get("HISTLAB_UPLOAD_MB", "")
    return int(stated) if stated.isdecimal() else 10  # Jupyter's own default


def open_photo(source: Any, kind: Kind, name: str = "") -> Photo:
    """Prepare a sample's name, a path, a file's bytes or an array."""
    if isinstance(source, str | os.PathLike):
        name = name or Path(source).name
    remarks: list[str] = []
    if isinstance(source, str | os.PathLike | bytes):
        planes, _, remarks = read(source, color=kind == "color")
        # In colour only if it has any, so that the note about turning it gray is true.
        colored = planes.shape[2] == 3 and not all(
            np.array_equal(planes[..., 0], planes[..., c], equal_nan=True) for c in (1, 2)
        )
        if planes.shape[2] not in (1, 3):  # a microscope's file, say, and a menu has no way to ask
            remarks = ["the first of several channels"]
        source = planes if colored else planes[..., 0]
    photo = prepare(source, name or "your image", kind)
    return replace(photo, note="; ".join([photo.note, *remarks]))


class Picker:
    """Calls `use` with each image that opens, and `complain` with the reason for any other."""

    def __init__(
        self,
        first: Any,
        kind: Kind,
        use: Callable[[Photo], None],
        complain: Callable[[str], None],
    ) -> None:
        self._kind, self._use, self._complain = kind, use, complain
        self.photo = open_photo(first, kind)
        self._sources: dict[str, Any] = {name: name for name in SAMPLES}
        for path in sorted(data_folder().iterdir()):
            skipped = path.name.startswith(".") or path.suffix.lower() in NOT_IMAGES
            if path.is_file() and not skipped and path.name not in OWN_IMAGES.values():
                self._sources[f"data/{path.name}"] = path
        self._chosen = self.photo.name
        self._sources[self._chosen] = self.photo
        self.menu = widgets.Dropdown(
            options=list(self._sources), value=self._chosen, description="image"
        )
        self.upload = widgets.FileUpload(description="Upload", tooltip="Use an image of your own")
        self.menu.style.description_width, self.upload.layout.width = "104px", "110px"
        self.menu.observe(self._on_choice, "value")
        self.upload.observe(self._on_upload, "value")

    @property
    def note(self) -> str:
        """How the image was converted, and how else to bring one in."""
        return (
            f"{self.photo.note}. Upload up to {upload_limit()} MB; for more, "
            "put the file in data/ and run this cell again."
        )

    def _on_choice(self, change: Any) -> None:
        if change.new != self._chosen:
            self._open(change.new, self._sources[change.new])

    def _on_upload(self, change: Any) -> None:
        if change.new:
            file = change.new[0]
            self.upload.value = ()  # frees the bytes, and lets the same file be sent again
            self._open(f"upload/{file.name}", bytes(file.content), file.name)

    def _open(self, label: str, source: Any, name: str = "") -> None:
        try:
            photo = source if isinstance(source, Photo) else open_photo(source, self._kind, name)
        except (OSError, ValueError, TypeError, MemoryError) as error:
            self.menu.value = self._chosen
            self._complain(f"{name or label}: {str(error) or 'too large for this computer'}")
            return
        self.photo, self._chosen = photo, label
        if name:
            self._sources[label] = photo
            self.menu.unobserve(self._on_choice, "value")
            self.menu.options, self.menu.value = list(self._sources), label
            self.menu.observe(self._on_choice, "value")
        self._use(photo)
