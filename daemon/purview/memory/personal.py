"""Personal words: a plain text file with one word a line, which the user may also edit by hand."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from purview.errors import PurviewError
from purview.lexicon.graph import LetterGraph
from purview.text.files import CANNOT_WRITE, decode, locked, read_bytes, replace_file, set_aside, split_lines
from purview.text.letters import fold, plain

_WORD = re.compile(r"[^\s#\ufffd\ud800-\udfff\0-\x1f][^\s\ufffd\ud800-\udfff\0-\x1f]{0,79}")
_ASPELL_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?personal_ws-[\d.]+ +\S+ +\d+ *(\S*)")


def _word_on(line: str) -> str:
    return "" if line.lstrip().startswith("#") else plain(line.strip())


class PersonalWords:
    def __init__(self, path: Path | None = None, inflect: Callable[[str], list[str]] = lambda _: []) -> None:
        """`inflect` gives a word's other forms. Without a path the words last only as long as this object."""
        self._inflect = inflect
        self._path = path
        self._stamp: tuple[int, int, int] | None = None
        self._load([])

    def _load(self, lines: list[str]) -> None:
        self._lines = lines
        self.words = list(dict.fromkeys(filter(None, map(_word_on, lines))))
        self.revision = hash(tuple(self.words))
        self._spellings = {fold(word): word for word in self.words}
        self._forms = {fold(form): form for word in self.words for form in self._inflect(word)} | self._spellings
        self._graph: LetterGraph | None = None

    def hold(self, words: list[str]) -> None:
        """Makes these the words, in a list that has no file."""
        self._load(words)

    def refresh(self) -> None:
        """Reads the file again if it has changed."""
        if self._path is None:
            return
        try:
            status = self._path.stat()
            stamp = status.st_mtime_ns, status.st_size, status.st_ino
        except (FileNotFoundError, NotADirectoryError):
            stamp = None
        except OSError as error:
            raise PurviewError(f"{self._path}: {error.strerror}") from None
        if stamp == self._stamp:
            return
        data = read_bytes(self._path) if stamp else b""
        try:
            text = decode(data, "line").text.rstrip("\r\n")
        except PurviewError as error:
            raise set_aside(self._path, str(error).partition(";")[0].replace(":", " ", 1)) from None
        self._load(split_lines(text) if text else [])
        self._stamp = stamp

    def spelling(self, word: str) -> str | None:
        """The writer's spelling of a folded word, which may be a plural or a possessive."""
        return self._forms.get(word)

    @property
    def graph(self) -> LetterGraph:
        self._graph = self._graph or LetterGraph.of(form for form in self._forms if max(form) <= "\uffff")
        return self._graph

    def add(self, words: Iterable[str]) -> int:
        """Returns how many were new."""
        words = [plain(word) for word in words]
        for word in words:
            if not _WORD.fullmatch(word):
                raise PurviewError(f"{word!r} is not a word: give up to 80 characters, without spaces or a leading #")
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
        path = self._path.resolve()
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with locked(path.parent):
                self.refresh()
                yield
                replace_file(path, "".join(f"{line}\n" for line in self._lines).encode())
        except OSError as error:
            raise PurviewError(f"{path}: cannot save your words ({error.strerror}); {CANNOT_WRITE}") from None
        finally:
            self._stamp = (0, 0, 0)


def read_foreign_list(path: Path) -> list[str]:
    """The words in a personal list of Aspell, Hunspell or Enchant."""
    data = read_bytes(path)
    header = _ASPELL_HEADER.match(data)
    declared = header[1].decode("ascii", "replace") if header else None
    lines = [line.strip() for line in split_lines(decode(data, str(path), declared).text)]
    if lines[0].startswith("personal_repl"):
        raise PurviewError(f"{path}: this is Aspell's list of replacements; import the .pws file instead")
    # Aspell's first line is a header, and Hunspell's may be a count.
    first = int(lines[0].startswith("personal_ws") or lines[0].isdigit())
    # Hunspell forbids a word with "*", and gives its affixes after "/".
    words = (line.partition("/")[0].split() for line in lines[first:] if not line.startswith(("*", "#")))
    return [word for parts in words for word in parts]
