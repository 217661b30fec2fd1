"""Host the web edition as a stranger would. The browser tests and the benchmark share this."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from web.serve import SITE, Files, Server

PREFIX = "/some%20one/course/"


def built(scratch: Path) -> Path:
    """The site that HISTLAB_SITE names; or else a new build, in a process of its own."""
    if named := os.environ.get("HISTLAB_SITE"):
        return Path(named).resolve()
    code = "import pathlib, sys, web.builder; web.builder.build(pathlib.Path(sys.argv[1]))"
    subprocess.run([sys.executable, "-c", code, scratch / "site"], cwd=SITE.parent, check=True)
    return scratch / "site"


class Host:
    """Serves `folder` at `url`, and notes each file that it has `sent`. Set `fault` to fail."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.url = folder, ""
        self.sent: list[str] = []
        self.fault = lambda path: ""  # or "drop", or "missing", or "garbage"


@contextmanager
def hosted(folder: Path) -> Iterator[Host]:
    """On loopback, under a sub-path, with no compression and no special headers."""
    host = Host(folder)

    class Handler(Files):
        def do_GET(self) -> None:
            path = urlsplit(self.path).path
            self.name, self.directory = path.removeprefix(PREFIX), str(host.folder)
            fault = host.fault(self.name) if path.startswith(PREFIX) else "missing"
            if fault == "missing":
                self.send_error(404)
            elif fault == "garbage":  # as a hotel's network answers
                self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\nPlease sign in.")
            elif fault != "drop":
                self.path = f"/{self.name}"
                super().do_GET()

        def send_response(self, code: int, message: str | None = None) -> None:
            if code == 200:
                host.sent.append(self.name or "index.html")
            super().send_response(code, message)

    with Server(folder, 0, Handler) as server:
        host.url = server.url + PREFIX[1:]
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            server.shutdown()
