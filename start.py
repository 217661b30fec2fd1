"""Set up histlab in .venv, and open the course. Needs only Python 3.11 or later.

python start.py [JupyterLab's options]   open your own copy of the course, in histlab-course/
python start.py open FOLDER              open a handout, or make or open a copy in another folder
python start.py test [pytest's options]  run the tests; add -m slow for the slow ones

for authors:
python start.py edit                     open the original notebooks, which git tracks
python start.py refresh [notebooks]      run the originals and store their outputs
python start.py lint                     check the Python and, with Node.js, the JavaScript
python start.py bench NAME               run a benchmark; with no name, list them
python start.py animation                film the README's animation anew
python start.py pin                      renew constraints.txt

for instructors (each has its own --help):
python start.py site --from FOLDER       build the web edition in site/, which needs Node.js
python start.py serve [--port N]         open that in a browser, on this computer alone
python start.py handout FOLDER           write lessons for a class, without solutions
python start.py pdf                      write lessons and their slides as PDF
python start.py worksheet [FOLDER]       write practice problems or an exam to print, and the key
python start.py quiz FILE                write problems as a Moodle question bank
python start.py assignment NAME 3.3      write exercises as homework
python start.py release NAME             write the students' copy of that
python start.py mark NAME FILE.zip       mark what they hand in
python start.py nbgrader COMMAND         run one of nbgrader's own commands
"""

import difflib
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OPEN = ["histlab", str(ROOT / "histlab-course")]
SIDE_BY_SIDE = ["-n", "auto", "--maxprocesses", "4", "--dist", "loadscope"]
# For each command: the optional dependencies that it needs, and the module that it runs.
COMMANDS = {
    "test": (["test", "site", "marking", "pdf"], ["pytest", *SIDE_BY_SIDE]),
    "edit": ([], ["histlab", str(ROOT)]),
    "refresh": ([], ["tools.refresh"]),
    "lint": (["lint", "test", "site", "marking", "pdf"], ["tools.lint"]),
    "site": (["site"], ["tools.site"]),
    "serve": ([], ["web.serve"]),
    "bench": (["bench", "site", "marking"], ["tools.benchmarks"]),
    "animation": (["bench"], ["tools.animation"]),
    "pin": (["pin"], ["tools.pin"]),
    "open": ([], ["histlab", "open"]),
    "handout": ([], ["histlab", "handout"]),
    "worksheet": ([], ["histlab", "worksheet"]),
    "quiz": ([], ["histlab", "quiz"]),
    "assignment": (["marking"], ["histlab", "assignment"]),
    "release": (["marking"], ["histlab", "release"]),
    "mark": (["marking"], ["histlab", "mark"]),
    "pdf": (["pdf"], ["histlab", "pdf"]),
    "nbgrader": (["marking"], ["nbgrader"]),
}


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"histlab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    from tools import environment

    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows pipe lacks the letters of some paths
        sys.stdout.reconfigure(errors="backslashreplace")

    if arguments[:1] in (["-h"], ["--help"], ["help"]):
        print(__doc__)
        return 0
    if arguments and arguments[0] in COMMANDS:
        (extras, module), arguments = COMMANDS[arguments[0]], arguments[1:]
    elif arguments and not arguments[0].startswith("-"):
        near = difflib.get_close_matches(arguments[0].lower(), COMMANDS, 1)
        advice = f" Did you mean: python start.py {near[0]}" if near else f"\n\n{__doc__}"
        sys.exit(f"There is no command {arguments[0]!r}.{advice}")
    else:
        extras, module = [], OPEN
    try:
        environment.prepare(extras)
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command again to finish the install.")
    except OSError as error:
        sys.exit(f"\nThe install failed: {error}")
    options = ["-P", "-m"]  # a folder is named from where the user is; no module is found there
    if module[0] not in ("histlab", "nbgrader", "tools.site"):
        os.chdir(ROOT)
        options.remove("-P")
    python = environment.PYTHON
    os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    os.environ["HISTLAB_COMMAND"] = "python start.py"  # for its advice
    command = [str(python), *options, *module, *arguments]
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(python, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is the child's to answer
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
