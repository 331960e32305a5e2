"""The lasting record of a writer's slips: pairs of words, and never more of their text than that.

It is an SQLite file that only its owner can read. Every change is committed before it is acknowledged.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.text.files import CANNOT_WRITE, set_aside

FORMAT = 1
_MOST_WORDS = 2
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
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


class Habit(NamedTuple):
    wrong: str
    meant: str
    times: int
    # The writer undid this correction, so it is never made automatically.
    rejected: bool


class Habits:
    def __init__(self, path: Path | None = None) -> None:
        """Without a path the habits last only as long as this object. The file is made at the first change."""
        self._path = path
        self._connection: sqlite3.Connection | None = None
        self._version = -1
        self._by_wrong: dict[str, list[Habit]] = {}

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
        with self._database() as database:
            (version,) = database.execute("PRAGMA data_version").fetchone()
            if version == self._version:
                return
            self._by_wrong = {}
            for wrong, meant, times, rejected in database.execute("SELECT * FROM pairs ORDER BY wrong, meant"):
                self._by_wrong.setdefault(wrong, []).append(Habit(wrong, meant, times, bool(rejected)))
            self._version = version

    def __iter__(self) -> Iterator[Habit]:
        return (habit for habits in self._by_wrong.values() for habit in habits)

    def of(self, wrong: str) -> list[Habit]:
        return self._by_wrong.get(wrong, [])

    def learn(self, wrong: str, meant: str) -> None:
        self._record(wrong, meant, 1, False)

    def reject(self, wrong: str, meant: str) -> None:
        self._record(wrong, meant, 0, True)

    def forgive(self, wrong: str, meant: str) -> None:
        """Takes back a rejection."""
        self._record(wrong, meant, 0, False)

    def forget(self, wrong: str | None = None) -> int:
        """Forgets one slip, or all. Returns how many pairs went."""
        with self._database() as database:
            count = database.execute("DELETE FROM pairs WHERE ?1 IS NULL OR wrong = ?1", (wrong,)).rowcount
        self._by_wrong = {key: habits for key, habits in self._by_wrong.items() if wrong not in (None, key)}
        return count

    def _record(self, wrong: str, meant: str, times: int, rejected: bool) -> None:
        if wrong == meant or not all(0 < len(side.split()) <= _MOST_WORDS for side in (wrong, meant)):
            return
        with self._database() as database:
            database.execute(
                "INSERT INTO pairs VALUES (?1, ?2, ?3, ?4) "
                "ON CONFLICT (wrong, meant) DO UPDATE SET times = times + ?3, rejected = ?4",
                (wrong, meant, times, rejected),
            )
            database.execute("DELETE FROM pairs WHERE wrong = ? AND NOT times AND NOT rejected", (wrong,))
            rows = database.execute("SELECT meant, times, rejected FROM pairs WHERE wrong = ?", (wrong,))
            self._by_wrong[wrong] = [Habit(wrong, row[0], row[1], bool(row[2])) for row in rows]

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        try:
            yield self._connection or self._open()
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or error
            if self._path and getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
                raise self._set_aside(self._path, str(cause)) from None
            self._close()
            raise PurviewError(f"{self._path}: cannot use your habits ({cause}); {CANNOT_WRITE}") from None

    def _set_aside(self, path: Path, cause: str) -> PurviewError:
        # Moved before the connection closes, because SQLite tidies up as it closes.
        error = set_aside(path, cause, ("-wal", "-shm"))
        self._close()
        return error

    def _close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._version, self._by_wrong = None, -1, {}

    def _open(self) -> sqlite3.Connection:
        if self._path:
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._path.exists():
                os.close(os.open(self._path, os.O_CREAT, 0o600))
        self._connection = connection = sqlite3.connect(self._path or ":memory:", isolation_level=None)
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > FORMAT:
            self._close()
            raise PurviewError(f"{self._path}: a newer Purview wrote this (format {version}); upgrade to use it")
        # A commit then survives the process without waiting for the disk, and what is forgotten is erased.
        connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON")
        if version < FORMAT:
            connection.executescript(_SCHEMA)
        return connection
