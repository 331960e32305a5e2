"""The search for the words that a typed one may be a slip for, by the noisy channel.

The likeliest is the one for which two costs together are least: that of the slips that turn it into the typed word,
and that of the word itself.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from math import inf

from purview.lexicon.slips import words_near
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Source
from purview.models.channel import Channel
from purview.text.letters import in_style_of
from purview.view.proposal import Proposal
from purview.view.purview import View
from purview.view.vocabulary import Vocabulary

_TUNED = tuned("search")


class CandidateSearch:
    def __init__(self, vocabulary: Vocabulary, channel: Channel) -> None:
        self._vocabulary, self._lexicon, self._channel = vocabulary, vocabulary.lexicon, channel
        self.nearest = lru_cache(maxsize=1 << 9)(self._nearest)
        self.guess = lru_cache(maxsize=1 << 9)(self._guess)

    def _nearest(self, word: str) -> list[str]:
        """The words one error away, likeliest first."""
        return self.likeliest(words_near(word, self._channel.all_rules, self._lexicon.graph), _TUNED.most_near)

    def _guess(self, word: str) -> str:
        """The word that an unknown one most likely is, out of context."""
        costs = {other: self._channel.align(other, word).cost for other in self.nearest(word)[: _TUNED.guesses]}
        costs[word] = _TUNED.doubt_cost
        return min(costs, key=lambda other: costs[other] + self._vocabulary.rarity(other))

    def likeliest(self, costs: dict[str, float], count: int) -> list[str]:
        """The words that may be offered whose cost and rarity together are lowest."""
        ranked = sorted((cost + self._vocabulary.rarity(word), word) for word, cost in costs.items())
        return list(islice(filter(self._vocabulary.offerable, (word for _, word in ranked)), count))

    def room_for_more(self, typed: str, found: Iterable[str]) -> float:
        """The most that another candidate's slips may cost, if it is to have a chance against these."""
        rarity = self._vocabulary.rarity
        rivals = (self._channel.align(word, typed).cost + rarity(word) for word in found)
        # A word that some list has is seldom a slip at all, and hardly ever one of several letters.
        is_listed = self._lexicon.usage(typed).lower_source in (Source.TECHNICAL, Source.RARE)
        return float(min([rarity(typed) - _TUNED.listed_discount * is_listed, *rivals]) - _TUNED.hope)

    def respellings(self, view: View, meant: Iterable[str], origin: str, most_cost: float = inf) -> Iterable[Proposal]:
        """Proposals to write each of the `meant` words for the one in focus."""
        word = view.word
        for other in meant:
            cost, slips = self._channel.align(other, word.key)
            if cost > most_cost:
                cost, slips = most_cost, ()
            spelling = view.history.personal_spelling(other) or " ".join(map(self._lexicon.spelling, other.split(" ")))
            if cost < inf and other != word.key:
                yield Proposal(view.focus, view.focus + 1, in_style_of(word.token.text, spelling), origin, cost, slips)
