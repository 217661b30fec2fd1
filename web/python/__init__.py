"""What the page can ask of Python. This folder runs in Pyodide, with NumPy alone."""

import importlib
import json
from typing import Any


def answer(job: str, arguments: str, content: Any = None) -> tuple[str, dict[str, bytes]]:
    """Call "module.function" with JSON arguments. Returns JSON, and a frame's arrays by name."""
    module, _, name = job.partition(".")
    function = getattr(importlib.import_module(f".{module}", __name__), name)
    result = function(
        *json.loads(arguments), *([content.to_bytes()] if content is not None else [])
    )
    arrays = result.pop("arrays", {})
    return json.dumps(result, allow_nan=False), arrays
