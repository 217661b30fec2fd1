"""The web edition: `builder` writes it, `python` runs in the reader's browser, under `static`."""
