"""Reads and adds to the personal word lists of Aspell, Hunspell, Ispell and Enchant."""

import re
from collections.abc import Sequence
from pathlib import Path

from purview.errors import PurviewError
from purview.system import locked
from purview.text.files import CANNOT_WRITE, Decoded, decode, read_bytes, split_lines
from purview.text.saving import replace_file

_ASPELL_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?personal_ws-[\d.]+ +\S+ +\d+ *(\S*)")
_NEW_ASPELL_LIST = "personal_ws-1.1 en 0 utf-8\n"
# Hunspell's fields, such as "po:verb", follow the word.
_FIELDS = re.compile(r"\s+[a-z]{2}:\S.*")
_AFFIXES = re.compile(r"(?<!\\)/.*")


def _decoded(path: Path) -> Decoded:
    data = read_bytes(path)
    header = _ASPELL_HEADER.match(data)
    return decode(data, str(path), header[1].decode("ascii", "replace") if header else None)


def read_foreign_list(path: Path) -> list[str]:
    lines = [line.strip() for line in split_lines(_decoded(path).text)]
    if lines[0].startswith("personal_repl"):
        raise PurviewError(f"{path}: this is Aspell's list of replacements; give the .pws file instead")
    # Aspell's first line is a header, and Hunspell's may be a count. Hunspell forbids a word with "*".
    has_header = lines[0].startswith("personal_ws") or lines[0].isdigit()
    body = lines[1:] if has_header else lines
    entries = [_FIELDS.sub("", line) for line in body if not line.startswith(("*", "#"))]
    if _has_affixes(path, lines):
        entries = [_AFFIXES.sub("", entry).replace("\\/", "/") for entry in entries]
    return [word for entry in entries for word in entry.split()]


def _has_affixes(path: Path, lines: list[str]) -> bool:
    """Whether a slash ends the word, as in the lists of Hunspell and Ispell. In the others it is part of it."""
    is_named_so = path.name.startswith((".hunspell", ".ispell")) or path.with_suffix(".aff").exists()
    return is_named_so or lines[0].isdigit() or any(line.startswith("*") or _FIELDS.search(line) for line in lines)


def add_to_foreign_list(path: Path, words: Sequence[str]) -> None:
    """Appends the words that the list lacks, and changes no byte that is there.

    The count in the first line can stay as it is, since Aspell and Hunspell take it only for a hint.
    """
    try:
        with locked(path.parent):
            if path.exists():
                old, known = _decoded(path), read_foreign_list(path)
            else:
                header = _NEW_ASPELL_LIST if path.suffix == ".pws" else ""
                old, known = Decoded(header, "utf-8", b""), []
            text = old.text
            line_end = "\r\n" if "\r\n" in text else "\n"
            if text and not text.endswith("\n"):
                text += line_end
            text += "".join(word + line_end for word in words if word not in known)
            replace_file(path, old.encode(text))
    except OSError as error:
        raise PurviewError(f"{path}: cannot save your words ({error.strerror}); {CANNOT_WRITE}") from None
    except UnicodeEncodeError as error:
        raise PurviewError(f"{path}: it is in {error.encoding}, which cannot hold that word") from None
