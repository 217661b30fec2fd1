"""The HTML that the solver and practice share. Whatever is text is escaped here."""

import re
from collections.abc import Mapping
from html import escape
from typing import Any

from ...explorers.engine.serializer import NO_CONTROLS, Serializer
from ...plots.tables import LATEX, markdown_text
from ..charts import frame_of
from ..solution import Worked

# The package speaks of arguments, and a form has boxes.
ARGUMENTS = {
    r"For another L, add levels=\.": "For another L, fill in its box.",
    r"Leave levels= out": "Empty the box for L",
    r"With no counts, levels must.*": "Type the counts or an image. For the LUT alone, fill in L.",
    r"levels=(\d+)": r"L = \1",
    r'(rule|method)=("\w+")': r"the \2 \1",
    r"decimals=2, which rounds (the probabilities) first": r"\1 first rounded to 2 decimals",
    r" Use hl\.rescale.*": "",
}


def tag(element: str, *children: str, **attributes: Any) -> str:
    """An element around HTML. An attribute that is False is left out, and `kind` is its class."""
    pairs = (
        f' {"class" if name == "kind" else name.replace("_", "-")}="{escape(str(value))}"'
        for name, value in attributes.items()
        if value is not False
    )
    return f"<{element}{''.join(pairs)}>" + (
        "" if element == "input" else f"{''.join(children)}</{element}>"
    )


def cell(name: str, fields: Mapping[str, str], label: str, **attributes: Any) -> str:
    """A box for one number."""
    value = fields.get(name, "")
    typing = {"autocomplete": "off", "inputmode": "decimal", "enterkeyhint": "next"} | attributes
    return tag("input", name=name, value=value, aria_label=label, **typing)


def choice(name: str, options: Mapping[str, str], chosen: str) -> str:
    """Radio buttons, each in its label."""
    labels = (
        tag(
            "label",
            tag("input", type="radio", name=name, value=v, checked=v == chosen),
            escape(words),
        )
        for v, words in options.items()
    )
    return tag("div", *labels, kind="choice")


def notice(text: str, kind: str) -> str:
    """A line that a screen reader says when it changes."""
    return tag("p", escape(in_form_words(text)), kind=f"notice {kind}", role="status")


def in_form_words(text: str) -> str:
    for pattern, words in ARGUMENTS.items():
        text = re.sub(pattern, words, text)
    return text


def reply(html: str, solution: Worked | None, **to_copy: str) -> dict[str, Any]:
    """What the page gets: the form with any working under it, and the frame of that's charts."""
    if not solution:
        return {"html": html}

    def written(text: Any, form: str) -> list[str]:
        return solution.parts(lambda line: text(in_form_words(line)), form)

    def latex(line: str) -> str:
        return re.sub(r'"(?=\w)', "``", line).translate(str.maketrans(LATEX | {'"': "''"}))

    parts = [
        tag("div", part, kind="scrolls", tabindex=0) if part.startswith("<table") else part
        for part in written(lambda line: tag("p", escape(line)), "to_html")
    ]
    to_copy["Markdown"] = "\n\n".join(written(markdown_text, "to_markdown"))
    to_copy["LaTeX"] = "\n\n".join(written(latex, "to_latex"))
    button = tag("button", "Copy", type="button", data_copy="")
    copies = (
        tag("details", tag("summary", f"As {name}"), button, tag("pre", escape(text), tabindex=0))
        for name, text in to_copy.items()
    )
    working = tag("div", *parts, kind="working") + tag("div", kind="charts") + tag("div", *copies)
    return Serializer().pack(frame_of(solution.drawn) | NO_CONTROLS) | {"html": html + working}
