"""Make .venv hold the project, with the standard library alone. One that works is never emptied.

It uses pip, since uv ignores the mirror and the certificates that a user has set for pip.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINTS = ROOT / "constraints.txt"
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")  # those that it has versions for
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Written first, so an environment without it is the user's own, and is never emptied.
OURS = FOLDER / "histlab-made-this.txt"
# The last install that finished: a digest of what it needed, and then its extras.
STAMP = FOLDER / "histlab-installed.txt"
# pip's output. It is removed when an install finishes, so it also marks one that did not.
LOG = FOLDER / "histlab-install.log"
NEEDED = "anywidget ipykernel jupyterlab.labapp matplotlib.figure numpy scipy.ndimage skimage.data"
LONGEST_PATH = 97  # of ROOT, with which every installed file's path stays within Windows' 259
TOO_LONG = (
    f"Windows limits the length of a path, so this folder's may have {LONGEST_PATH} characters. "
    "Move the folder to a short path, such as C:\\histlab, and start again there."
)
# What a log shows, and what that means. The network is last, since pip gets over most of its slips.
CAUSES = {
    r"Long Path support|WinError 206|File name too long": TOO_LONG,
    r"Errno 28|WinError 112|Errno 122": "The disk is full. Free 2 GB, and start again.",
    r"Errno (13|30)\]|WinError (5|32)\]": "A file is in use, or may not be written. Close "
    "JupyterLab, or move this folder to one of your own that OneDrive does not copy. Start again.",
    r"Visual C\+\+|Failed (building wheel|to build)|metadata-generation-failed": "A package has "
    f"no ready-made version for this Python. Install a 64-bit Python, {PYTHONS[0]} to "
    f"{PYTHONS[-1]}, delete .venv, and start again with that.",
    r"No module named '?ensurepip|ensurepip is disabled": "This Python lacks pip. On Debian and "
    "Ubuntu, install python3-venv.",
    r"CERTIFICATE_VERIFY_FAILED": "pip does not trust this network's certificate. Use another "
    "network, or name your organization's certificate file in PIP_CERT.",
    r"Retrying|Could not fetch|timed out|from versions: none": "pip cannot get the packages. "
    "Check your connection, and run the same command again.",
}


class InstallFailed(Exception):
    """pip stopped, for the reason in its log."""


def prepare(extras: list[str]) -> None:
    """Install what is missing. If that fails, go on with what is there, if it is enough."""
    version, needs = _version_that_runs(), _needs()
    state, *present = (STAMP.read_text().split() if version and STAMP.exists() else None) or [""]
    enough = set(extras) <= set(present)
    if version and version != "{}.{}".format(*sys.version_info):
        print(f".venv has Python {version}, and goes on using it. To change that, delete .venv.")
    if state == needs and enough and not LOG.exists():
        return
    worked = version is not None and _works()
    if not (worked and state == needs and enough):
        wanted = sorted({*extras, *(present if state == needs else [])})
        try:
            _install(wanted, fresh=version is None, worked=worked)
            STAMP.write_text(" ".join([needs, *wanted]))
            return LOG.unlink()
        except InstallFailed:
            log = _log()
            if not (worked and enough and ("Uninstalling" not in log or _works())):
                last = "\n".join(log.splitlines()[-15:])
                sys.exit(f"{last}\n\nThe install failed; its whole log is in {LOG}.\n{cause(log)}")
            print(f"No update was possible; its log is in {LOG}. {cause(log)}")
            print("This start uses what is installed.")
    # An install that broke off may have taken histlab's own entry along, or the clone has moved.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))


def cause(log: str) -> str:
    """Why an install failed, and what to do about it."""
    found = (advice for sign, advice in CAUSES.items() if re.search(sign, log))
    return next(found, "The cause is not one that we know. The log's last lines should name it.")


def _log() -> str:
    return LOG.read_text("utf-8", "replace")


def _needs() -> str:
    """A digest of all that an install depends on, and so not of the linter's settings, say."""
    text = (ROOT / "pyproject.toml").read_text("utf-8", "replace")
    with suppress(tomllib.TOMLDecodeError, KeyError):
        text = repr(tomllib.loads(text)["project"])
    pinned = CONSTRAINTS.read_bytes() if CONSTRAINTS.exists() else b""
    return hashlib.sha256(os.fsencode(ROOT) + text.encode() + pinned).hexdigest()


def _run(code: str) -> str | None:
    """What .venv's Python prints for this code, or None if it fails."""
    with suppress(OSError, subprocess.CalledProcessError):
        command = [str(PYTHON), "-c", code]
        return subprocess.check_output(command, stderr=subprocess.DEVNULL, cwd=FOLDER, text=True)
    return None


def _version_that_runs() -> str | None:
    """.venv's Python, as "3.12". None if it is gone, or is not the one that .venv was made with."""
    found = _run("import sys; assert sys.prefix != sys.base_prefix; print(*sys.version_info[:2])")
    with suppress(OSError):
        settings = (FOLDER / "pyvenv.cfg").read_text("utf-8", "replace")
        made = re.search(r"(?m)^version\w* *= *(\d+\.\d+)", settings)
        version = ".".join((found or "").split()[-2:])
        if found and (made is None or made[1] == version):
            return version
    return None


