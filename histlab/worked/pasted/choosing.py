"""Choose between a table, a plain list and an image, and hold the choice to the stated facts."""

import re
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from .captions import Stated
from .labels import role_of
from .layouts import (
    MOST_LEVELS,
    Histogram,
    Series,
    agrees,
    are_fractions_of_white,
    counts_up,
    headed,
    histograms,
    is_one_block,
    is_power_of_two,
    is_whole,
)
from .lists import list_warnings, one_list, rising_warnings
from .numbers import not_a_number
from .tokenizer import Paste, Segment

Rows: TypeAlias = list[list[Fraction]]


class Reading(NamedTuple):
    """A count or probability for each level, or an image's rows; L if stated; and what to tell."""

    numbers: list[Any]
    levels: int | None = None
    notes: tuple[str, ...] = ()
    open_ended: bool = False  # the levels were listed, and empty ones above them may be left out
    from_one: bool = False  # they were listed from 1, and are renumbered from 0


def choose(paste: Paste, *, any_list: bool = False) -> Reading:
    """The one reading of the text. With `any_list` it need be no histogram, and is no image."""
    segments, stated, _ = paste
    errors: list[str] = []
    tables, flat = histograms(segments, errors), one_list(paste, errors)
    if len(tables) > 1 or (tables and flat and len(segments[0].numbers) > 1 < len(segments)):
        raise ValueError(_unclear(segments))
    image = not any_list and not flat and _looks_like_image(paste)
    if image and not (tables and _table_beats_image(paste, tables[0])):
        return _image_with_warnings(paste, bool(tables))
    if tables:
        checked = any_list or tables[0].others
        return _from_table(tables[0], stated, () if checked else rising_warnings(tables[0].counts))
    if not flat:
        # These errors speak of a table, so raise one only if the text looks like a table.
        meant = len(segments) == 2 or any(
            role_of(word) for segment in segments for word in segment.name.split()
        )
        raise ValueError(errors[0] if errors and meant else _unclear(segments))
    series = Series(segments[0].name, flat)
    notes = () if any_list else list_warnings(series, segments[0])
    if stated.size and sorted(stated.size) == [1, len(flat)]:  # MATLAB's "1×8" is the list's size
        stated.totals.remove(Fraction(len(flat)))
    _check_totals(stated, series, [])
    if stated.levels and len(flat) > stated.levels:
        raise ValueError(
            f"There are {len(flat)} counts, but L is given as {stated.levels}. Correct the one or "
            "the other. If these are pixels, give their rows in brackets: [1 2; 3 4]."
        )
    return Reading(_scaled(series), stated.levels, (*notes, *_left_out(stated)))


def image_rows(paste: Paste) -> Reading:
    """The segments as the rows of an image."""
    segments, stated, _ = paste
    rows = [segment.numbers for segment in segments]
    if len({len(row) for row in rows}) > 1 or not is_one_block(segments):
        raise ValueError(_unclear(segments, image=True))
    shape = len(rows), len(rows[0])
    if stated.size and sorted(stated.size) != sorted(shape):
        size = " by ".join(map(str, stated.size))
        raise ValueError(f"The text says {size}, but the numbers are {shape[0]} by {shape[1]}.")
    for total in stated.totals:
        if total != shape[0] * shape[1]:
            raise ValueError(f"The text gives {total} pixels, but there are {shape[0] * shape[1]}.")
    return Reading(rows, stated.levels, _left_out(stated))


def _looks_like_image(paste: Paste) -> bool:
    """Whole numbers in brackets, or in a block too large to be levels and counts."""
    segments = paste.segments
    rows = [segment.numbers for segment in segments]
    if len({len(row) for row in rows}) > 1 or not is_one_block(segments):
        return False
    words = " ".join([*segments[0].headings, segments[0].label]).lower()
    called_counts = any(role_of(word) in ("count", "share", "cumulative") for word in words.split())
    called_counts |= bool(headed(segments[0], len(rows[0]))) and counts_up([row[0] for row in rows])
    if not all(map(is_whole, rows)) or (called_counts and not re.search("image|matrix", words)):
        return False
    return min(len(rows), len(rows[0])) > (1 if _in_brackets(paste) else 2)


def _in_brackets(paste: Paste) -> bool:
    return bool(paste.segments[0].depth and re.search(r"\[\s*[-+.\d]|\{\s*\{", paste.text))


def _table_beats_image(paste: Paste, table: Histogram) -> bool:
    if max(max(segment.numbers) for segment in paste.segments) >= MOST_LEVELS or table.counts.label:
        return True
    if not _in_brackets(paste) and len(table.levels) > 3:
        return True
    called_image = re.match(r"(?i)(img|image|f\(x, ?y\)) *(=|$)", paste.segments[0].label)
    if not called_image and (table.others or counts_up(table.levels)):
        raise ValueError(
            "This may be an image, or a histogram with its levels beside it. Paste the counts "
            "alone, or write image = before its rows: image = [0 1; 2 3]."
        )
    return False


