"""Drive nbgrader: release an assignment, and mark each submission in a kernel that is shut in."""

import json
import logging
import os
import re
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from logging.handlers import BufferingHandler
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import Execute
from traitlets.config import Config
from traitlets.config.loader import load_pyconfig_files

from .assignments import HIDDEN, marked_by, role_of
from .collecting import NO_ANSWER, collected
from .folder import write_with_backup
from .kernels import kernel, require_sandbox, shut_in
from .notebook import Cell, Notebook, read_notebook, serialized, source_of
from .submissions import Submission, read_submissions

NOTES = "handed-in.json"  # beside a submission: whose it is, and what of it could not be marked
MOST_OUTPUTS, MOST_AT_ONCE = 100, 4


class Assignment:
    """An assignment in an nbgrader folder, with the settings of its nbgrader_config.py."""

    def __init__(self, course: Path, name: str) -> None:
        self.course, self.name = course.resolve(), name
        self.config: Config = load_pyconfig_files(["nbgrader_config.py"], str(course))
        self.config.CourseDirectory.update(root=str(self.course), assignment_id=name)
        self.folders = CourseDirectory(config=self.config)
        if not self.notebook("source").is_file():
            raise ValueError(
                f"There is no {self.notebook('source')}. Write it with `histlab assignment`, "
                "or give its folder after --from."
            )

    def notebook(self, step: str, student: str = ".") -> Path:
        """Its file in the step "source", "release", "submitted", "autograded" or "feedback"."""
        top = getattr(self.folders, f"{step}_directory")
        return Path(self.folders.format_path(top, student, self.name), f"{self.name}.ipynb")

    def tests(self) -> Iterator[tuple[Cell, str]]:
        """Each cell that gives points, and the id of the last cell that takes an answer."""
        answer = ""
        for cell in read_notebook(self.notebook("source"))["cells"]:
            answer = role_of(cell)["grade_id"] if role_of(cell).get("solution") else answer
            if role_of(cell).get("grade") or role_of(cell).get("task"):
                yield cell, answer

    def convert(self, converter: Any, student: str = "*", **settings: Any) -> str:
        """Do one of nbgrader's steps anew. Returns the last line of its error, if it has one."""
        log, errors = logging.Logger("nbgrader", logging.ERROR), BufferingHandler(10**6)
        log.addHandler(errors)
        folders = CourseDirectory(config=self.config, student_id=student)
        try:
            converter(folders, config=self.config, log=log, force=True, **settings).start()
        except NbGraderException as error:
            logged = (record.getMessage() for record in errors.buffer)
            traceback = next((each for each in logged if each.startswith("Traceback")), str(error))
            return traceback.strip().splitlines()[-1]
        return ""

    def renew_feedback(self) -> None:
        """For any marks that were given by hand."""
        self.convert(GenerateFeedback)

    def release(self) -> None:
        """Write the students' copy, and put the tests in the gradebook."""
        if error := self.convert(GenerateAssignment):
            raise ValueError(f"nbgrader cannot release {self.notebook('source')}: {error}")


