"""Serve the built web edition on loopback, as any static host would: with no special headers."""

import argparse
import sys
import webbrowser
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from histlab.files.folders import SHIPPED

SITE = SHIPPED / "site"


class Files(SimpleHTTPRequestHandler):
    # Windows' registry may call a script plain text, which a browser refuses to run.
    extensions_map = {".js": "text/javascript", ".css": "text/css", ".avif": "image/avif"}

    def handle(self) -> None:
        with suppress(ConnectionError):  # the reader left the page
            super().handle()

    def log_message(self, *_: Any) -> None:
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 128  # with the usual 5, a page's sixth file waits for a second

    def __init__(self, folder: Path, port: int, handler: type[Files] = Files) -> None:
        super().__init__(("127.0.0.1", port), partial(handler, directory=str(folder)))
        self.url = f"http://127.0.0.1:{self.server_port}/"


def main() -> None:
    parser = argparse.ArgumentParser("python start.py serve", description=__doc__)
    # A browser keeps answers by address, so the port must be the same each time.
    parser.add_argument("--port", type=int, default=8256, help="default: 8256")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    options = parser.parse_args()
    if not (SITE / "index.html").is_file():
        sys.exit("There is no web edition yet. Build it first: python start.py site")
    try:
        server = Server(SITE, options.port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Port {options.port} cannot be used ({error}). Choose another with --port.")
    print(f"The course is at {server.url} Ctrl+C stops it.", flush=True)
    if not options.no_browser:
        webbrowser.open(server.url)
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()


if __name__ == "__main__":
    main()
