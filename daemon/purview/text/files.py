"""Reads text files as people save them, and replaces files safely. All text that Purview reads comes through here."""

import codecs
import os
import re
import shutil
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from purview.errors import PurviewError

STANDARD_INPUT = "-"

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # Unmarked UTF-16 shows in English as a zero in every other byte.
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > 0.8 * len(odd) > even.count(0):
        return ("utf-16-le",)
    if even.count(0) > 0.8 * len(even) > odd.count(0):
        return ("utf-16-be",)
    return ("utf-8", "cp1252")


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text in `data`, with its line ends as they are."""
    problems = []
    for attempt in (encoding,) if encoding else _likely_encodings(data):
        try:
            text = data.decode(attempt)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            problems.append(f"{name}:{line}: not valid {attempt} text; save it as UTF-8")
            continue
        except LookupError:
            raise PurviewError(f"{name}: unknown encoding {attempt!r}") from None
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise PurviewError(f"{name}:{line}: a binary file, not text (it holds a NUL byte)")
        return text
    raise PurviewError(problems[0])


def read_bytes(path: Path | str) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == STANDARD_INPUT else Path(path).read_bytes()
    except OSError as error:
        raise PurviewError(f"{path}: {error.strerror}") from None


def read_text(path: Path | str) -> str:
    return decode(read_bytes(path), str(path))


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(split_lines(read_text(path))))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        place = re.search(r" \(at line (\d+).*", str(error))
        where, cause = (f":{place[1]}", str(error)[: place.start()]) if place else ("", error)
        raise PurviewError(f"{path}{where}: not valid TOML: {cause}") from None


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, this leaves form feeds and Unicode separators inside their lines."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def data_lines(path: Path) -> Iterator[tuple[int, str]]:
    """The numbered lines of a rule file or list, less blank lines and those that begin with `#`."""
    for number, line in enumerate(split_lines(read_text(path)), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line


def data_words(path: Path) -> list[str]:
    return [word for _, line in data_lines(path) for word in line.split()]


def write_text(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise PurviewError(f"{path}: {error.strerror}") from None


def replace_file(path: Path, data: bytes) -> None:
    """Gives the file its new contents whole or not at all. It keeps its permissions; a new one is private."""
    path = path.resolve()
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if path.exists():
            shutil.copymode(path, name)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
