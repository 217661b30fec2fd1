"""Markdown and code as HTML, with the formulas set."""

import html
import json
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from bs4 import BeautifulSoup
from bs4.element import NavigableString
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from histlab.course.notebook import read_notebook, source_of
from histlab.course.trial import CellFault

from .fetching import program


class Unfit(ValueError):
    """A piece of `text` cannot go on a page."""

    def __init__(self, text: str, what: str) -> None:
        super().__init__(what)
        self.text = text

    def located(self, notebooks: Sequence[Path]) -> ValueError:
        """The same, naming the first cell that has the text."""
        for loosely, path in ((how, path) for how in (str, slug) for path in notebooks):
            for cell in (cells := read_notebook(path)["cells"]):
                if loosely(self.text) in loosely(unquote(source_of(cell))):
                    return CellFault(cell, str(self)).in_notebook(path, cells)
        return self


def coloured(code: str, language: str = "python", _: str = "") -> str:
    """The HTML inside a `pre`."""
    lexer = get_lexer_by_name(language or "text")
    return str(highlight(code, lexer, HtmlFormatter(nowrap=True))).rstrip("\n")


_markdown = MarkdownIt("commonmark", {"highlight": coloured}).enable("table")
_markdown.use(dollarmath_plugin, allow_labels=False, renderer=lambda tex, _: html.escape(tex))


def rendered(text: str) -> Markup:
    """Markdown as HTML. Its formulas wait for `typeset`."""
    return Markup(_markdown.render(text))


def parsed(text: str) -> BeautifulSoup:
    """HTML as a tree."""
    return BeautifulSoup(text, "html.parser")


def slug(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def name_headings(page: BeautifulSoup) -> None:
    """Give each the id that GitHub would, which the manual's links use."""
    taken = {tag["id"] for tag in page.select("[id]")}
    for heading in page.select(":is(h1, h2, h3):not([id])"):
        name = slug(heading.get_text())
        names = (f"{name}-{n}" if n else name for n in range(len(taken) + 1))
        heading["id"] = next(name for name in names if name not in taken)
        taken.add(heading["id"])


def typeset(pages: Sequence[BeautifulSoup]) -> None:
    """Replace each formula by its outlines, and by MathML for a screen reader."""
    for page in pages:
        _allow_for_phones(page)
    found = [page.select(".math") for page in pages]
    asked = [[(tag.get_text(), tag.name == "div") for tag in tags] for tags in found]
    command = [program("node"), str(Path(__file__).with_name("typeset.js"))]
    node = subprocess.run(command, input=json.dumps(asked).encode(), stdout=subprocess.PIPE)
    if node.returncode:
        tex, error = json.loads(node.stdout or '["", "Node.js failed"]')
        raise Unfit(
            tex, f"The formula {tex} cannot be set: {error}. Mend it, or write \\$ for a dollar."
        )
    for page, tags, done in zip(pages, found, json.loads(node.stdout)):
        for tag, (svg, mathml) in zip(tags, done["set"]):
            svg = re.sub(r' (data-[\w-]+|xmlns[:\w]*|focusable)="[^"]*"', "", svg)
            svg = svg.replace('role="img"', 'aria-hidden="true"').replace("xlink:href", "href")
            mathml = re.sub(r' (data-[\w-]+|xmlns)="[^"]*"|\n *', "", mathml)
            if tag.name == "div":  # it may shrink a little, and after that it scrolls
                least = 0.7 * float(re.findall(r'width="([\d.]+)ex"', svg)[0])
                svg = svg.replace('style="', f'style="min-width:{least:.1f}ex;', 1)
            tag.clear()
            tag.append(parsed(f'{svg}<span class="unseen">{mathml}</span>'))
        if tags:
            page.append(parsed(f'<svg class="unseen" aria-hidden="true">{done["glyphs"]}</svg>'))


def _allow_for_phones(page: BeautifulSoup) -> None:
    """Equations that stand side by side may part, but a formula and its full stop may not."""
    for tag in page.select("div.math"):
        tex = tag.get_text()
        parts = [tex] if "\\begin" in tex else re.split(r"\\qquad", tex)
        inside = "".join(f'<div class="math">{html.escape(part)}</div>' for part in parts)
        tag.replace_with(parsed(f'<div class="equations" tabindex="0">{inside}</div>'))
    for tag in page.select("span.math"):
        after = tag.next_sibling
        if isinstance(after, NavigableString) and (sign := re.match(r"[.,:;?)]+", after)):
            after.replace_with(after[sign.end() :])
            tag.wrap(page.new_tag("span", attrs={"class": "together"})).append(sign[0])
