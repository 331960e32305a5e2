"""What a non-word of an added language may have been meant for.

The error rules search the letter graph for the common words. Rare forms and compounds are not in it. For those, each
single slip is undone, the results are ranked by how much they look like words, and Hunspell is asked about the best.
A compound may also be a common word and a slip of another.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from heapq import nsmallest
from math import inf

from purview.languages.facts import common_facts
from purview.languages.hunspell.vocabulary import Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.keyboards import Slip, shift_slip
from purview.lexicon.ngrams import WORD_EDGE
from purview.lexicon.slips import words_near
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, fold, in_style_of, plain
from purview.view import Proposal, Status, View

_TUNED = tuned("added_proposals")


class Proposers:
    """The searches of one language, on one keyboard."""

    def __init__(self, vocabulary: Vocabulary, channel: Channel, eager: bool) -> None:
        self._vocabulary, self._channel, self._eager = vocabulary, channel, eager
        self._costs = channel.keyboard.costs
        self._respellings = lru_cache(maxsize=1 << 6)(self._find_respellings)

    def propose(self, view: View) -> Iterator[Proposal]:
        """Yields the proposals for the focus. Of two for the same text, the first is to be kept."""
        typed, memory = view.word.key, view.memory
        yield from self._capitals(view)
        yield from self._of_words(view, memory.habits(typed), "habit", _TUNED.most_habit_cost)
        for graph in memory.personal_graphs():
            yield from self._of_words(view, sorted(words_near(typed, self._channel.error_rules, graph)), "personal")
        yield from self._of_words(view, self._respellings(typed), "spelling")
        yield from self._elisions(view)
        if not view.word.token.compound:
            yield from self._splits(view)
            yield from self._joins(view)

    def _of_words(self, view: View, meant: Iterable[str], origin: str, most_cost: float = inf) -> Iterator[Proposal]:
        for word in meant:
            cost, slips = self._channel.align(word, view.word.key)
            if word != view.word.key and min(cost, most_cost) < inf:
                spelling = view.memory.personal_spelling(word) or self._vocabulary.spelling(word) or word
                replacement = in_style_of(view.word.token.text, spelling)
                yield Proposal(view.focus, view.focus + 1, replacement, origin, min(cost, most_cost), slips)

    def _capitals(self, view: View) -> Iterator[Proposal]:
        word = view.word
        if word.status is Status.MISCASED:
            meant = word.key.capitalize()
            slip = shift_slip(meant, plain(word.token.text))
            is_noun = word.case is Case.LOWER and self._vocabulary.facts["capitalises-nouns"]
            cost = common_facts()["costs"]["noun-capital"] if is_noun else self._costs[slip]
            yield Proposal(view.focus, view.focus + 1, in_style_of(word.token.text, meant), "capitals", cost, (slip,))

    def _find_respellings(self, typed: str) -> list[str]:
        """Returns the likeliest words, by their slips and their rarity. Wider searches run only if they could win."""
        vocabulary, rules = self._vocabulary, self._channel.all_rules
        totals = self._with_rarity(words_near(typed, rules, vocabulary.graph, vocabulary.reversed_graph))
        to_beat = inf if self._eager else min([vocabulary.rarity(typed), *totals.values()]) + _TUNED.margin
        budget = min(to_beat - _TUNED.commonest_cost, _TUNED.most_cost)
        if len(typed) >= _TUNED.shortest_with_several and budget >= _TUNED.cheapest_two:
            graphs = vocabulary.graph, vocabulary.reversed_graph
            totals |= self._with_rarity(words_near(typed, rules, *graphs, _TUNED.most_slips, budget))
        # Without frequencies the graph has only stems, so every inflected form is a rare one.
        if to_beat > _TUNED.cheapest_rare_form or not vocabulary.has_frequencies:
            totals |= self._rare_forms(typed) | self._compounds(typed)
        return nsmallest(_TUNED.most, totals, key=lambda word: (totals[word], word))

    def _with_rarity(self, costs: dict[str, float]) -> dict[str, float]:
        return {word: cost + self._vocabulary.rarity(word) for word, cost in costs.items()}

    def _rare_forms(self, typed: str) -> dict[str, float]:
        """Returns words one slip away that only Hunspell has, each with the cost of the slip and of its letters."""
        vocabulary, likeliest = self._vocabulary, {}
        for word, cost in self._plausible_edits(typed):
            if word not in likeliest and word not in vocabulary.graph:
                likeliest[word] = cost + vocabulary.letter_cost(word)
        return self._accepted(typed, likeliest, _TUNED.most_lookups)

    def _compounds(self, typed: str) -> dict[str, float]:
        """Returns the words that Hunspell has which keep the longest common word at one end, and respell the rest."""
        graph, rules = self._vocabulary.graph, self._channel.all_rules
        cuts = range(_TUNED.shortest_part, len(typed) - _TUNED.shortest_part + 1)
        costs: dict[str, float] = {}
        if cut := max((cut for cut in cuts if typed[:cut] in graph), default=0):
            costs |= {typed[:cut] + tail: cost for tail, cost in words_near(typed[cut:], rules, graph).items()}
        if cut := min((cut for cut in cuts if typed[cut:] in graph), default=0):
            costs |= {head + typed[cut:]: cost for head, cost in words_near(typed[:cut], rules, graph).items()}
        return self._accepted(typed, self._with_rarity(costs), _TUNED.most_compounds)

    def _accepted(self, typed: str, totals: dict[str, float], most: int) -> dict[str, float]:
        """Returns those that Hunspell accepts, of the likeliest few."""
        tried = nsmallest(most, totals, key=totals.__getitem__)
        return {word: totals[word] for word in tried if word != typed and self._vocabulary.spelling(word)}

    def _plausible_edits(self, typed: str) -> Iterator[tuple[str, float]]:
        """Yields the strings that one slip turns into this one, if the letters around the change occur in words."""
        has_seen, padded = self._vocabulary.letters.has_seen, WORD_EDGE + typed + WORD_EDGE
        # Stems alone do not show which letters occur in endings.
        always_plausible = _TUNED.always_plausible if self._vocabulary.has_frequencies else inf
        for start, moves in enumerate(self._channel.all_rules.moves_in(typed, 1)):
            for end, (_, by_letter) in moves:
                before, after = padded[max(0, start - 1) : start + 1], padded[end + 1 : end + 3]
                for first, endings in by_letter.items():
                    for rest, cost in endings:
                        changed = before + first + rest + after
                        if cost <= always_plausible or (has_seen(changed[:4]) and has_seen(changed[-4:])):
                            yield typed[:start] + first + rest + typed[end:], cost

    def _elisions(self, view: View) -> Iterator[Proposal]:
        """Yields "l'homme" for "lhomme"."""
        typed, vocabulary = view.word.key, self._vocabulary
        for elided in filter(typed.startswith, vocabulary.facts["elisions"]):
            rest = vocabulary.spelling(typed[len(elided) :]) if len(typed) > len(elided) else None
            if rest and vocabulary.accepts(meant := f"{elided}'{rest}"):
                replacement, slip = in_style_of(view.word.token.text, meant), Slip.APOSTROPHE
                yield Proposal(view.focus, view.focus + 1, replacement, "spelling", self._costs[slip], (slip,))

    def _splits(self, view: View) -> Iterator[Proposal]:
        text = plain(view.word.token.text)
        for cut in range(1, len(text)):
            if (first := self._common_spelling(text[:cut])) and (second := self._common_spelling(text[cut:])):
                slip = Slip.RUN_ON
                yield Proposal(view.focus, view.focus + 1, f"{first} {second}", "space", self._costs[slip], (slip,))

    def _joins(self, view: View) -> Iterator[Proposal]:
        """Yields the focus and a neighbour as one word, and with the space between them moved by a letter.

        A line break is a space too, but it is kept.
        """
        for start in range(max(0, view.focus - 1), min(view.focus + 1, len(view.words) - 1)):
            first, second = view.words[start : start + 2]
            gap = second.gap
            is_space = gap == " " or ("\n" in gap and gap.isspace())
            if not is_space or first.marked or Status.SYMBOL in (first.status, second.status):
                continue
            left, right = plain(first.token.text), plain(second.token.text)
            if gap == " " and second.case is Case.LOWER and (whole := self._common_spelling(left + right)):
                yield Proposal(start, start + 2, whole, "space", self._costs[Slip.SPLIT], (Slip.SPLIT,))
            for parts in ((left + right[0], right[1:]), (left[:-1], left[-1] + right)):
                if all(moved := list(map(self._common_spelling, parts))):
                    slip = Slip.MOVED_SPACE
                    yield Proposal(start, start + 2, gap.join(moved), "space", self._costs[slip], (slip,))

    def _common_spelling(self, text: str) -> str:
        """Returns the text with any capital that it needs, if it is common enough for its length; otherwise ""."""
        cost = self._vocabulary.common_cost(fold(text)) if text else None
        if fold(text) in self._vocabulary.facts["elisions"]:
            return ""
        if cost is None or cost > _TUNED.rarest_letter + _TUNED.rarer_with_each_letter * len(text):
            return ""
        return in_style_of(text, self._vocabulary.spelling(fold(text)) or text)
