"""Asks the cloze model what would fill the place of a word in the purview.

The model reads each sentence once from left to right, so its states are kept from one word to the next.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from purview.models.cloze import NEIGHBOURS, Blank, State, Unit
from purview.models.ngrams import SENTENCE
from purview.pack import Pack
from purview.text.letters import Case
from purview.view.purview import View
from purview.view.search import CandidateSearch
from purview.view.word import Status, Word

_AHEAD = max(NEIGHBOURS)


class Filler(NamedTuple):
    """How well a word fills a gap, in natural logarithms."""

    # How much likelier it is there than anywhere.
    fit: float
    chance: float


class _Step(NamedTuple):
    """The model after some words of a sentence."""

    state: State
    last_units: tuple[Unit, ...]


class ClozeScorer:
    def __init__(self, pack: Pack, search: CandidateSearch) -> None:
        self._pack, self._search = pack, search
        # Each is replaced whole, since the rescorer's thread reads and writes them too.
        self._read: tuple[list[Word], list[_Step]] = [], [_Step(State(), ())]
        self._gaps: tuple[Sequence[Word], dict[tuple[int, int], Blank]] = (), {}
        self._entry = lru_cache(maxsize=1 << 12)(self._unit_and_cost)

    def _unit_and_cost(self, word: str, capital: bool) -> tuple[Unit, float]:
        model = self._pack.cloze
        unit = model.units.of(word, capital) if word else model.units.no_word
        return unit, model.cost(word, unit)

    def filler(self, gap: Blank, word: str, capital: bool = False) -> Filler:
        """For a folded word, or the empty one. A `capital` is one inside a sentence."""
        unit, cost = self._entry(word, capital)
        fit = self._pack.cloze.fit(gap, unit)
        return Filler(fit, fit - cost)

    def in_place_of(self, view: View, start: int, end: int) -> Blank:
        """The gap that the view's words from `start` to `end` would leave."""
        words, gaps = self._gaps
        if words is not view.words:
            gaps = {}
            self._gaps = view.words, gaps
        if (gap := gaps.get((start, end))) is None:
            step = self._step_after([*view.earlier, *view.words[:start]])
            following = enumerate(view.words[end : end + _AHEAD], end)
            after = [self._unit_ahead(word, index == 1 and view.words[0].key == SENTENCE) for index, word in following]
            gap = gaps[start, end] = self._pack.cloze.gap(step.state, step.last_units, after)
        return gap

    def _unit_ahead(self, word: Word, is_first: bool) -> Unit:
        """A word after the gap has had no verdict yet, so a slip there is read as its likeliest correction."""
        is_lower = word.case is Case.LOWER
        if word.status is Status.UNKNOWN and is_lower:
            return self._entry(self._search.guess(word.key), False)[0]
        return self._entry((*word.reading, word.key)[0], not is_lower and not is_first)[0]

    def _step_after(self, words: list[Word]) -> _Step:
        known, steps = self._read
        shared = min(len(words), len(known))
        while words[:shared] != known[:shared]:
            shared -= 1
        if shared == len(words):
            return steps[shared]
        model, steps = self._pack.cloze, steps[: shared + 1]
        for index in range(shared, len(words)):
            state, units = steps[-1]
            capital = words[index].case is not Case.LOWER and index > 0 and words[index - 1].key != SENTENCE
            for key in words[index].reading:
                units = (*units[-1:], self._entry(key, capital)[0])
                state = model.read(state, units[-1])
            steps.append(_Step(state, units))
        self._read = words, steps
        return steps[-1]
