"""Personal words: a plain text file with one word a line, which the user may also edit by hand."""

import errno
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from purview.errors import PurviewError
from purview.lexicon.graph import LetterGraph
from purview.system import locked
from purview.text.file_versions import FileVersion
from purview.text.files import CANNOT_WRITE, decode, encoding_of, split_lines
from purview.text.letters import fold, plain
from purview.text.saving import make_folder, replace_file, set_aside

_WORD = re.compile(r"[^\s#\ufffd\ud800-\udfff\0-\x1f][^\s\ufffd\ud800-\udfff\0-\x1f]{0,79}")
_UNREADABLE = re.compile(r"[\0\ud800-\udfff]")
_LONGEST_WORD, _MOST_LINES_NAMED = 80, 5
# No file has this version, so the next `refresh` reads it again.
_STALE = FileVersion(0, 0, 0)
_NO_CORRECTIONS = "nothing is corrected automatically until that is mended"


def _word_on(line: str) -> str:
    """Returns the line's word; empty if the line is blank, a comment or unreadable."""
    if line.lstrip().startswith("#") or _UNREADABLE.search(line):
        return ""
    return plain(line.strip())


def _lines_of(data: bytes) -> tuple[list[str], bool]:
    """Returns the lines, and whether they keep all of the data, so that they can be written back."""
    is_whole = True
    try:
        text = decode(data, "").text
    except PurviewError:
        # What cannot be read becomes a character of `_UNREADABLE`. Only in UTF-8 can its bytes be kept, as surrogates.
        mark, encoding = encoding_of(data)
        body = data[len(mark) :]
        if encoding == "utf-8":
            text = body.decode(encoding, "surrogateescape")
        else:
            text = body.decode(encoding, "replace").replace("\ufffd", "\0")
            is_whole = False
    text = text.rstrip("\r\n")
    lines = split_lines(text) if text else []
    return lines, is_whole


def _unreadable_lines(path: Path, lines: list[str]) -> str | None:
    """Returns a warning that names the lines that cannot be read, or None if there are none."""
    numbers = [str(number) for number, line in enumerate(lines, 1) if _UNREADABLE.search(line)]
    if not numbers:
        return None
    first, *others = numbers[:_MOST_LINES_NAMED]
    if len(numbers) > _MOST_LINES_NAMED:
        others.append("...")
    also = f" (nor {', '.join(others)})" if others else ""
    return f"{path}:{first}: cannot read this line{also}; retype it, or save the file as UTF-8"


class PersonalWords:
    """One list of the writer's own words, with their inflected forms."""

    def __init__(self, path: Path | None = None, inflect: Callable[[str], list[str]] = lambda _: []) -> None:
        """`inflect` gives a word's other forms. Without a path the words last only as long as this object."""
        self._inflect = inflect
        self._path = path
        self._version: FileVersion | None = None
        # Why some or all of the file cannot be read; None if it can.
        self.read_error: str | None = None
        self._is_whole = True
        self._load([])

    def _load(self, lines: list[str]) -> None:
        self._lines = lines
        self.words = list(dict.fromkeys(filter(None, map(_word_on, lines))))
        self.revision = hash(tuple(self.words))
        self._spellings = {fold(word): word for word in self.words}
        usable = {key: word for key, word in self._spellings.items() if 0 < len(key) <= _LONGEST_WORD}
        inflected = (form for word in self.words if fold(word) in usable for form in self._inflect(word))
        self._forms = {fold(form): form for form in inflected} | usable
        self._graph: LetterGraph | None = None

    def set_words(self, words: list[str]) -> None:
        """Makes these the words, in a list that has no file."""
        self._load(words)

    def refresh(self) -> None:
        """Reads the file again if it has changed. Raises for what it cannot read, having taken in the rest."""
        if self._path:
            self._read(self._path)
        if self.read_error is not None:
            raise PurviewError(f"{self.read_error}; {_NO_CORRECTIONS}")

    def _read(self, path: Path) -> None:
        try:
            version = _version_or_raise(path)
            if version == self._version:
                return
            lines, self._is_whole = _lines_of(path.read_bytes() if version else b"")
        except OSError as error:
            self.read_error = f"{path}: {error.strerror}"
            self._is_whole, self._version = False, _STALE
            return
        self._load(lines)
        self.read_error, self._version = _unreadable_lines(path, lines), version

    def spelling(self, word: str) -> str | None:
        """Returns the writer's spelling of a folded word, which may be a plural or a possessive."""
        return self._forms.get(word)

    @property
    def graph(self) -> LetterGraph:
        """The letter graph of all the forms, in which corrections are searched for. It is built when first needed."""
        self._graph = self._graph or LetterGraph.of(form for form in self._forms if max(form) <= "\uffff")
        return self._graph

    def add(self, words: Iterable[str]) -> int:
        """Adds the words, and returns how many were new."""
        words = [plain(word) for word in words]
        for word in words:
            if not _WORD.fullmatch(word):
                raise PurviewError(
                    f"{word!r:.100} is not a word: give up to 80 characters, without spaces or a leading #"
                )
        with self._editing():
            known = set(self.words)
            new = [word for word in dict.fromkeys(words) if word not in known]
            self._load(self._lines + new)
        return len(new)

    def remove(self, words: Iterable[str]) -> None:
        unwanted = {fold(word): word for word in words}
        with self._editing():
            if missing := [word for key, word in unwanted.items() if key not in self._spellings]:
                raise PurviewError(f"not among your words: {', '.join(missing)}")
            self._load([line for line in self._lines if fold(_word_on(line)) not in unwanted])

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """Holds off other writers, and replaces the file whole so that no reader sees half of it."""
        if self._path is None:
            yield
            return
        path = Path(os.path.realpath(self._path))
        try:
            make_folder(path.parent)
            with locked(path.parent):
                self._read_for_editing(self._path)
                yield
                replace_file(path, "".join(f"{line}\n" for line in self._lines).encode(errors="surrogateescape"))
        except OSError as error:
            raise PurviewError(f"{path}: cannot save your words ({error.strerror}); {CANNOT_WRITE}") from None
        finally:
            self._version = _STALE

    def _read_for_editing(self, path: Path) -> None:
        """Reads the file, and raises if it could not safely be written back.

        Unreadable lines are written back as they are. A file with nothing else is no word list, and is moved.
        """
        self._read(path)
        if not self._is_whole:
            raise PurviewError(f"{self.read_error}; the list was left as it is")
        if self.read_error is not None and not self.words:
            raise set_aside(path, "no word in it can be read")


def _version_or_raise(path: Path) -> FileVersion | None:
    """Returns the file's version, or None if it is absent. Unlike `file_version`, it raises for any other problem."""
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    if not stat.S_ISREG(status.st_mode):
        raise OSError(errno.EINVAL, "not an ordinary file")
    return FileVersion(status.st_mtime_ns, status.st_size, status.st_ino)
