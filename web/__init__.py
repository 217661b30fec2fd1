"""The web edition: `build` writes it, `python` runs in the reader's browser, under `static`."""
