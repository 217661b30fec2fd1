"""Cut text into segments of numbers, each with the words that lead to it, and set totals apart."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from .captions import Stated, without_captions
from .labels import TOTAL
from .markup import plain
from .numbers import as_number, not_a_number, settle_commas, split_at_commas

TOKEN = r"\.{3,}|[\[\](){};]|(?:(?!\.\.\.)[^\s|&=:;,\[\](){}]|(?<=\d),(?=\.?\d))+"
NO_ENTRY = r"(?i)nan|n/?a|null|none|-?inf|#\w+[/!?].*|#{5,}|[-–—?]+"
INDEXED = r"(?<![\w.])([^\W\d_]+(?:_[a-z])?)(?:_?(\d+)\b(?![./]\d)|[(\[](?:[a-z]_?)?(\d+)[)\]])"
PAIRED = r"(?i)(?:\b(?:gr[ae]y )?(?:level|intensity|value) +)?(?<![\w./^])(\d+) *(?:[:→]|[-=]>|=) *"
LEFT_OUT = 'The "..." stands for numbers that were left out. Paste them all.'


@dataclass
class Segment:
    """Numbers that stand together on one line."""

    label: str  # the words before them on the line
    headings: list[str]  # the lines of words just above
    line: int
    apart: bool  # a blank line or a heading parts it from the segment before
    row: bool  # a semicolon or a bracket does
    depth: int  # in how many brackets it stands
    group: int  # and in which outermost pair
    words: list[str] = field(default_factory=list)
    numbers: list[Fraction] = field(default_factory=list)

    @property
    def name(self) -> str:
        """Its label, or else the heading above it."""
        return self.label or "".join(self.headings[-1:])


class Paste(NamedTuple):
    """The data's segments, what the captions stated, and the text that the segments came from."""

    segments: list[Segment]
    stated: Stated
    text: str


def tokenize(text: str, levels: int | None = None, *, whole: bool = False) -> Paste:
    """Read the text as far as its segments. With `whole`, every comma parts two numbers."""
    if len(text) > 100_000:
        raise ValueError("This text is too long to work by hand. Paste up to 100,000 characters.")
    # A long stretch of blanks says no more than a short one, and would take the patterns minutes.
    text = re.sub(r"\s{100,}", lambda blanks: "\n\n" if "\n" in blanks[0] else blanks[0][:99], text)
    text, stated = without_captions(plain(text), levels)
    if re.search(r"\[\s*\[\s*\[", text):
        raise ValueError("These numbers have three dimensions. Paste one channel or slice.")
    if re.search(r"(?m)^[ \t|&;]*(\.[ \t|&;,]*){2,}$|^[^\w\n]*\.{3}[ \t,|&]*\d", text):
        raise ValueError(LEFT_OUT)
    text = _with_levels_named(_with_rows_marked(text))
    segments = _segments(text)
    if not segments:
        raise ValueError("The text holds no numbers to work on. Paste some, such as 3 5 0 8.")
    rows = [segment.words for segment in segments]
    heading = segments[0].name
    listed = bool(re.search(r"[^\W\d]\)?, ?[^\W\d]", re.sub(r"\(.*?\)", "", heading))) or any(
        segment.depth and segment.row and re.search(r"\d,\d.*[\])]", text, re.DOTALL)
        for segment in segments[1:]
    )
    spaced = bool(re.search(r"[\d%][ \t|&]+\.?\d", text))
    rows = split_at_commas(rows) if whole else settle_commas(rows, spaced=spaced, listed=listed)
    for segment, row in zip(segments, rows):
        segment.numbers = _numbers(row)
    return Paste(_without_totals(segments, stated), stated, text)


def _with_rows_marked(text: str) -> str:
    """Leave a semicolon only where it ends a row, and refuse a table with an empty cell."""
    lines = [line for line in text.split("\n") if re.search(r"\d", line)]
    rows_within = r"\[ *[\d.]|\d[ \t]+\d|&|\d, \d|\d,\d"
    if len(lines) > 1:
        rows_within += r"+,\d"
    if not re.search(rows_within, text):
        text = re.sub(r";(?=.*\w)", "\t", text)  # the lines are the rows, so these part columns
    text = re.sub(r" *\t *", "\t", text)
    empty = r"[\d%] *([,\t|&;]) *\1[ ,\t|&;]*(?=[-.\d])"
    rows = [line for line in text.split("\n") if re.search(r"\d\D+\d", line)]
    gaps = {
        tuple(len(re.findall(r"[\d./]+", row[: gap.end()])) for gap in re.finditer(empty, row))
        for row in rows
    }
    if any(gaps) and (len(gaps) > 1 or len(rows) == 1):  # a gap in every row is only spacing
        row = next(row for row in rows if re.search(empty, row))
        raise ValueError(
            f'"{row.strip()[:80]}" has an empty entry. Write 0 there, or close the gap.'
        )
    if len(re.findall(r"(?im)^[ |]*row ?\d", text)) > 1:
        text = re.sub(r"(?im)^[ |]*(row ?\d+:?|col(umn)?\b.*)", "", text)
    return text


def _with_levels_named(text: str) -> str:
    """Write n2=5, h(2)=5 and 2: 5 alike, as "level 2 5". A lone such name is only a name."""
    stems = Counter(stem for stem, *_ in set(re.findall(INDEXED, text)))
    text = re.sub(INDEXED, lambda m: f" level {m[2] or m[3]} |" if stems[m[1]] > 1 else m[0], text)
    text = re.sub(r"(?m)^ *(\d+) [-–] ([\d./%]+) *$", r"\1: \2", text)
    if len(re.findall(PAIRED + r"\.?\d", text)) > 1:
        text = re.sub(PAIRED + r"(?=\.?\d)", r" level \1 ", text)
    # The commas between such records are no decimal marks.
    return re.sub(r"(level \d+ \|?) *[=:,]?", r"\1 ", text)


