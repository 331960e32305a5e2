"""Has the cloze model read sentences, and asks it what would fill a place in one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain, islice
from typing import NamedTuple

import numpy as np

from purview.languages.english.component import Component
from purview.languages.english.models import ClozeModel
from purview.languages.english.models.cloze import AHEAD, UNSEEN, Floats, Indexes
from purview.languages.english.vocabulary import CandidateSearch
from purview.text.letters import Case
from purview.text.tokens import COMMA, HYPHEN, HYPHENS, SENTENCE
from purview.view import View, Word

_UNSEEN_AHEAD = [UNSEEN] * AHEAD
_STEPS_AHEAD = np.arange(1, AHEAD + 1)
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


class TokenBlanks(NamedTuple):
    """Arrays with a row for each token."""

    of_words: Floats
    of_gaps: Floats
    # Its own unit, and how many units it sees ahead.
    units: Indexes
    seen: Indexes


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

    def places_of_tokens(self, first: int, ahead: int) -> list[list[int]]:
        """Returns rows for the tokens from the `first` on.

        They are the last place before its gap, the last before it, its own last, and that of the token so far `ahead`.
        """
        ends = self.before_gap[first + 1 :]
        horizons = (ends + ends[-1:] * ahead)[ahead:]
        return [self.before_gap[first:-1], self.before_word[first:], ends, horizons]


class ClozeScorer(Component):
    """Makes blanks in a sentence, and scores the words that might fill them."""

    model: ClozeModel
    search: CandidateSearch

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
            units.append([self.model.unit_and_cost(key, capital)[0] for key in keys])
            is_first = word.key == SENTENCE
        return units

    def token_blanks(self, sentences: Sequence[EncodedSentence], first: int, ahead: int) -> TokenBlanks:
        """Returns the blanks of each sentence's tokens from the `first` on, each of which sees so many `ahead`."""
        gap, word, last, horizon = np.hstack([one.places_of_tokens(first, ahead) for one in sentences])
        last_seen = np.minimum(horizon, last + AHEAD)
        # Unlike a word that is put in, what fills a gap takes the place of any hyphen there.
        places = np.array([[word, last, last_seen], [gap, word, np.minimum(last_seen, word + AHEAD)]]).swapaxes(1, 2)
        # The sentences' units and states are laid end to end.
        counts = [len(one.words) - first for one in sentences]
        offsets = np.repeat([0, *accumulate(len(one.units) for one in sentences[:-1])], counts)
        units = np.array([unit for one in sentences for unit in one.units])
        outputs = np.concatenate([one.states[:, 0] for one in sentences])
        blanks = self._blanks(units, outputs, (places + offsets[:, None]).reshape(-1, 3)).reshape(2, len(last), -1)
        for own_places, own_blanks in zip(places.tolist(), blanks, strict=True):
            entries = zip(map(tuple, own_places), own_blanks, strict=True)
            for one, count in zip(sentences, counts, strict=True):
                one.blanks.update(islice(entries, count))
        return TokenBlanks(blanks[0], blanks[1], units[last + offsets], last_seen - last)

    def _blanks(self, units: Indexes, outputs: Floats, places: Indexes) -> Floats:
        """Returns a blank for each row of `Places`, from the units and the LSTM's output after each."""
        before, after = places[:, 0], places[:, 1:2] + _STEPS_AHEAD
        seen_after = np.where(after <= places[:, 2:], units.take(after, mode="clip"), UNSEEN)
        return self.model.blanks(outputs[before], np.column_stack([units[before], seen_after]))

    def blank(self, view: View, start: int, end: int) -> Floats:
        """Returns the blank that is left when the view's words from `start` to `end` are taken out."""
        sentence: EncodedSentence = view.encoding
        offset = len(view.earlier)
        places = sentence.places(offset + start, offset + end, offset + len(view.words))
        if places not in sentence.blanks:
            (sentence.blanks[places],) = self._blanks(
                np.array(sentence.units), sentence.states[:, 0], np.array([places])
            )
        return sentence.blanks[places]

    def scores(self, blank: Floats, words: Sequence[str], capital: bool = False) -> list[ClozeScore]:
        """Scores keys in the blank, and "" for no word at all. `capital` says that they have one inside a sentence."""
        units, costs = zip(*[self.model.unit_and_cost(word, capital) for word in words], strict=True)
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
        low = max(1, first - AHEAD)
        fits = self._fits([(written, sentence.states), (changed, states)], low)
        old, new_fits = fits[: len(written) - low], fits[len(written) - low :]
        return _around(old, first - low, last - low), _around(new_fits, first - low, first + len(new) - low)

    def _fits(self, wordings: Sequence[tuple[list[int], Floats]], low: int) -> list[float]:
        """Scores the units of each wording from the place `low` on, each in its own blank. A wording has its states."""
        neighbours, scored = [], []
        for units, _ in wordings:
            padded = units + _UNSEEN_AHEAD
            neighbours += [[units[at - 1], *padded[at + 1 : at + 1 + AHEAD]] for at in range(low, len(units))]
            scored += units[low:]
        outputs = np.concatenate([states[low - 1 : len(units) - 1, 0] for units, states in wordings])
        fits: list[float] = self.model.fits(self.model.blanks(outputs, np.array(neighbours)), np.array(scored)).tolist()
        return fits


def _around(fits: list[float], start: int, end: int) -> ClozeFits:
    return ClozeFits(fits[:start], fits[start:end], fits[end:])


def _encoded(words: list[Word], units: list[list[int]], states: Floats) -> EncodedSentence:
    before_gap = [0, *accumulate(map(len, units))]
    before_word = [place + (word.gap in HYPHENS) for place, word in zip(before_gap, words, strict=False)]
    return EncodedSentence(list(words), [UNSEEN, *chain.from_iterable(units)], states, before_gap, before_word)
