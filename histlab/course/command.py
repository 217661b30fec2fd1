"""The `histlab` command. What needs NumPy is imported late, so that it starts at once."""

import argparse
import difflib
import sys
from argparse import Namespace as Options
from collections.abc import Callable, Collection, Sequence
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from .._messages import plural
from ..files.folders import SHIPPED
from .delivery import COMMAND, USUAL_FOLDER, copy_course
from .folder import handout_around
from .launcher import launch

if TYPE_CHECKING:
    from .editions import Edition
    from .exams import Exam

OPEN = """Copy the course to a folder and open it in JupyterLab. Corrections arrive cell by cell, \
and nothing that you wrote is overwritten. With --no-launch it only copies. Other options after \
the folder go to JupyterLab, as --port 8890 does."""
OWN_OPTIONS = ("--no-launch", "--newer", "--restore", "--version", "--help", "-h")
EXTRAS = {"nbgrader": "marking", "ziamath": "pdf"}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Bad input or trouble with files ends it with one line, not a traceback."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser, commands = _parser()
    first = words[0] if words else ""
    if first not in (*commands, "--help", "-h"):
        _refuse_near_miss(first, commands)
        words.insert(0, "open")
    for_jupyter = _take_jupyter_options(words) if words[0] == "open" else []
    options, extra = parser.parse_known_args(words, Options(for_jupyter=for_jupyter))
    if options.run is _assignment and not any(word.startswith("-") for word in extra):
        options.exercises += extra  # named after an option
    elif options.run is _mark and not options.submissions and len(extra) == 1:
        options.submissions = _expand_user(extra[0])
    elif extra and options.run is _open:
        parser.error(
            f"{str(options.folder)!r} is no command; those are {', '.join(commands)}. "
            "If a folder's name has spaces, put it in quotes"
        )
    elif extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    reporting_faults(options.run, options)


def reporting_faults(run: Callable[[Options], None], options: Options) -> None:
    """End with one line on bad input, on trouble with files, or for want of an optional package."""
    try:
        run(options)
    except ValueError as error:
        sys.exit(f"histlab: {error}")
    except OSError as error:
        advice = f"Cannot use {error.filename}: {error.strerror}. Close it, or name another folder."
        sys.exit(f"histlab: {advice if error.filename else error}")
    except ModuleNotFoundError as error:
        if not (extra := EXTRAS.get(str(error.name).partition(".")[0])):
            raise
        sys.exit(f'histlab: This needs {error.name}. In the clone, run: pip install ".[{extra}]"')


def add_edition_options(add: Callable[..., object]) -> None:
    """Those of each command that writes lessons for students."""
    source = "your own copy of the course (default: the course as it comes)"
    add("--from", dest="source", type=_expand_user, metavar="FOLDER", help=source)
    which = "numbers, ranges or notebooks' names, as in 0 1 4-6 explorers (default: all)"
    add("--lessons", nargs="+", default=[], metavar="LESSON", help=which)
    add("--reveal", action="store_true", help="even if that gives a marked exercise away")


def edition_for(options: Options, *, solutions: bool) -> "Edition":
    """The edition that those options name. What it leaves out, or keeps of yours, is printed."""
    from .assignments import refuse_references
    from .editions import read_edition

    edition = read_edition(options.source or SHIPPED, options.lessons, solutions=solutions)
    if not options.reveal:
        refuse_references(edition)
    for note in edition.notes:
        print(note, flush=True)
    return edition


