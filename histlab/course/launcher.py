"""Open JupyterLab on a folder that holds the course."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..plots.outputs import WIDGET_VIEW

# Jupyter's settings for the course (the save hook below, `connection.py`, no pop-up news), and
# its extension.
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


def keep_stills(model: dict[str, Any], **_: Any) -> None:
    """Jupyter's save hook: store each explorer as its still picture.

    A reference to a widget outlives its kernel, and would reopen as "model not found".
    """
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", []):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(WIDGET_VIEW, None)
