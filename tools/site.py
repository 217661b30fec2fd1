"""Build the web edition in site/. A build that fails leaves the last one as it was."""

import argparse
import shutil
import tempfile
from pathlib import Path

from histlab.course.command import add_edition_options, edition_for, reporting_faults
from web.builder import build
from web.serve import SITE


def main(options: argparse.Namespace) -> None:
    edition = edition_for(options, solutions=not options.no_solutions)
    with tempfile.TemporaryDirectory() as scratch:
        build(built := Path(scratch, "site"), edition, options.language)
        shutil.rmtree(SITE, ignore_errors=True)
        shutil.copytree(built, SITE)
    for page in sorted(SITE.glob("homework/*.html")):
        print(f"Homework: {page.relative_to(SITE).as_posix()}")
    print(f"Built the web edition in {SITE}\nTo open it: python start.py serve")


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python start.py site", description=__doc__)
    add_edition_options(parser.add_argument)
    parser.add_argument("--no-solutions", action="store_true", help="leave the solutions out")
    parser.add_argument("--language", default="", help="that of your lessons, such as el or pt-BR")
    reporting_faults(main, parser.parse_args())
