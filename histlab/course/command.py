"""The `histlab` command."""

import argparse
import difflib
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from .delivery import USUAL_FOLDER, copy_course
from .handouts import handout_around
from .launcher import launch
from .teaching import COMMANDS, as_path

MORE = """Other options after the folder go to JupyterLab: --no-browser, --port 8890.

for instructors (each has its own --help):
  histlab handout FOLDER        write lessons for a class, without solutions
  histlab worksheet [FOLDER]    write practice problems to print, and their key
  histlab quiz FILE             write practice problems as a Moodle question bank
  histlab assignment NAME 3.3   write exercises as homework that nbgrader marks"""
# What a word may have been meant for, if it is not a folder.
MEANT = {name: f"histlab {name}" for name in COMMANDS}
MEANT |= {name: f"histlab --{name}" for name in ("help", "version", "newer", "no-launch")}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Trouble with files ends it with one line, not a traceback."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if words and words[0] in COMMANDS:
            COMMANDS[words[0]](words[1:])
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
    add("folder", nargs="?", type=as_path, default=USUAL_FOLDER, help="default: %(default)s")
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
            f"{str(options.folder)!r} is no command; those are {', '.join(COMMANDS)}. "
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
