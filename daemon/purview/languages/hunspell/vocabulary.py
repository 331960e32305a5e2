"""The words of an added language, and how rare each is. The letter graph has the common ones, and Hunspell the rest."""

from functools import cached_property, lru_cache
from math import inf
from pathlib import Path

import marisa_trie

from purview.languages.facts import common_facts, facts_of
from purview.languages.hunspell import folder
from purview.languages.hunspell.dictionary import Dictionary
from purview.lexicon.graph import LetterGraph
from purview.lexicon.ngrams import LetterModel
from purview.lexicon.storage import map_trie
from purview.lexicon.tuning import tuned
from purview.text.letters import plain

_TUNED = tuned("added_vocabulary")


def cost_by_length(word: str) -> float:
    """Returns what stands for a word's rarity in a language without frequencies. Short words are mostly commoner."""
    return float(_TUNED.shortest_word_cost + _TUNED.letter_cost * len(word))


class Vocabulary:
    """One added language's words. An argument `text` has its capitals; a `word` is folded."""

    def __init__(self, place: Path) -> None:
        description = folder.describe(place)
        self.code, self.facts, self._place = place.name, facts_of(place.name), place
        self.alphabet: str = description["alphabet"]
        self.has_frequencies: bool = description["has_frequencies"]
        # The dictionary's own list of what is meant, and typed for it.
        self.replacements: list[tuple[str, str]] = description["replacements"]
        try:
            self.graph = LetterGraph.load(place / folder.GRAPH)
            self.letters = LetterModel(place / folder.LETTERS)
            self._others = map_trie(place / folder.OTHER_WORDS, marisa_trie.BytesTrie)
            self._unaccented = map_trie(place / folder.UNACCENTED, marisa_trie.BytesTrie)
            self.reversed_graph = LetterGraph.load(place / folder.REVERSED_GRAPH)
        except (OSError, ValueError, KeyError, RuntimeError):
            raise folder.unusable(place, "one of its tables is damaged") from None
        self._category = lru_cache(maxsize=1 << 10)(self.graph.category)
        self.accepts = lru_cache(maxsize=1 << 10)(lambda text: self._dictionary.accepts(plain(text)))

    @cached_property
    def _dictionary(self) -> Dictionary:
        """It takes far more memory than the rest, so it is loaded only when the language is in use."""
        try:
            return Dictionary(folder.dictionary_in(self._place))
        except OSError:
            raise folder.unusable(self._place, "its dictionary cannot be read") from None

    def has(self, word: str) -> bool:
        """Whether it is a common word, perhaps after an elided one."""
        _, word = self.without_elision(word)
        # Without frequencies, the graph has no inflected forms.
        return self._category(word) is not None or (not self.has_frequencies and self.spelling(word) is not None)

    def spelling(self, word: str) -> str | None:
        """Returns the word with the capital that it must have, if any; None if there is no such word."""
        return next(filter(self.accepts, (word, word.capitalize())), None)

    def without_elision(self, text: str) -> tuple[str, str]:
        """Parts "l'homme" into "l" and "homme". The first is empty if there is no elision."""
        first, _, rest = plain(text).partition("'")
        return (first, rest) if rest and first.lower() in self.facts["elisions"] else ("", text)

    def common_cost(self, word: str) -> float | None:
        """Returns the cost of a word in the graph, out of context; None for any other."""
        category = self._category(word)
        return None if category is None else category * folder.COST_STEP

    def seen_cost(self, word: str) -> float | None:
        """Returns the cost of a string that people write, though Hunspell rejects it; None if they hardly do."""
        stored = self._others.get(word.casefold())
        return stored[0][0] * folder.COST_STEP if stored else None

    def lacks_only_accents(self, word: str) -> bool:
        return self.without_elision(word)[1] in self._unaccented

    def cost_as_typed(self, word: str) -> float:
        """Returns the word's rarity, or that of the word whose accents it lacks with the cost of leaving them off."""
        stored = self._unaccented.get(word)
        with_accents = stored[0][0] * folder.COST_STEP + common_facts()["costs"]["accent-left-off"] if stored else inf
        return min(self.rarity(word), with_accents)

    def letter_cost(self, word: str) -> float:
        """Returns the cost of a word that has no frequency, by its letters."""
        return float(_TUNED.rare_word_cost + sum(self.letters.letter_costs(word)))

    def rarity(self, word: str) -> float:
        """Returns the cost of any word out of context."""
        elided, word = self.without_elision(word)
        cost = self.common_cost(word)
        if cost is None and not self.has_frequencies and self.has(word):
            cost = cost_by_length(word)
        if cost is None:
            seen = self.seen_cost(word)
            cost = self.letter_cost(word) if seen is None else min(self.letter_cost(word), seen + _TUNED.rejected_cost)
        return cost + (self.common_cost(elided) or _TUNED.elision_cost) if elided else cost
