"""Run ruff on all Python, notebooks included, mypy on the source, and Biome and tsc on the rest."""

import shutil
import subprocess
import sys

CHECKS = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]


def check_javascript() -> int:
    """The tools come from npm, at the versions in web/package-lock.json."""
    if not (npm := shutil.which("npm")):
        sys.exit(
            "Checking the JavaScript needs Node.js 20 or later. Install it, and run this again."
        )
    install = subprocess.call([npm, "ci", "--silent", "--no-audit", "--no-fund"], cwd="web")
    return install or subprocess.call([npm, "run", "--silent", "lint"], cwd="web")


if __name__ == "__main__":
    results = [subprocess.call([sys.executable, "-m", *check]) for check in CHECKS]
    sys.exit(max(map(abs, [*results, check_javascript()])))
