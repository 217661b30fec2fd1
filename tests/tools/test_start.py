"""start.py, with a real venv and pip, on a tiny project whose packages are in a local folder."""

import os
import shutil
import signal
import subprocess
import sys
import zipfile

import pytest

from histlab.files.folders import SHIPPED
from tools import environment

PROJECT = """[build-system]
requires = ["builder"]
build-backend = "builder"
[project]
name = "histlab"
version = "1"
dependencies = ["core"]
optional-dependencies.site = ["extra"]
"""
# A build backend. Like the real one, it has to be fetched for every install.
BUILDER = """import os, shutil, signal
def build_editable(wheel_directory, *_, **__):
    if os.getenv("PRESS_CTRL_C"):
        os.killpg(0, signal.SIGINT)
    return os.path.basename(shutil.copy("histlab-1-py3-none-any.whl", wheel_directory))
"""
CORE = "anywidget ipykernel jupyterlab/labapp matplotlib/figure numpy scipy/ndimage skimage/data"


def wheel(folder, name, version, files, more=""):
    about = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as archive:
        files = files | {
            f"{about}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{more}",
            f"{about}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            f"{about}/RECORD": "",
        }
        for path, text in files.items():
            archive.writestr(path, text)


def new_clone(root):
    for folder in ("tools", "histlab", "index"):
        (root / folder).mkdir(parents=True)
    for name in ("start.py", "tools/__init__.py", "tools/environment.py"):
        shutil.copy(SHIPPED / name, root / name)
    (root / "pyproject.toml").write_text(PROJECT)
    (root / "constraints.txt").write_text("core==1\n")
    opening = "import numpy, sys; print('opened', *sys.argv[1:], 'on core', numpy.VERSION)"
    (root / "histlab/__main__.py").write_text(opening)
    (root / "tools/site.py").write_text("import extra; print('built')")
    for version in (1, 2):
        modules = {f"{name}.py": f"VERSION = {version}" for name in CORE.split()}
        wheel(root / "index", "core", version, modules)
    wheel(root / "index", "extra", 1, {"extra.py": ""})
    wheel(root / "index", "builder", 1, {"builder.py": BUILDER})
    return with_own_wheel(root)


def with_own_wheel(root):
    needs = "Requires-Dist: core\nProvides-Extra: site\nRequires-Dist: extra; extra == 'site'\n"
    wheel(root, "histlab", 1, {"histlab.pth": str(root)}, needs)
    return root


