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
_UTF8_SEQUENCE = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
# ISO-2022 shifts to Japanese, Chinese or Korean with these, and would pass for UTF-8.
_ISO_2022_SHIFT = re.compile(r"\x1b\$(?:[@AB]|[()][A-DG])")


class Decoded(NamedTuple):
    """A text with its line ends as they are, and what it takes to write it back in the same bytes."""

    text: str
    encoding: str
    mark: bytes

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding)


class _Misreading(NamedTuple):
    """Where and why a decoded text is not what its bytes mean."""

    offset: int
    cause: str


def _likely_encodings(data: bytes) -> tuple[bytes, tuple[str, ...]]:
    """Returns the data's byte-order mark, which may be empty, and the encodings to try in order."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return mark, (encoding,)
    # Unmarked UTF-16 shows in English as a zero in every other byte.
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > 0.8 * len(odd) > even.count(0):
        return b"", ("utf-16-le",)
    if even.count(0) > 0.8 * len(even) > odd.count(0):
        return b"", ("utf-16-be",)
    # UTF-8 with a damaged byte must not pass for Windows-1252, which takes nearly anything.
    return b"", ("utf-8",) if _UTF8_SEQUENCE.search(data) else ("utf-8", "cp1252")


def unicode_form(data: bytes) -> tuple[bytes, str]:
    """Returns the data's byte-order mark, which may be empty, and its encoding if it is Unicode at all."""
    mark, encodings = _likely_encodings(data)
    return mark, encodings[0]


def is_binary(data: bytes) -> bool:
    _, encoding = unicode_form(data)
    if encoding == "utf-8":
        return b"\0" in data
    # UTF-16 and UTF-32 are full of zero bytes, but so is a table of small numbers.
    return bool(re.search(r"[\0-\x06]", data.decode(encoding, "ignore")))


def decode(data: bytes, name: str, declared: str | None = None) -> Decoded:
    """Decodes a file by its byte-order mark, or else as `declared`, or else by guessing. Errors cite its `name`."""
    mark, encodings = _likely_encodings(data)
    if declared and not mark:
        encodings = (declared,)
    body, problems = data[len(mark) :], []
    for encoding in encodings:
        try:
            text = body.decode(encoding)
        except UnicodeDecodeError as error:
            line = len(split_lines(body[: error.start].decode(encoding, "replace")))
            cause = "a binary file, not text" if is_binary(data) else f"not valid {encoding} text"
            problems.append(f"{name}:{line}: {cause}; save it as UTF-8")
            continue
        except LookupError:
            raise PurviewError(f"{name}: unknown encoding {encoding!r}") from None
        if misreading := _misreading(body, text, is_guess=encoding == "cp1252" and not declared):
            line = len(split_lines(text[: misreading.offset]))
            raise PurviewError(f"{name}:{line}: {misreading.cause}")
        return Decoded(text, encoding, mark)
    raise PurviewError(problems[0])


def _misreading(data: bytes, text: str, is_guess: bool) -> _Misreading | None:
    """Returns any sign that the text is not what the data means, although it could be decoded."""
    if "\0" in text:
        return _Misreading(text.index("\0"), "a binary file, not text (it holds a NUL byte)")
    if "\x1b" in text and text.isascii() and (shift := _ISO_2022_SHIFT.search(text)):
        return _Misreading(shift.start(), "this looks like ISO-2022 text; save it as UTF-8")
    if not is_guess:
        return None
    from purview.text import code_pages  # Its patterns are slow to compile, and seldom needed.

    if (offset := code_pages.first_misreading(data, text)) is None:
        return None
    likely = " or ".join(code_pages.double_byte_encodings(data)) or "another code page"
    return _Misreading(offset, f"neither UTF-8 nor Windows-1252 text, but perhaps {likely}; save it as UTF-8")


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
