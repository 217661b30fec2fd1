"""The `histlab` command."""

import argparse
import difflib
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from .delivery import USUAL_FOLDER, copy_course
from .handouts import handout_around, handout_files, write_files
from .launcher import launch

MORE = """Other options after the folder go to JupyterLab: --no-browser, --port 8890.

for instructors (each has its own --help):
  histlab handout FOLDER      write lessons for a class, without solutions
  histlab worksheet [FOLDER]  write practice problems to print, and their key"""
# What a word may have been meant for, if it is not a folder.
MEANT = {name: f"histlab {name}" for name in ("handout", "worksheet")}
MEANT |= {name: f"histlab --{name}" for name in ("help", "version", "newer", "no-launch")}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Trouble with files ends it with one line, not a traceback."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    commands = {"handout": _handout, "worksheet": _worksheet}
    try:
        if words and words[0] in commands:
            commands[words[0]](words[1:])
        else:
            _catch_near_miss(words[0] if words else "")
            _open(words)
    except OSError as error:
        advice = f"Cannot use {error.filename}: {error.strerror}. Name another folder."
        sys.exit(f"histlab: {advice if error.filename else error}")


def _catch_near_miss(word: str) -> None:
    """A mistyped command must not become a folder. One with a digit, as handout-2, is a name."""
    if word.replace("-", "").isalpha() and word[0] != "-" and not Path(word).is_dir():
        for near in difflib.get_close_matches(word.lower(), MEANT, 1, 0.8):
            sys.exit(
                f"histlab: There is no command {word!r}. Did you mean: {MEANT[near]}\n"
                f"To copy the course to a folder of that name, run: histlab ./{word}"
            )


def _version() -> str:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version("histlab")
    return "(not installed)"


def _folder(text: str) -> Path:
    return Path(text).expanduser()


def _open(words: list[str]) -> None:
    parser = argparse.ArgumentParser(
        "histlab",
        description="Copy the course to a folder and open it in JupyterLab.\n"
        "A file that you have changed is never overwritten.",
        epilog=MORE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("folder", nargs="?", type=_folder, default=USUAL_FOLDER, help="default: %(default)s")
    add("--no-launch", action="store_true", help="copy only")
    add("--newer", action="store_true", help="put newer versions beside the files you changed")
    add("--version", action="version", version=f"histlab {_version()}")
    # A word after one of JupyterLab's options may be its value, so it is never our folder.
    own = ("--no-launch", "--newer", "--version", "--help", "-h")
    cut = next((i for i, w in enumerate(words) if w.startswith("-") and w not in own), len(words))
    ours = [word for i, word in enumerate(words) if i < cut or word in own]
    options, extra = parser.parse_known_args(ours)
    if extra:
        parser.error(
            f"{str(options.folder)!r} is no command; those are handout and worksheet. "
            "If a folder's name has spaces, put it in quotes"
        )
    for_jupyter = [word for word in words[cut:] if word not in own]
    if options.no_launch and for_jupyter:
        parser.error(f"{for_jupyter[0]} is no option of histlab, and JupyterLab is not launched")
    for option in (word for word in for_jupyter if word.startswith("--")):
        for near in difflib.get_close_matches(option, own, 1, 0.85):
            parser.error(f"there is no option {option}. Did you mean {near}?")
    options.folder = handout_around(options.folder) or options.folder
    if not options.folder.exists():
        print(f"Making a new course folder, {options.folder.resolve()}", flush=True)
    for line in copy_course(options.folder, beside=options.newer):
        print(line, flush=True)
    if not options.no_launch:
        launch(options.folder, for_jupyter)


def _handout(words: list[str]) -> None:
    parser = argparse.ArgumentParser(
        "histlab handout", description="Write lessons with clean exercises, and no solutions."
    )
    parser.add_argument("folder", type=_folder)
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
        description="Write worksheet.html and answer-key.html, to print from a browser.",
    )
    add = parser.add_argument
    add("folder", nargs="?", type=_folder, default=".", help="default: the working directory")
    add("--variants", type=int, default=1, help="how many; each starts a page (default: 1)")
    add("--seed", type=int, default=1, help="the first variant's seed and number (default: 1)")
    add("--varied", action="store_true", help="for a new sheet: more kinds, and varied answers")
    usual = f"default: {', '.join(FIRST_KINDS)}; with --varied, all"
    add("--kinds", nargs="+", choices=list(KINDS), help=usual)
    options = parser.parse_args(words)
    if options.variants < 1:
        parser.error(f"--variants must be 1 or more, not {options.variants}")
    seeds = range(options.seed, options.seed + options.variants)
    kinds = list(dict.fromkeys(options.kinds or (KINDS if options.varied else FIRST_KINDS)))
    sheet, key = write_worksheet(options.folder, kinds, seeds, varied=options.varied)
    print(f"Wrote {sheet} and {key}. Open each in a browser and print it.")
    if "otsu" in kinds and not options.varied:
        print("Most of these Otsu problems have the same answer. For a new sheet, add --varied.")
