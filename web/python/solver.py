"""The homework solver: a form's text in, and the working out."""

import html
import re
from typing import Any

from histlab import worked
from histlab.explorers.engine.serializer import Serializer
from histlab.plots.tables import LATEX, Table, markdown_text
from histlab.worked.charts import frame_of
from histlab.worked.pasted import read_image
from histlab.worked.problems import given_histogram, given_image

# The package speaks of arguments, and the page has fields.
FIELDS = {
    r"For another L, add levels=\.": "For another L, fill in the box for it.",
    r"Leave levels= out": "Empty the box for L",
    r"from levels=": "from the box for L",
    r"levels=(\d+)": r"L = \1",
    r"; offset= changes that": "",
    r'(rule|method)=("\w+")': r"the \2 \1",
    r"decimals=2, which rounds (the probabilities) first": r"\1 first rounded to 2 decimals",
    r"symmetric=\w+ \((?:(Haralick's): )?(.+?)\)": r"\2",
    r"Use hl\.rescale\(image, 8\)\. ": "",
    r"\bonto must": "The range to stretch onto must",
}
LATEX_TEXT = LATEX | {"→": r"$\to$", "≥": r"$\ge$", "≈": r"$\approx$", "η": r"$\eta$"}
LATEX_TEXT |= {"×": r"$\times$", '"': "''"}


def solve(form: dict[str, str]) -> dict[str, Any]:
    """The working, or the `refusal` of what was pasted or filled in."""
    try:
        solution = _solved(form)
        return working(solution) | {"read": _as_read(form).to_html()}
    except (ValueError, TypeError) as error:
        return {"refusal": _on_the_page(str(error))}


def working(solution: worked.Worked) -> dict[str, Any]:
    """The reading, then the tables and findings as HTML, Markdown and LaTeX, and the charts."""

    def written(text: Any, table: Any) -> list[str]:
        return solution.parts(lambda line: text(_on_the_page(line)), table)

    parts = written(lambda line: f"<p>{html.escape(line)}</p>", Table.to_html)
    no_controls = {"scene": 0, "note": "", "error": "", "answers": "", "upload": 0}
    return Serializer().pack(frame_of(solution.drawn) | no_controls) | {
        "reading": _on_the_page(solution.reading),
        "parts": parts[1:] if solution.reading else parts,
        "Markdown": "\n\n".join(written(markdown_text, Table.to_markdown)),
        "LaTeX": "\n\n".join(written(_latex, Table.to_latex)),
    }


def _solved(form: dict[str, str]) -> worked.Worked:
    def whole(name: str) -> Any:
        return _whole(form, name)

    method, text, levels = form["method"], form["text"], whole("levels")
    if method == "stretch":
        lowest, highest = whole("lowest"), whole("highest")
        if highest is None and lowest is not None:
            highest = len(given_histogram(text, levels).counts) - 1
        onto = None if highest is None else (lowest or 0, highest)
        return worked.stretch(text, whole("low"), whole("high"), onto=onto, levels=levels)
    if method == "equalization":
        return worked.equalization(
            text, rule=form["rule"], decimals=whole("decimals"), levels=levels
        )
    if method == "specification":
        if not form["target"].strip():
            raise ValueError(
                "Paste the target too: its probabilities, its counts or a small image."
            )
        return worked.specification(text, form["target"], method=form["mapping"], levels=levels)
    if method == "otsu":
        return worked.otsu(text, levels=levels)
    offset = whole("down") or 0, whole("right") or 0
    return worked.cooccurrence(text, offset, symmetric=bool(form.get("symmetric")), levels=levels)


def _as_read(form: dict[str, str]) -> Table:
    text, levels = form["text"], _whole(form, "levels")
    if form["method"] == "cooccurrence":
        image: Any = given_image(read_image(text, levels).numbers, 16)
    else:
        given = given_histogram(text, levels)
        if (image := given.image) is None or image.size > 400:
            shown = [k for k, n in enumerate(given.counts) if n or len(given.counts) <= 32]
            name = "pixels" if "$n_k$" in given.columns else "probability"
            columns: dict[str, Any] = {"level": shown, name: [given.counts[k] for k in shown]}
            return Table(columns, across=True, fractions=not given.decimal)
    rows = {f"row {i}": row for i, row in enumerate(image)}
    return Table({"column": range(image.shape[1])} | rows, across=True)


def _whole(form: dict[str, str], name: str) -> int | None:
    text = form.get(name, "").strip().replace("−", "-")
    if text and not re.fullmatch(r"[-+]?[0-9]{1,9}", text):
        box = "L" if name == "levels" else name
        raise ValueError(f'The box for {box} needs a whole number, not "{text[:40]}".')
    return int(text) if text else None


def _on_the_page(text: str) -> str:
    for pattern, words in FIELDS.items():
        text = re.sub(pattern, words, text)
    return text


def _latex(text: str) -> str:
    return re.sub(r'"(?=\w)', "``", text).translate(str.maketrans(LATEX_TEXT))
