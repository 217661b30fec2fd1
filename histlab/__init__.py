"""Image histograms, written to be read: count, build a table, look up."""

import io
import sys

from . import _lazy

# A Windows pipe has no ✓ and no Ł. Let it print their codes, where it would raise an error.
if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.encoding.lower().startswith("utf"):
    sys.stdout.reconfigure(errors="backslashreplace")
_lazy.attach(__name__)  # the names are listed in __init__.pyi
