"""The pack's two kinds of file, both memory-mapped: named flat arrays, and marisa-trie tables.

An array file is a line of JSON that gives each array's type code, offset and size, then the little-endian arrays.
"""

import json
import mmap
from array import array
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import marisa_trie

_ALIGNMENT = 8


def _padded(data: bytes, filler: bytes) -> bytes:
    return data + filler * (-len(data) % _ALIGNMENT)


def write_arrays(path: Path, arrays: Mapping[str, "array[Any]"]) -> None:
    index, body = {}, b""
    for name, values in arrays.items():
        index[name] = (values.typecode, len(body), len(values) * values.itemsize)
        body += _padded(values.tobytes(), b"\0")
    # The header is padded with spaces, and the last of them gives way to the line end.
    header = _padded(json.dumps(index).encode() + b" ", b" ").removesuffix(b" ") + b"\n"
    path.write_bytes(header + body)


def _mapped(path: Path) -> mmap.mmap:
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def map_trie(path: Path, kind: Any = marisa_trie.Trie) -> Any:
    """Memory-maps a marisa-trie file.

    The library's own `mmap` fails on Windows for a path that the code page cannot spell.
    """

    class Mapped(kind):  # type: ignore[misc]
        """A trie that keeps its mapped file alive, since the library takes no reference to it."""

        buffer = _mapped(path)

    return Mapped().map(Mapped.buffer)


def map_arrays(path: Path) -> dict[str, memoryview]:
    whole = _mapped(path)
    header = whole.readline()
    body = memoryview(whole)[len(header) :]
    return {name: body[at : at + size].cast(code) for name, (code, at, size) in json.loads(header).items()}


class Table:
    """A marisa-trie file that gives the texts stored under a key."""

    def __init__(self, path: Path) -> None:
        self._trie = map_trie(path, marisa_trie.BytesTrie)

    def has(self, key: str) -> bool:
        return key in self._trie

    def all(self, key: str) -> list[str]:
        return [value.decode() for value in self._trie.get(key, ())]

    def get(self, key: str) -> str:
        """Returns the text stored under a key that has at most one; empty if it has none."""
        values = self._trie.get(key)
        return str(values[0].decode()) if values else ""

    @staticmethod
    def write(path: Path, rows: Iterable[tuple[str, str]]) -> None:
        marisa_trie.BytesTrie((key, value.encode()) for key, value in sorted(set(rows))).save(str(path))
