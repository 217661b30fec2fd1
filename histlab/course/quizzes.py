"""Problems as a Moodle question bank."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from html import escape
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..exercises.practice import Problem
from .folder import write_all
from .worksheets import answer_boxes, answer_in_words, asked, working

# Moodle draws no lines in a plain table.
RULED = '<table border="1" cellpadding="4" style="margin: .5em 0; text-align: right">'
# What a worked solution says of other arguments means nothing to someone who sits a quiz.
ON_ARGUMENTS = re.compile(r"<p>With \w+=.*?</p>")


def write_quiz(
    path: Path, categories: Mapping[str, Mapping[str, Problem]], words: Mapping[str, str] = {}
) -> None:
    """Write Moodle XML, with each category's problems under their names.

    Each is an "embedded answers" (cloze) question, with a box for every number of the answer.
    """
    quiz, label = Element("quiz"), escape(words.get("Answer", "Answer"))
    for category, problems in categories.items():
        inner = category.replace("/", "//")  # a single one would open a further category
        _add(SubElement(quiz, "question", type="category"), "category", f"Image histograms/{inner}")
        for name, problem in problems.items():
            stated = asked(problem, "", words).replace("{", "&#123;")  # which would open a box
            boxes = answer_boxes(problem, partial(_numerical, ties=_ties(problem)), words)
            answer = f"<p><b>{label}: {answer_in_words(problem)}</b></p>"
            steps = ON_ARGUMENTS.sub("", working(problem))
            question = SubElement(quiz, "question", type="cloze")
            _add(question, "name", name)
            _add(question, "questiontext", f"{stated}<p>{label}:</p>{boxes}", format="html")
            _add(question, "generalfeedback", answer + steps, format="html")
    indent(quiz)
    write_all(path.parent, {path.name: tostring(quiz, "UTF-8", xml_declaration=True) + b"\n"})


def _numerical(number: float, ties: Sequence[float]) -> str:
    """A box. One for a number that has decimals allows for two of them in the working."""
    tolerance = 0.025 if isinstance(number, float) else 0
    return f"{{1:NUMERICAL:{'~'.join(f'={n:.10g}:{tolerance}' for n in ties or [number])}}}"


def _ties(problem: Problem) -> list[int]:
    """For Otsu's threshold, every t that is as good as the best."""
    columns = problem.solution().table.columns
    scores = [score or 0 for score in columns.get(r"$\sigma_B^2$", [])]
    levels = next(iter(columns.values()))
    best = (range(*pair) for score, pair in zip(scores, pairwise(levels)) if score == max(scores))
    return [t for run in best for t in run]


def _add(question: Element, tag: str, text: str, **attributes: str) -> None:
    holder = SubElement(question, tag, attributes)
    SubElement(holder, "text").text = re.sub("<table.*?>", RULED, text)
