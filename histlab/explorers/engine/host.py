"""Where explorers appear. That is a notebook, unless the caller gives another host."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol, cast


class Host(Protocol):
    """A module with these functions, as `jupyter.py` and the web edition's `host.py` are."""

    def control(self, kind: str, **attributes: Any) -> Any:
        """A control with the attributes of the ipywidgets class `kind`, or a Count or Stops."""

    def from_shorthand(self, shorthand: Any, default: Any) -> Any:
        """A control for an argument of `hl.explore`, or None."""

    def is_fixed(self, shorthand: Any) -> bool:
        """Whether such an argument stands for a constant, with no control."""

    def set_range(self, control: Any, low: int, high: int, value: int) -> None:
        """Change a slider's limits and its value together."""

    def page(self, explorer: Any) -> Any:
        """What shows the explorer's frames, or None if the host fetches them itself."""


# By name, so that Jupyter's libraries are imported only when an explorer is made for them.
_host = ContextVar("host", default=f"{__package__}.jupyter")


def current_host() -> Host:
    return cast(Host, importlib.import_module(_host.get()))


@contextmanager
def hosted_by(module: str) -> Iterator[None]:
    """Give the explorers that are made inside to the host of this name."""
    token = _host.set(module)
    try:
        yield
    finally:
        _host.reset(token)
