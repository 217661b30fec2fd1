"""From words to exact numbers, and what a comma between two digits means."""

import re
from fractions import Fraction

NUMBER = r"[-+]?(?:\d+/0*[1-9]\d*|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)%?"
THOUSANDS = r"[1-9]\d{0,2}(%s\d{3})+"


def as_number(word: str) -> Fraction:
    """One word as an exact number.

    >>> as_number("12.5%")
    Fraction(1, 8)
    """
    if not re.fullmatch(NUMBER, word) or len(word) > 40:
        raise not_a_number(word)
    number = Fraction(word.rstrip("%")) / (100 if "%" in word else 1)
    if abs(number) > 10**100:
        raise not_a_number(word)
    return number


def not_a_number(word: str) -> ValueError:
    """The refusal of a word that stands where a number should."""
    return ValueError(f'"{word[:40]}" is not a number. Correct it, or remove it.')


def split_at_commas(rows: list[list[str]]) -> list[list[str]]:
    """Take every comma to part two numbers."""
    return [[part for word in row for part in word.split(",")] for row in rows]


def settle_commas(rows: list[list[str]], *, spaced: bool, listed: bool) -> list[list[str]]:
    """Decide whether the commas between digits part numbers or mark decimals.

    `spaced`: some numbers of a row are parted by something else.
    `listed`: a heading or brackets show that this text lists things with commas.
    """
    words = [word for row in rows for word in row]
    grouped = [word for word in words if re.fullmatch(THOUSANDS % r"\.", word)]
    if grouped and all(word in grouped or word.isdecimal() for word in words):
        raise ValueError(
            f'"{grouped[0]}" may be a decimal or a count with its thousands marked. '
            f"Write {grouped[0].replace('.', '')} for the count, or {grouped[0]}0 for the decimal."
        )
    joined = [word for word in words if "," in word]
    if not joined:
        return rows
    for part in split_at_commas([joined])[0]:
        as_number(part)  # a word that is no number at all is the fault to name first
    thousands = [word for word in joined if re.fullmatch(THOUSANDS % ",", word)]
    padded = any(re.search(r",0\d", word) for word in joined)  # as no number in a list would be
    if not spaced and not padded and _part_numbers(rows, joined, thousands, listed):
        return split_at_commas(rows)
    if all(re.fullmatch(r"\d+(,\d+)?%?|\d+(,\d+)?[eE][-+]?\d+", word) for word in words):
        decimals = [word.replace(",", ".") for word in joined]
        values = [as_number(word) for word in decimals]
        if max(values) <= 1 or sum(values) in (1, 100) or _all_end_in_zeros(joined):
            return [[word.replace(",", ".") for word in row] for row in rows]
    raise ValueError(
        f'The comma in "{[*thousands, *joined][0]}" may part two numbers, mark a decimal or group '
        "thousands. Write decimals with a point, thousands with no mark, and a space between "
        "numbers."
    )


def _part_numbers(
    rows: list[list[str]], joined: list[str], thousands: list[str], listed: bool
) -> bool:
    if any(len(row) > 1 and set(row) & set(thousands) for row in rows):
        return False  # as in "790, 1,230, 850"
    if listed or any(word.count(",") > 1 and word not in thousands for word in joined):
        return True
    if any(len(row) > 1 for row in rows):
        return False
    firsts = [as_number(word.partition(",")[0]) for word in joined]
    rising = firsts == sorted(set(firsts)) and thousands != joined
    return len(rows) == 1 or (rising and len(joined) > max(1, len(rows) - 3))


def _all_end_in_zeros(joined: list[str]) -> bool:
    return all(re.fullmatch(r"\d+,00?", word) for word in joined)
