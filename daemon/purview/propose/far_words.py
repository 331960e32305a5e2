"""Real words two slips away from a real word. Too many are plausible for the n-grams, so only the rescorer asks."""

from collections.abc import Iterator
from functools import lru_cache

from purview.lexicon.slips import words_near
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.view import Component, Proposal, Resources, Status, View

_TUNED = tuned("far_words")


class FarWords(Component):
    """Proposes such words for one that fits its neighbours badly, once the rescorer has widened the search."""

    applies_to = (Status.ORDINARY,)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._found = lru_cache(maxsize=1 << 8)(self._words_for)

    def _words_for(self, typed: str) -> list[str]:
        lexicon = self.lexicon
        near = words_near(typed, self.channel.error_rules, lexicon.graph)
        within_two = words_near(
            typed, self.channel.error_rules, lexicon.graph, lexicon.reversed_graph, 2, _TUNED.budget
        )
        far = {word: cost for word, cost in within_two.items() if word not in near}
        return self.search.likeliest(far, _TUNED.most)

    def propose(self, view: View) -> Iterator[Proposal]:
        word = view.word
        is_wanted = view.extra_margin > _TUNED.margin and word.case is Case.LOWER and len(word.key) >= _TUNED.shortest
        if is_wanted and self.bigrams.fit(view) < _TUNED.poor_fit:
            for proposal in self.search.respellings(view, self._found(word.key), "near-word"):
                yield proposal._replace(slips=())