def _parser() -> tuple[argparse.ArgumentParser, Collection[str]]:
    parser = argparse.ArgumentParser("histlab", "histlab [FOLDER] | histlab COMMAND ...", OPEN)
    commands = parser.add_subparsers(title="commands, each with its own --help", prog="histlab")

    def command(run: Callable[[Options], None], summary: str) -> Callable[..., object]:
        name = run.__name__.lstrip("_")
        made = commands.add_parser(name, help=summary, description=run.__doc__, allow_abbrev=False)
        made.set_defaults(run=run)
        return made.add_argument

    def problems(add: Callable[..., object], variants: int) -> None:
        add("--variants", type=int, default=variants, help="how many (default: %(default)s)")
        add("--seed", type=int, default=1, help="the first variant's seed and number (default: 1)")
        add("--kinds", nargs="+", help="as in hl.practice, such as otsu (default: the first seven)")
        add("--problems", type=_expand_user, metavar="FILE", help="your own instead, in TOML")

    def assignment(add: Callable[..., object]) -> None:
        add("name", help="the assignment's name, such as week3")
        folder = "the folder that holds its source (default: this one)"
        add("--from", "--course", dest="course", type=_expand_user, default=Path(), help=folder)

    add = command(_open, "open the course, as with no command")
    add("folder", nargs="?", type=_expand_user, default=USUAL_FOLDER, help="default: %(default)s")
    add("--no-launch", action="store_true", help="copy only")
    add("--newer", action="store_true", help="put the course's lesson beside one that you changed")
    add("--restore", action="store_true", help="bring back the files that you deleted")
    add("--version", action="version", version=f"histlab {_version()}")

    add = command(_handout, "write lessons for a class, without solutions")
    add("folder", type=_expand_user)
    add_edition_options(add)

    add = command(_pdf, "write lessons and their slides as PDF")
    add(
        "folder", nargs="?", type=_expand_user, help="where to (default: pdf, in your copy or here)"
    )
    add_edition_options(add)
    add("--solutions", action="store_true", help="print the solutions too")
    add("--browser", help="the program of Chrome, Edge or Chromium, if it is not found")

    add = command(_worksheet, "write practice problems or an exam to print, and the key")
    add("folder", nargs="?", type=_expand_user, default=".", help="default: the working directory")
    printed = '--no-varied writes again a sheet whose title does not say "varied"'
    add("--varied", action=argparse.BooleanOptionalAction, default=True, help=printed)
    problems(add, 1)

    add = command(_quiz, "write problems as a Moodle question bank")
    add("file", type=_expand_user, help="such as bank.xml")
    problems(add, 20)

    add = command(_assignment, "write exercises as homework that nbgrader marks")
    add("name", help="the assignment's name, such as week3")
    which = (
        "a number such as 3.3, a lesson's number, an exercise's name, a .py or .ipynb file of "
        "your own, or FILE:NAME. Each is worth 1 point; 3.3=4 makes it 4."
    )
    add("exercises", nargs="+", metavar="exercise", help=which)
    add("--seed", required=True, help="any number or word: it decides the hidden cases")
    add(
        "--from", dest="source", type=_expand_user, metavar="FOLDER", help="your copy of the course"
    )
    add("--course", type=_expand_user, help="nbgrader's folder (default: your copy, or this one)")

    assignment(command(_release, "write the students' copy of an assignment"))

    assignment(add := command(_mark, "mark a zip or a folder of submissions"))
    add(
        "submissions", nargs="?", type=_expand_user, help="without it, only the reports are renewed"
    )
    add("--trust", action="store_true", help="run students' code with no sandbox")
    return parser, list(commands.choices)


def _open(options: Options) -> None:
    """Copy the course to a folder, and open it in JupyterLab, which gets any other options."""
    for option in options.for_jupyter:
        if option.startswith("--") and (
            near := difflib.get_close_matches(option, OWN_OPTIONS[:-1], 1, 0.85)
        ):
            raise ValueError(f"There is no option {option}. Did you mean {near[0]}?")
        if options.no_launch:
            raise ValueError(f"{option} is no option of histlab, and JupyterLab is not launched.")
    folder = handout_around(options.folder) or options.folder
    if not folder.exists():
        print(f"Making a new course folder, {folder.resolve()}", flush=True)
    for line in copy_course(folder, beside=options.newer, restore=options.restore):
        print(line, flush=True)
    if not options.no_launch:
        launch(folder, options.for_jupyter)


def _handout(options: Options) -> None:
    """Write lessons with clean exercises and no solutions, and the files that they need."""
    from .colab import link_to
    from .handouts import require_free, write_handout

    require_free(options.folder, options.source or SHIPPED)
    write_handout(options.folder, edition_for(options, solutions=False))
    paths = sorted(options.folder.glob("notebooks/*.ipynb"))
    notebooks = plural(len(paths), "notebook")
    print(f"{options.folder.resolve()} holds {notebooks} and their files, without solutions.")
    for path in paths:
        if link := link_to(path.name):
            print(f"Once it is pushed, open in Colab: {link}")


def _pdf(options: Options) -> None:
    """Write each lesson, and its slides, as PDF. The solutions are left out unless you ask."""
    from .pdfs import find_browser, write_pdfs

    if options.folder and not options.source and (options.folder / "notebooks").is_dir():
        options.source, options.folder = options.folder, None
    folder = options.folder or (options.source or Path()) / "pdf"
    browser = find_browser(options.browser)
    written = write_pdfs(folder, edition_for(options, solutions=options.solutions), browser)
    print(f"Wrote {len(written)} files in {folder.resolve()}: each lesson, and its slides.")


def _worksheet(options: Options) -> None:
    """Write worksheet.html and answer-key.html, to print on both sides."""
    from ..exercises.practice import FIRST_KINDS, USUAL_KINDS
    from .worksheets import write_exam, write_worksheet

    kinds = list(dict.fromkeys(options.kinds or (USUAL_KINDS if options.varied else FIRST_KINDS)))
    if options.problems:
        sheet, key = write_exam(options.folder, _exam(options, 1))
    else:
        sheet, key = write_worksheet(options.folder, kinds, _seeds(options), varied=options.varied)
    print(f"Wrote {sheet} and {key}. Open each in a browser and print it on both sides.")


