"""Write a file whole or not at all."""

import os
import secrets
import stat
from contextlib import suppress
from pathlib import Path


def write_atomically(target: Path, content: bytes, *, overwrite: bool = False) -> None:
    """Write beside the target and then rename, so that a failure leaves no half of a file.

    A link stays, and the file that it names is replaced. That keeps its owner and permissions.
    """
    real = Path(os.path.realpath(target)) if overwrite else target
    old = real.stat() if overwrite and real.exists() else None
    partial = real.with_name(f".{secrets.token_hex(6)}.part")
    try:
        partial.touch(0o600 if old else 0o666, exist_ok=False)  # private from its first byte
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if old:
            with suppress(AttributeError, PermissionError):  # Windows has no chown
                os.chown(partial, -1, old.st_gid)
                os.chown(partial, old.st_uid, -1)
            partial.chmod(stat.S_IMODE(old.st_mode))
        if not overwrite and os.path.lexists(target):
            raise FileExistsError(f'"{target}" exists already.')
        os.replace(partial, real)
    finally:
        partial.unlink(missing_ok=True)
