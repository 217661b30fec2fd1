"""A copy of the project that a test can upgrade, work in and run the command from."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from histlab.files.folders import SHIPPED

STORED = SHIPPED / "tests/stored"
LESSON, OTSU = "notebooks/03-equalization.ipynb", "notebooks/06-otsu.ipynb"
START = "notebooks/00-start-here.ipynb"


@dataclass
class Project:
    root: Path

    @classmethod
    def copied_to(cls, root):
        bytecode = shutil.ignore_patterns("__pycache__")
        shutil.copytree(SHIPPED / "histlab", root / "histlab", ignore=bytecode)
        for name in (START, LESSON, OTSU, "data/shapes.png", ".gitignore"):
            (root / name).parent.mkdir(exist_ok=True)
            shutil.copy(SHIPPED / name, root / name)
        return cls(root)

    def run(self, *words, fails=False, **env):
        """What `histlab` prints, when run from the folder above the project."""
        done = subprocess.run(
            [sys.executable, "-m", "histlab", *map(str, words)],
            cwd=self.root.parent,
            env=os.environ | {"PYTHONPATH": str(self.root), "PYTHONIOENCODING": "utf-8"} | env,
            capture_output=True,
            encoding="utf-8",
        )
        printed = done.stdout + done.stderr
        assert bool(done.returncode) == fails and "Traceback" not in printed, printed
        return printed

    def git(self, *words, fails=False):
        who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        command = ["git", *who, "-c", "commit.gpgsign=false", *map(str, words)]
        done = subprocess.run(command, cwd=self.root, capture_output=True, text=True)
        assert bool(done.returncode) == fails, done.stdout + done.stderr
        return done.stdout


def cells_of(path):
    return json.loads(path.read_bytes())["cells"]


def edit(path, change):
    """Save a notebook after `change(cells)`, and return its bytes."""
    notebook = json.loads(path.read_bytes())
    change(notebook["cells"])
    path.write_bytes(f"{json.dumps(notebook, indent=1, ensure_ascii=False)}\n".encode())
    return path.read_bytes()


def contents(folder):
    """Every file but the record."""
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != ".histlab.json")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
