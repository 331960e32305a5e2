"""The ispell pipe protocol (`ispell -a`), for flyspell and for other editors."""

from collections.abc import Iterator

from purview import __version__
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.engine.window import Window
from purview.markup.syntaxes import PLAIN
from purview.text.letters import fold
from purview.text.tokens import Kind

BANNER = f"@(#) International Ispell Version 3.1.20 (but really Purview {__version__})"


class IspellPipe:
    def __init__(self, checker: Checker, settings: Settings, folder: str, syntax: str = PLAIN) -> None:
        self._checker, self._folder, self._syntax = checker, folder, syntax
        # The protocol brings a line or a word at a time, which shows no dialect, and it can only speak of words.
        word_by_word = {"auto": "off", "dialect": settings.dialect, "disable": "mechanics"}
        self._pipeline = checker.pipeline(settings.updated(word_by_word))
        self._accepted: set[str] = set()
        self._terse = False

    def answer(self, line: str) -> Iterator[str]:
        """The lines of the reply. A command has none."""
        command, word = line[:1], line[1:].strip()
        if command in ("*", "&") and word:
            self._checker.memory().personal.add([word.lower() if command == "&" else word])
        elif command == "@":
            self._accepted.add(fold(word))
        elif command in ("!", "%"):
            self._terse = command == "!"
        elif command in ("+", "-"):
            self._syntax = "latex" if command == "+" and word in ("", "tex") else PLAIN
        elif command not in ("#", "~", "`", "*", "&") and not line.startswith("$$"):
            yield from self._check(" " + line[1:] if command == "^" else line)
            yield ""

    def _check(self, line: str) -> Iterator[str]:
        for verdict in self.verdicts(line):
            if verdict.verdict == "accept":
                yield from () if self._terse else ("*",)
            elif verdict.suggestions:
                yield f"& {verdict.text} {len(verdict.suggestions)} {verdict.start}: {', '.join(verdict.suggestions)}"
            else:
                yield f"# {verdict.text} {verdict.start}"

    def verdicts(self, text: str) -> Iterator[Verdict]:
        """One for each word. The protocol cannot name two words at once, so such a finding is checked word by word."""
        self._checker.refresh()
        memory = self._checker.memory()
        memory.local = self._checker.local_words(self._folder, ())
        by_start: dict[int, Verdict] = {}
        for verdict in Window(self._pipeline, memory).read_markup(text, self._syntax):
            tokens = [t for t in self._checker.pack.tokenizer.tokens(verdict.text) if t.kind is Kind.WORD]
            if len(tokens) < 2:
                by_start[verdict.start] = verdict
            for token in tokens if len(tokens) > 1 else ():
                for alone in Window(self._pipeline, memory).read(token.text):
                    by_start[verdict.start + token.start] = alone.shifted(verdict.start + token.start)
        for verdict in by_start.values():
            yield Verdict(*verdict[:3]) if fold(verdict.text) in self._accepted else verdict
