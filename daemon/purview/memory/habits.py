"""The stored record of a writer's slips: pairs of words, and never more of their text than that.

It is an SQLite file that only its owner can read. A change survives the process at once, and a power cut
after `sync`. The file is opened for writing only at the first change: reading it alters nothing on disk.

It has a write-ahead log, unless it has been used over a network. The log needs memory that all its users share, so
there it has a rollback journal, which is slower.
"""

import os
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.system import CAN_RENAME_OPEN_FILES, is_on_network
from purview.text.file_versions import FileVersion, file_version
from purview.text.files import CANNOT_WRITE
from purview.text.saving import make_folder, set_aside, sync

FORMAT = 1
_MOST_WORDS, _MOST_CHARACTERS, _MOST_MEANINGS = 2, 200, 32
# Taking a correction back once may be an accident, or meant for that place alone.
_TAKE_BACKS_TO_REJECT = 2
_PAIRS = "SELECT * FROM pairs ORDER BY wrong, meant"
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# This byte of the file's header is 2 if it uses a write-ahead log.
_WRITE_VERSION = slice(18, 19)
_SCHEMA = f"""
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS pairs (
        wrong TEXT NOT NULL,
        meant TEXT NOT NULL,
        times INTEGER NOT NULL,
        rejected INTEGER NOT NULL,
        PRIMARY KEY (wrong, meant)
    ) WITHOUT ROWID;
    PRAGMA user_version = {FORMAT};
    COMMIT;
"""
Row = tuple[str, str, int, int]


class Habit(NamedTuple):
    """A slip, what the writer meant by it, and how many times."""

    wrong: str
    meant: str
    times: int
    # The writer keeps taking this correction back, so it is never made automatically.
    rejected: bool


