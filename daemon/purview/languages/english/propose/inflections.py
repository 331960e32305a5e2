"""The right form of a wrongly inflected word: "joging", "runned"."""

from collections.abc import Iterator

from purview.languages.english.component import Component
from purview.languages.english.models.ngrams import POSSESSIVE
from purview.languages.english.vocabulary import CandidateSearch, Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.view import Proposal, Status, View

_TUNED = tuned("inflections")


class Inflections(Component):
    """Proposes the form that the morphology gives for the same stem and ending, or a possessive."""

    lexicon: Lexicon
    search: CandidateSearch
    vocabulary: Vocabulary

    applies_to = (Status.UNKNOWN,)

    def propose(self, view: View) -> Iterator[Proposal]:
        corrected = self.lexicon.morphology.correct_inflection(view.word.key)
        forms = dict.fromkeys(form for stem, form in corrected if len(stem) > 1 and self.vocabulary.can_suggest(form))
        yield from self.search.respellings(view, forms, "inflection", _TUNED.most_cost)
        # The lists lack the possessives of most names, but common use shows them: "Applebee's".
        typed, usage = view.word.key, self.lexicon.usage
        possessive = typed[:-1] + POSSESSIVE
        if typed.endswith("s") and usage(possessive).zipf > usage(typed).zipf:
            yield from self.search.respellings(view, [possessive], "spelling")
