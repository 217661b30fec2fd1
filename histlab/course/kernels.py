"""Kernels of this very Python: plain ones, and ones that are shut in with bubblewrap."""

import os
import shutil
import site
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from ..files.folders import SHIPPED
from ..files.loading import OWN_IMAGES

LIMITS = ["--as=4000000000", "--fsize=100000000", "--nproc=4096", "--core=0"]
NO_SANDBOX = """Marking runs your students' code, and there is no sandbox to shut it in: {}
On Linux, install bubblewrap, as with `sudo apt install bubblewrap`. On Windows, mark inside WSL; \
on macOS, in a Linux virtual machine. With --trust, the code runs with all your rights instead."""


def kernel(prefix: Sequence[str] = (), **options: Any) -> AsyncKernelManager:
    """A manager that starts the kernel with these words before its command."""
    warnings.filterwarnings("ignore", "Proactor event loop")  # on Windows; zmq gets round it
    command = [*prefix, sys.executable, "-B", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    manager = AsyncKernelManager(**options)
    # A signal would reach the sandbox, and not the kernel in it.
    interrupt = "message" if prefix else "signal"
    manager._kernel_spec = KernelSpec(argv=command, language="python", interrupt_mode=interrupt)
    return manager


def shut_in(folder: Path, readable: Sequence[Path] = ()) -> AsyncKernelManager:
    """The same, for a kernel that has no network, and no files but Python's and these."""
    files = {"ip": str(folder / ".socket"), "connection_file": str(folder / ".kernel.json")}
    return kernel(_sandbox(folder, readable), transport="ipc", **files)


def require_sandbox() -> None:
    """Raise an error that says how to get one, unless a kernel can be shut in here."""
    if not (shutil.which("bwrap") and shutil.which("prlimit")):
        raise ValueError(NO_SANDBOX.format("bubblewrap's program, bwrap, is not installed."))
    with tempfile.TemporaryDirectory() as folder:
        command = [*_sandbox(Path(folder)), sys.executable, "-c", "import ipykernel, histlab"]
        tried = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if tried.returncode:
        raise ValueError(NO_SANDBOX.format(f"bwrap fails here. It says: {tried.stderr[-300:]}"))


def _sandbox(folder: Path, readable: Sequence[Path] = ()) -> list[str]:
    package = Path(__file__).resolve().parent.parent
    roots = dict.fromkeys(["/", "/usr", sys.base_prefix, sys.prefix])
    # Not the whole of a prefix or of the clone, since the marks may lie in one.
    shown = [Path(root, part) for root in roots for part in ("bin", "lib", "lib64", "pyvenv.cfg")]
    shown += [Path("/etc/ld.so.cache"), Path("/etc/alternatives"), Path(site.getusersitepackages())]
    shown += [package, *(SHIPPED / "data" / name for name in OWN_IMAGES.values()), *readable]
    paths = [str(package.parent), site.getusersitepackages()][: 1 + bool(site.ENABLE_USER_SITE)]
    variables = {"HOME": str(folder), "TMPDIR": str(folder), "PYTHONPATH": os.pathsep.join(paths)}
    variables |= {"PYTHONUTF8": "1", "OPENBLAS_NUM_THREADS": "1", "NBGRADER_EXECUTION": "autograde"}
    command = ["prlimit", *LIMITS, "bwrap", "--unshare-all", "--cap-drop", "ALL", "--new-session"]
    command += ["--die-with-parent", "--clearenv", "--proc", "/proc", "--dev", "/dev"]
    command += [word for path in shown for word in ("--ro-bind-try", str(path), str(path))]
    command += [word for pair in variables.items() for word in ("--setenv", *pair)]
    return [
        *command,
        "--bind",
        str(folder),
        str(folder),
        "--remount-ro",
        "/",
        "--remount-ro",
        "/dev",
    ]
