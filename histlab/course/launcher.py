"""Open JupyterLab on a folder that holds the course."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

# Jupyter's settings for the course, and its extension.
SETTINGS = Path(__file__).parent.parent / "jupyter"
FIRST_LESSON = "notebooks/00-start-here.ipynb"


def launch(folder: Path, arguments: Sequence[str] = ()) -> None:
    """Run JupyterLab until it is stopped. `arguments` are JupyterLab's own, and win over ours."""
    from jupyterlab.labapp import LabApp

    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this Python's kernel, not another "python3"
    # The extension is installed too, but in a clone that copy is older than this one after a pull.
    for name in ("JUPYTER_CONFIG_PATH", "JUPYTER_PATH"):
        os.environ[name] = os.pathsep.join(filter(None, [os.environ.get(name), str(SETTINGS)]))
    os.chdir(folder)
    lessons = sorted(path.as_posix() for path in Path().glob("notebooks/*.ipynb"))
    first = FIRST_LESSON if FIRST_LESSON in lessons else "".join(lessons[:1])  # in a handout
    given = {argument.partition("=")[0] for argument in arguments}
    ours = {
        ("--ServerApp.ip", "--ip"): "127.0.0.1",
        ("--ServerApp.root_dir", "--notebook-dir"): str(Path.cwd()),
        ("--LabApp.default_url",): f"/lab/tree/{quote(first)}",
        ("--ServerApp.allow_root", "--allow-root"): "True",  # a container has no other user
    }
    defaults = [f"{names[0]}={value}" for names, value in ours.items() if given.isdisjoint(names)]
    sys.argv[1:] = [*defaults, *arguments]
    LabApp.launch_instance()
