"""What a label or a heading says of the numbers beside it."""

import re

LEVEL_WORDS = r"level|gr[ae]y|intensit|bright|\bbins?\b|\btones?\b|pixel values?"
# The first that fits wins, so "number of pixels at each level" is a count.
ROLES = {
    "cumulative": r"\bcum|[ck]umul|累|cdf|running|≤|<=|at most|or below|\bc_?k\b|\bc\([rk_]+\)",
    "share": r"prob|pdf|pmf|share|percent|%|normali[sz]ed|relative|\bp(_?[krz])?\b",
    "count": r"count|freq|number|\bno\b|#|hist|occurr|distribution|\bper\b|\beach\b|\bn_?k\b",
    "level": rf"{LEVEL_WORDS}|\bvalues?\b|^\W*([rz]_?[kq]?|[kqixg])\W*$",
}
# The label of a lookup table's results, and those of counts that are too short to have a role.
RESULT = r"(?i:\bnew\b|output|mapp|\blut\b|equali[sz]ed)|^\W*(s_?k?|T\(\w+\))\W*$"
PLAIN_COUNT = r"(?i)pixel|^\W*[nhf](_?\w|\(\w+\))?\W*$"
TOTAL = r"(?i:\btotal|\bsum\b|Σ)"


def role_of(label: str) -> str:
    """Whether a label names levels, counts, probabilities or their CDF; "" if it does not say.

    >>> role_of("Gray level"), role_of("# of pixels"), role_of("Frequency (%)"), role_of("Pixel")
    ('level', 'count', 'share', '')
    """
    if len(label.split()) > 7:  # a sentence, which may speak of anything
        return ""
    return next((role for role, words in ROLES.items() if re.search(words, label.lower())), "")


def column_labels(heading: str, columns: int) -> list[str] | None:
    """A line of headings cut into one for each column, if there is a plain way to do so."""
    for separator in (r"[\t|&;]", ",", r" {2,}", r" +(?![(\[])"):
        cells = [cell.strip() for cell in re.split(separator, heading) if cell.strip()]
        if len(cells) == columns:
            return cells
        if len(cells) == columns - 1 > 1 and all(map(role_of, cells)):
            return ["", *cells]  # over a column of row numbers
    # Headings of several words, parted by single spaces: cut where the role changes.
    cells, last = [""], ""
    for word in heading.split():
        role = role_of(word)
        if role and last and role != last and last != "cumulative" and word[0] != "(":
            cells.append("")
        last = last if last == "cumulative" else role or last
        cells[-1] += f" {word}"
    return cells if len(cells) == columns else None
