"""Tells cheaply whether a file has changed."""

import os
import stat
from pathlib import Path
from typing import NamedTuple


class FileVersion(NamedTuple):
    """What the file system says of a file that changes when it is written or replaced."""

    modified_ns: int
    size: int
    inode: int


def file_version(path: Path | str) -> FileVersion | None:
    """Returns a value that changes when the file does, or None if there is no ordinary file there."""
    try:
        status = os.stat(path)  # noqa: PTH116 - this runs at every word, and takes a string as it is.
    except (OSError, ValueError):
        return None
    return FileVersion(status.st_mtime_ns, status.st_size, status.st_ino) if stat.S_ISREG(status.st_mode) else None
