"""Bowden's alternative to the error rules.

Positional binary trigrams say where the word goes wrong. Reverse Damerau transformations at those places give
the candidates, which the trigrams and then the lexicon filter.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from string import ascii_lowercase

from purview.languages.english.component import Component
from purview.languages.english.models.positional import positional_trigrams
from purview.languages.english.vocabulary import CandidateSearch
from purview.lexicon.storage import Table
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.view import MISSPELT, Proposal, View

_LETTERS = ascii_lowercase + "'"
_TUNED = tuned("positional")


def reverse_damerau(word: str, place: int) -> Iterator[str]:
    """Yields every string that one slip at `place` would turn into `word`."""
    head, tail = word[:place], word[place:]
    yield from (head + letter + tail for letter in _LETTERS)
    if tail:
        yield head + tail[1:]
        yield head + tail[1:2] + tail[0] + tail[2:]
        yield from (head + letter + tail[1:] for letter in _LETTERS)


class PositionalTrigrams(Component):
    """Proposes the words one slip from a non-word, trying only the places where its trigrams go wrong."""

    lexicon: Lexicon
    positional_trigrams: Table
    search: CandidateSearch

    applies_to = MISSPELT

    def __post_init__(self) -> None:
        self._occurs = lru_cache(maxsize=1 << 15)(self.positional_trigrams.get)
        self._found = lru_cache(maxsize=1 << 11)(self._words_for)

    def propose(self, view: View) -> Iterable[Proposal]:
        return self.search.respellings(view, self._found(view.word.key), "spelling")

    def suspect_places(self, typed: str) -> range:
        """Returns where the slip may be. It shifts what follows, so it is no later than the first unknown trigram."""
        for place, trigram in enumerate(positional_trigrams(typed)):
            if not self._occurs(trigram):
                return range(max(0, place - 2), place + 2)
        return range(len(typed) + 1)

    def _words_for(self, typed: str) -> list[str]:
        guesses = {guess for place in self.suspect_places(typed) for guess in reverse_damerau(typed, place)}
        plausible = (guess for guess in guesses if all(map(self._occurs, positional_trigrams(guess))))
        return self.search.likeliest({word: 0.0 for word in plausible if word in self.lexicon.graph}, _TUNED.most)
