"""Read numbers as people paste them: rightly, or not at all.

1. `markup` takes away what code and typesetting put around the numbers.
2. `captions` takes out captions, and stated facts such as "L = 8".
3. `tokenizer` cuts the rest into segments of numbers, each with its label, and sets totals apart.
4. `layouts` tries every way to read the segments as a table, and `lists` as one list.
5. `choosing` accepts a reading only if it accounts for every number and has no rival.
"""

import re
from fractions import Fraction

from .choosing import Reading, Rows, choose, image_rows
from .numbers import NUMBER, as_number
from .tokenizer import tokenize

__all__ = ["Reading", "read_image", "read_list", "read_matrix", "read_problem"]


def read_problem(text: str, levels: int | None = None) -> Reading:
    """A histogram or a small image, with notes on how it was read. `levels` is L, if known.

    >>> [int(n) for n in read_problem("Table 2\\n3 6\\n4 14\\n5 5\\nTotal 25").numbers]
    [0, 0, 0, 6, 14, 5]
    """
    return choose(tokenize(text, levels))


def read_image(text: str, levels: int | None = None) -> Reading:
    """A small image, row by row. Its levels are whole, so a comma always parts two numbers."""
    return image_rows(tokenize(text, levels, whole=True))


def read_list(text: str) -> list[Fraction]:
    """Any list, such as an answer: in a row or a column, with or without its levels beside it.

    >>> [float(p) for p in read_list("p_k: 0,19 0,25 0,56")]
    [0.19, 0.25, 0.56]
    """
    lone = re.fullmatch(rf"(?:[^\d=]*= *| *)({NUMBER})\s*", text)  # "N = 16" is the answer here
    return [as_number(lone[1])] if lone else list(choose(tokenize(text), any_list=True).numbers)


def read_matrix(text: str) -> Rows:
    """The rows of `read_image`.

    >>> [[int(level) for level in row] for row in read_matrix("f(x,y) = [1 2; 3 4];")]
    [[1, 2], [3, 4]]
    """
    return list(read_image(text).numbers)
