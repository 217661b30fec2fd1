"""A class on a real JupyterHub on loopback: each student runs a lesson and moves its sliders."""

import json
import os
import secrets
import struct
import sys
import tempfile
import threading
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
import psutil
import websocket

from histlab.course.delivery import copy_course
from histlab.course.launcher import SETTINGS
from histlab.files.folders import SHIPPED
from tools.browser import DIRECT, free_port, serving

from .common import report

LESSON, MOVES = "03-equalization.ipynb", 30


class Student:
    """What a browser says to a student's server, without the browser."""

    def __init__(self, address: str, token: str, name: str) -> None:
        self.address, self.headers = address, {"Authorization": f"token {token}"}
        self.sliders: dict[str, dict[str, Any]] = {}
        self.ask(f"hub/api/users/{name}", {})
        self.ask(f"hub/api/users/{name}/server", {})
        deadline = time.monotonic() + 600
        while not self.ask(f"hub/api/users/{name}")["servers"].get("", {}).get("ready"):
            if time.monotonic() > deadline:
                raise TimeoutError(f"The server of {name} did not start.")
            time.sleep(0.3)
        kernel = self.ask(f"user/{name}/api/kernels", {"path": "notebooks"})["id"]
        self.channels = f"ws://{address}/user/{name}/api/kernels/{kernel}/channels"

    def connect(self) -> None:
        """Open the line to the kernel."""
        self.socket = websocket.create_connection(self.channels, 600, header=self.headers)

    def ask(self, path: str, body: dict[str, Any] | None = None) -> Any:
        """Call the REST API: POST with a body, else GET."""
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"http://{self.address}/{path}", data, self.headers)
        with DIRECT.open(request, timeout=600) as answer:
            return json.loads(answer.read() or "null")

    def send(self, kind: str, content: dict[str, Any]) -> int:
        """Send a message and wait for its end. Returns the pictures it caused; raises any error."""
        header = {
            "msg_id": secrets.token_hex(8),
            "msg_type": kind,
            "session": "s",
            "version": "5.3",
        }
        message = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell"}
        self.socket.send(json.dumps(message | {"content": content}))
        pictures = 0
        while True:
            frame: Any = self.socket.recv()
            binary = isinstance(frame, bytes)
            if binary:  # a count and a table of offsets, then the message, then its buffers
                frame = frame[slice(*struct.unpack("!II", frame[4:12]))]
            reply = json.loads(frame)
            said, mine = reply["content"], reply["parent_header"].get("msg_id") == header["msg_id"]
            if reply["msg_type"] == "error" or said.get("name") == "stderr":
                raise RuntimeError(said)
            if said.get("data", {}).get("state", {}).get("_model_name") == "IntSliderModel":
                self.sliders[said["comm_id"]] = said["data"]["state"]
            pictures += binary and mine
            if mine and said.get("execution_state") == "idle":
                return pictures

    def run(self, code: str) -> None:
        """Run a cell."""
        self.send("execute_request", {"code": code, "silent": False})

    def move(self, turn: int) -> float:
        """Move one of the sliders to an end. Returns the milliseconds until its picture came."""
        comm, state = list(self.sliders.items())[turn % len(self.sliders)]
        state["value"] = state["max"] if state["value"] == state["min"] else state["min"]
        data = {"method": "update", "state": {"value": state["value"]}, "buffer_paths": []}
        started = time.perf_counter()
        if not self.send("comm_msg", {"comm_id": comm, "data": data}):
            raise RuntimeError("A slider moved, and no picture came.")
        return 1000 * (time.perf_counter() - started)


def settings(scratch: Path, port: int, token: str) -> dict[str, Any]:
    """A hub on which nobody can log in, whose students are processes of this user."""
    hub = {
        "bind_url": f"http://127.0.0.1:{port}",
        "hub_bind_url": f"http://127.0.0.1:{free_port()}",
        "authenticator_class": "null",
        "spawner_class": "simple",
        "services": [{"name": "class", "api_token": token}],
        "load_roles": [
            {
                "name": "teacher",
                "scopes": ["admin:users", "servers", "access:servers"],
                "services": ["class"],
            }
        ],
    }
    environment = {"JUPYTER_CONFIG_PATH": str(SETTINGS)}
    return {
        "JupyterHub": hub,
        "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{free_port()}"},
        "SimpleLocalProcessSpawner": {"home_dir_template": f"{scratch}/{{username}}"},
        "Spawner": {"args": ["--allow-root"], "environment": environment, "http_timeout": 600},
    }


def memory(hub: int, word: str) -> dict[str, Any]:
    """Megabytes of the hub's descendants that have this word in their command."""
    family = psutil.Process(hub).children(recursive=True)
    used = [p.memory_full_info() for p in family if word in " ".join(p.cmdline())]
    return {
        "process": word,
        "count": len(used),
        "mean resident, MB": round(np.mean([u.rss for u in used]) / 1e6),
        "largest resident, MB": round(max(u.rss for u in used) / 1e6),
        "mean not shared, MB": round(np.mean([u.uss for u in used]) / 1e6),
    }


def main(environment: str = "", students: str = "20", lesson: str = LESSON) -> None:
    """`environment` is a conda environment made from environment.yml, with jupyterhub added."""
    programs = Path(environment).resolve() / "bin"
    if not (programs / "jupyterhub").is_file():
        sys.exit("Name an environment that has jupyterhub. See docs/class-server.md.")
    cells = nbformat.read(SHIPPED / "notebooks" / lesson, as_version=4).cells
    port, token, together = free_port(), secrets.token_hex(16), threading.Barrier(int(students))
    door = threading.Lock()

    def attend(number: int) -> tuple[Student, float, list[float]]:
        try:
            copy_course(scratch / f"s{number}")
            with door:  # servers that start together on one machine may pick the same port
                student = Student(f"127.0.0.1:{port}", token, f"s{number}")
            together.wait()
            student.connect()
            started = time.perf_counter()
            for cell in (cell for cell in cells if cell.cell_type == "code"):
                student.run(cell.source)
            seconds, moves = time.perf_counter() - started, []
            together.wait()
            for turn in range(MOVES):
                moves.append(student.move(turn))
                time.sleep(0.25)
        except BaseException:
            together.abort()
            raise
        return student, seconds, moves

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        (scratch / "hub.json").write_text(json.dumps(settings(scratch, port, token)))
        command = [str(programs / "jupyterhub"), "-f", "hub.json"]
        env = os.environ | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
        ready = f"http://127.0.0.1:{port}/hub/api"
        with serving(command, ready, scratch / "hub.log", cwd=scratch, env=env) as hub:
            with ThreadPoolExecutor(int(students)) as pool:
                present, seconds, moves = zip(*pool.map(attend, range(int(students))))
            report("Memory", [memory(hub, word) for word in ("ipykernel", "jupyterhub-singleuser")])
            present[0].send("kernel_info_request", {"a piece of an upload": "x" * 2**21})
    times = {
        "students": students,
        "Run All, median s": float(np.median(seconds)),
        "slider moves": np.size(moves),
        "move, median ms": round(np.median(moves)),
        "95th percentile, ms": round(np.percentile(moves, 95)),
    }
    report(f"{lesson}, everyone at once: no error, and a piece of an upload passed", [times])