def _segments(text: str) -> list[Segment]:
    segments: list[Segment] = []
    headings: list[str] = []
    depth, group, apart, row = 0, 0, False, False
    for number, line in enumerate(text.split("\n")):
        tokens = list(re.finditer(TOKEN, line))
        words: list[re.Match[str]] = []
        current = None
        for token in tokens:
            word = token[0]
            if word in "[({":
                current, row, depth, group = None, True, depth + 1, group + (depth == 0)
            elif word in "])};":
                current, row, depth = None, True, max(depth - (word != ";"), 0)
            elif re.match(r"[^\w#]*\d", word) or (current and word.startswith("...")):
                if current is None:
                    label = line[words[0].start() : token.start()] if words else ""
                    if words and re.fullmatch(
                        r"\S*\d\S*\s+", line[words[-1].start() : token.start()]
                    ):
                        raise not_a_number(words[-1][0])
                    label = label.strip(" \t=:,;|&[{(")
                    current = Segment(label, headings, number, apart, row, depth, group)
                    segments.append(current)
                    headings, words, apart, row = [], [], False, False
                current.words.append(re.sub(r"(?<=\d)([.,]\d+%?|%)\.$", r"\1", word))
            elif re.fullmatch(NO_ENTRY, word) and (
                current or len(tokens) == 1 or word[0] not in "-–—?" and re.search(r"\d", line)
            ):
                raise not_a_number(word)
            elif re.search(r"[\w#%]", word):
                current = None
                words.append(token)
        if segments and segments[-1].line == number:
            _check_last_words(line, words)
        else:
            headings += [line.strip()] if words else []
            apart = apart or bool(words) or not tokens
    if len(headings) == 1 and len(segments[-1:]) == 1 and len(segments[-1].words) == 1:
        _check_last_words(headings[0], list(re.finditer(TOKEN, headings[0])))
    return _joined(segments)


def _check_last_words(line: str, words: list[re.Match[str]]) -> None:
    """Numbers may be followed by a unit or a remark, but one odd word is a mistyped entry."""
    if len(words) == 1 and not re.search(r"[\])#(]", line[: words[0].end()]):
        known = rf"{TOTAL}|(?i:pixel|px|level|count|times|percent|^all$)|\W$"
        if not re.search(known, words[0][0]):
            raise not_a_number(words[0][0])


def _joined(segments: list[Segment]) -> list[Segment]:
    """Make one segment of "level 0, level 1, level 2" along a line."""
    joined: list[Segment] = []
    for _, group in groupby(segments, lambda segment: segment.line):
        first, *others = along = list(group)
        single = all(len(set(segment.words) - {"..."}) == 1 for segment in along)
        if single and all(
            segment.label and first.label.endswith(segment.label) for segment in others
        ):
            first.words += [word for segment in others for word in segment.words]
            others = []
        joined += [first, *others]
    return joined


def _numbers(words: list[str]) -> list[Fraction]:
    """The numbers of a segment, in which "0 1 ... 7" is written out."""
    dots = [i for i, word in enumerate(words) if word.startswith("...")]
    if not dots:
        return [as_number(word) for word in words]
    before, after = _numbers(words[: dots[0]]), _numbers(words[dots[0] + 1 :])
    if len(before) > 1 and after and (step := before[1] - before[0]) > 0:
        many = min((after[-1] - before[0]) // step, 255) + 1
        numbers = [before[0] + i * step for i in range(many)]
        if numbers[: len(before)] == before and numbers[-len(after) :] == after:
            return numbers
    raise ValueError(LEFT_OUT)


def _without_totals(segments: list[Segment], stated: Stated) -> list[Segment]:
    """Move "Total 4096" and "N = 4096" to the stated facts."""
    labels, data = Counter(segment.label for segment in segments), []
    for segment, after in zip(segments, [*segments[1:], None]):
        first, *rest = segment.numbers
        named = re.search(rf"{TOTAL}|\b(N|n|M ?[x×]? ?N|NM|[Pp]ixels|[Ss]ize)\W*$", segment.name)
        if not named or (segment.label and labels[segment.label] > 1):
            data.append(segment)
        elif segment.label:
            under_columns = (
                max(labels.values()) > 1 and len(rest) < 4 and re.search(TOTAL, segment.label)
            )
            if len(segments) > 1 and (not rest or under_columns):
                stated.totals += segment.numbers
            elif len(rest) > 3 and first == sum(rest) and re.search(rf"{TOTAL}|N$", segment.label):
                stated.totals.append(segment.numbers.pop(0))
                segment.label = ""
                data.append(segment)
            else:
                data.append(segment)
        elif rest or len(segments) == 1 or (after and not after.name and len(after.numbers) == 1):
            data.append(segment)  # the heading of a column
        else:
            stated.totals.append(first)
    if _ends_in_bare_total(data):
        stated.totals += data.pop().numbers
    if not data:
        raise ValueError("The text holds totals, but no numbers to work on. Paste the counts too.")
    return data


def _ends_in_bare_total(segments: list[Segment]) -> bool:
    """Whether levels and counts have the counts' sum below them, as a spreadsheet puts it."""
    if (
        len(segments) < 4
        or segments[-1].name
        or any(len(segment.numbers) != 2 for segment in segments[:-1])
    ):
        return False
    levels, counts = zip(*(segment.numbers for segment in segments[:-1]))
    return segments[-1].numbers == [sum(counts)] != [levels[-1] + 1]
