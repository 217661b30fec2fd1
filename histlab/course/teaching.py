"""The instructor's commands. Each imports its parts late, so that `histlab` starts at once."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path

from .handouts import handout_files, write_files


def as_path(text: str) -> Path:
    """A path as typed, in which ~ is the home folder."""
    return Path(text).expanduser()


def _handout(words: list[str]) -> None:
    parser = argparse.ArgumentParser(
        "histlab handout", description="Write lessons with clean exercises, and no solutions."
    )
    parser.add_argument("folder", type=as_path)
    which = "numbers, ranges or notebooks' names, as in 0 1 4-6 explorers (default: all)"
    parser.add_argument("--lessons", nargs="+", default=[], metavar="LESSON", help=which)
    options = parser.parse_args(words)
    try:
        files, remarks = handout_files(options.lessons)
    except ValueError as error:
        sys.exit(f"histlab: {error}")
    write_files(options.folder, files)
    count = len(list(options.folder.glob("notebooks/*.ipynb")))
    holds = f"{count} notebook{'s' * (count > 1)} and the images, without solutions"
    print(*remarks, f"{options.folder.resolve()} holds {holds}.", sep="\n")


def _worksheet(words: list[str]) -> None:
    from ..exercises.practice import FIRST_KINDS, KINDS
    from .worksheets import write_worksheet

    parser = argparse.ArgumentParser(
        "histlab worksheet",
        description="Write worksheet.html and answer-key.html, to print on both sides.",
    )
    add = parser.add_argument
    add("folder", nargs="?", type=as_path, default=".", help="default: the working directory")
    printed = '--no-varied writes again a sheet whose title does not say "varied"'
    add("--varied", action=argparse.BooleanOptionalAction, default=True, help=printed)
    options, seeds = _with_variants(parser, words, 1)
    kinds = list(dict.fromkeys(options.kinds or (KINDS if options.varied else FIRST_KINDS)))
    sheet, key = write_worksheet(options.folder, kinds, seeds, varied=options.varied)
    print(f"Wrote {sheet} and {key}. Open each in a browser and print it on both sides.")


def _quiz(words: list[str]) -> None:
    from ..exercises.practice import KINDS
    from .quizzes import write_quiz

    parser = argparse.ArgumentParser(
        "histlab quiz", description="Write practice problems as a question bank, in Moodle XML."
    )
    parser.add_argument("file", type=as_path, help="such as bank.xml")
    options, seeds = _with_variants(parser, words, 20)
    if options.file.suffix.lower() != ".xml":
        like = options.file / "bank" if options.file.is_dir() else options.file
        parser.error(f"name a file that ends in .xml, such as {like.with_suffix('.xml')}")
    kinds = list(dict.fromkeys(options.kinds or KINDS))
    write_quiz(options.file, kinds, seeds)
    print(f"Wrote {options.file}, with variants {seeds[0]} to {seeds[-1]} of {', '.join(kinds)}.")
    print('Import it into a question bank as "Moodle XML format", with "Get category from file".')


def _with_variants(
    parser: argparse.ArgumentParser, words: list[str], variants: int
) -> tuple[argparse.Namespace, range]:
    """The options, with those that choose practice problems, and the problems' seeds."""
    from ..exercises.practice import KINDS

    add = parser.add_argument
    add("--variants", type=int, default=variants, help="how many (default: %(default)s)")
    add("--seed", type=int, default=1, help="the first variant's seed and number (default: 1)")
    add("--kinds", nargs="+", choices=list(KINDS), help="default: all")
    options = parser.parse_args(words)
    if not 1 <= options.variants <= 1000:
        parser.error(f"--variants must be from 1 to 1000, not {options.variants}")
    return options, range(options.seed, options.seed + options.variants)


def _assignment(words: list[str]) -> None:
    from .assignments import write_assignment

    parser = argparse.ArgumentParser(
        "histlab assignment",
        description="Write exercises as homework for nbgrader, in source/NAME/NAME.ipynb.",
        epilog="example: histlab assignment week3 3.1 3.3=4 mine.py --seed 80417",
    )
    add = parser.add_argument
    add("name", help="the assignment's name, such as week3")
    which = (
        "a number such as 3.3, a lesson's number, an exercise's name, a .py or .ipynb file of "
        "your own, or FILE:NAME. Each is worth 1 point; 3.3=4 makes it 4."
    )
    add("exercises", nargs="+", metavar="exercise", help=which)
    add("--seed", required=True, help="any number or word: it decides the hidden cases")
    add("--course", type=as_path, default=".", help="nbgrader's folder (default: this one)")
    options = parser.parse_intermixed_args(words)
    try:
        path, points = write_assignment(
            options.course, options.name, options.exercises, options.seed
        )
    except ValueError as error:
        sys.exit(f"histlab: {error}")
    worth = ", ".join(f"{name} ({each:g})" for name, each in points.items())
    print(f"Wrote {path}, with these exercises and points: {worth}.")
    print("It holds the solutions. To make the students' copy, run in", options.course.resolve())
    if not find_spec("nbgrader"):
        print("  python -m pip install nbgrader")
    print(f"  nbgrader generate_assignment {options.name}")


COMMANDS = {"handout": _handout, "worksheet": _worksheet, "quiz": _quiz, "assignment": _assignment}
