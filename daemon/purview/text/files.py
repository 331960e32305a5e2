"""Reads text files as people save them. All text that Purview reads comes through here."""

import codecs
import json
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from purview.errors import PurviewError

STANDARD_INPUT = "-"
CANNOT_WRITE = "check that its folder is writable and the disk has room"

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_TOML_TEXT_OR_HARD_SPACE = re.compile(r"""(?P<text>"(?:[^"\\\r\n]|\\.)*"|'[^'\r\n]*'|#[^\r\n]*)|\u00a0""")
# What a file with no mark may be in. Each one more is another way to misread a short text with a few accents.
_UNMARKED = (
    *("utf-8", "cp1252", "cp1250", "iso8859-2", "cp1251", "koi8-r", "cp1253", "cp1255"),
    *("gb18030", "big5", "cp932", "euc-jp", "iso2022-jp", "cp949"),
)


class Decoded(NamedTuple):
    """A text with its line ends as they are, and what it takes to write it back in the same bytes."""

    text: str
    encoding: str
    mark: bytes

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding)


def encoding_of(data: bytes, declared: str | None = None) -> tuple[bytes, str]:
    """Returns the data's byte-order mark, which may be empty, and its encoding. For what is no text, that is UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return mark, encoding
    if declared or _is_plainly_utf8(data):
        return b"", declared or "utf-8"
    if b"\0" in data:
        return b"", _wide_encoding(data)
    import chardet  # It takes as long to import as Purview does to start.

    guess = chardet.detect(
        data, max_bytes=len(data), include_encodings=_UNMARKED, no_match_encoding=None, compat_names=False
    )
    return b"", guess["encoding"] or "utf-8"


def _is_plainly_utf8(data: bytes) -> bool:
    """Whether there is nothing to guess. A damaged byte must be reported, and not make a code page of all the rest."""
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") <= beyond_ascii and "\0" not in text and "\x1b$" not in text


def _wide_encoding(data: bytes) -> str:
    """Tells unmarked UTF-16 by a zero in every other byte. chardet would take any damaged file for Chinese in it."""
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > 0.8 * len(odd) > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > 0.8 * len(even) > odd.count(0) else "utf-8"


def is_binary(data: bytes) -> bool:
    if b"\0" not in data:
        return False
    # UTF-16 and UTF-32 are full of zero bytes, but so is a table of small numbers.
    return bool(re.search(r"[\0-\x06]", data.decode(encoding_of(data)[1], "ignore")))


def decode(data: bytes, name: str, declared: str | None = None) -> Decoded:
    """Decodes a file by its byte-order mark, or else as `declared`, or else by a guess. Errors cite its `name`."""
    mark, encoding = encoding_of(data, declared)
    body = data[len(mark) :]
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(split_lines(body[: error.start].decode(encoding, "replace")))
        cause = "a binary file, not text" if is_binary(data) else f"not valid {encoding} text"
        raise PurviewError(f"{name}:{line}: {cause}; save it as UTF-8") from None
    except LookupError:
        raise PurviewError(f"{name}: unknown encoding {encoding!r}") from None
    if "\0" in text:
        line = len(split_lines(text[: text.index("\0")]))
        raise PurviewError(f"{name}:{line}: a binary file, not text (it holds a NUL byte)")
    # Some code pages have two codes for one character.
    if text.encode(encoding, "replace") != body:
        raise PurviewError(f"{name}: this {encoding} text would not be written back as it is; save it as UTF-8")
    return Decoded(text, encoding, mark)


def read_bytes(path: Path | str) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == STANDARD_INPUT else Path(path).read_bytes()
    except OSError as error:
        raise PurviewError(f"{path}: {error.strerror}") from None


def read_text(path: Path | str) -> str:
    return decode(read_bytes(path), str(path)).text


def toml_source(path: Path) -> str:
    """Returns a TOML file's text, with non-breaking spaces outside strings and comments made plain.

    Settings pasted from a web page have non-breaking spaces, which TOML allows only in strings and comments.
    """
    return _TOML_TEXT_OR_HARD_SPACE.sub(lambda found: found["text"] or " ", read_text(path))


def read_toml(path: Path) -> dict[str, Any]:
    lines = split_lines(toml_source(path).rstrip())
    try:
        return tomllib.loads("\n".join(lines))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        raise PurviewError(f"{path}:{line[1] if line else len(lines)}: not valid TOML: {cause}") from None


def json_object(line: str | bytes, place: str) -> dict[str, Any]:
    """Parses a line of JSON that must hold an object. Errors cite its `place`."""
    try:
        row = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise PurviewError(f"{place}: not valid JSON: {getattr(error, 'msg', error)}") from None
    if not isinstance(row, dict):
        raise PurviewError(f"{place}: expected a JSON object")
    return row


def split_lines(text: str) -> list[str]:
    """Splits at CR, LF and CR LF. Unlike `str.splitlines`, it keeps form feeds and Unicode separators in lines."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def data_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Yields the numbered lines of a rule file or list, less blank lines and those that begin with `#`."""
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