def _works() -> bool:
    return _run(f"import {', '.join(NEEDED.split())}") is not None


def _install(extras: list[str], *, fresh: bool, worked: bool) -> None:
    if fresh:
        if len(str(ROOT)) > LONGEST_PATH and _paths_are_limited():
            sys.exit(f"The path {ROOT} has {len(str(ROOT))} characters.\n{TOO_LONG}")
        _make()
    what = f"the tools for {' and '.join(extras)}" if worked and extras else "what histlab needs"
    print(f"Installing {what}. This can take a few minutes, once.", flush=True)
    _pip(extras, patient=not worked)
    if _works():
        return
    if fresh or not OURS.exists():
        sys.exit(f"The packages in {FOLDER} do not start. Move that folder away, and start again.")
    print("Some packages in .venv are damaged.")
    _install(extras, fresh=True, worked=False)


def _paths_are_limited() -> bool:
    """As they are on Windows, unless an administrator has lifted that."""
    if sys.platform == "win32":
        import winreg

        key = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as settings:
            return not winreg.QueryValueEx(settings, "LongPathsEnabled")[0]
    return sys.platform == "win32"


def _make() -> None:
    if FOLDER.is_dir() and any(FOLDER.iterdir()):
        if not OURS.exists():
            sys.exit(f"{FOLDER} holds no working Python. Move it away, and start again.")
        if STAMP.exists() and not _version_that_runs():
            print("The Python that .venv was made with has changed, or is gone.")
    print("Making a virtual environment in .venv ...", flush=True)
    FOLDER.mkdir(exist_ok=True)
    OURS.touch()
    STAMP.unlink(missing_ok=True)
    for old in set(FOLDER.iterdir()) - {OURS}:
        if old.is_dir() and not old.is_symlink():
            shutil.rmtree(old)
        else:
            old.unlink()
    venv.create(FOLDER, symlinks=os.name != "nt")


def _pip(extras: list[str], patient: bool) -> None:
    if _run("import pip._internal") is None:
        with LOG.open("wb") as log:
            if subprocess.call(
                [str(PYTHON), "-m", "ensurepip"], cwd=FOLDER, stdout=log, stderr=log
            ):
                raise InstallFailed
    # pip writes INSTALLER last, and would take a package that it only half wrote for a whole one.
    for described in _among_packages("*.dist-info"):
        if OURS.exists() and not (described / "INSTALLER").exists():
            shutil.rmtree(described)
    command = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
    command += ["--prefer-binary"]
    if not sys.dont_write_bytecode:  # Python will compile the few modules that are used
        command += ["--no-compile"]
    # In the environment, where the pip that fetches the build tools finds them too.
    env = {} if patient else {"PIP_RETRIES": "1", "PIP_DEFAULT_TIMEOUT": "15"}
    command += ["-e", f".[{','.join(extras)}]" if extras else "."]
    if not OURS.exists():
        print("This .venv is your own, so its versions stay, and may differ from the tested ones.")
    elif _version_that_runs() in PYTHONS and CONSTRAINTS.exists():
        # With no wheel for a tested version, pip would try to compile it, for many minutes.
        if _logged([*command, "--only-binary", ":all:", "-c", CONSTRAINTS.name], env):
            return
        said = _log()
        if "(constraint)" not in said or re.search("Retrying|Could not fetch", said):
            raise InstallFailed
        print("Not all the tested versions can be had for this system, so others are used.")
    else:
        print("No versions were tested with this Python, so the newest are used.")
    if not _logged(command, env):
        raise InstallFailed


def _logged(command: list[str], env: dict[str, str]) -> bool:
    """Run pip into the log, and show one line of progress. Returns whether it succeeded."""
    started, shown, live = time.monotonic(), "", sys.stdout.isatty()
    with LOG.open("wb") as log:
        env = os.environ | env | {"PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": "utf-8"}
        pip = subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log, env=env)
    try:
        while pip.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                pip.wait(0.5)
            step = _step(_log(), 1 if live else 25)
            if live:
                print(f"\r  {time.monotonic() - started:3.0f} s  {step:40}", end="", flush=True)
            elif step != shown:
                print(f"  {step}", flush=True)
            shown = step
    finally:
        pip.terminate()
        pip.wait()
        _link_in_ascii()
        if live:
            print()
    return pip.returncode == 0


def _link_in_ascii() -> None:
    """Name the clone from within .venv, by a path that has no accents.

    pip writes it in UTF-8. Python 3.11 reads it in Windows' code page, and then finds no histlab,
    or does not start at all.
    """
    for link in _among_packages("*histlab.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent))


def _among_packages(pattern: str) -> list[Path]:
    packages = "Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"
    return list(FOLDER.glob(f"{packages}/{pattern}"))


def _step(log: str, every: int) -> str:
    if unpacking := re.search(r"(?m)^Installing collected packages: (.*)", log):
        return f"unpacking {unpacking[1].count(',') + 1} package(s)"
    fetched = len(re.findall(r"(?m)^Collecting ", log)) // every * every
    return f"fetching packages: {fetched} so far" if fetched else "looking for packages"
