"""Keep every released module path and name importable, wherever it lives now.

An import hook gives each released module a `__getattr__`, which Python calls for a name that the
module no longer has. A path with no file any more gets an empty module. So the package's own
files need carry nothing of their past.
"""

import importlib
import sys
from collections.abc import Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from . import homes, released

ROOT = __name__.partition(".")[0]


def install() -> None:
    """Start answering for released paths."""
    sys.meta_path.insert(0, _Finder())
    vars(sys.modules[ROOT])["__getattr__"] = partial(_released_name, "")


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != ROOT or module not in released.NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:  # a folder of stale bytecode is no module
            spec = ModuleSpec(name, None)
        spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec


class _Loader:
    def __init__(self, usual: object) -> None:
        self.usual = usual

    def __getattr__(self, name: str) -> object:
        return getattr(self.usual, name)  # such as get_source

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_released_name, module.__name__.partition(".")[2])
        if run := getattr(self.usual, "exec_module", None):
            run(module)


def _released_name(module: str, name: str) -> object:
    if (submodule := f"{module}.{name}".lstrip(".")) in released.NAMES:
        return _imported(submodule)
    offered = {n: at for at, names in released.NAMES.get(module, {}).items() for n in names.split()}
    if name == "__all__" and module:  # for `import *`
        now = {n for n in vars(_imported(module)) if not n.startswith("_")}
        if any(at == module and n not in now for n, at in offered.items()):
            return sorted(now | set(offered))
    if name in offered:
        origin = offered[name]
        if new := homes.NAMES.get(f"{origin}.{name}"):
            home, _, name = new.rpartition(".")
            return getattr(_imported(home), name)
        for home in homes.MODULES.get(origin, []):
            if name in vars(_imported(home)):
                return getattr(_imported(home), name)
        if origin != module:
            return getattr(_imported(origin), name)
    raise AttributeError(f"module {f'{ROOT}.{module}'.rstrip('.')!r} has no attribute {name!r}")


def _imported(module: str) -> ModuleType:
    return importlib.import_module(f"{ROOT}.{module}".rstrip("."))
