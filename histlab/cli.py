"""The `histlab` command."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from .copies import copy_course
from .launcher import launch

MORE = """Other options after the folder go to JupyterLab: --no-browser, --port 8890.

for instructors (each has its own --help):
  histlab handout FOLDER      write the lessons without solutions
  histlab worksheet [FOLDER]  write practice problems to print, and their key"""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Trouble with files ends it with one line, not a traceback."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    commands = {"handout": _handout, "worksheet": _worksheet}
    try:
        if words and words[0] in commands:
            commands[words[0]](words[1:])
        else:
            _open(words)
    except OSError as error:
        advice = f"Cannot use {error.filename}: {error.strerror}. Name another folder."
        sys.exit(f"histlab: {advice if error.filename else error}")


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
    add("folder", nargs="?", type=_folder, default="histlab-course", help="default: %(default)s")
    add("--no-launch", action="store_true", help="copy only")
    add("--newer", action="store_true", help="put newer versions beside the files you changed")
    add("--version", action="version", version=f"histlab {version('histlab')}")
    # A word after one of JupyterLab's options may be its value, so it is never our folder.
    own = ("--no-launch", "--newer", "--version", "--help", "-h")
    cut = next((i for i, w in enumerate(words) if w.startswith("-") and w not in own), len(words))
    options = parser.parse_args([w for i, w in enumerate(words) if i < cut or w in own])
    for_jupyter = [word for word in words[cut:] if word not in own]
    if options.no_launch and for_jupyter:
        parser.error(f"{for_jupyter[0]} is no option of histlab, and JupyterLab is not launched")
    for line in copy_course(options.folder, beside=options.newer):
        print(line, flush=True)
    if not options.no_launch:
        launch(options.folder, for_jupyter)


def _handout(words: list[str]) -> None:
    from .handouts import write_handout

    parser = argparse.ArgumentParser(
        "histlab handout", description="Write the lessons without the exercises' solutions."
    )
    parser.add_argument("folder", type=_folder)
    folder = parser.parse_args(words).folder
    print(f"{folder} holds the {write_handout(folder)} files of the course, without solutions.")


def _worksheet(words: list[str]) -> None:
    from .exercises.practice import FIRST_KINDS, KINDS
    from .handouts import write_worksheet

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