def _quiz(options: Options) -> None:
    """Write problems as a question bank, in Moodle XML."""
    from ..exercises.practice import USUAL_KINDS, practice
    from .quizzes import write_quiz

    if options.file.suffix.lower() != ".xml":
        like = options.file / "bank" if options.file.is_dir() else options.file
        raise ValueError(f"Name a file that ends in .xml, such as {like.with_suffix('.xml')}")
    if options.problems:
        title, problems, words = _exam(options, 20)
        named = {f"{title}, {n} [{marks:g}]": each for n, (each, marks) in enumerate(problems, 1)}
        write_quiz(options.file, {title: named}, words)
        print(f"Wrote {options.file}, with {plural(len(named), 'question')}.")
    else:
        kinds, seeds = list(dict.fromkeys(options.kinds or USUAL_KINDS)), _seeds(options)
        drawn = {k: {f"{k}, variant {seed}": practice(k, seed) for seed in seeds} for k in kinds}
        write_quiz(options.file, drawn)
        print(
            f"Wrote {options.file}, with variants {seeds[0]} to {seeds[-1]} of {', '.join(kinds)}."
        )
    print('Import it into a question bank as "Moodle XML format", with "Get category from file".')


def _assignment(options: Options) -> None:
    """Write exercises as homework for nbgrader, in source/NAME/NAME.ipynb.

    For example: histlab assignment week3 3.1 3.3=4 mine.py --seed 80417 --from edition
    """
    from .assignments import write_assignment

    course, source = options.course or options.source or Path(), options.source or SHIPPED
    path, points = write_assignment(course, options.name, options.exercises, options.seed, source)
    worth = ", ".join(f"{name} ({each:g})" for name, each in points.items())
    print(f"Wrote {path}, with these exercises and points: {worth}.")
    print("It holds the solutions. Edit its wording, and then make the students' copy:")
    print(f'  {COMMAND} release {options.name} --from "{course}"')


def _release(options: Options) -> None:
    """Write the students' copy of an assignment anew, in release/NAME."""
    from .marking import Assignment

    (assignment := Assignment(options.course, options.name)).release()
    print(f"Hand out {assignment.notebook('release').parent}, or build the site again.")


def _mark(options: Options) -> None:
    """Mark submissions, and write marks.csv, class.html and feedback.zip in marks/NAME.

    They may be laid out as Moodle or Canvas gives them, or be a folder or a file for each student.
    """
    from .marking import Assignment, mark
    from .marks import read_marks
    from .reports import write_reports

    assignment = Assignment(options.course, options.name)
    if options.submissions:
        mark(assignment, options.submissions, trust=options.trust)
    else:
        assignment.renew_feedback()
    folder = write_reports(assignment, students := read_marks(assignment))
    unmarked = [each for each in students if each.total is None]
    print(f"{len(students) - len(unmarked)} of {len(students)} have a mark.")
    for each in unmarked:
        print(f"  {each.folder}: {each.note!r}")
    print(f"Wrote marks.csv, class.html and feedback.zip in {folder}")


def _exam(options: Options, variants: int) -> "Exam":
    from .exams import read_exam

    if options.kinds or (options.variants, options.seed) != (variants, 1):
        raise ValueError(
            "--problems has its own numbers. Leave out --variants, --seed and --kinds."
        )
    return read_exam(options.problems)


def _seeds(options: Options) -> range:
    if not 1 <= options.variants <= 1000:
        raise ValueError(f"--variants must be from 1 to 1000, not {options.variants}.")
    return range(options.seed, options.seed + options.variants)


def _take_jupyter_options(words: list[str]) -> list[str]:
    """Remove and return them. A word after one may be its value, so it is never our folder."""
    starts = (i for i, word in enumerate(words) if word[:1] == "-" and word not in OWN_OPTIONS)
    first = next(starts, len(words))
    rest = words[first:]
    words[first:] = [word for word in rest if word in OWN_OPTIONS]
    return [word for word in rest if word not in OWN_OPTIONS]


def _refuse_near_miss(word: str, commands: Collection[str]) -> None:
    """A mistyped command must not become a folder. One with a digit, as handout-2, is a name."""
    meant = {name: name for name in commands} | {name[2:]: name for name in OWN_OPTIONS[:-1]}
    near = difflib.get_close_matches(word.lower(), meant, 1, 0.8)
    if near and word.replace("-", "").isalpha() and word[0] != "-" and not Path(word).is_dir():
        sys.exit(
            f"histlab: There is no command {word!r}. Did you mean: histlab {meant[near[0]]}\n"
            f"To copy the course to a folder of that name, run: histlab ./{word}"
        )


def _expand_user(text: str) -> Path:
    return Path(text).expanduser()


def _version() -> str:
    return next(
        (each.version for each in metadata.distributions(name="histlab")), "(not installed)"
    )
