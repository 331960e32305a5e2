"""Saves files so that neither their text nor what else belongs to them is lost.

A new file is written beside the old, given its owner, mode, ACL and extended attributes, and renamed over it.
Where that would change something, as with hard links, the file is written in place, behind a backup.
"""

import errno
import os
import signal
import stat
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from purview import system
from purview.errors import PurviewError

# A temporary file's name has at most this many characters of the original's, so it fits whatever their size in bytes.
_LONGEST_PREFIX = 50
# In seconds, before each further try at a file that is in use. A virus scanner or an indexer soon lets go.
_RETRY_DELAYS = (0.05, 0.15, 0.3, 0.5)


@contextmanager
def _opened(path: Path, flags: int) -> Iterator[int]:
    descriptor = os.open(path, flags | system.BINARY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def sync(path: Path) -> None:
    """Waits until a file's contents, or a folder's names, are on the disk."""
    # A folder may be writable but not readable, and some file systems cannot sync one.
    try:
        with _opened(path, system.OPEN_TO_SYNC) as descriptor:
            os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EINVAL, errno.ENOTSUP):
            raise


def make_folder(folder: Path) -> None:
    """Makes a private folder, unless it exists, and syncs it so that it survives a power cut."""
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for path in missing:
        sync(path.parent)


def replace_file(path: Path, data: bytes) -> None:
    """Gives the file its new contents, or leaves it as it was. A new file is private."""
    path = Path(os.path.realpath(path))
    with _uninterrupted():
        if not _replace_by_renaming(path, data):
            _overwrite(path, data)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Defers the signals that end a process. Blocking them would only send them to another thread."""
    caught: list[int] = []
    numbers = system.ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: signal.signal(number, lambda number, _: caught.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in caught:
            signal.raise_signal(received)


def _write_beside(path: Path, prefix: str, data: bytes) -> Path:
    """Writes a new file in the same folder, which only this user can read, and returns its path."""
    import tempfile  # Most runs save nothing, and it costs a megabyte.

    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=prefix)
    try:
        with os.fdopen(descriptor, "wb", buffering=0):
            _write_at(descriptor, 0, data)
            os.fsync(descriptor)
    except OSError:
        Path(name).unlink()
        raise
    return Path(name)


def _write_at(descriptor: int, offset: int, data: bytes) -> None:
    done = 0
    while done < len(data):
        done += system.write_at(descriptor, memoryview(data)[done:], offset + done)


def _replace_by_renaming(path: Path, data: bytes) -> bool:
    """Renames a new file over the old. Returns False, with nothing changed, if it could not be alike in every way."""
    exists = path.exists()
    # On macOS and Windows, Python cannot read ACLs or extended attributes.
    if exists and (path.stat().st_nlink > 1 or not hasattr(os, "listxattr")):
        return False
    new = _write_beside(path, f".{path.name[:_LONGEST_PREFIX]}.", data)
    try:
        if exists:
            _copy_metadata(path, new)
        new.replace(path)
    except OSError:
        new.unlink()
        if not exists:
            raise
        return False
    sync(path.parent)
    return True


def _copy_metadata(old: Path, new: Path) -> None:
    """Gives the new file the owner, extended attributes and mode of the old.

    The mode comes last: with an ACL, its group bits are the mask, and not what the group may do.
    """
    status, wanted, present = old.stat(), _attributes(old), _attributes(new)
    os.chown(new, status.st_uid, status.st_gid)
    # The new file may have inherited an ACL from its folder.
    for name in present.keys() - wanted.keys():
        os.removexattr(new, name)
    for name, value in wanted.items() - present.items():
        os.setxattr(new, name, value)
    new.chmod(stat.S_IMODE(status.st_mode))
    sync(new)


def _attributes(path: Path) -> dict[str, bytes]:
    try:
        return {name: os.getxattr(path, name) for name in os.listxattr(path)}
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return {}


def _overwrite(path: Path, data: bytes) -> None:
    """Writes the file in place, after making a backup. The backup stays only if the file may be half written."""
    _wait_until_free(path)
    old = path.read_bytes()
    with _opened(path, os.O_WRONLY) as descriptor:
        backup = _write_beside(path, f"{path.name[:_LONGEST_PREFIX]}.purview-backup-", old)
        try:
            sync(path.parent)
            _write_whole(descriptor, data)
        except OSError as error:
            try:
                _write_whole(descriptor, old)
            except OSError:
                raise PurviewError(f"{path}: {error.strerror}; it may be half written, so restore {backup}") from None
            backup.unlink()
            raise
        backup.unlink()


def _wait_until_free(path: Path) -> None:
    """Waits briefly until the file can be written. On Windows, a program that has it open may prevent that."""
    for pause in (0, *_RETRY_DELAYS):
        time.sleep(pause)
        try:
            with _opened(path, os.O_RDWR):
                return
        except OSError as error:
            if not system.may_be_in_use(error):
                raise
    raise PermissionError(errno.EACCES, "another program has it open, or you may not write to it", str(path))


def _write_whole(descriptor: int, data: bytes) -> None:
    status = os.fstat(descriptor)
    # It grows first, so that a full disk shows before any old byte has gone.
    _write_at(descriptor, status.st_size, data[status.st_size :])
    _write_at(descriptor, 0, data[: status.st_size])
    os.ftruncate(descriptor, len(data))
    if os.fstat(descriptor).st_mode != status.st_mode:
        # Writing has cleared a set-ID bit, which only the owner may set again.
        with suppress(PermissionError):
            os.fchmod(descriptor, stat.S_IMODE(status.st_mode))
    os.fsync(descriptor)


def set_aside(path: Path, cause: str, companions: tuple[str, ...] = ()) -> PurviewError:
    """Moves a damaged file to a name that is not yet taken, and returns the error that says so."""
    names = (path.with_name(f"{path.name}.damaged-{number}") for number in count(1))
    aside = next(name for name in names if not name.exists())
    try:
        path.rename(aside)
    except OSError as error:
        return PurviewError(
            f"{path} is damaged ({cause}) and cannot be moved ({error.strerror}); move it away yourself"
        )
    for suffix in companions:
        with suppress(FileNotFoundError):
            Path(f"{path}{suffix}").rename(f"{aside}{suffix}")
    return PurviewError(f"{path} was damaged ({cause}), and is now {aside.name}; restore a backup, or go on afresh")
