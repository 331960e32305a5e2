"""Whether each candidate resolves a clash in the partial parse or makes one, and how sure the parse is there."""

from itertools import pairwise

from purview.languages.english.component import Component
from purview.languages.english.context import SentenceParse
from purview.languages.english.vocabulary import Forms
from purview.languages.english.vocabulary.forms import Relation
from purview.lexicon.tuning import tuned
from purview.markup.layout import is_masked
from purview.view import Candidate, Features, Options, View

_TUNED = tuned("parse")
_FORM_ORIGINS = ("agreement", "number", "verb-form")


class PartialParse(Component):
    """Parses the sentence with each candidate that is another form, comes from a rule, or suits the n-grams."""

    forms: Forms
    parse: SentenceParse

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.is_nonword:
            return
        for candidate in options.candidates:
            relation = self._relation(view, candidate)
            proposal = candidate.proposal
            is_promising = candidate.features.get("words: context", _TUNED.promising) >= _TUNED.promising
            is_wanted = relation or is_promising or proposal.is_from_rule or proposal.origin in _FORM_ORIGINS
            if is_wanted and proposal.replacement is not None:
                candidate.features |= self._effect(view, candidate) | self._confidence(view, proposal.start)
                if relation:
                    candidate.features[f"parse: {relation.name.lower().replace('_', ' ')}"] = 1
                if relation is Relation.VERB_AGREEMENT and _follows_markup(view):
                    candidate.features["parse: its subject is hidden"] = 1

    def _relation(self, view: View, candidate: Candidate) -> Relation | None:
        """Returns how the candidate is related to the word in focus, or None if it is no form of it."""
        is_one_for_one = candidate.proposal.indexes == (view.focus, view.focus + 1) and len(candidate.words) == 1
        return self.forms.of(view.word.key).get(candidate.words[0]) if is_one_for_one else None

    def _effect(self, view: View, candidate: Candidate) -> Features:
        change = self.parse.compare(view, candidate.proposal.start, candidate.proposal.end, candidate.words)
        return {
            "parse: gain": change.gain,
            "parse: gain at the word": change.gain_at_word,
            "parse: gain after the word": change.gain - change.gain_at_word,
            "parse: resolves a clash": change.gain >= _TUNED.clash,
            "parse: makes a clash": change.gain <= -_TUNED.clash,
            "parse: cost as written": change.old_cost,
            "parse: cost as changed": change.new_cost,
            "parse: broken as changed": not change.is_unbroken,
        }

    def _confidence(self, view: View, start: int) -> Features:
        """Returns the features that say how far the parse before `start` can be trusted."""
        columns = self.parse.columns(view)[: len(view.earlier) + start + 1]
        recent = columns[-_TUNED.behind - 1 :]
        word_costs = [after.cost - before.cost for before, after in pairwise(recent)]
        return {
            "parse: broken before": columns[-1].breaks > 0,
            "parse: worst fit before": max(word_costs, default=0.0),
            "parse: share of best reading": max(share for _, share in columns[-1].stacks),
            "parse: words into the clause": len(view.clause_before(start)),
        }


def _follows_markup(view: View) -> bool:
    """Whether the word before is masked, as a citation is. That may stand for one thing or for several."""
    before = view.in_sentence(-1)
    return before is not None and is_masked(before.token.text)