class Habits:
    """The writer's habits, held in memory and written through to the file."""

    def __init__(self, path: Path | None = None) -> None:
        """Without a path the habits last only as long as this object. The file is made at the first change."""
        self._path = path
        self._connection: sqlite3.Connection | None = None
        # What shows whether the file has changed: SQLite's `data_version` once it is open, and `_file_versions` before.
        self._version: object = None
        self._unsynced = False
        self._by_wrong: dict[str, list[Habit]] = {}
        # How often each correction has been taken back. It is not stored, so accidents far apart do not add up.
        self._take_backs: Counter[tuple[str, str]] = Counter()

    @property
    def is_transient(self) -> bool:
        return self._path is None

    def refresh(self) -> None:
        """Takes in what other processes have changed."""
        if self._path is None:
            return
        if not self._path.exists():
            # The user may remove the file, to forget everything.
            self._close()
            return
        if self._connection is None:
            self._read_if_changed(self._path)
            return
        try:
            (version,) = self._connection.execute("PRAGMA data_version").fetchone()
            if version != self._version:
                self._load(self._connection.execute(_PAIRS), version)
        except sqlite3.Error:
            self._close()
            self._read_if_changed(self._path)

    def _read_if_changed(self, path: Path) -> None:
        """Reads the file if it has changed, and keeps no connection to it."""
        # Without a log there is no lock either, so the reading counts only if no writer came meanwhile.
        while (version := _file_versions(path)) != self._version:
            try:
                self._load(_read_only(path), version)
            except (OSError, sqlite3.Error) as error:
                if _file_versions(path) == version:
                    advice = "; restore a backup, or remove it to start afresh" if _is_damage(error) else ""
                    raise PurviewError(f"{path}: cannot read your habits ({_cause(error)}){advice}") from None

    def _load(self, rows: Iterable[Row], version: object) -> None:
        self._by_wrong = {}
        for habit in map(_habit, rows):
            self._by_wrong.setdefault(habit.wrong, []).append(habit)
        self._version = version

    def __iter__(self) -> Iterator[Habit]:
        return (habit for habits in self._by_wrong.values() for habit in habits)

    def of(self, wrong: str) -> list[Habit]:
        return self._by_wrong.get(wrong, [])

    def learn(self, wrong: str, meant: str) -> None:
        self._take_backs.pop((wrong, meant), None)
        known = [habit.meant for habit in self.of(wrong)]
        if meant in known or len(known) < _MOST_MEANINGS:
            self._record(wrong, meant, times=1, rejected=False)

    def is_rejected(self, wrong: str, meant: str) -> bool:
        return any(habit.rejected and habit.meant == meant for habit in self.of(wrong))

    def count_take_back(self, wrong: str, meant: str) -> bool:
        """Counts that the writer has taken this correction back. Returns whether it is now due to be rejected."""
        pair = wrong, meant
        if self._take_backs[pair] >= _TAKE_BACKS_TO_REJECT and not self.is_rejected(*pair):
            # The rejection has been forgotten since, so the count starts again.
            del self._take_backs[pair]
        self._take_backs[pair] += 1
        return self._take_backs[pair] == _TAKE_BACKS_TO_REJECT

    def discount_take_back(self, wrong: str, meant: str) -> bool:
        """Reverses `count_take_back`. Returns whether the one that is discounted had led to a rejection."""
        count = self._take_backs[wrong, meant]
        self._take_backs[wrong, meant] = max(0, count - 1)
        return count == _TAKE_BACKS_TO_REJECT

    def reject(self, wrong: str, meant: str) -> None:
        self._record(wrong, meant, times=0, rejected=True)

    def retract_rejection(self, wrong: str, meant: str) -> None:
        self._record(wrong, meant, times=0, rejected=False)

    def forget(self, wrong: str | None = None) -> int:
        """Erases one slip, or all, from the file and its log. Returns how many pairs went."""
        if self._path and not self._path.exists():
            return 0
        with self._database() as database:
            count = database.execute("DELETE FROM pairs WHERE ?1 IS NULL OR wrong = ?1", (wrong,)).rowcount
            # Pages that have been split keep stale copies of their rows, and the log keeps old pages.
            database.execute("VACUUM")
            is_busy, _, _ = database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        if wrong is None:
            self._by_wrong = {}
        else:
            self._by_wrong = {key: habits for key, habits in self._by_wrong.items() if key != wrong}
        if is_busy:
            raise PurviewError(f"{self._path}: forgotten, but not erased until another program stops reading the file")
        return count

    def sync(self) -> None:
        """Waits until the changes are on the disk. One wait serves for any number of them."""
        if self._path and self._unsynced:
            self._unsynced = False
            with self._database() as database:
                # Without a log, each commit has waited already.
                if _journal_mode(database) == "wal":
                    sync(_companion(self._path, "-wal"))
                sync(self._path.parent)

    def _record(self, wrong: str, meant: str, times: int, rejected: bool) -> None:
        """Adds `times` to the pair's count, and sets whether it is rejected. Long phrases are not stored."""
        if wrong == meant or not all(map(_is_short, (wrong, meant))):
            return
        with self._database() as database:
            database.execute(
                "INSERT INTO pairs VALUES (?1, ?2, ?3, ?4) "
                "ON CONFLICT (wrong, meant) DO UPDATE SET times = times + ?3, rejected = ?4",
                (wrong, meant, times, rejected),
            )
            database.execute("DELETE FROM pairs WHERE wrong = ? AND NOT times AND NOT rejected", (wrong,))
            rows = database.execute("SELECT * FROM pairs WHERE wrong = ?", (wrong,))
            self._by_wrong[wrong] = list(map(_habit, rows))
        self._unsynced = True

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        """Yields the open database. Any failure becomes a `PurviewError`, and a damaged file is set aside."""
        try:
            yield self._connection or self._open()
        except (OSError, sqlite3.Error) as error:
            if self._path and _is_damage(error):
                raise self._set_aside(self._path, _cause(error)) from None
            self._close()
            raise PurviewError(f"{self._path}: cannot use your habits ({_cause(error)}); {CANNOT_WRITE}") from None

    def _set_aside(self, path: Path, cause: str) -> PurviewError:
        # If it can be, it is moved before the connection closes, because SQLite tidies up as it closes.
        if not CAN_RENAME_OPEN_FILES:
            self._close()
        error = set_aside(path, cause, ("-wal", "-shm", "-journal"))
        self._close()
        return error

    def _close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._version, self._by_wrong, self._unsynced = None, None, {}, False

    def _open(self) -> sqlite3.Connection:
        if self._path:
            make_folder(self._path.parent)
            if not self._path.exists():
                os.close(os.open(self._path, os.O_CREAT, 0o600))
        self._connection = connection = sqlite3.connect(self._path or ":memory:", isolation_level=None)
        is_remote = self._path is not None and is_on_network(self._path)
        if self._path and is_remote and _uses_log(self._path):
            _drop_log(connection, self._path)
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > FORMAT:
            self._close()
            raise _too_new(self._path, version)
        # Only a new store is given a log, since the machine that serves a network home sees it as local.
        if version < FORMAT and not is_remote:
            connection.execute("PRAGMA journal_mode = WAL")
        if _journal_mode(connection) == "wal":
            # A commit does not wait for the disk, which `sync` does.
            connection.execute("PRAGMA synchronous = NORMAL")
        # What is forgotten leaves no copy.
        connection.executescript("PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY")
        if version < FORMAT:
            connection.executescript(_SCHEMA)
        return connection


