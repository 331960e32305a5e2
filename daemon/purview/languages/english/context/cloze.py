"""Has the cloze model read sentences, and asks it what would fill a place in one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from purview.languages.english.component import Component
from purview.languages.english.models import ClozeModel
from purview.languages.english.models.cloze import AHEAD, UNSEEN, Floats
from purview.languages.english.vocabulary import CandidateSearch
from purview.text.letters import Case
from purview.text.tokens import COMMA, HYPHEN, HYPHENS, SENTENCE
from purview.view import View, Word

_UNSEEN_AHEAD = [UNSEEN] * AHEAD
# Of a blank: the last place before it, the last in it, and the last that is seen after it.
Places = tuple[int, int, int]


class ClozeScore(NamedTuple):
    """How well a word fills a blank."""

    # The log of how much likelier it is there than out of context.
    fit: float
    log_probability: float


class ClozeFits(NamedTuple):
    """The fit of each unit around a change, in one wording of the sentence."""

    before: list[float]
    changed: list[float]
    after: list[float]


class GapOdds(NamedTuple):
    """The log odds against the text as it stands, at one token."""

    # On each of these in the gap before it. The last is any of the function words that writers drop.
    comma: float
    hyphen: float
    word: float
    # On nothing in its own place.
    nothing: float


@dataclass
class EncodedSentence:
    """A sentence as the cloze model has read it. A correction makes a new one, so another thread may keep the old."""

    words: list[Word]
    # The units, after one `UNSEEN`. A place is the index of a unit, and also of the state after it.
    units: list[int]
    states: Floats
    # For each word, the last place before its gap, and before the word itself. They differ if a hyphen is in the gap.
    # The first has one more, for the sentence's end.
    before_gap: list[int]
    before_word: list[int]
    # Caches: blanks by their `Places`; the detector's scores, and the fields of `GapOdds`, by word and lookahead.
    blanks: dict[Places, Floats] = field(default_factory=dict)
    suspicions: dict[tuple[int, int], tuple[float, ...]] = field(default_factory=dict)

    def places(self, start: int, end: int, seen: int) -> Places:
        """Returns the places of the blank left by the words from `start` to `end`, if the first `seen` are seen."""
        before = self.before_word[start] if start < end else self.before_gap[start]
        last = self.before_gap[end]
        return before, last, min(self.before_gap[min(seen, len(self.words))], last + AHEAD)


class ClozeScorer(Component):
    """Makes blanks in a sentence, and scores the words that might fill them."""

    model: ClozeModel
    search: CandidateSearch

    def __post_init__(self) -> None:
        self.unit_and_cost = lru_cache(maxsize=1 << 11)(self._unit_and_cost)

    def _unit_and_cost(self, word: str, capital: bool) -> tuple[int, float]:
        unit = self.model.units.of(word, capital)
        return unit, self.model.cost(word, unit)

    def read(self, sentences: Sequence[list[Word]]) -> list[EncodedSentence]:
        """Reads a batch of sentences."""
        units = list(map(self._units, sentences))
        states = self.model.read([list(chain.from_iterable(own)) for own in units])
        return list(map(_encoded, sentences, units, states))

    def read_again(self, encoding: EncodedSentence, words: list[Word], start: int) -> EncodedSentence:
        """Reads the sentence from the word at `start` on, which has been corrected."""
        units, place = self._units(words), encoding.before_gap[start]
        (states,) = self.model.read([list(chain.from_iterable(units[start:]))], encoding.states[place])
        return _encoded(words, units, np.concatenate([encoding.states[:place], states]))

    def _units(self, words: Sequence[Word], is_first: bool = True) -> list[list[int]]:
        """Returns the units of each word, with that of a hyphen before it."""
        units = []
        for word in words:
            capital = word.case is not Case.LOWER and not is_first
            keys = (COMMA,) if word.token.text == COMMA else self.search.likeliest_reading(word)
            if word.gap in HYPHENS:
                keys = (HYPHEN, *keys)
            units.append([self.unit_and_cost(key, capital)[0] for key in keys])
            is_first = word.key == SENTENCE
        return units

    def blanks(self, wanted: Sequence[tuple[EncodedSentence, Sequence[Places]]]) -> Floats:
        """Returns these blanks of each sentence, in one array."""
        states = np.concatenate([one.states[[before for before, _, _ in places], 0] for one, places in wanted])
        neighbours = [
            [one.units[before], *one.units[last + 1 : last_seen + 1], *_UNSEEN_AHEAD][: 1 + AHEAD]
            for one, places in wanted
            for before, last, last_seen in places
        ]
        return self.model.blanks(states, np.array(neighbours))

    def blank(self, view: View, start: int, end: int) -> Floats:
        """Returns the blank that is left when the view's words from `start` to `end` are taken out."""
        sentence: EncodedSentence = view.encoding
        offset = len(view.earlier)
        places = sentence.places(offset + start, offset + end, offset + len(view.words))
        if places not in sentence.blanks:
            (sentence.blanks[places],) = self.blanks([(sentence, [places])])
        return sentence.blanks[places]

    def scores(self, blank: Floats, words: Sequence[str], capital: bool = False) -> list[ClozeScore]:
        """Scores keys in the blank, and "" for no word at all. `capital` says that they have one inside a sentence."""
        units, costs = zip(*[self.unit_and_cost(word, capital) for word in words], strict=True)
        fits = self.model.fits(blank, np.array(units)).tolist()
        return [ClozeScore(fit, fit - cost) for fit, cost in zip(fits, costs, strict=True)]

    def compare(self, view: View, start: int, end: int, meant: Sequence[Word]) -> tuple[ClozeFits, ClozeFits]:
        """Returns the fits as the text is written, and with `meant` for the view's words from `start` to `end`."""
        sentence: EncodedSentence = view.encoding
        first, last, seen = (sentence.before_gap[len(view.earlier) + n] + 1 for n in (start, end, len(view.words)))
        before = view.in_sentence(start - view.focus - 1)
        new = list(chain.from_iterable(self._units(meant, is_first=before is None or before.key == SENTENCE)))
        written = sentence.units[:seen]
        # What the change leaves as it was counts as its context.
        while new and first < last and new[0] == written[first]:
            new, first = new[1:], first + 1
        while new and first < last and new[-1] == written[last - 1]:
            new, last = new[:-1], last - 1
        changed = written[:first] + new + written[last:]
        (later_states,) = self.model.read([changed[first:-1]], sentence.states[first - 1])
        states = np.concatenate([sentence.states[: first - 1], later_states])
        return self._fits(written, sentence.states, first, last), self._fits(changed, states, first, first + len(new))

    def _fits(self, units: list[int], states: Floats, first: int, last: int) -> ClozeFits:
        """Scores each unit in its own blank, from those that can see the places `first` to `last` on."""
        low = max(1, first - AHEAD)
        padded = units + _UNSEEN_AHEAD
        neighbours = [[units[place - 1], *padded[place + 1 : place + 1 + AHEAD]] for place in range(low, len(units))]
        blanks = self.model.blanks(states[low - 1 : len(units) - 1, 0], np.array(neighbours))
        fits = self.model.fits(blanks, np.array(units[low:])).tolist()
        return ClozeFits(fits[: first - low], fits[first - low : last - low], fits[last - low :])


def _encoded(words: list[Word], units: list[list[int]], states: Floats) -> EncodedSentence:
    before_gap = [0, *accumulate(map(len, units))]
    before_word = [place + (word.gap in HYPHENS) for place, word in zip(before_gap, words, strict=False)]
    return EncodedSentence(list(words), [UNSEEN, *chain.from_iterable(units)], states, before_gap, before_word)
