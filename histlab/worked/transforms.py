"""Stretching and equalization, worked (lessons 02 and 03)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from .._messages import refuses_briefly
from ..equalization import RULES
from ..levels import one_of, whole_number, whole_pair
from .problems import Given, given_histogram
from .solution import (
    LONG,
    Worked,
    differing,
    drawable,
    half_up,
    histogram_after,
    table_in_words,
    table_of,
)


@refuses_briefly
def stretch(
    counts: Any,
    low: int | None = None,
    high: int | None = None,
    *,
    onto: tuple[int, int] | None = None,
    levels: int | None = None,
) -> Worked:
    """Stretch the levels low..high `onto` a range, and clip what lies outside.

    The limits default to the darkest and the brightest occupied level, and the range to 0..L-1.

    >>> stretch("0 0 5 3 1 7 0 0").answer
    [0, 0, 0, 2, 5, 7, 7, 7]
    """
    given = given_histogram(counts, levels)
    top, occupied = len(given.counts) - 1, [k for k, count in enumerate(given.counts) if count]
    low = occupied[0] if low is None else whole_number(low, "low, a level,", 0, top)
    high = occupied[-1] if high is None else whole_number(high, "high, a level,", 0, top)
    if low > high:
        raise ValueError(f"low ({low}) is above high ({high}). Give both, the smaller first.")
    start, end = whole_pair((0, top) if onto is None else onto, "onto", "(lowest, highest)", 0)
    if not start < end < 256:
        raise ValueError(f"onto must be two levels up to 255, the smaller first, not {onto}.")
    if low == high:
        finding = f"Both limits are {low}, so there is nothing to stretch and nothing changes."
        return _transformed(given, dict(given.columns), range(top + 1), finding, [])
    exact = [start + Fraction((end - start) * (k - low), high - low) for k in range(top + 1)]
    clipped = [min(max(value, Fraction(start)), Fraction(end)) for value in exact]
    table = [half_up(value) for value in clipped]
    formula = f"{f'{start} + ' if start else ''}{end - start}(k-{low})/{high - low}"
    finding = (
        f"Stretching {low}..{high} onto {start}..{end}, the LUT is {table_in_words(given, table)}."
    )
    floored = {"the fraction dropped, as in scikit-image": list(map(math.floor, clipped))}
    columns = {name: given.columns[name] for name in list(given.columns)[:2]}
    columns[f"${formula}$"] = exact
    return _transformed(given, columns, table, finding, differing(given, table, floored), over=1)


@refuses_briefly
def equalization(
    counts: Any, *, rule: str = "round", decimals: int | None = None, levels: int | None = None
) -> Worked:
    """Equalize counts or an image. `decimals=2` rounds each p_k first, as the textbook does.

    >>> equalization("1 2 0 1").answer
    [1, 2, 2, 3]
    >>> equalization("[1 2; 3 4]").answer
    [0, 2, 4, 5, 7, 7, 7, 7]
    """
    one_of(rule, "rule", RULES)
    if decimals is not None:
        decimals = whole_number(decimals, "decimals", 1, 9)
    given = given_histogram(counts, levels)
    table, steps, remarks = _equalized(given.shares, rule, decimals)
    finding = f'{remarks}By the "{rule}" rule the LUT is {table_in_words(given, table)}.'
    others = {f'rule="{other}"': _equalized(given.shares, other, decimals)[0] for other in RULES}
    if len(table) <= LONG:
        name = (
            "exact probabilities"
            if decimals
            else "decimals=2, which rounds the probabilities first"
        )
        others[name] = _equalized(given.shares, rule, None if decimals else 2)[0]
    if given.guessed and len(table).bit_count() > 1:
        size = 2 ** len(table).bit_length()
        padded = given.shares + [Fraction(0)] * (size - len(table))
        others[f"levels={size}"] = _equalized(padded, rule, decimals)[0]
    options = {"digits": decimals} if decimals else {}
    lines = differing(given, table, others)
    return _transformed(given, given.columns | steps, table, finding, lines, **options)


def _equalized(
    shares: list[Fraction], rule: str, decimals: int | None
) -> tuple[list[int], dict[str, Any], str]:
    """The LUT, the columns that lead to it, and anything that must be said of them."""
    p, top, remarks = shares, len(shares) - 1, ""
    if decimals:
        p = [Fraction(half_up(share * 10**decimals), 10**decimals) for share in shares]
        if sum(p) != 1:
            remarks = f"The rounded probabilities add up to {float(sum(p)):g}, not 1. "
    c = list(accumulate(p))
    first = {"shift": 0, "first": next(k for k, share in enumerate(shares) if share)}.get(rule)
    left_out = Fraction(0) if first is None else c[first]
    columns: dict[str, Any] = {"$p_k$": p, "$c_k$": c}
    if left_out >= 1:
        table = list(range(top + 1))
        remarks += f'The "{rule}" rule would divide by zero, so nothing changes. '
    else:
        exact = [top * max(share - left_out, Fraction(0)) / (1 - left_out) for share in c]
        table = [min(math.floor(s) if rule == "floor" else half_up(s), top) for s in exact]
        formula = "c_k" if first is None else f"(c_k-c_{{{first}}})/(1-c_{{{first}}})"
        columns[f"${top} {formula}$"] = exact
    if decimals:  # a rounded probability is no exact fraction, so show decimals alone
        columns = {name: list(map(float, column)) for name, column in columns.items()}
    return table, columns, remarks


def _transformed(
    given: Given,
    columns: dict[str, Any],
    levels: Sequence[int],
    finding: str,
    others: list[str],
    **options: Any,
) -> Worked:
    """Finish a solution whose answer is a LUT."""
    n, table = given.counts, list(levels)
    after = histogram_after(n, table, max(len(n), max(table) + 1))
    columns["new level $s_k$"] = table
    if len(after) == len(n) <= LONG:
        columns["new histogram at $k$"] = after
    else:  # not every new level has a row
        columns["new histogram at $s_k$"] = [after[level] for level in table]
    drawn = {"before": drawable(n), "table": table, "after": drawable(after)}
    conclusion = "\n".join([given.note, finding + given.looked_up(table), *others])
    steps = table_of(given, columns, **options)
    return Worked(steps, table, conclusion, given.note, drawn=drawn)
