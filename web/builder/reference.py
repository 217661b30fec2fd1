"""The function reference, as Markdown: each public name's help, and the mathematics' source."""

import inspect
import re
from typing import Any

import histlab as hl
from histlab import classic, explorers, plots, worked


def reference() -> str:
    """A section for each module."""
    parts = ["# Function reference"]
    for module in (hl, classic, worked, plots, explorers):
        parts.append(f"## {module.__name__}")
        own = [
            n for n, f in vars(module).items() if getattr(f, "__module__", "") == module.__name__
        ]
        for name in vars(module).get("__all__", own):
            item = getattr(module, name)
            if callable(item) and item is not plots.Figure and not name.startswith("_"):
                parts += [f'<h3 id="{module.__name__}.{name}">{name}</h3>', *_entry(name, item)]
    return "\n\n".join(parts)


def _entry(name: str, item: Any) -> list[str]:
    signature = inspect.signature(item)
    bare = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    signature = signature.replace(parameters=bare, return_annotation=signature.empty)
    parts = [f'<pre class="signature">{name}{signature}</pre>', *_help(inspect.getdoc(item) or "")]
    if isinstance(item, type):
        for member, value in vars(item).items():
            value = getattr(value, "fget", value)
            if inspect.isfunction(value) and value.__doc__ and not member.startswith("_"):
                parts += _entry(f"{name}.{member}", value)
    elif item.__module__.count(".") == 1 and "." not in name:
        source = re.sub(r' +r?""".*?"""\n', "", inspect.getsource(item), count=1, flags=re.S)
        parts.append(f"<details><summary>Source</summary>\n\n```python\n{source}```\n\n</details>")
    return parts


def _help(text: str) -> list[str]:
    """A docstring in NumPy's style."""
    summary, *sections = re.split(r"\n\n([\w ]+)\n-{3,}\n", text)
    parts = [summary]
    for title, body in zip(sections[::2], sections[1::2]):
        if title == "Examples":
            body = f"```pycon\n{body}\n```"
        elif title in ("Parameters", "Returns", "Attributes"):
            body = re.sub(r"^(\S.*?) : ", r"- `\1`: ", body, flags=re.M)
        parts += [f"**{title}**", body]
    return parts
