"""When numbers are one plain list, and when such a list is likely to be something else."""

import re
from fractions import Fraction
from itertools import product

from .labels import LEVEL_WORDS, PLAIN_COUNT, RESULT, role_of
from .layouts import MOST_LEVELS, Series, counts_up, headed, is_one_block, is_power_of_two, is_whole
from .tokenizer import Paste, Segment


def one_list(paste: Paste, errors: list[str]) -> list[Fraction] | None:
    """All the numbers, if they are one row, one column, or plainly one list wrapped over lines."""
    segments, stated, text = paste
    numbers = [number for segment in segments for number in segment.numbers]
    lengths = [len(segment.numbers) for segment in segments]
    if not is_one_block(segments):
        return None
    every_line = text.split("\n")
    lines = [every_line[segment.line].rstrip() for segment in segments]
    if len(segments) == 1:
        return numbers
    if max(lengths) == 1:  # "Room 12" above a column is no first entry
        titled = (
            segments[0].label
            and not role_of(segments[0].label)
            and not re.search(r"[=:\[]", lines[0])
        )
        return None if titled else numbers
    if any(segment.row for segment in segments[1:]) or min(lengths[:-1]) == 1:
        return None
    even = len(set(lengths)) == 1
    pixel_like = is_whole(numbers) and max(numbers) < (stated.levels or MOST_LEVELS)
    if sum(numbers) in stated.totals or (len(numbers) == stated.levels and not pixel_like):
        return numbers
    if even and pixel_like and len(segments) > 2:
        return None
    if all(line.endswith(",") for line in lines[:-1]) and (segments[0].depth or not even):
        return numbers
    if even or errors:
        return None
    if min(map(len, lines[:-1])) > 60 and lengths[-1] <= max(lengths[:-1]):  # full lines
        return numbers if segments[0].depth or is_power_of_two(len(numbers)) else None
    tidy = len(set(lengths[:-1])) == 1 and 1 < lengths[-1] < lengths[0]
    alike = len({is_whole(segment.numbers) for segment in segments}) == 1
    complete = is_power_of_two(len(numbers)) or sum(numbers) == 1
    return (
        numbers if tidy and alike and complete and not (pixel_like and len(segments) > 2) else None
    )


def list_warnings(series: Series, first: Segment) -> tuple[str, ...]:
    """Refuse a list that is likely to be more than counts, and remark on one that just may be."""
    _check_label(series, first)
    numbers, hidden = series.numbers, _levels_among(series.numbers)
    *body, last = numbers
    one_too_many = len(body) >= 8 and is_power_of_two(len(body))
    found = {}  # each warning, and whether it is likely
    if hidden:
        found[f"{hidden} of these numbers count up as levels do"] = hidden > 4
    if len(body) > 3 and last == sum(body):
        found[f"The last number, {last}, is the total of the others"] = one_too_many
    if len(body) > 3 and numbers[0] == sum(numbers[1:]):
        found[f"The first number, {numbers[0]}, is the total of the others"] = one_too_many
    if len(body) > 8 and numbers[0] == len(body) - 1 and last == sum(body[1:]):
        found["The first and last numbers are the length and the total of the others"] = True
    if one_too_many and (
        numbers[0] == len(body)
        or (is_whole(numbers[1:]) and not is_whole(numbers))
        or (numbers[0] < 10 and re.search(r"(?i)(table|image|histogram)$", first.label))
    ):
        found[f"The first number, {float(numbers[0]):g}, may belong to a caption"] = True
    notes = rising_warnings(series, bracketed=bool(first.depth))
    if re.fullmatch(r"(?i)im(g|age)?\W*(np\.)?(array)?", series.label) and is_whole(numbers):
        notes += ("One row is taken as counts. If these are pixels, give two rows: [1 2; 3 4].",)
    if first.depth:
        return notes
    if warning := next(filter(found.get, found), None):
        raise ValueError(
            f"{warning}. Put the counts on a line of their own, or in brackets if all of these are "
            "counts."
        )
    return (*notes, *(f"{warning}, but all were taken as counts." for warning in found))


def rising_warnings(series: Series, *, bracketed: bool = False) -> tuple[str, ...]:
    """Numbers that never fall may be running totals or a lookup table, whatever the language."""
    label, numbers = series
    if len(numbers) < 4 or numbers != sorted(numbers) or numbers[0] == numbers[-1]:
        return ()
    if numbers[-1] == 1 and not is_whole(numbers) and not bracketed:
        raise ValueError(
            "These rise to exactly 1, so they look cumulative. Paste the probabilities that they "
            "add up."
        )
    if series.role in ("count", "share") or re.search(PLAIN_COUNT, label) or sum(numbers) == 1:
        return ()
    if re.search(RESULT, label.strip()) and len(label.split()) < 4:
        raise ValueError(
            f'The numbers of "{label.strip()}" look like a lookup table, not like counts. Paste '
            'the counts, or write "count" beside these.'
        )
    note = "These numbers only rise, as running totals do, but they were taken as counts."
    return (note,) if label and is_whole(numbers) else ()


def _check_label(series: Series, first: Segment) -> None:
    label, numbers = series
    short = series.role == "level" and len(label.split()) < 4
    told = re.search(r"(?i)(pixel values|intensities|pixels) (are|is)$", label)
    if (short and re.search(LEVEL_WORDS, label.lower())) or (
        told and not re.search(r"(?i)count|number|freq|hist|prob", label)
    ):
        raise ValueError(
            f'The numbers after "{label}" are levels, with no counts. Add the counts, or give an '
            "image's rows in brackets: [1 2; 3 4]."
        )
    if series.role == "cumulative" and numbers == sorted(numbers):
        raise ValueError(
            "These look cumulative. Paste the counts or probabilities that they add up."
        )
    headings = headed(first, 2) or []
    if "level" in map(role_of, headings) and all(map(role_of, headings)):
        half = len(numbers) // 2
        rising = any(part == sorted(set(part)) for part in (numbers[:half], numbers[::2][:half]))
        parted = headings == first.headings[-2:] or re.search(r"\w[,;\t|&] *\S", label)
        if (len(first.numbers) == 1 and parted) or (rising and half > 2 and not first.depth):
            raise ValueError("Under these headings, each line needs a level and its count.")


def _levels_among(numbers: list[Fraction]) -> int:
    """The number of levels, if this may be a table run together, with up to two extra numbers."""
    if counts_up(numbers, numbers[0]):
        return 0
    for width, extra in product((2, 3), range(1 if is_power_of_two(len(numbers)) else 3)):
        length, rest = divmod(len(numbers) - extra, width)
        for first, step, start in product(range(extra + 1), (1, width), (0, 1)):
            ramp = counts_up(numbers[first::step][:length], start)
            if ramp and not rest and length > (3 if extra else 2):
                return length
    return 0
