"""A small table that a notebook shows typeset, and that exports as Markdown, LaTeX or HTML."""

import html
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
LATEX |= {character: "\\" + character for character in "&%$#_{}"}
LATEX |= {"→": r"$\to$", "≥": r"$\ge$", "≈": r"$\approx$", "η": r"$\eta$", "×": r"$\times$"}
LATEX |= {"°": r"$^\circ$", "≤": r"$\le$"}
GREEK = {"mu": "μ", "sigma": "σ"}


class Table:
    """Named columns of numbers or text. A name may hold mathematics between dollar signs.

    Parameters
    ----------
    columns : each column's entries, under its name
    digits : decimals shown
    across : lay each column out as a row, which suits a long list of short numbers
    over : write fractions over this denominator where they allow it, not in lowest terms
    fractions : if False, write fractions as decimals alone

    Examples
    --------
    >>> Table({"$k$": [0, 1], "share": [Fraction(1, 3), 2 / 3]})
    k        share
    0  1/3 ≈ 0.333
    1        0.667
    """

    def __init__(
        self,
        columns: Mapping[str, Iterable[Any]],
        *,
        digits: int = 3,
        across: bool = False,
        over: int = 1,
        fractions: bool = True,
    ) -> None:
        self.columns = {name: list(entries) for name, entries in columns.items()}
        lengths = {len(entries) for entries in self.columns.values()}
        if len(lengths) != 1:
            raise ValueError(f"Give columns of one length, not of lengths {sorted(lengths)}.")
        self.digits, self.across, self.over, self.fractions = digits, across, over, fractions

    def to_markdown(self) -> str:
        """The table as Markdown."""

        def formula(s: str) -> str:
            return s.replace(r"\|", r"\Vert ").replace("|", r"\vert ")  # a bar would end the cell

        head, *body = self._rows(
            lambda s: _around_formulas(s, markdown_text, formula), markdown_text
        )
        return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["--:"] * len(head), *body])

    def to_latex(self) -> str:
        """The table as a LaTeX `tabular`, which needs no package."""

        def text(s: str) -> str:
            return s.translate(str.maketrans(LATEX))

        rows = self._rows(lambda s: _around_formulas(s, text, str), text)
        head, *body = [" & ".join(row) + r" \\" for row in rows]
        begin = rf"\begin{{tabular}}{{{'r' * len(rows[0])}}}"
        return "\n".join([begin, head, r"\hline", *body, r"\end{tabular}"])

    def to_html(self) -> str:
        """The table as HTML, for a page that has nothing to typeset mathematics with."""

        def entry(s: str) -> str:
            """A fraction is marked, so that a narrow page can put it under its decimal."""
            return re.sub(
                r"(-?\d+/\d+ [=≈] | [=≈] -?\d+/\d+)", r"<small>\1</small>", html.escape(s)
            )

        rows = self._rows(html_name, entry)
        tags = ["th", *["td"] * len(rows)]
        lines = ["".join(f"<{tag}>{cell}</{tag}>" for cell in row) for tag, row in zip(tags, rows)]
        return "\n".join(["<table>", *(f"<tr>{line}</tr>" for line in lines), "</table>"])

    def __repr__(self) -> str:
        rows = self._rows(lambda name: re.sub(r"[$\\{}]", "", name), str)
        widths = [max(map(len, column)) for column in zip(*rows)]
        return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()

    def _rows(self, name: Any, text: Any) -> list[list[str]]:
        style = self.digits, self.over, self.fractions
        lines = [
            [name(title), *map(text, _in_one_order([format_number(x, *style) for x in entries]))]
            for title, entries in self.columns.items()
        ]
        return lines if self.across else [list(row) for row in zip(*lines)]


class Grid(Table):
    """An image or a matrix of whole numbers, under its title, with no headings."""

    def __init__(self, title: str, rows: Any) -> None:
        super().__init__({str(i): column for i, column in enumerate(zip(*rows))})
        self.title, self.rows = title, [[str(entry) for entry in row] for row in rows]

    def to_markdown(self) -> str:
        return f"{markdown_text(self.title)}: ${self._array()}$"

    def to_latex(self) -> str:
        return f"{self.title.translate(str.maketrans(LATEX))}: ${self._array()}$"

    def to_html(self) -> str:
        rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in self.rows)
        return f'<table class="grid"><caption>{html.escape(self.title)}</caption>{rows}</table>'

    def __repr__(self) -> str:
        width = max(len(entry) for row in self.rows for entry in row)
        lines = (" ".join(entry.rjust(width) for entry in row) for row in self.rows)
        return "\n".join([f"{self.title}:", *lines])

    def _array(self) -> str:
        rows = "".join(rf"\hline {' & '.join(row)} \\ " for row in self.rows)
        return rf"\begin{{array}}{{{'|r' * len(self.columns)}|}}{rows}\hline\end{{array}}"


def _around_formulas(name: str, text: Callable[[str], str], formula: Callable[[str], str]) -> str:
    parts = re.split(r"(\$.+?\$)", name)
    return "".join(formula(part) if i % 2 else text(part) for i, part in enumerate(parts))


def _in_one_order(column: list[str]) -> list[str]:
    """If one fraction is so long that it follows its decimal, so do all in its column."""
    if not any(re.fullmatch(r"\S+ [=≈] -?\d+/\d+", entry) for entry in column):
        return column
    return [re.sub(r"^(-?\d+/\d+)( [=≈] )(\S+)$", r"\3\2\1", entry) for entry in column]


def html_name(name: str) -> str:
    """A column's name as HTML, with what stands between dollar signs set as mathematics."""

    def formula(match: re.Match[str]) -> str:
        s = re.sub(r"\\(\w+?)(?![a-z])", lambda word: GREEK.get(word[1], word[1]), match[1])
        s = re.sub(r"_(?:\{(\w+)\}|(\w))", r"<sub>\1\2</sub>", s)
        return "<i>" + re.sub(r"\^(?:\{([\w.]+)\}|(\w))", r"<sup>\1\2</sup>", s) + "</i>"

    return re.sub(r"\$(.+?)\$", formula, html.escape(name))


def markdown_text(text: str) -> str:
    """Text that Markdown will show as it is."""
    return re.sub(r"([\\|<>$*_`\[&])", r"\\\1", text)


def format_number(value: Any, digits: int = 3, over: int = 1, fractions: bool = True) -> str:
    """A number as one would write it down: a fraction has its decimal, after it if it is short."""
    if isinstance(value, float | np.floating):
        return f"{value:.{digits}f}"
    if not isinstance(value, Fraction) or value.denominator == 1:
        return "–" if value is None else str(value).replace("\n", " ")
    rounded = Fraction(int(abs(value) * 10**digits + Fraction(1, 2)), 10**digits)
    decimal = f"{'-' if value < 0 else ''}{float(rounded):.{digits}f}"
    if not fractions or value.denominator > 10**6:
        return decimal.rstrip("0") if rounded == abs(value) else decimal
    exact = f"{value * over}/{over}" if over % value.denominator == 0 else str(value)
    sign, decimal = (" = ", decimal.rstrip("0")) if rounded == abs(value) else (" ≈ ", decimal)
    return sign.join([exact, decimal] if len(exact) <= 5 else [decimal, exact])
