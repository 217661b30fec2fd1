"""Otsu's threshold, worked (lesson 06)."""

from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from .._messages import refuses_briefly
from ..plots.tables import format_number
from .problems import given_histogram
from .solution import Worked, drawable, listed, table_of


@refuses_briefly
def otsu(counts: Any, *, levels: int | None = None) -> Worked:
    """Try every threshold t, and pick the one with the largest between-class variance.

    >>> otsu("2, 1, 0, 3").answer
    1
    """
    given = given_histogram(counts, levels)
    n, p = given.counts, given.shares
    mean = sum(k * share for k, share in enumerate(p))
    total = sum((k - mean) ** 2 * share for k, share in enumerate(p))
    rows: list[tuple[Any, ...]] = []
    for w0, moment in zip(accumulate(p), accumulate(k * share for k, share in enumerate(p))):
        w1 = 1 - w0
        m0, m1 = moment / w0 if w0 else None, (mean - moment) / w1 if w1 else None
        between = Fraction(0) if m0 is None or m1 is None else w0 * w1 * (m1 - m0) ** 2
        rows.append((w0, w1, m0, m1, between, total - between))
    names = ["$w_0$", "$w_1$", r"$\mu_0$", r"$\mu_1$", r"$\sigma_B^2$", r"$\sigma_w^2$"]
    heights = {"$n_t$": n} if "$n_k$" in given.columns else {"$p_t$": p}
    scores = [row[4] for row in rows]
    highest = max(scores)
    best = [k for k, score in enumerate(scores) if score == highest]
    t = best[0] if total else next(k for k, count in enumerate(n) if count)
    drawn = {
        "before": drawable(n),
        "between": scores,
        "within": [row[5] for row in rows],
        "threshold": t,
    }

    finding, others = f"Every pixel has level {t}, so no threshold splits them.", []
    if total:
        variance, eta = (
            format_number(x, fractions=not given.decimal) for x in (total, highest / total)
        )
        finding = (
            f"The total variance is {variance}. The between-class variance is first "
            f"largest at t = {t}, where η is {eta}."
        )
        others.append(f"If your course puts the levels ≥ T in the upper class, T = {t + 1}.")
    if total and len(best) > 1:
        tied = listed(best) if len(best) < 6 else f"{len(best)} thresholds from {t} to {best[-1]}"
        others.append(
            f"There is a tie between {tied}. Their mean, as in MATLAB, is {np.mean(best):g}."
        )
    finding += given.looked_up([int(k > t) for k in range(len(n))], "The foreground is")
    columns = {"$t$": range(len(n))} | heights | dict(zip(names, zip(*rows)))
    conclusion = "\n".join([given.note, finding, *others])
    return Worked(table_of(given, columns, over=1), t, conclusion, given.note, drawn=drawn)
