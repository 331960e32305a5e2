"""All that differs between Windows and other systems. Every command imports this, so it imports lazily."""

import errno
import os
import re
import signal
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Literal, TextIO

from purview.errors import PurviewError

IS_WINDOWS = sys.platform == "win32"
if sys.platform == "win32":
    BINARY = os.O_BINARY
    ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
else:
    import fcntl

    BINARY = 0
    ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

# Without Unix sockets, the modules of the daemon and of the shared model cannot even be imported.
HAS_UNIX_SOCKETS = not IS_WINDOWS
# Windows syncs only a file that is open for writing, and renames none that SQLite has open.
OPEN_TO_SYNC = os.O_RDWR if IS_WINDOWS else os.O_RDONLY
CAN_RENAME_OPEN_FILES = not IS_WINDOWS
# Windows waits for at most 63 things at once.
MOST_WORKERS = 60 if IS_WINDOWS else sys.maxsize

_XDG_DEFAULTS = {"config": "~/.config/purview", "data": "~/.local/share/purview", "cache": "~/.cache/purview"}
# No name on Windows holds a star or a question mark, so only the other special characters need an escape.
_BACKSLASH_AS_SEPARATOR = re.compile(r"\\(?![][!# ])")
_READ_SIZE = 1 << 20
_FOLDER_LOCK = ".purview-lock"
_MOUNTS = Path("/proc/self/mountinfo")
# The types of file system on Linux that other machines may share. What is behind FUSE cannot be told.
_NETWORK_TYPES = re.compile(
    r"nfs4?|cifs|smb3|afs|ceph|lustre|gpfs|beegfs|gfs2|ocfs2|9p|virtiofs|vboxsf|prl_fs|fuse(\..+)?"
)
_DRIVE_REMOTE = 4


def require_unix_sockets(what: str) -> None:
    if not HAS_UNIX_SOCKETS:
        raise PurviewError(f"{what} needs Unix sockets, which Windows lacks; editors can use `purview lsp`")


def user_folder(kind: Literal["config", "data", "cache"]) -> Path:
    """Returns where a user's files of this kind go, unless an XDG variable says otherwise."""
    if not IS_WINDOWS:
        return Path(_XDG_DEFAULTS[kind]).expanduser()
    from platformdirs import PlatformDirs

    folders = PlatformDirs("purview", appauthor=False, roaming=kind == "config")
    return {"config": folders.user_config_path, "data": folders.user_data_path, "cache": folders.user_cache_path}[kind]


def user_locale() -> str:
    """Returns the name of the user's locale, such as en_GB. Windows does not put it in the environment."""
    named = next((value for name in ("LC_ALL", "LC_MESSAGES", "LANG") if (value := os.environ.get(name))), "")
    if sys.platform == "win32" and not named:
        import ctypes
        import locale

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultLCID(), "")
    return named


def is_on_network(path: Path) -> bool:
    """Whether an existing file or folder is on a file system that other machines may be using too."""
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(path.resolve().anchor) == _DRIVE_REMOTE)
    if _MOUNTS.exists():
        device = path.stat().st_dev
        # A line has the device as its third field, and the type after a lone hyphen.
        line = rf"^\S+ \S+ {os.major(device)}:{os.minor(device)} .* - (\S+) "
        mount = re.search(line, _MOUNTS.read_text(errors="replace"), re.MULTILINE)
        return bool(mount and _NETWORK_TYPES.fullmatch(mount[1]))
    import subprocess

    # macOS has no such table. There a share is named as host:/folder or //host/folder.
    with suppress(OSError):
        listing = subprocess.run(["/bin/df", "-P", path.absolute()], capture_output=True).stdout
        return bool(re.search(rb"\n(//|\S+:)", listing))
    return False


