"""The writer's own spelling of a word from another dialect."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import CandidateSearch, Vocabulary
from purview.lexicon.slips import SlipRules, words_near
from purview.lexicon.tuning import tuned
from purview.lexicon.twolevel import compile_rules
from purview.lexicon.words import Lexicon
from purview.view import Proposal, Status, View

_TUNED = tuned("dialects")


class Dialects(Component):
    """Proposes the common words that the fewest of the rules in dialects.rules turn into the typed one.

    Other proposers find these words too. This one tells the writer that the spelling is another dialect's.
    """

    lexicon: Lexicon
    rules_folder: Path
    search: CandidateSearch
    vocabulary: Vocabulary

    applies_to = (Status.DIALECT,)

    @cached_property
    def _rules(self) -> SlipRules:
        pairs = compile_rules(self.rules_folder / "dialects.rules")
        mirrored = [pair._replace(lexical=pair.surface, surface=pair.lexical) for pair in pairs]
        return SlipRules(pairs + mirrored, lambda _: 1.0)

    def propose(self, view: View) -> Iterable[Proposal]:
        typed = view.word.key
        near = words_near(typed, self._rules, self.lexicon.graph, errors=_TUNED.most_differences)
        common = filter(self.vocabulary.is_common, near)
        # A true counterpart is one that the typed word's dialects do not use, so those rank first.
        ranks = {word: (self._is_in_dialects_of(word, typed), near[word]) for word in common}
        best_rank = min(ranks.values(), default=None)
        best = sorted(word for word, rank in ranks.items() if rank == best_rank)
        return self.search.respellings(view, best, "dialect", _TUNED.cost)

    def _is_in_dialects_of(self, word: str, typed: str) -> bool:
        """Whether every dialect that has `typed` has `word` too."""
        ours, theirs = self.lexicon.category(word), self.lexicon.category(typed)
        return bool(ours and theirs and theirs.dialects <= ours.dialects)
