"""Which dialect a document is in, when none is set: the one that rejects the fewest of its words."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from purview.engine.settings import DIALECT_NAMES
from purview.lexicon.tuning import tuned
from purview.lexicon.words import DIALECTS, Lexicon, Source

_TUNED = tuned("dialect")
_NONE = frozenset[str]()
# The other two take some spellings from each of these, and so would pass many a mixture.
_MAIN, _BLENDS = ("en_US", "en_GB"), ("en_AU", "en_CA")
# A name is spelt as its owner spells it, so a capital counts only at the start of a sentence.
_WORD = re.compile(r"(?<![\w./])(?:[a-z]|(?:^|(?<=[.!?]\s))[A-Z](?=[a-z]+ [a-z]))[a-z]{2,}(?![\w/]|\.\w)", re.M)


class DialectFinder:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._dialects_of = lru_cache(maxsize=1 << 11)(self._dialects_with)

    def _dialects_with(self, word: str) -> frozenset[str]:
        """Empty unless some dialects have the word and others do not."""
        category = self._lexicon.category(word.lower())
        is_telling = category and category.source is Source.COMMON and len(category.dialects) < len(DIALECTS)
        return category.dialects if category and is_telling else _NONE

    def dialect_words(self, prose: str, start: int, end: int) -> Iterator[tuple[int, str]]:
        """The words that begin in this stretch and belong to only some dialects, each with its offset."""
        for word in _WORD.finditer(prose, start):
            if word.start() >= end:
                return
            if self._dialects_of(word[0]):
                yield word.start(), word[0].lower()

    def choose(self, words: Iterable[str], assumed: str) -> str:
        """The `assumed` one, which is the locale's, wins a tie."""
        dialects = [self._dialects_of(word) for word in set(words)]

        def rejected(name: str) -> float:
            handicap = _TUNED.blend_penalty * (name in _BLENDS and name != assumed)
            return float(handicap + sum(own.isdisjoint(DIALECT_NAMES[name]) for own in dialects))

        return min((assumed, *_MAIN, *_BLENDS), key=rejected)