def _image_with_warnings(paste: Paste, may_be_table: bool) -> Reading:
    reading = image_rows(paste)
    rows: Rows = reading.numbers
    lines = rows if len(rows) < len(rows[0]) else [list(column) for column in zip(*rows)]
    under_levels = counts_up(lines[0]) or counts_up(lines[0], 1)
    if under_levels and len(lines) <= 4 < len(lines[0]) and not _in_brackets(paste):
        raise ValueError(_unclear(paste.segments))
    if may_be_table and len(lines[0]) > 2:
        note = 'If these are levels and their counts, write "level" and "count" beside them.'
        return reading._replace(notes=(*reading.notes, note))
    return reading


def _from_table(table: Histogram, stated: Stated, warnings: tuple[str, ...]) -> Reading:
    levels, counts, others = table
    _check_totals(stated, counts, others)
    listed, notes = len(levels), list(warnings)
    fits = stated.levels == listed or (stated.levels is None and is_power_of_two(listed))
    from_one = counts_up(sorted(levels), 1) and fits
    if are_fractions_of_white(levels):
        levels = [Fraction(k) for k in range(listed)]
        notes.append(
            f"Your levels 0, 1/{listed - 1}, ..., 1 are called 0..{listed - 1} here, so divide the "
            f"answer's levels by {listed - 1}."
        )
    elif from_one:
        levels = [level - 1 for level in levels]
        notes.append(
            f"Your levels 1..{listed} are called 0..{listed - 1} here, so add 1 to the answer's "
            "levels. If there is an empty level 0, list it."
        )
    by_level = dict(zip(levels, _scaled(counts)))
    top = int(max(levels))
    # Levels picked from a long range, such as 52..154, are those of so many bits.
    size = stated.levels or (2 ** top.bit_length() if top >= max(listed, 16) else top + 1)
    if top >= size:
        raise ValueError(f"The table holds level {top}, but L is given as {size}.")
    if size > MOST_LEVELS:
        raise ValueError(f"L is given as {size}, and a problem can have {MOST_LEVELS} at most.")
    if size > listed:
        notes.append("The levels that are not listed have no pixels.")
    if others:
        notes.append("Your probabilities or running totals agree with the counts.")
    numbers = [by_level.get(Fraction(k), Fraction(0)) for k in range(size)]
    open_ended = stated.levels is None and size > listed
    return Reading(numbers, stated.levels, (*notes, *_left_out(stated)), open_ended, from_one)


def _in_percent(series: Series) -> bool:
    return bool(re.search("%|percent", series.label.lower())) and sum(series.numbers) > 2


def _scaled(series: Series) -> list[Fraction]:
    return [number / (100 if _in_percent(series) else 1) for number in series.numbers]


def _check_totals(stated: Stated, counts: Series, others: list[Series]) -> None:
    shares = _in_percent(counts) or not is_whole(counts.numbers)
    for total in stated.totals:
        of_another = any(agrees(s.numbers, total) or s.numbers[-1] == total for s in others)
        pixels = (
            shares and total.denominator == 1 and total not in (1, 100)
        )  # probabilities say nothing of the total
        in_full = agrees(_scaled(counts), total) or (
            shares and agrees(_scaled(counts), total / 100)
        )
        if not (agrees(counts.numbers, total) or in_full or of_another or pixels):
            if stated.size and total == stated.size[0] * stated.size[1]:
                advice = "If they are the pixels, put their rows in brackets: [1 2; 3 4]. If not, "
                advice += "look for a mistyped count, or remove the size."
            else:
                advice = "Look for a mistyped or missing one, or remove the total."
            raise ValueError(
                f"The text gives a total of {float(total):.10g}, but the numbers add up to "
                f"{float(sum(counts.numbers)):.10g}. {advice}"
            )


def _left_out(stated: Stated) -> tuple[str, ...]:
    captions = ", ".join(f'"{caption}"' for caption in stated.captions)
    return (f"Left out as a caption: {captions}.",) if captions else ()


def _unclear(segments: list[Segment], *, image: bool = False) -> str:
    """Why no reading fits, as exactly as can be told."""
    lengths = [len(segment.numbers) for segment in segments]
    named = [segment for segment in segments[1:] if segment.name]
    odd_word = (
        named[0].name if len(named) == 1 and not segments[0].name and not named[0].row else ""
    )
    if len(odd_word.split()) == 1 and not role_of(odd_word):
        return str(not_a_number(odd_word))
    if not is_one_block(segments):
        pieces = [
            segment for i, segment in enumerate(segments) if not i or segment.name or segment.apart
        ]
        openings = (
            [*segment.name.split()[-4:], segment.words[0]]
            for segment in (pieces if pieces[1:] else segments)
        )
        starts = ", ".join([f'"{" ".join(words)[-60:]}"' for words in openings][:4])
        return (
            f"The numbers come in several pieces, which start {starts}, and it is not clear how "
            "they belong together. Paste only the counts, or only the image."
        )
    if len(set(lengths)) > 1:
        held = ", ".join(map(str, lengths[:12])) + (", ..." if len(lengths) > 12 else "")
        advice = "" if image else " If they are one list, put it on one line."
        return f"The rows hold {held} numbers. Give every row the same number.{advice}"
    return (
        f"This is a table of {len(segments)} rows by {lengths[0]}, and it is not clear which "
        'are the counts. Paste them as one row, or write "level" and "count" beside them. '
        "If it is an image, put it in brackets: [1 2; 3 4]."
    )
