"""Counts a document's sentences in languages that have not been added, so that the writer is told of each once."""

from collections import defaultdict

from purview.lexicon.tuning import tuned

_TUNED = tuned("unchecked")


class UncheckedSentences:
    """A sentence is known by its last word, so reading the same text twice counts nothing twice."""

    def __init__(self) -> None:
        self._last_words: dict[str, set[int]] = defaultdict(set)
        self._unreported: list[str] = []

    def note(self, code: str, last_word: str) -> None:
        seen = self._last_words[code]
        if len(seen) < _TUNED.sentences:
            seen.add(hash(last_word))
            if len(seen) == _TUNED.sentences:
                self._unreported.append(code)

    def take_languages(self) -> list[str]:
        """Returns the codes of the languages that have had enough sentences since the last call."""
        unreported, self._unreported = self._unreported, []
        return unreported
