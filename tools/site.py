"""Build the web edition in site/. A build that fails leaves the last one as it was."""

import shutil
import tempfile
from pathlib import Path

from web.builder import build
from web.serve import SITE

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        build(built := Path(scratch, "site"))
        shutil.rmtree(SITE, ignore_errors=True)
        shutil.copytree(built, SITE)
    print(f"Built the web edition in {SITE}\nTo open it: python start.py serve")
