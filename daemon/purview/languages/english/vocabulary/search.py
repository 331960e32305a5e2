"""The search for the words that a typed one may be a slip for, by the noisy channel.

The likeliest is the one for which two costs together are least: that of the slips that turn it into the typed word,
and that of the word itself.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from math import inf

from purview.languages.english.component import Component
from purview.languages.english.models import Corrections, Jargon
from purview.languages.english.vocabulary.lookup import Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.slips import words_near
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.memory.document import DocumentMemory
from purview.text.letters import Case, fold, in_style_of
from purview.view import Proposal, Status, View, Word

_TUNED = tuned("search")


class CandidateSearch(Component):
    """Finds and ranks the words near a typed one, and makes proposals of them."""

    channel: Channel
    corrections: Corrections
    jargon: Jargon
    lexicon: Lexicon
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        self.nearest = lru_cache(maxsize=1 << 7)(self._nearest)
        self.guess = lru_cache(maxsize=1 << 9)(self._guess)

    def _nearest(self, word: str) -> list[str]:
        """Returns the words one error away, likeliest first."""
        costs = words_near(word, self.channel.all_rules, self.lexicon.graph, self.lexicon.reversed_graph)
        return self.likeliest(costs, _TUNED.most_near)

    def _guess(self, word: str) -> str:
        """Returns the likeliest correction of an unknown word out of context, which may be the word itself."""
        costs = {other: self.channel.align(other, word).cost for other in self.nearest(word)[: _TUNED.guesses]}
        costs[word] = _TUNED.as_typed_cost
        return min(costs, key=lambda other: costs[other] + self.vocabulary.rarity(other))

    def likeliest_reading(self, word: Word) -> tuple[str, ...]:
        """Returns the word's reading. A slip that has had no mark yet is read as its likeliest correction."""
        if word.status is Status.UNKNOWN and word.case is Case.LOWER and not word.marked:
            return (self.guess(word.key),)
        return word.reading

    def likeliest(self, costs: dict[str, float], count: int) -> list[str]:
        """Returns the `count` words, of those that may be suggested, whose cost and rarity together are lowest."""
        ranked = sorted((cost + self.vocabulary.rarity(word), word) for word, cost in costs.items())
        return list(islice(filter(self.vocabulary.can_suggest, (word for _, word in ranked)), count))

    def cost_budget(self, typed: str, found: Iterable[str]) -> float:
        """Returns the most that another candidate's slips may cost, if it is to beat the typed word and those found."""
        rarity = self.vocabulary.rarity
        as_typed = rarity(typed)
        if self._is_in_use(typed):
            # A word that some list has is seldom a slip at all, and hardly ever one of several letters.
            as_typed -= _TUNED.listed_discount
        as_corrected = [self.channel.align(word, typed).cost + rarity(word) for word in found]
        return float(min([as_typed, *as_corrected]) - _TUNED.least_context_cost)

    def _is_in_use(self, typed: str) -> bool:
        """Whether a word list has this non-word, or people are known to write it on purpose."""
        vocabulary = self.vocabulary
        is_seen = self.jargon.counts(typed).in_code or self.corrections.use(typed).sources
        is_long = len(typed) >= _TUNED.shortest_in_use
        return bool(is_seen and is_long and not vocabulary.is_known_slip(typed)) or vocabulary.is_listed(typed)

    def is_repair(self, wrong: str, now: str, memory: DocumentMemory) -> bool:
        """Whether the writer, in editing `wrong` to `now`, corrected a slip and did not just change their mind."""
        vocabulary, typed, meant = self.vocabulary, fold(wrong), fold(now)
        are_words = all(vocabulary.is_common(part) or memory.personal_spelling(part) for part in meant.split(" "))
        if meant.startswith(typed) or not are_words:
            return False
        if " " in meant or " " in typed:
            return typed.replace(" ", "") == meant.replace(" ", "")
        # Letters that begin some word may have been on their way to it.
        is_unfinished = self.lexicon.graph.follow(typed) is not None and len(typed) < len(meant) - 1
        if is_unfinished or vocabulary.is_common(typed):
            return False
        return bool(self.channel.align(meant, typed).cost < _TUNED.most_repair_cost)

    def respellings(self, view: View, meant: Iterable[str], origin: str, most_cost: float = inf) -> Iterable[Proposal]:
        """Yields a proposal to put each of the `meant` words at the focus. Its cost is capped at `most_cost`."""
        word = view.word
        for other in meant:
            cost, slips = self.channel.align(other, word.key)
            if other == word.key or self._doubles_prefix(view, other):
                continue
            if self._is_far_fetched_for_name(view, other, len(slips), cost):
                continue
            if cost > most_cost:
                cost, slips = most_cost, ()
            spelling = view.memory.personal_spelling(other) or " ".join(map(self.lexicon.spelling, other.split(" ")))
            if cost < inf:
                yield Proposal(view.focus, view.focus + 1, in_style_of(word.token.text, spelling), origin, cost, slips)

    def _doubles_prefix(self, view: View, meant: str) -> bool:
        """Whether the correction repeats what stands before its hyphen, as in "re-reinforce"."""
        before = view.neighbour(-1) if view.word.token.compound else None
        return before is not None and len(view.word.gap) == 1 and meant == before.key + view.word.key

    def _is_far_fetched_for_name(self, view: View, meant: str, slips: int, cost: float) -> bool:
        """Whether it would take several slips to turn what may be a name into a word that is none."""
        if slips < 2 or view.word.case is not Case.TITLE or view.is_alone:
            return False
        if view.begins_sentence and cost < _TUNED.far_fetched_at_start:
            return False
        is_on_record = view.memory.personal_spelling(meant) or self.vocabulary.is_known_slip(view.word.key)
        return not is_on_record and self.lexicon.usage(meant).capital_share < _TUNED.name_share
