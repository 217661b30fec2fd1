"""Take away what LaTeX, HTML, Markdown, Python, MATLAB and R put around numbers."""

import re
import unicodedata

# Without an r before the quotes, Python has turned the \b of \begin into a control character.
CHARACTERS = {"\a": r"\a", "\b": r"\b", "\f": r"\f", "\v": r"\v", "−": "-", "∑": "Σ", "⋯": "..."}
CHARACTERS |= dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "") | dict.fromkeys("│┃║", "|")
CHARACTERS |= dict.fromkeys("⎡⎢⎣⎤⎥⎦", " ") | {"⋮": "..."}
CHARACTERS |= {raised: f"^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
# Each pattern and what takes its place, in order.
REWRITES = [
    (r"\r\n?|[\u2028\u2029\x85]", "\n"),
    (r"```\w*|\$", ""),
    # HTML
    (r"</?(table|thead|tbody)\b[^<>]*>\s*|<t[rdh]\b[^<>]*>\s*|</?sub>", ""),
    (r"</t[dh]>[ \n]*", "\t"),
    (r"\t?</tr>\s*", "\n"),
    # LaTeX
    (r"\\begin\{\w*matrix\}", "["),
    (r"\\end\{\w*matrix\}", "]"),
    (r"\\(begin|end)\{[\w*]+\}(\[[a-zH!]*\])?(\{([^{}]|\{[^{}]*\})*\})?", ""),
    (r"\\(c(mid)?(line|rule)|label|[hv]space|multicolumn\{\d+\})(\(\w+\))?\{[^{}]*\}", ""),
    (r"& *\n", "& "),
    (r"(\\\\(\[\w+\])?|\\ *$)", ";"),
    (r"\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
    (r"\\(times|cdot)\b|(?<=\d) ?\* ?(?=\d)", "×"),
    (r"\b\d+ ?[*×] ?(?=(?i:cdf|c_?k|cum))", ""),  # the heading "7*CDF"
    (r"\\[lcv]?dots", "..."),
    (r"\\sum", "Σ"),
    (r"([_^])\{(\w+)\}", r"\1\2"),
    (r"\\[a-zA-Z]+\{([^{}]*)\}", r"\1"),
    (r"\\([%#_])", r"\1"),
    (r"\\[a-zA-Z]+|\\[\[\](), ]|~", " "),
    (r"(?<=\d)\{,\}", ","),
    # Code
    (r"\b(?:np|numpy)\.(?:u?int|float)\d+\(([^()\[\]]*)\)", r"\1"),
    (r",? *\b(dtype *[=:] *[\w.'\"]+|shape=\([\d, ]*\)|Length: \d+)", ""),
    (r"\s*\bColumns? \d+( through \d+)?\s*\n", " "),
    (r"\[,\d+\]|\[\d+ rows x \d+ columns\]|\bCounter(?=\()|^ *1\.0e[-+]\d+ \*\s*\n", ""),
    (r"= *0:(\d+) *;? *$", r"= 0 1 ... \1"),
    (r"^More[\t ]+0(\t100(\.0+)?%)?$", ""),  # the last line of Excel's histograms
    (r"^ *\[\d+,\](.*)", r"[\1]"),
    (r"[*\"'`‘’“”]", ""),
    # The ruled lines of a table
    (r"^[ \t|:+=_─-╿-]*[=_─-╿-]{2}[ \t|:+=_─-╿-]*(\n|\Z)|^[ |:]*-[ :]*\|[ |:-]*\n", ""),
    # Prose
    (r"(?<=\d) +%", "%"),
    (r"(\d, *[\d.%/]+),? and (?=\d)", r"\1, "),
]


def plain(text: str) -> str:
    r"""The text with only words, numbers, brackets and separators left.

    >>> plain(r"$n_{0}$ & \textbf{3} & \frac{1}{2} \\")
    'n_0 & 3 & 1/2 ;'
    """
    narrow = re.search(r"\d([\u00a0\u2009\u202f']|\\,)\d{3}\b", text)
    if narrow and re.search(r"\d[ \t\r\n;,&|]+\d", text):
        raise ValueError(
            f'In "{narrow[0]}", a mark or no-break space stands before three digits. It may group '
            "thousands or part two numbers. Remove it, or make it an ordinary space."
        )
    text = re.sub(r"(?<!\d)[¼-¾⅐-⅞]", _with_slash, text)
    text = unicodedata.normalize("NFKC", text.translate(str.maketrans(CHARACTERS)))
    # A spreadsheet quotes a cell that holds a comma, so that comma parts nothing.
    text = re.sub(r'"(0,\d+|\d+,(?:\d\d?|\d{4,}))(%?)"', _with_point, text)
    text = re.sub(r'"(\d{1,3}(?:,\d{3})+)"', r" \1 |", text)
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return _without_positions(text)


def _with_slash(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0]).replace("\u2044", "/")


def _with_point(match: re.Match[str]) -> str:
    return match[1].replace(",", ".") + match[2]


def _without_positions(text: str) -> str:
    """R starts each line of a list with the position of its first entry: [1], [9]."""
    lines = list(re.finditer(r"(?m)^[ #>]*\[(\d+)\]((?: +[-\d.]\S*)+) *\n?", text))
    entries: list[str] = []
    for line in lines:
        if int(line[1]) != len(entries) + 1:
            raise ValueError(
                f"A line starts with [{line[1]}], but it is entry {len(entries) + 1} that comes "
                "next. Paste one whole list."
            )
        entries += line[2].split()
    if not lines:
        return text
    between = "".join(text[a.end() : b.start()] for a, b in zip(lines, lines[1:]))
    return f"{text[: lines[0].start()]}[{' '.join(entries)}]\n{between}{text[lines[-1].end() :]}"
