"""How a picture is stored in a notebook's output."""

import base64
from typing import Any

PIXELS = 960  # a picture's width on the page
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def picture_output(kind: str, content: bytes, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """A notebook output's data and metadata for one picture."""
    data = {kind: base64.b64encode(content).decode(), "text/plain": alt}
    return data, {kind: {"width": PIXELS, "alt": alt}}
