"""Import each of a package's names when it is first used, so that no user pays for the rest."""

import importlib
import os
import sys


def attach(package: str) -> None:
    """Offer what its `__init__.pyi` lists, in lines of `from .module import name as name`."""
    module = sys.modules[package]
    with open(os.path.join(module.__path__[0], "__init__.pyi"), encoding="utf-8") as stub:
        homes = {words[3]: words[1] for words in map(str.split, stub) if words[:1] == ["from"]}

    def find(name: str) -> object:
        if homes.get(name) == ".":
            return importlib.import_module(f".{name}", package)
        if name in homes:
            vars(module)[name] = getattr(importlib.import_module(homes[name], package), name)
            return vars(module)[name]
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    vars(module).update(__getattr__=find, __dir__=lambda: list(homes), __all__=sorted(homes))
