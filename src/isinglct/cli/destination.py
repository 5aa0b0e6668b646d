"""This module writes what --csv asks for, to a file, a link, a pipe or the terminal."""

import bz2
import gzip
import lzma
import os
import shutil
import stat
import sys
from collections.abc import Callable
from pathlib import Path

from isinglct.errors import InputError
from isinglct.pipeline.atomic import atomic_file

_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}
# Other programs would take a file with such a name for something that it is not.
_OTHER_FORMATS = (".zip", ".zst", ".tar", ".tgz", ".7z", ".xlsx", ".xls", ".parquet")


def check_destination(name: str | None) -> None:
    """Refuse, before anything is computed, a name to which the table could not be written."""
    if not name or name == "-":
        return
    path = Path(name)
    # Path drops the slash that says that a folder is meant.
    if name.endswith(("/", "/.")) or path.is_dir() or not path.parent.is_dir():
        raise InputError(f"cannot write {name}: name a file in a folder that exists")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {name}: change its permissions, or name another file")
    if path.suffix.lower() in _OTHER_FORMATS or ".tar" in path.suffixes:
        raise InputError(f"cannot write {name} in that format: end the name in .csv, .gz, .bz2 or .xz")


def deliver(name: str, text: str) -> None:
    """Write a table's text to the terminal for `-`, or else to a file, compressed if its name says so."""
    if name == "-":
        sys.stdout.write(text)
        return
    path = Path(name)
    data = _COMPRESSORS.get(path.suffix.lower(), bytes)(text.encode())
    if not _can_be_replaced(path):
        path.write_bytes(data)
        return
    with atomic_file(path) as file:
        file.write(data)
        if path.exists():
            shutil.copymode(path, file.name)


def _can_be_replaced(path: Path) -> bool:
    """Say whether a new file may take this one's place. That keeps the old table if the disk is full."""
    if not os.path.lexists(path):
        return True
    status = path.lstat()
    is_plain = stat.S_ISREG(status.st_mode) and status.st_nlink == 1
    is_ours = (status.st_uid, status.st_gid) == (os.geteuid(), os.getegid())
    return is_plain and is_ours and os.access(path.parent, os.W_OK)
