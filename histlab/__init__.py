"""Image histograms, written to be read: count, build a table, look up."""

import io
import sys

import lazy_loader

# A Windows pipe has no ✓ and no Ł. Let it print their codes, where it would raise an error.
if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.encoding.lower().startswith("utf"):
    sys.stdout.reconfigure(errors="backslashreplace")
# Each name in __init__.pyi is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
