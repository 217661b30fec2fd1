"""What the search page looks through: each section's own words, and nothing around them."""

import copy
import re
from collections.abc import Iterator

from bs4 import BeautifulSoup, Tag

FURNITURE = ".explorer, .neighbours, .aside, .cards, form, pre, figure, script, summary"
SOLUTIONS = ".exercise + details, .exercise + details + details"


def sections(body: BeautifulSoup, path: str, title: str) -> Iterator[dict[str, str]]:
    """One record for each heading."""
    body = copy.copy(body)
    for tag in body.select(f"{SOLUTIONS}, {FURNITURE}"):
        tag.decompose()
    for tag in body.select(".math"):
        tag.string = re.sub(r"[\\{}]", "", tag.get_text()) if len(tag.get_text()) < 12 else "…"
    for heading in body.select("h1, h2, h3"):
        words = []
        for part in heading.next_siblings:
            if isinstance(part, Tag) and part.name in ("h1", "h2", "h3"):
                break
            words.append(part.get_text())
        first = heading.name == "h1"
        yield {
            "id": path.lstrip("/") + ("" if first else f"#{heading['id']}"),
            "page": title,
            "title": title if first else "",
            "heading": "" if first else heading.get_text(),
            "text": " ".join(" ".join(words).split()),
        }
