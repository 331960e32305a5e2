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
from purview.version import __version__

_LONGEST_PATH = 103 if sys.platform == "darwin" else 107
WAKE_SIGNAL = signal.SIGUSR1


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


def _take(lock: int) -> bool:
    # A process that only asks who the holder is has the lock for an instant, so one refusal is not final.
    for _ in range(5):
        with suppress(BlockingIOError):
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        time.sleep(0.01)
    return False


class Endpoint:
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
        """A socket file outlives its daemon, so the test is to connect."""
        self.check_folder()
        with socket.socket(socket.AF_UNIX) as probe:
            probe.settimeout(1)
            return probe.connect_ex(str(self.path)) == 0

    def acquire(self) -> bool:
        """Takes the lock that makes this process the one daemon, unless another has it. A bind would steal the path."""
        self.make_folder()
        with suppress(FileNotFoundError):
            if self._lock is not None and os.path.samestat(os.fstat(self._lock), self._lock_path.stat()):
                return True
        descriptor = os.open(self._lock_path, os.O_RDWR | os.O_CREAT, 0o600)
        if not _take(descriptor):
            os.close(descriptor)
            return False
        os.ftruncate(descriptor, 0)
        os.write(descriptor, f"{os.getpid()} {__version__}".encode())
        self._lock = descriptor
        return True

    def holder(self) -> int | None:
        """The process that holds the lock, if one does."""
        return next(map(int, self._lock_fields()), None)

    def is_outdated(self) -> bool:
        """Whether the daemon is of an older version than this program."""
        return any(_numbers(version) < _numbers(__version__) for version in self._lock_fields()[1:])

    def _lock_fields(self) -> list[str]:
        with suppress(FileNotFoundError), self._lock_path.open() as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return file.read().split()
        return []
