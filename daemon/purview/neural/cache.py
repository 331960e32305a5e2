"""A cache of the neural model's answers, on disk, so that text which has been checked is not read again.

It is derived from the writer's text, which can be worked out from it: a question is stored as its hash, but a guess at
the next word can be looked up. So only its owner may read it.

The cache only saves time, so any error in using it counts as a miss.
"""

import hashlib
import sqlite3
import stat
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import msgpack

from purview import paths
from purview.neural.interface import Prediction, Predictor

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
    return hashlib.blake2b(data, digest_size=_DIGEST_BYTES).digest()


def _make_private(path: Path) -> None:
    if (mode := path.stat().st_mode) & (stat.S_IRWXG | stat.S_IRWXO):
        path.chmod(mode & stat.S_IRWXU)


def users_store() -> "AnswerStore":
    """Opens the store in the user's cache folder, and deletes that of earlier releases."""
    folder = paths.cache_folder()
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

    def get(self, question: bytes) -> bytes | None:
        if self._database is None:
            return None
        try:
            row = self._database.execute("SELECT answer FROM answers WHERE question = ?", [question]).fetchone()
        except sqlite3.Error as error:
            self._give_up(error)
            return None
        if row is None:
            return None
        (answer,) = row
        return answer if isinstance(answer, bytes) else None

    def put(self, question: bytes, answer: bytes) -> None:
        if self._database is None or not self._is_writable:
            return
        insert = "REPLACE INTO answers VALUES (?, ?)"
        try:
            try:
                self._database.execute(insert, [question, answer])
            except sqlite3.Error as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_FULL:
                    raise
                self._database.execute(_DROP_OLDER_HALF)
                self._database.execute(insert, [question, answer])
        except sqlite3.Error as error:
            # What is there can still be read, unless the file is damaged.
            self._is_writable = False
            if error.sqlite_errorcode in _DAMAGED:
                self._give_up(error)


class CachedModel:
    """A model whose answers are kept. It is not even loaded until it is asked something new."""

    def __init__(self, store: AnswerStore, identity: str, load: Callable[[], Predictor]) -> None:
        """`identity` tells this model from any that would answer otherwise."""
        self._store, self._identity, self._load = store, identity, load

    @cached_property
    def _model(self) -> Predictor:
        return self._load()

    def predict(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Prediction:
        question = ["predict", prefix, pieces, least]
        return Prediction(*self._answer(question, lambda: self._model.predict(prefix, pieces, ahead, least)))

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return list(self._answer(["score", prefix, continuations], lambda: self._model.score(prefix, continuations)))

    def _answer(self, question: list[object], ask: Callable[[], object]) -> Any:
        """Returns the stored answer to the question, or else calls `ask` and stores what it returns."""
        name = _digest(msgpack.packb([self._identity, question], unicode_errors="surrogatepass"))
        # SQLite does not notice damage within a row, so each has a checksum.
        if stored := self._store.get(name):
            checksum, packed = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
            if checksum == _digest(name + packed):
                return msgpack.unpackb(packed)
        answer = ask()
        packed = msgpack.packb(answer)
        self._store.put(name, _digest(name + packed) + packed)
        return answer