class Contained(Execute):
    """Runs in a folder of its own, and keeps of the outputs only their text."""

    assignment: Assignment
    trust: bool

    def preprocess(self, nb: Any, resources: Any = None, km: Any = None) -> Any:
        given, hidden = self.assignment.notebook("source"), Path(HIDDEN, self.assignment.name)
        # An exercise may name an image by its full path.
        tests = "\n".join(source_of(test) for test, _ in self.assignment.tests())
        named = [Path(path) for path in re.findall(r"""["'](/[^"'\n]+)["']""", tests)]
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            here = Path(scratch, "work").resolve()
            shutil.copytree(given.parent, here, ignore=shutil.ignore_patterns("*.ipynb", ".*"))
            if (self.assignment.course / hidden).is_dir():
                shutil.copytree(self.assignment.course / hidden, here / hidden)
            self.manager = kernel() if self.trust else shut_in(here, [*filter(Path.is_file, named)])
            inside = resources | {"metadata": {"path": str(here)}}
            return super().preprocess(nb, inside)[0], resources

    def create_kernel_manager(self) -> Any:
        self.km = self.manager
        return self.km

    def setup_kernel(self, **options: Any) -> Any:
        return super().setup_kernel(**options, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        content = msg["content"]
        if msg["msg_type"] == "stream":  # nbgrader gives 0 for any warning
            content.update(name="stdout", text=content["text"][:10_000])
        elif "data" in content:  # a student's HTML would run in the feedback's page
            content["data"] = {"text/plain": str(content["data"].get("text/plain"))[:10_000]}
        if len(outs) < MOST_OUTPUTS or msg["msg_type"] == "error":
            return super().output(outs, msg, None, cell_index)
        return None


def mark(assignment: Assignment, source: Path, *, trust: bool = False) -> None:
    """Put each submission where nbgrader has them, and mark it."""
    if not trust:
        require_sandbox()
    submissions = read_submissions(source, assignment.name)
    if not assignment.notebook("release").is_file():
        assignment.release()
    released = read_notebook(assignment.notebook("release"))
    students = [each.folder for each in submissions if _collect(assignment, released, each)]
    job = partial(_mark_one, assignment.course, assignment.name, trust)
    workers = min(os.cpu_count() or 1, MOST_AT_ONCE)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        for count, student in enumerate(pool.map(job, students), 1):
            print(f"{count} of {len(students)}: {student}", flush=True)


def _collect(assignment: Assignment, released: Notebook, submission: Submission) -> bool:
    """Write the notebook to mark, and the notes on it. Returns whether it has any answer."""
    checks = {key: check for test, key in assignment.tests() if (check := marked_by(test))}
    notebooks, faults = submission.notebooks()
    try:
        cells, reasons = collected(released["cells"], checks, notebooks)
    except RecursionError:
        cells, reasons = collected(released["cells"], checks, {})
        faults.append("its code is nested too deeply to read")
    path, reason = assignment.notebook("submitted", submission.folder), ""
    if len(reasons) < sum(bool(role_of(cell).get("solution")) for cell in released["cells"]):
        write_with_backup(assignment.course, path, serialized(released | {"cells": cells}))
    else:
        files = ", ".join("/".join(file.parts) for file in submission.files[:5])
        why = "; ".join(faults or set(reasons.values()) - {NO_ANSWER})
        reason, faults = why or f"No answer to {assignment.name} was found in {files}", []
    about = {key: getattr(submission, key) for key in ("name", "id", "prefix")}
    remarks = ["late"] if submission.late else []
    # Until it is marked, an earlier submission's marks must not pass for its own.
    about |= {"reason": reason or "Its marking did not finish", "reasons": reasons}
    _note(path, about | {"remarks": remarks + faults})
    return not reason


def _mark_one(course: Path, name: str, trust: bool, student: str) -> str:
    warnings.simplefilter("ignore")  # nbgrader's use of SQLAlchemy gives three for each student
    assignment = Assignment(course, name)
    Contained.assignment, Contained.trust = assignment, trust
    usual = Autograde(assignment.folders, config=assignment.config).autograde_preprocessors
    steps = [Contained if step is Execute else step for step in usual]
    if Contained not in steps:
        raise ValueError("Take Autograde.autograde_preprocessors out of nbgrader_config.py.")
    if not (error := assignment.convert(Autograde, student, autograde_preprocessors=steps)):
        assignment.convert(GenerateFeedback, student)
    elif re.search("DeadKernel|Timeout", error):
        error = "Its code ended Python, or could not be stopped"
    path = assignment.notebook("submitted", student)
    _note(path, json.loads(path.with_name(NOTES).read_bytes()) | {"reason": error[:200]})
    return student


def _note(notebook: Path, notes: dict[str, Any]) -> None:
    notebook.parent.mkdir(parents=True, exist_ok=True)
    notebook.with_name(NOTES).write_text(json.dumps(notes, indent=1), "utf-8")
