"""Corrections that are on record for this very string: common misspellings, and the writer's own."""

from collections.abc import Iterator

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import CandidateSearch, Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.slips import words_near
from purview.lexicon.storage import Table
from purview.lexicon.tuning import tuned
from purview.view import MISSPELT_OR_DIALECT, Proposal, View

_TUNED = tuned("known_slips")


class CommonMisspellings(Component):
    """Proposes the corrections that the pack's table of misspellings lists.

    It changes few verdicts, but it is cheap, and finds some that no search does.
    """

    misspellings: Table
    search: CandidateSearch
    vocabulary: Vocabulary

    applies_to = MISSPELT_OR_DIALECT

    def propose(self, view: View) -> Iterator[Proposal]:
        listed = self.misspellings.get(view.word.key).split(",")
        meant = [words for words in listed if all(map(self.vocabulary.can_suggest, words.split(" ")))]
        yield from self.search.respellings(view, meant, "spelling", _TUNED.most_cost)


class OwnWords(Component):
    """Proposes what the writer has meant by this slip before, and personal words that are near it.

    It changes nothing on the sets, which have neither habits nor personal words.
    """

    channel: Channel
    search: CandidateSearch

    applies_to = MISSPELT_OR_DIALECT

    def propose(self, view: View) -> Iterator[Proposal]:
        typed, memory = view.word.key, view.memory
        yield from self.search.respellings(view, memory.habits(typed), "habit", _TUNED.most_cost)
        errors = 2 if len(typed) >= _TUNED.shortest_with_two_errors else 1
        for graph in memory.personal_graphs():
            near = words_near(typed, self.channel.error_rules, graph, errors=errors)
            cheapest_first = sorted(near, key=lambda word: (near[word], word))
            yield from self.search.respellings(view, cheapest_first[: _TUNED.most_personal], "personal")