def hear_ctrl_c():
    """A test run in the background inherits that Ctrl+C is ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def start(root, *words, online=True, fails=False, **env):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PIP_", "PYTHONPATH"))}
    links = root / ("index" if online else "tools")
    pip = {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": links.as_uri()}
    done = subprocess.run(
        [sys.executable, root / "start.py", *words],
        cwd=root.parent,
        env=kept | pip | {"PYTHONIOENCODING": "utf-8"} | env,
        capture_output=True,
        encoding="utf-8",
        start_new_session=True,  # so that a Ctrl+C goes to it and its children alone
        preexec_fn=None if os.name == "nt" else hear_ctrl_c,
    )
    printed = done.stdout + done.stderr
    assert bool(done.returncode) == fails and "Traceback" not in printed, printed
    return printed


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    root = new_clone(tmp_path_factory.mktemp("start") / "my clóne")
    printed = start(root)
    shutil.copytree(root, root.with_name("saved"), symlinks=True)
    return root, printed


@pytest.fixture
def root(installed):
    """A clone that has been started once, with a file in .venv that shows if it is emptied."""
    root = installed[0]
    shutil.rmtree(root)
    shutil.copytree(root.with_name("saved"), root, symlinks=True)
    (root / ".venv/mine.txt").touch()
    return root


def packages(root):
    return next(root.glob(".venv/**/site-packages"))


def test_a_first_start_is_brief_and_pinned_and_a_second_needs_no_network(installed, root):
    opened = f"opened {root / 'histlab-course'} on core 1"
    assert installed[1].splitlines()[-1] == opened
    assert len(installed[1].splitlines()) <= 6 and "Collecting" not in installed[1]
    assert start(root, online=False).strip() == opened
    assert start(root, "edit", "--port", "1").strip() == f"opened {root} --port 1 on core 1"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no process groups to interrupt")
def test_ctrl_c_during_the_extras_leaves_the_course_able_to_start_offline(root):
    assert "Interrupted" in start(root, "site", fails=True, PRESS_CTRL_C="1")
    (packages(root) / "histlab.pth").unlink()  # as if pip had got as far as this...
    (packages(root) / "extra-1.dist-info").mkdir()  # ...and this
    (packages(root) / "extra-1.dist-info/METADATA").write_text("Name: extra\nVersion: 1\n")
    assert start(root, online=False).startswith("opened")
    assert "built" in start(root, "site") and (root / ".venv/mine.txt").exists()


def test_a_changed_project_or_a_moved_clone_still_starts_offline(root):
    (root / "pyproject.toml").write_text(f"{PROJECT}[tool.ruff]\nline-length = 80\n")
    assert start(root, online=False).startswith("opened")
    (root / "constraints.txt").write_text("core==2\n")
    moved = root.with_name("moved")
    with_own_wheel(shutil.copytree(root, moved, symlinks=True))
    (root / "histlab/__main__.py").unlink()
    printed = start(moved, online=False)
    assert "uses what is installed" in printed and "on core 1" in printed
    assert "on core 2" in start(moved) and (moved / ".venv/mine.txt").exists()


def test_a_failed_install_shows_its_log(root):
    printed = start(root, "site", online=False, fails=True)
    assert "No matching distribution found for builder" in printed and "connection" in printed
    assert start(root, online=False).startswith("opened")


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ("[Errno 2] No such file\nHINT: ... does not have Windows Long Path support", "short path"),
        ("Retrying (Retry(total=4))\nOSError: [Errno 28] No space left on device", "disk is full"),
        ("OSError: [WinError 32] Le processus ne peut pas accéder au fichier", "in use"),
        ("OSError: [Errno 13] Permission denied: 'numpy'", "may not be written"),
        ("error: Microsoft Visual C++ 14.0 or greater is required.", "64-bit Python"),
        ("Retrying after SSLError(1, '[SSL: CERTIFICATE_VERIFY_FAILED]')", "PIP_CERT"),
        ("ModuleNotFoundError: No module named 'ensurepip'", "python3-venv"),
        ("Retrying after NewConnectionError: [Errno 11001] getaddrinfo failed", "connection"),
        ("ERROR: ResolutionImpossible", "not one that we know"),
    ],
)
def test_a_failed_install_names_its_cause(log, words):
    advice = environment.cause(log)
    assert words in advice and ("connection" in advice) == (words == "connection")


@pytest.mark.skipif(not environment._paths_are_limited(), reason="paths may be long here")
def test_a_path_that_windows_cannot_hold_is_refused_before_any_install(tmp_path):
    root = new_clone(tmp_path / ("x" * max(environment.LONGEST_PATH - len(str(tmp_path)), 1)))
    assert "Move the folder to a short path" in start(root, fails=True)
    assert not (root / ".venv").exists()


@pytest.mark.skipif(os.name != "nt", reason="only Windows has the limit, and its own layout")
def test_every_installed_file_fits_in_windows_limit_at_the_stated_length():
    paths = (path.relative_to(SHIPPED) for path in environment.FOLDER.rglob("*"))
    longest = max(len(str(path)) for path in paths if "__pycache__" not in path.parts)
    assert environment.LONGEST_PATH + 1 + longest <= 259


def test_a_system_without_the_tested_versions_gets_others_and_is_told(root):
    (root / "constraints.txt").write_text("core==3\n")
    assert "others are used" in start(root)


def test_a_python_that_changed_under_the_environment_is_noticed(root):
    settings = root / ".venv/pyvenv.cfg"
    settings.write_bytes(settings.read_bytes().replace(b"version = 3.", b"version = 2."))
    printed = start(root)
    assert "has changed" in printed and "opened" in printed


def test_an_environment_that_lost_its_stamp_is_kept(root):
    (root / ".venv/histlab-installed.txt").unlink()
    assert "opened" in start(root, online=False) and (root / ".venv/mine.txt").exists()


def test_an_environment_that_the_user_made_is_never_emptied(root):
    (root / ".venv/histlab-made-this.txt").unlink()
    (root / ".venv/pyvenv.cfg").unlink()
    assert "no working Python" in start(root, fails=True)
    assert (root / ".venv/mine.txt").exists()


def test_a_mistyped_command_is_named(root):
    assert "Did you mean: python start.py test" in start(root, "tests", fails=True)
