"""What the search page looks through: each section's own words, and nothing around them."""

import copy
import re
from collections.abc import Iterator

from bs4 import BeautifulSoup, Tag

FURNITURE = (
    ".explorer, .photo, .neighbours, .aside, .cards, form, pre, figure, script, summary, svg"
)
SOLUTIONS = ".exercise + details, .exercise + details + details"


def sections(body: BeautifulSoup, path: str, title: str) -> Iterator[dict[str, str]]:
    """One record for each heading."""
    body = copy.copy(body)
    for tag in body.select(f"{SOLUTIONS}, {FURNITURE}"):
        tag.decompose()
    for tag in body.select(".math"):
        symbols = re.sub(r"[\s\u2061]", "", tag.get_text())  # of its MathML
        tag.string = symbols if len(symbols) < 9 and not tag.select("mfrac, msqrt, msup") else "…"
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
