"""Asks the cloze model what would fill the place of a word in the purview.

The model reads each sentence once from left to right, so its states are kept from one word to the next.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from purview.languages.english.models import ClozeModel
from purview.languages.english.models.cloze import NEIGHBOURS, Blank, State, Unit
from purview.languages.english.vocabulary import CandidateSearch
from purview.text.letters import Case
from purview.text.tokens import SENTENCE
from purview.view import Status, View, Word

_AHEAD = max(NEIGHBOURS)


class ClozeScore(NamedTuple):
    """How well a word fills a blank."""

    # The log of how much likelier it is there than out of context.
    fit: float
    log_probability: float


class _Prefix(NamedTuple):
    """The model's state after the first words of a sentence, with the last two of those words."""

    state: State
    last_units: tuple[Unit, ...]


class ClozeScorer:
    """Makes blanks in the purview, and scores the words that might fill them."""

    def __init__(self, model: ClozeModel, search: CandidateSearch) -> None:
        self.model, self._search = model, search
        # Two caches, each with the words that it is for. Each is replaced whole, as the rescorer's thread uses it too.
        self._prefixes: tuple[list[Word], list[_Prefix]] = [], [_Prefix(State(), ())]
        self._blanks: tuple[Sequence[Word], dict[tuple[int, int], Blank]] = (), {}
        self._unit_and_cost = lru_cache(maxsize=1 << 12)(self._find_unit_and_cost)

    def _find_unit_and_cost(self, word: str, capital: bool) -> tuple[Unit, float]:
        model = self.model
        unit = model.units.of(word, capital) if word else model.units.no_word
        return unit, model.cost(word, unit)

    def score(self, blank: Blank, word: str, capital: bool = False) -> ClozeScore:
        """Scores a key in the blank, or "" for no word at all. `capital` says that it has one inside a sentence."""
        unit, cost = self._unit_and_cost(word, capital)
        fit = self.model.fit(blank, unit)
        return ClozeScore(fit, fit - cost)

    def blank(self, view: View, start: int, end: int) -> Blank:
        """Returns the blank that is left when the view's words from `start` to `end` are taken out."""
        words, blanks = self._blanks
        if words is not view.words:
            blanks = {}
            self._blanks = view.words, blanks
        if (blank := blanks.get((start, end))) is None:
            prefix = self._read([*view.earlier, *view.words[:start]])
            following = enumerate(view.words[end : end + _AHEAD], end)
            after = [self._unit_ahead(word, index == 1 and view.words[0].key == SENTENCE) for index, word in following]
            blank = blanks[start, end] = self.model.blank(prefix.state, prefix.last_units, after)
        return blank

    def _unit_ahead(self, word: Word, is_first: bool) -> Unit:
        """Returns the unit of a word after the blank."""
        is_lower = word.case is Case.LOWER
        if word.status is Status.UNKNOWN and is_lower:
            # It has had no verdict yet, so a slip is read as its likeliest correction.
            key = self._search.guess(word.key)
        else:
            key = word.reading[0] if word.reading else word.key
        unit, _ = self._unit_and_cost(key, not is_lower and not is_first)
        return unit

    def _read(self, words: list[Word]) -> _Prefix:
        """Returns the state after these words. Those that the last call also began with are not read again."""
        known, prefixes = self._prefixes
        shared = min(len(words), len(known))
        while words[:shared] != known[:shared]:
            shared -= 1
        if shared == len(words):
            return prefixes[shared]
        model, prefixes = self.model, prefixes[: shared + 1]
        for index in range(shared, len(words)):
            state, units = prefixes[-1]
            capital = words[index].case is not Case.LOWER and index > 0 and words[index - 1].key != SENTENCE
            for key in words[index].reading:
                unit, _ = self._unit_and_cost(key, capital)
                state = model.read(state, unit)
                units = (*units[-1:], unit)
            prefixes.append(_Prefix(state, units))
        self._prefixes = words, prefixes
        return prefixes[-1]
