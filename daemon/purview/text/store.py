"""The cache on disk, which keeps the answers to costly questions: the neural model's, and each file's findings.

The writer's text can be worked out from it. A question is stored as its hash, but findings quote the text, and a guess
at the next word can be looked up. So only its owner may read it.

The cache only saves time, so any error in using it counts as a miss.
"""

import os
import sqlite3
import stat
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import msgpack

from purview import paths
from purview.text.hashing import blake2b

FILE = "answers-2.sqlite"
# The cache of earlier releases, with its journal.
_OLD_FILES = "answers-1.sqlite*"
MOST_BYTES = 64 << 20
_PAGE_BYTES, _DIGEST_BYTES = 4096, 16
_SECONDS_FOR_LOCK = 1.0
_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# The newest have the highest row ids.
_DROP_OLDER_HALF = "DELETE FROM answers WHERE rowid <= (SELECT (min(rowid) + max(rowid)) / 2 FROM answers)"


def _digest(data: bytes) -> bytes:
    return blake2b(data, digest_size=_DIGEST_BYTES).digest()


def _packed(value: object) -> bytes:
    return bytes(msgpack.packb(value, unicode_errors="surrogatepass"))


def _make_private(path: Path) -> None:
    if (mode := path.stat().st_mode) & (stat.S_IRWXG | stat.S_IRWXO):
        path.chmod(mode & stat.S_IRWXU)


def users_store() -> "AnswerStore":
    """Returns the store in the user's cache folder."""
    return _store_in(paths.cache_folder(), os.getpid())


@cache
def _store_in(folder: Path, process: int) -> "AnswerStore":
    """Opens the store, and deletes that of earlier releases. A forked `process` must not use its parent's."""
    with suppress(OSError):
        _make_private(folder)
        for old in folder.glob(_OLD_FILES):
            old.unlink(missing_ok=True)
    return AnswerStore(folder / FILE)


class AnswerStore:
    """The SQLite file of answers, used only if it can be made private. When it is full, its older half is dropped."""

    def __init__(self, path: Path, most_bytes: int = MOST_BYTES) -> None:
        self._path, self._most_pages = path, most_bytes // _PAGE_BYTES
        self._database = self._connect()
        self._is_writable = True

    def _connect(self) -> sqlite3.Connection | None:
        """Returns the open database, or None if it cannot be opened. A damaged file is replaced."""
        for _ in range(2):
            try:
                return self._open()
            except sqlite3.Error as error:
                if not self._remove_if_damaged(error):
                    break
            except OSError:
                break
        return None

    def _open(self) -> sqlite3.Connection:
        self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # SQLite would make a file that others can read. It gives its journal the mode of this one.
        if not self._path.exists():
            self._path.touch(mode=0o600)
        _make_private(self._path)
        database = sqlite3.connect(self._path, _SECONDS_FOR_LOCK, isolation_level=None, check_same_thread=False)
        try:
            database.executescript(f"""
                PRAGMA page_size = {_PAGE_BYTES}; PRAGMA synchronous = OFF; PRAGMA max_page_count = {self._most_pages};
                CREATE TABLE IF NOT EXISTS answers (question BLOB UNIQUE, answer BLOB)""")
        except sqlite3.Error:
            database.close()
            raise
        return database

    def _remove_if_damaged(self, error: sqlite3.Error) -> bool:
        if getattr(error, "sqlite_errorcode", None) not in _DAMAGED:
            return False
        with suppress(OSError):
            self._path.unlink()
        return True

    def _give_up(self, error: sqlite3.Error) -> None:
        if self._database:
            self._database.close()
        self._database = None
        self._remove_if_damaged(error)

    def get(self, question: object) -> Any:
        """Returns the stored answer, with lists for its tuples, or None if there is none."""
        if self._database is None:
            return None
        key = _digest(_packed(question))
        try:
            row = self._database.execute("SELECT answer FROM answers WHERE question = ?", [key]).fetchone()
        except sqlite3.Error as error:
            self._give_up(error)
            return None
        if row is None or not isinstance(row[0], bytes):
            return None
        checksum, packed = row[0][:_DIGEST_BYTES], row[0][_DIGEST_BYTES:]
        return msgpack.unpackb(packed, unicode_errors="surrogatepass") if checksum == _digest(key + packed) else None

    def put(self, question: object, answer: object) -> None:
        if self._database is None or not self._is_writable:
            return
        key, packed = _digest(_packed(question)), _packed(answer)
        # SQLite does not notice damage within a row, so each has a checksum.
        row = key, _digest(key + packed) + packed
        insert = "REPLACE INTO answers VALUES (?, ?)"
        try:
            try:
                self._database.execute(insert, row)
            except sqlite3.Error as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_FULL:
                    raise
                self._database.execute(_DROP_OLDER_HALF)
                self._database.execute(insert, row)
        except sqlite3.Error as error:
            # What is there can still be read, unless the file is damaged.
            self._is_writable = False
            if error.sqlite_errorcode in _DAMAGED:
                self._give_up(error)
