"""The ispell pipe protocol (`ispell -a`), for flyspell and for other editors."""

from collections.abc import Iterator
from pathlib import Path

from purview import paths
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.window import Window
from purview.languages.hunspell.folder import added_languages, dictionary_in
from purview.markup.syntaxes import PLAIN
from purview.memory.foreign_lists import add_to_foreign_list, read_foreign_list
from purview.text.letters import fold
from purview.text.tokens import Kind, Tokenizer
from purview.version import __version__
from purview.view.verdicts import CONSISTENCY, Verdict

BANNER = f"@(#) International Ispell Version 3.1.20 (but really Purview {__version__})"
# Unless ispell.el finds the name of a checker that it knows, it speaks Latin-1 and cuts words at any accent.
VERSION_LINES = f"{BANNER}\n@(#) To ispell.el it answers as this does: (but really Hunspell 1.7.0)"


def dictionary_listing() -> Iterator[str]:
    """Yields the lines that `hunspell -D` would print.

    An editor reads the affix files to learn which characters a word may have.
    """
    folder = paths.RULES / "ispell"
    yield "AVAILABLE DICTIONARIES:"
    yield from (str(path.with_suffix("")) for path in sorted(folder.glob("*.aff")))
    yield from (str(dictionary_in(paths.languages_folder() / code)) for code in added_languages())
    yield "LOADED DICTIONARY:"
    yield str(folder / "default.aff")


class IspellPipe:
    """One session of the protocol, which answers a line at a time."""

    def __init__(
        self, checker: Checker, settings: Settings, folder: str, syntax: str = PLAIN, word_list: Path | None = None
    ) -> None:
        """The words of another checker's `word_list` count beside the user's own, and new ones are saved there."""
        self._checker, self._folder, self._syntax = checker, folder, syntax
        self._outside_tex = PLAIN if syntax == "latex" else syntax
        self._word_list = word_list
        self._listed = read_foreign_list(word_list) if word_list and word_list.exists() else []
        # The protocol brings a line or a word at a time, which shows no dialect, and it can only speak of words.
        word_by_word = {"auto": "off", "dialect": settings.dialect, "disable": "mechanics"}
        self._pipeline = checker.pipeline(settings.updated(word_by_word))
        self._tokenizer = Tokenizer(checker.pack.abbreviations, any_script=True)
        self._accepted: set[str] = set()
        self._terse = False

    def answer(self, line: str) -> Iterator[str]:
        """Yields the lines of the reply. A command has none."""
        command, word = line[:1], line[1:].strip()
        if command in ("*", "&") and word:
            self._save(word.lower() if command == "&" else word)
        elif command == "@":
            self._accepted.add(fold(word))
        elif command in ("!", "%"):
            self._terse = command == "!"
        elif command in ("+", "-"):
            self._syntax = "latex" if command == "+" and word in ("", "tex") else self._outside_tex
        elif command not in ("#", "~", "`", "*", "&") and not line.startswith("$$"):
            yield from self._check(" " + line[1:] if command == "^" else line)
            yield ""

    def _save(self, word: str) -> None:
        if self._word_list:
            self._listed.append(word)
            add_to_foreign_list(self._word_list, [word])
        else:
            self._checker.memory().personal.add([word])

    def _check(self, line: str) -> Iterator[str]:
        for verdict in self.verdicts(line):
            if verdict.verdict == "accept":
                if not self._terse:
                    yield "*"
            elif verdict.suggestions:
                yield f"& {verdict.text} {len(verdict.suggestions)} {verdict.start}: {', '.join(verdict.suggestions)}"
            else:
                yield f"# {verdict.text} {verdict.start}"

    def verdicts(self, text: str) -> Iterator[Verdict]:
        """Yields a verdict for each word.

        The protocol cannot name two words at once, so such a finding is checked again word by word.
        """
        self._checker.refresh()
        memory = self._checker.memory()
        memory.local = self._checker.local_words(self._folder, self._listed)
        by_start: dict[int, Verdict] = {}
        for verdict in Window(self._pipeline, memory).read_markup(text, self._syntax):
            if verdict.rule == CONSISTENCY:
                continue
            tokens = [t for t in self._tokenizer.tokens(verdict.text) if t.kind is Kind.WORD]
            if len(tokens) < 2:
                by_start[verdict.start] = verdict
                continue
            for token in tokens:
                start = verdict.start + token.start
                for alone in Window(self._pipeline, memory).read(token.text):
                    by_start[start] = alone.shifted(start)
        for verdict in by_start.values():
            is_accepted = fold(verdict.text) in self._accepted
            yield Verdict(verdict.start, verdict.end, verdict.text) if is_accepted else verdict
