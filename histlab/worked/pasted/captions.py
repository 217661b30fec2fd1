"""Take out the numbers that are no data: those of captions, and stated facts such as "L = 8"."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from .numbers import NUMBER

REFERENCE = r"\.? *(?:no\.? *|# *)?[\[(]?([1-9]\d{0,3}(?:[.-]\d+)*)[a-z]?[\])]?(?![\w/%]|[.,]\d)"
NUMBERED = (
    r"\b(?:fig|figure|ex|example|exercise|problem|question|q|task|part|step|section|chapter|page|eq"
    r"|homework|hw|assignment|sheet|quiz|exam|lab|lecture|week|case|variant|report|out(?=\[))"
)
# These may as well be the label of the data, as in "histogram 3 5 0 8".
NUMBERED_OR_LABEL = r"\b(?:table|tab|image|img|picture|histogram)"
ALONE = r"(?![\w/%^]|\.\d|[ \t,;|&]*[-+]?\.?\d)"  # no further number follows
LEVELS = r"(?:(?:possible|different|distinct|gr[ae]y|gr[ae]y-?scale|intensity)[ -]*)*levels"
MARKS = r"[\[(] *\d+ *(?:marks?|points?|pts?\.?) *[\])]|(?<![\w.])\d+ marks\b"
MARKS += r"|(?<=[a-z]{2}[.?]) +\(\d\d?\) *$"  # after a question's full stop
PAGE = r"\bpage \d+ of \d+"
SPELLED = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8}
SPELLED |= {"ten": 10, "sixteen": 16}
# Facts that give L, each with the way from its number to L.
STATING_L: list[tuple[str, Callable[[int], int]]] = [
    (r"(?-i:\bL) *= *2\^(\d\d?)(?: *= *\d+)?", lambda bits: int(2**bits)),
    (rf"(?-i:\bL) *- *1 *= *(\d+){ALONE}", lambda top: top + 1),
    (r"(?-i:\bL) *= *(2|4|8|16|32|64|128|256)\b(?![./])", int),
    (rf"(?:(?-i:\bL)|\blevels)[ \t=:,;|]+([2-9]|[1-9]\d+){ALONE}(?! to \d)", int),
    (r"(?<![\w.])(\d\d?)[ -]?(?:bits?|bpp)\b", lambda bits: int(2**bits)),
    (rf"\bbit depth(?: of|[ =:])+(\d\d?){ALONE}", lambda bits: int(2**bits)),
    (rf"(?<![\w.])(\d+)[ -]{LEVELS}\b", int),
    (rf"(?<![\w.])0 *(?:\.\.|-|–|to) *([1-9]\d*){ALONE}", lambda top: top + 1),
    (r"\blevels \[0, *(\d+)\]\.", lambda top: top + 1),
    (r"\brange:? *(?:of *)?\[0, *(\d+)\]", lambda top: top + 1),
]
SIZE = r"(?<![\w.])(\d+) *(?:[x×]|by) *(\d+)(?: *= *(\d+))?(?: pixels)?(?![\w/]|\.\d)"
PIXELS = r"(?<![\w.,/])(\d+) pixels\b"
DATE = r"(?<![\w.])(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})(?:[ T]\d\d?:\d\d(?::\d\d)?)?"
ITEM = r"(?m)^[ \t]*(\(\d+\)|\d+(?:\.\d+)*(?:[a-z]?[.):]|\([a-z]\)| [a-h][.)]))(?=\s|$)(.*)"


@dataclass
class Stated:
    """What the text says of its data. A reading must agree with it."""

    levels: int | None = None
    totals: list[Fraction] = field(default_factory=list)
    size: tuple[int, int] | None = None
    captions: list[str] = field(default_factory=list)


def without_captions(text: str, levels: int | None) -> tuple[str, Stated]:
    """The text without its captions and stated facts, and what they said.

    >>> without_captions("Table 3.1: a 3-bit image", None)[1]
    Stated(levels=8, totals=[], size=None, captions=['Table 3.1'])
    """
    spelled = rf"(?i)(?<![\w-])({'|'.join(SPELLED)})(?=[ -](bits?|{LEVELS})\b)"
    text = re.sub(spelled, lambda match: str(SPELLED[match[1].lower()]), text)
    stated = Stated(levels)
    lines = _without_commands(text.split("\n"), stated)
    shapes = [re.sub(r"s\b|\s", "", re.sub(NUMBER, "0", line.lower())) for line in lines]
    times = Counter(shapes)
    for i, (line, shape) in enumerate(zip(lines, shapes)):
        # What comes again and again, such as "level 0: 790 pixels", is data.
        if times[shape] < (2 if shape.count("0") > 1 else 3):
            below = next((later for later in lines[i + 1 :] if later.strip()), "")
            lines[i] = _without_facts(_without_titles(line, below, stated), stated)
    return _without_item_numbers("\n".join(lines), stated), stated


def _without_commands(lines: list[str], stated: Stated) -> list[str]:
    """What was typed at a prompt is a caption, if what it printed comes after it."""
    typed = [i for i, line in enumerate(lines) if re.match(r" *(>>>? |octave:\d+>)", line)]
    whole = all(sum(map(lines[i].count, "([")) == sum(map(lines[i].count, ")]")) for i in typed)
    if not (typed and whole and re.search(r"\d", "".join(lines[typed[-1] + 1 :]))):
        return lines
    stated.captions += [lines[i].strip() for i in typed]
    return ["" if i in typed else line for i, line in enumerate(lines)]


def _without_titles(line: str, below: str, stated: Stated) -> str:
    def caption(match: re.Match[str]) -> str:
        stated.captions.append(match[0])
        return " "

    def caption_unless_label(match: re.Match[str]) -> str:
        rest, table = match.string[match.end() :], match[0].lower().startswith("tab")
        if re.match(r"[ \t,;|&]*[-+]?\.?\d", rest):
            return caption(match) if table and "." in match[1] else match[0]
        if not table and not rest.strip() and re.fullmatch(rf"\s*{NUMBER}\s*", below):
            raise ValueError(
                f'In "{match[0]}", {match[1]} may be a caption\'s number or the first entry. '
                "Remove the caption, or put a colon after the word."
            )
        return caption(match)

    line = re.sub(f"{MARKS}|{PAGE}", caption, line, flags=re.IGNORECASE)
    line = re.sub(f"{NUMBERED}{REFERENCE}|{DATE}", caption, line, flags=re.IGNORECASE)
    return re.sub(NUMBERED_OR_LABEL + REFERENCE, caption_unless_label, line, flags=re.IGNORECASE)


def _without_facts(line: str, stated: Stated) -> str:
    def take(pattern: str) -> list[re.Match[str]]:
        """Cut out each match, unless it is the end of a row: "... 122 81 pixels"."""
        nonlocal line
        matches = [
            match
            for match in re.finditer(pattern, line, re.IGNORECASE)
            if not (
                match[0][0].isdigit() and line[: match.start()].rstrip(" \t,;|&")[-1:].isdecimal()
            )
        ]
        for match in reversed(matches):
            line = f"{line[: match.start()]} {line[match.end() :]}"
        return matches

    for match in take(SIZE):
        stated.size = int(match[1]), int(match[2])
        stated.totals += [Fraction(n) for n in (int(match[1]) * int(match[2]), match[3]) if n]
    for pattern, to_levels in STATING_L:
        for match in take(pattern):
            levels = to_levels(int(match[1]))
            if stated.levels not in (None, levels):
                raise ValueError(
                    f'"{match[0]}" gives L = {levels}, but L is also given as {stated.levels}. '
                    "Remove the wrong one, from the text or from levels=."
                )
            stated.levels = levels
    stated.totals += [Fraction(match[1]) for match in take(PIXELS)]
    return line


def _without_item_numbers(text: str, stated: Stated) -> str:
    """Leave out the "1." of a question. Down a column, such numbers are the levels."""
    items = [
        match
        for match in re.finditer(ITEM, text)
        if text.count("[", 0, match.start()) == text.count("]", 0, match.start())
        and not re.search(
            r"\d(\.(\s+\d|,)|:)", f"{match[2]} 0" if match[1].endswith(".") else match[2]
        )
        or re.fullmatch(r"\D*[^\W\d]{3}\D*", match[2])
    ]
    with_data = [match for match in items if re.search(r"\d", match[2])]
    if len(with_data) > 1:
        if any(len(re.findall(NUMBER, match[2])) > 3 for match in with_data):
            raise ValueError("These lines are numbered like several problems. Paste one at a time.")
        return text
    for match in reversed(items):
        if re.search(r"[^\W\d]", match[2]) or not re.search(r"\d", text[: match.start()]):
            stated.captions.append(match[1])
            text = text[: match.start(1)] + text[match.end(1) :]
    return text
