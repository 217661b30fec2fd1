"""Wording for messages, and warnings and errors that point at the caller's own line."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial, wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


def plural(number: float, noun: str) -> str:
    """Such as "1 pixel" or "16 pixels"."""
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def warn(message: str) -> None:
    """Warn at the caller's own line, however deep in the package the doubt arose."""
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("histlab."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, stacklevel=depth)


def refuses_briefly(function: Callable[P, T]) -> Callable[P, T]:
    """Let a notebook show this function's refusals as their message, with no traceback."""

    @wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> T:
        try:
            return function(*arguments, **options)
        except (ValueError, TypeError, OSError) as error:
            # IPython shows the lines that an exception offers under this name.
            vars(error)["_render_traceback_"] = partial(list, [str(error)])
            raise

    return call
