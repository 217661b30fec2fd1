"""A form in a notebook. anywidget carries its fields to Python, and the reply back."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import anywidget
import traitlets

from ...explorers.engine.jupyter import MAKE_LIVE, VIEW, metadata_of, modules_of
from ...plots.outputs import WIDGET_VIEW
from ...plots.tables import markdown_text
from ..solution import Worked

OWN = Path(__file__).with_name("view")
Respond: TypeAlias = Callable[[dict[str, str], Sequence[str]], dict[str, Any]]


class View(anywidget.AnyWidget):
    """The reply goes out as state, so that it is not lost if the page is not yet ready."""

    _esm = (VIEW / "loader.js").read_text("utf-8")
    _css = (VIEW / "view.css").read_text("utf-8") + (OWN / "form.css").read_text("utf-8")
    modules = traitlets.Any().tag(sync=True)
    reply = traitlets.Any().tag(sync=True)


class Form:
    """Shows as the live form; and where no widget can live, as its `still`, in Markdown."""

    def __init__(self, respond: Respond, fields: dict[str, str]) -> None:
        self._respond, self._first = respond, respond(fields, [])
        still = self._first.pop("still")
        worked = isinstance(still, Worked)
        self.still = "\n\n".join(still.parts(markdown_text, "to_markdown")) if worked else still

    def __repr__(self) -> str:
        return f"{MAKE_LIVE}\n\n{self.still}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        view = View(modules=modules_of("notebook.js", VIEW, OWN), reply=self._first)
        view.on_msg(self._answer)
        widget = {"version_major": 2, "version_minor": 0, "model_id": view.model_id}
        still = {"text/plain": MAKE_LIVE, "text/markdown": f"*{MAKE_LIVE}*\n\n{self.still}"}
        return still | {WIDGET_VIEW: widget}, metadata_of(view)

    def _answer(self, view: View, message: dict[str, Any], _: Any) -> None:
        try:
            reply = self._respond(message["fields"], message["changed"]) | {"still": None}
        except Exception as error:  # the page must not wait for ever
            reply = {"fault": f"The form broke, by a fault in histlab: {error!r}"}
        view.reply = reply | {"answers": message["id"]}
