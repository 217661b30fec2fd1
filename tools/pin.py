"""Write constraints.txt: the newest versions that have wheels, for each Python and system.

Each pair is resolved apart, since the newest release often lacks a wheel for one of them.
Every system keeps the first one's versions wherever it can, since those are the ones tested.
"""

import os
import subprocess
import sys
import tempfile
from itertools import groupby
from pathlib import Path

from .environment import CONSTRAINTS, PYTHONS, ROOT

# uv's name for each system, and its sys_platform and platform_machine.
SYSTEMS = {
    "x86_64-manylinux_2_28": ("linux", "x86_64"),
    "aarch64-manylinux_2_28": ("linux", "aarch64"),
    "aarch64-apple-darwin": ("darwin", "arm64"),
    "x86_64-apple-darwin": ("darwin", "x86_64"),
    "x86_64-pc-windows-msvc": ("win32", "AMD64"),
}
MACOS = "13.0"
HEADER = "# The versions that start.py installs. Renew them with: python start.py pin\n"


def resolved(python: str, system: str, preferred: dict[str, str]) -> dict[str, str]:
    """Each package's version, for the project and all its extras."""
    with tempfile.TemporaryDirectory() as scratch:
        listed = Path(scratch, "versions.txt")  # uv prefers what its output file holds already
        listed.write_text("".join(f"{name}=={v}\n" for name, v in preferred.items()))
        command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--all-extras"]
        command += ["--python-version", python, "--python-platform", system, "-o", str(listed)]
        command += ["--only-binary", ":all:", "--no-header", "--no-annotate", "--quiet"]
        env = os.environ | {"MACOSX_DEPLOYMENT_TARGET": MACOS}
        if subprocess.call(command, cwd=ROOT, env=env):
            sys.exit(f"Nothing fits Python {python} on {system}, so nothing was written.")
        return dict(line.split("==") for line in listed.read_text().split())


def pins(name: str, found: dict[str, dict[str, dict[str, str]]]) -> list[str]:
    """One package's lines, with a marker only where its version depends on it."""
    by_system = {
        system: {python: each[name] for python, each in by_python.items() if name in each}
        for system, by_python in found.items()
    }
    usual: dict[str, str] = {}
    for versions in by_system.values():
        usual = versions | usual
    odd = {system: each for system, each in by_system.items() if each.items() - usual.items()}
    is_one = 'sys_platform == "{}" and platform_machine == "{}"'
    is_not = '(sys_platform != "{}" or platform_machine != "{}")'
    cases = [(usual, [is_not.format(*SYSTEMS[system]) for system in odd])]
    cases += [(versions, [is_one.format(*SYSTEMS[system])]) for system, versions in odd.items()]
    lines = []
    for versions, where in cases:
        runs = [(version, list(run)) for version, run in groupby(sorted(versions), versions.get)]
        for i, (version, pythons) in enumerate(runs):
            when = [f'python_version >= "{pythons[0]}"'] if i > 0 else []
            if i < len(runs) - 1:
                when.append(f'python_version <= "{pythons[-1]}"')
            marker = " and ".join(when + where)
            lines.append(f"{name}=={version} ; {marker}" if marker else f"{name}=={version}")
    return lines


if __name__ == "__main__":
    found: dict[str, dict[str, dict[str, str]]] = {system: {} for system in SYSTEMS}
    for python in PYTHONS:
        tested: dict[str, str] = {}
        for system in SYSTEMS:
            found[system][python] = resolved(python, system, tested)
            tested = tested or found[system][python]
    names = sorted({name for each in found.values() for pinned in each.values() for name in pinned})
    CONSTRAINTS.write_text(HEADER + "".join(f"{line}\n" for n in names for line in pins(n, found)))
    print(f"Pinned {len(names)} packages. Now run the tests, with each Python that you have.")