def is_file_at(descriptor: int, path: Path) -> bool:
    """Whether an open file is still the one that has this name."""
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except OSError:
        return False


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Locks a folder or a file against other Purview processes that would write in it."""
    if sys.platform == "win32":
        from filelock import FileLock

        # A folder cannot be locked, so a file that stands for it is. Two that shared one would only take turns.
        locks = user_folder("cache") / "locks"
        locks.mkdir(parents=True, exist_ok=True)
        with FileLock(locks / str(path.stat().st_ino)):
            yield
    else:
        with ExitStack() as held:
            # NFS locks only what is open for writing, which a folder cannot be. It either refuses to lock one, or
            # tells no other machine.
            if not path.is_dir():
                held.enter_context(_flocked(path, os.O_RDWR))
            elif is_on_network(path):
                held.enter_context(_lock_file(path / _FOLDER_LOCK))
            else:
                try:
                    held.enter_context(_flocked(path, os.O_RDONLY))
                except OSError:
                    held.enter_context(_lock_file(path / _FOLDER_LOCK))
            yield


@contextmanager
def _flocked(path: Path, flags: int) -> Iterator[int]:
    descriptor = os.open(path, flags, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield descriptor
    finally:
        os.close(descriptor)


@contextmanager
def _lock_file(path: Path) -> Iterator[None]:
    """Holds a lock on a file that exists only meanwhile."""
    while True:
        with ExitStack() as held:
            # The holder before may have removed the file while this process waited. NFS then calls it stale.
            try:
                descriptor = held.enter_context(_flocked(path, os.O_RDWR | os.O_CREAT))
            except OSError as error:
                if error.errno == errno.ESTALE and path.parent.exists():
                    continue
                raise
            if is_file_at(descriptor, path):
                held.callback(path.unlink, missing_ok=True)
                yield
                return


def write_at(descriptor: int, data: memoryview, offset: int) -> int:
    """Writes at an offset of the file, and returns how many bytes were written."""
    if sys.platform != "win32":
        return os.pwrite(descriptor, data, offset)
    os.lseek(descriptor, offset, os.SEEK_SET)
    return os.write(descriptor, data)


def may_be_in_use(error: OSError) -> bool:
    """Whether a file that could not be opened may be one that another program has open, and does not share."""
    return IS_WINDOWS and isinstance(error, PermissionError)


def is_folder(entry: "os.DirEntry[str]") -> bool:
    """Whether the entry is a real folder: not a link to one, nor a junction, which is a link too."""
    if not entry.is_dir(follow_symlinks=False):
        return False
    if sys.platform == "win32":
        return entry.stat(follow_symlinks=False).st_reparse_tag != stat.IO_REPARSE_TAG_MOUNT_POINT
    return True


def with_slashes(name: str) -> str:
    """Returns a file's name with forward slashes, as git, patch and URIs have it."""
    return name.replace(os.sep, "/")


def relative_name(name: str, folder: str | None) -> str:
    """Returns the name relative to `folder`, with forward slashes. One on another drive stays absolute."""
    with suppress(ValueError):
        name = os.path.relpath(name, folder)
    return with_slashes(name)


def folded_name(name: str) -> str:
    """Returns a name or a glob in lower case if the file system ignores case, and else unchanged."""
    return name.lower() if IS_WINDOWS else name


def glob_with_slashes(glob: str) -> str:
    """Returns a glob that the user wrote in the form that git reads."""
    return _BACKSLASH_AS_SEPARATOR.sub("/", glob) if IS_WINDOWS else glob


def expanded(names: list[str]) -> list[str]:
    """Returns the files that arguments such as `*.md` stand for. The shells of Windows leave that to each program."""
    if not IS_WINDOWS:
        return names
    from glob import glob

    found = []
    for name in names:
        matches = [] if os.path.lexists(name) else sorted(glob(name, recursive=True))  # noqa: PTH207
        found += matches or [name]
    return found


def prepare_output(stream: TextIO) -> None:
    """Sets up a stream on Windows: a console gets colours, and a pipe or a file the same bytes as elsewhere.

    A pipe or a file would otherwise be written in a code page.
    """
    if not IS_WINDOWS:
        return
    if stream.isatty():
        from colorama import just_fix_windows_console

        just_fix_windows_console()
    else:
        encoding = None if os.environ.get("PYTHONIOENCODING") else "utf-8"
        stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")  # type: ignore[attr-defined]


def is_broken_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (IS_WINDOWS and error.errno == errno.EINVAL and not error.filename)


def selectable_input() -> tuple[int, Callable[[], bytes]]:
    """Returns a descriptor that `select` finds readable when standard input is, and a function that reads it."""
    source = sys.stdin.fileno()
    if not IS_WINDOWS:
        return source, lambda: os.read(source, _READ_SIZE)
    import socket
    import threading

    # Only a socket can be selected, so a thread copies the input to one. A library that touched standard input as it
    # loaded would hang while that thread reads, so the pipe is moved to another descriptor.
    moved = os.dup(source)
    os.dup2(os.open(os.devnull, os.O_RDONLY), source)
    reader, writer = socket.socketpair()

    def copy() -> None:
        with writer, suppress(OSError):
            while data := os.read(moved, _READ_SIZE):
                writer.sendall(data)

    threading.Thread(target=copy, daemon=True).start()
    return reader.fileno(), lambda: reader.recv(_READ_SIZE)


def hold_interrupts(is_held: bool) -> None:
    """Blocks or unblocks Ctrl-C and the like, for this process and for any that it starts meanwhile."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, is_held)
    else:
        signal.pthread_sigmask(signal.SIG_BLOCK if is_held else signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGTERM})


def around_fork(before: Callable[[], object], after: Callable[[], object]) -> None:
    """Has `before` called before each fork, and `after` in both processes after it. Windows does not fork."""
    if sys.platform != "win32":
        os.register_at_fork(before=before, after_in_parent=after, after_in_child=after)


def core_count() -> int:
    """Returns the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