def _habit(row: Row) -> Habit:
    wrong, meant, times, rejected = row
    return Habit(wrong, meant, times, bool(rejected))


def _is_short(side: str) -> bool:
    return len(side) <= _MOST_CHARACTERS and 0 < len(side.split()) <= _MOST_WORDS


def _companion(path: Path, suffix: str) -> Path:
    """Returns the path of a file that SQLite keeps beside the store."""
    return Path(os.path.realpath(path) + suffix)


def _journal_mode(database: sqlite3.Connection) -> str:
    return str(database.execute("PRAGMA journal_mode").fetchone()[0])


def _uses_log(path: Path) -> bool:
    """Whether the store has a write-ahead log. Call it before any query, since closing a file drops its locks."""
    with path.open("rb") as file:
        return file.read(_WRITE_VERSION.stop)[_WRITE_VERSION] == b"\2"


def _drop_log(database: sqlite3.Connection, path: Path) -> None:
    """Gives the store a rollback journal in place of its log, unless it is of a newer format."""
    # A connection that has the file to itself needs no shared memory to read the log.
    database.execute("PRAGMA locking_mode = EXCLUSIVE")
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version <= FORMAT:
        database.executescript("PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL")
        _companion(path, "-shm").unlink(missing_ok=True)


def _file_versions(path: Path) -> tuple[FileVersion | None, FileVersion | None]:
    """Returns the versions of the store and of its log."""
    return file_version(path), file_version(f"{path}-wal")


def _read_only(path: Path) -> list[Row]:
    """Returns the rows. It writes nothing, except to roll back a change that a crash has left half made."""
    if not path.is_file():
        raise OSError("not an ordinary file")
    options = "mode=rw"
    if _uses_log(path):
        # Even a read-only connection would make a log and its index, or write in the index, unless told otherwise.
        has_log = all(_companion(path, suffix).exists() for suffix in ("-wal", "-shm"))
        options = f"mode=ro&{'readonly_shm' if has_log else 'immutable'}=1"
    with closing(sqlite3.connect(f"{path.absolute().as_uri()}?{options}", uri=True)) as database:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > FORMAT:
            raise _too_new(path, version)
        return database.execute(_PAIRS).fetchall() if version else []


def _too_new(path: Path | None, version: int) -> PurviewError:
    return PurviewError(f"{path}: a newer Purview wrote this (format {version}); upgrade to use it")


def _is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)
