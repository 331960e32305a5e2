"""The daemon's place in the file system: a private folder, a lock, and the socket."""

import fcntl
import os
import re
import signal
import socket
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

from purview.errors import PurviewError
from purview.system import is_file_at
from purview.version import __version__

_LONGEST_PATH = 103 if sys.platform == "darwin" else 107
WAKE_SIGNAL = signal.SIGUSR1


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


def _take(lock: int) -> bool:
    """Tries to take the lock, and returns whether it could."""
    # A process that only asks who the holder is has the lock for an instant, so one refusal is not final.
    for _ in range(5):
        with suppress(BlockingIOError):
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        time.sleep(0.01)
    return False


class Endpoint:
    """The paths of one server's socket, lock and log. The lock file holds its process id and its version."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        if len(os.fsencode(self.path)) > _LONGEST_PATH:
            raise PurviewError(f"{path}: a socket's path may have {_LONGEST_PATH} bytes; use a shorter XDG_RUNTIME_DIR")
        self.address = f"ipc://{self.path}"
        self.log = self.path.with_name(self.path.name + ".log")
        self._lock_path = self.path.with_name(self.path.name + ".lock")
        self._lock: int | None = None

    def check_folder(self) -> None:
        """Refuses a folder that another user could reach, or could have put a socket of their own in."""
        folder = self.path.parent
        with suppress(FileNotFoundError, NotADirectoryError):
            status = folder.lstat()
            if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid():
                raise PurviewError(f"{folder}: not a folder of your own; remove it, or set XDG_RUNTIME_DIR")
            if status.st_mode & 0o077:
                raise PurviewError(f"{folder}: other users can reach it; run chmod 700 on it")

    def make_folder(self) -> None:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise PurviewError(
                f"{self.path.parent}: {error.strerror}; set XDG_RUNTIME_DIR to a writable folder"
            ) from None
        self.check_folder()

    def is_listening(self) -> bool:
        """Whether a server accepts connections. A socket file outlives its daemon, so the test is to connect."""
        self.check_folder()
        with socket.socket(socket.AF_UNIX) as probe:
            probe.settimeout(1)
            return probe.connect_ex(str(self.path)) == 0

    def acquire(self) -> bool:
        """Takes the lock that makes this process the one daemon, and returns False if another has it.

        Call it before binding, since a second bind would steal the path.
        """
        # The file may have gone since it was locked: macOS deletes what is three days old from /tmp.
        if self._lock is not None and is_file_at(self._lock, self._lock_path):
            return True
        self.make_folder()
        # A daemon whose lock file has been deleted is still the one.
        if self._lock is None and self.is_listening():
            return False
        descriptor = os.open(self._lock_path, os.O_RDWR | os.O_CREAT, 0o600)
        if not _take(descriptor):
            os.close(descriptor)
            return False
        if self._lock is not None:
            os.close(self._lock)
        self._lock = descriptor
        os.ftruncate(descriptor, 0)
        os.write(descriptor, f"{os.getpid()} {__version__}".encode())
        return True

    def holder(self) -> int | None:
        """Returns the id of the process that holds the lock, or None."""
        fields = self._lock_fields()
        return int(fields[0]) if fields else None

    def is_outdated(self) -> bool:
        """Whether the daemon is of an older version than this program."""
        fields = self._lock_fields()
        return len(fields) > 1 and _numbers(fields[1]) < _numbers(__version__)

    def _lock_fields(self) -> list[str]:
        """Returns the holder's process id and version; nothing if there is no holder, or it has yet to write them."""
        with suppress(FileNotFoundError), self._lock_path.open() as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return file.read().split()
        return []
