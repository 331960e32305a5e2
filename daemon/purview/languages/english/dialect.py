"""Detects a document's dialect, when none is set: it is the one that rejects the fewest of the document's words."""

import re
from collections.abc import Iterable, Iterator

from purview.lexicon.tuning import tuned
from purview.lexicon.words import DIALECT_NAMES, DIALECTS, Lexicon, Source
from purview.text.positions import Edit

_TUNED = tuned("dialect")
_NONE = frozenset[str]()
# The blends take some spellings from each of the main ones, and so would pass many a mixture.
_MAIN, _BLENDS = ("en_US", "en_GB"), ("en_AU", "en_CA")
# A name is spelt as its owner spells it, so a capital counts only at the start of a sentence.
_WORD = re.compile(r"(?<![\w./])(?:[a-z]|(?:^|(?<=[.!?]\s))[A-Z](?=[a-z]+ [a-z]))[a-z]{2,}(?![\w/]|\.\w)", re.M)


class DialectFinder:
    """Finds the words that only some dialects have, and chooses a dialect by them."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def _dialects_of(self, word: str) -> frozenset[str]:
        """Returns the dialects that have the word, or none if all do."""
        category = self._lexicon.category(word.lower())
        if category and category.source is Source.COMMON and len(category.dialects) < len(DIALECTS):
            return category.dialects
        return _NONE

    def dialect_words(self, prose: str, start: int, end: int) -> Iterator[tuple[int, str]]:
        """Yields the words that begin in this span and belong to only some dialects, each with its offset."""
        for word in _WORD.finditer(prose, start):
            if word.start() >= end:
                return
            if self._dialects_of(word[0]):
                yield word.start(), word[0].lower()

    def choose(self, words: Iterable[str], assumed: str) -> str:
        """Returns the dialect that rejects the fewest of the words. The `assumed` one, the locale's, wins a tie."""
        dialects = [self._dialects_of(word) for word in set(words)]

        def cost(name: str) -> float:
            rejected = sum(own.isdisjoint(DIALECT_NAMES[name]) for own in dialects)
            return float(rejected + _TUNED.blend_penalty if name in _BLENDS and name != assumed else rejected)

        return min((assumed, *_MAIN, *_BLENDS), key=cost)


class DialectTracker:
    """The dialect words of a buffer that is seen only a stretch at a time."""

    def __init__(self) -> None:
        self._by_offset: dict[int, str] = {}

    @property
    def words(self) -> Iterable[str]:
        return self._by_offset.values()

    def apply_edit(self, edit: Edit) -> None:
        removed = range(edit.at, edit.at + edit.removed)
        self._by_offset = {edit.move(at): word for at, word in self._by_offset.items() if at not in removed}

    def update(self, finder: DialectFinder, prose: str, offset: int, low: int, high: int) -> None:
        """Replaces the words around `low` to `high` in `prose`, which begins at `offset` in the buffer."""
        start, end = max(0, low - _TUNED.reach), min(len(prose), high + _TUNED.reach)
        elsewhere = [(at, word) for at, word in self._by_offset.items() if not start <= at - offset < end]
        here = [(offset + at, word) for at, word in finder.dialect_words(prose, start, end)]
        self._by_offset = dict([*elsewhere, *here][-_TUNED.most_words :])
