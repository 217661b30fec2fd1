"""Every way in which segments of numbers could be a table of levels and their counts."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from .labels import column_labels, role_of
from .tokenizer import Segment

MOST_LEVELS = 256


class Series(NamedTuple):
    """One row or column of a table."""

    label: str
    numbers: list[Fraction]

    @property
    def role(self) -> str:
        return role_of(self.label)


class Histogram(NamedTuple):
    """A table that is explained in full: each other series follows from `counts`."""

    levels: list[Fraction]
    counts: Series
    others: list[Series]


def histograms(segments: list[Segment], errors: list[str]) -> list[Histogram]:
    """The readings that explain every number. Why a near one fails is added to `errors`."""
    found = [
        histogram
        for table, gaps in [*_by_rows(segments), *_by_columns(segments), *_by_cells(segments)]
        for histogram in _explained(table, gaps, errors)
    ]
    complete = [each for each in found if counts_up(each.levels)]
    distinct = {(*each.levels, *each.counts.numbers): each for each in (complete or found)[::-1]}
    return list(distinct.values())


def counts_up(numbers: list[Fraction], start: Fraction | int = 0) -> bool:
    """Whether the numbers are start, start + 1, and so on."""
    return len(numbers) > 1 and numbers == [start + i for i in range(len(numbers))]


def is_whole(numbers: list[Fraction]) -> bool:
    """Whether none of the numbers has a fractional part."""
    return all(number.denominator == 1 for number in numbers)


def is_power_of_two(n: int) -> bool:
    """As the number of levels nearly always is."""
    return n > 1 and n.bit_count() == 1


def is_one_block(segments: list[Segment]) -> bool:
    """Whether nothing says that a second thing begins: a label, a gap, or another matrix."""
    alike = (
        not any(segment.name for segment in segments[1:])
        and len({segment.apart for segment in segments[1:]}) <= 1
    )
    return alike and _bracketed_as_one(segments)


def _bracketed_as_one(segments: list[Segment]) -> bool:
    """Whether brackets, if any, go round the whole or round each row, and not round parts."""
    groups = {segment.group for segment in segments if segment.depth}
    return (
        len(groups) in (0, 1, len(segments)) and len({segment.depth for segment in segments}) == 1
    )


def _by_rows(segments: list[Segment]) -> Iterator[tuple[list[Series], bool]]:
    """Each series runs along a line, or on from its label, or in pieces under one label."""
    if len(segments[0].numbers) == 2 and not segments[0].label and headed(segments[0], 2):
        return
    if not any(segment.name for segment in segments[1:]):  # then a heading is the whole table's
        yield [Series(segment.label, segment.numbers) for segment in segments], False
        return
    yield [Series(segment.name, segment.numbers) for segment in segments], False
    continued: list[Series] = []
    pieces: dict[str, list[Fraction]] = {}
    for segment in segments:
        if segment.name or not continued:
            continued.append(Series(segment.name, []))
        continued[-1].numbers.extend(segment.numbers)
        pieces.setdefault(re.sub(r"s\b", "", segment.label.lower()), []).extend(segment.numbers)
    yield continued, False
    yield [Series(*piece) for piece in pieces.items()], False


def _by_columns(segments: list[Segment]) -> Iterator[tuple[list[Series], bool]]:
    """Each line is one level's record."""
    shared = {segment.label.lower() for segment in segments[1:]}
    if (
        len(shared) == 1
        and len({len(segment.numbers) for segment in segments}) == 1
        and _bracketed_as_one(segments)
    ):
        columns = [list(column) for column in zip(*(segment.numbers for segment in segments))]
        (label,) = shared
        labels = headed(segments[0], len(columns)) or [""] * len(columns)
        if label and segments[0].label.lower().endswith(label):
            labels = [label if role_of(label) == "level" else "", *labels[1:]]
        elif label:
            return
        if len(labels) > 2 and labels == labels[:2] * (len(labels) // 2) and all(labels):
            # One long table, printed in several columns side by side.
            columns = [[n for column in columns[i::2] for n in column] for i in (0, 1)]
        yield [Series(*series) for series in zip(labels, columns)], len(segments) > 2


def headed(first: Segment, columns: int) -> list[str] | None:
    """The columns' headings, from the lowest line above the numbers that names any of them."""
    lines = [*first.headings, *filter(None, [first.label])]
    options = [column_labels(line, columns) for line in reversed(lines)]
    options.insert(1, lines[-columns:])  # one heading to a line
    for cells in (cells for cells in options if cells and len(cells) == columns):
        roles = set(map(role_of, cells)) - {""}
        if "level" in roles or len(roles) > 1:
            return cells
    return None


def _by_cells(segments: list[Segment]) -> Iterator[tuple[list[Series], bool]]:
    """All the headings come first, and then the cells in one stream, as from a web page or PDF."""
    if any(segment.name for segment in segments[1:]) or (
        len(segments) > 1 and len(segments[1].numbers) > 1
    ):
        return
    cells = [number for segment in segments for number in segment.numbers]
    if counts_up(cells, cells[0]):  # levels alone, whose counts are missing
        return
    for width in (2, 3, 4):
        length, labels = len(cells) // width, headed(segments[0], width)
        if labels and len(cells) % width == 0:
            across = [cells[i::width] for i in range(width)]
            down = [cells[i * length : (i + 1) * length] for i in range(width)]
            for table in (t for t in (across, down) if t[0] == sorted(t[0])):
                # A title such as "Gray level histogram" also splits in two, so ask for more.
                if labels == segments[0].headings[-width:] or (length > 2 and counts_up(table[0])):
                    yield [Series(*series) for series in zip(labels, table)], False


def _explained(table: list[Series], gaps: bool, errors: list[str]) -> Iterator[Histogram]:
    """`gaps`: levels with no label may skip some, as is plain only down a column."""
    length = min(len(series.numbers) for series in table)
    if len(table) < 2 or length < 2:
        return
    table = [_without_total(series, length) for series in table]
    named = [series for series in table if series.role == "level"]
    labelled = any(series.role in ("count", "share") for series in table)
    # "Level number" is called a count, but beside a second count 0 1 2 ... can only be levels.
    rivals = [s for s in table if s.role in ("count", "share")]
    ramps = [s for s in table if counts_up(s.numbers) and (not s.role or len(rivals) > 1)]
    for levels in named or ramps[:1] or [s for s in table[:1] if not s.role]:
        rest = [series for series in table if series is not levels]
        if not _could_be_levels(levels, gaps or labelled, errors):
            continue
        if any(len(series.numbers) != len(levels.numbers) for series in rest):
            sizes = " and ".join(str(len(series.numbers)) for series in [levels, *rest][:4])
            errors.append(
                f"The levels and their counts differ in number: {sizes}. Give each level one "
                "count, 0 if it has no pixels, or paste the counts alone."
            )
            continue
        if levels is not table[0] and any(counts_up(rest[0].numbers, i) for i in (0, 1)):
            rest = rest[1:] if len(rest) > 1 else rest  # the rows' own numbers
        if levels.label:  # "r0 = 0" gives each level twice
            rest = rest[1:] if len(rest) > 1 and rest[0].numbers == levels.numbers else rest
        yield from _with_counts(levels.numbers, rest, errors)
    if labelled and not named and not ramps and all(len(s.numbers) == length for s in table):
        yield from _with_counts([Fraction(k) for k in range(length)], table, [])


def _without_total(series: Series, length: int) -> Series:
    *body, last = series.numbers
    has_total = len(body) == length and agrees(body, last) and not counts_up(series.numbers)
    return Series(series.label, body) if has_total else series


def agrees(numbers: list[Fraction], total: Fraction) -> bool:
    """Whether they add up to the total: exactly if they are whole, or else as rounded ones do."""
    return abs(sum(numbers) - total) <= (0 if is_whole(numbers) else total / 50)


def are_fractions_of_white(numbers: list[Fraction]) -> bool:
    """Whether the numbers are 0, 1/7, ..., 1 or the like, exactly or to two decimals."""
    top = len(numbers) - 1
    return top > 1 and all(abs(r - Fraction(k, top)) < 0.01 for k, r in enumerate(numbers))


def _could_be_levels(series: Series, gaps: bool, errors: list[str]) -> bool:
    numbers, named = series.numbers, series.role == "level"
    if are_fractions_of_white(numbers):
        return True
    if len(set(numbers)) == len(numbers) and is_whole(numbers) and min(numbers) >= 0:
        in_order = counts_up(numbers[::-1]) or (gaps and numbers == sorted(numbers))
        in_order = in_order or counts_up(numbers, numbers[0] if len(numbers) > 2 else 0)
        if max(numbers) < MOST_LEVELS and (named or in_order):
            return True
    if named and len(series.label) > 1:
        errors.append(f"The levels must be whole numbers from 0 to {MOST_LEVELS - 1}, each once.")
    return False


def _with_counts(
    levels: list[Fraction], rest: list[Series], errors: list[str]
) -> Iterator[Histogram]:
    """Find the one series that all the others were worked out from."""
    sources = [series for series in rest if series.role != "cumulative"]
    for counts in sorted(sources, key=lambda series: not is_whole(series.numbers)):
        others = [series for series in rest if series is not counts]
        if all(_follows(series.numbers, counts.numbers) for series in others):
            yield Histogram(levels, counts, others)
            return
    errors.append(
        f"Beside the levels stand {len(rest)} lists of numbers, and it is not clear which are the "
        "counts: the others are not their probabilities or running totals. Paste the counts alone."
        if sources
        else f'"{rest[0].label.strip()}" says that these are cumulative. Paste the counts or '
        "probabilities themselves, with only their own heading."
    )


def _follows(printed: list[Fraction], counts: list[Fraction]) -> bool:
    """Whether these are the counts' running totals, probabilities or CDF, as printed."""
    total, running = sum(counts), list(accumulate(counts))
    if printed == running or total <= 0:
        return printed == running
    units = (Fraction(1, 10**digits) for digits in range(9))
    unit = next((u for u in units if is_whole([n / u for n in printed])), Fraction(1, 10**9))
    # Shares that were rounded before they were added can be a few units off.
    trials = [(counts, 1, 1), (running, 1, 3), (running, len(counts) - 1, 3 * len(counts))]
    trials = [(counts, 100, 1), (running, 100, 3)] + (trials if unit < 1 else [])
    equalized = [int((len(counts) - 1) * n / total + Fraction(1, 2)) for n in running]
    return printed == equalized or any(
        all(abs(scale * n / total - shown) < slack * unit for n, shown in zip(exact, printed))
        for exact, scale, slack in trials
    )
