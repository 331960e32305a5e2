"""The first word of a heading, a list item or a subject, which is far more often a command than a sentence's is."""

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import Kind
from purview.view import Options

_TUNED = tuned("items")
OPENS_COMMAND = "item: opens a command"


class Commands(Component):
    """Says of each candidate for such a non-word whether it is a verb that the next word could follow as its object."""

    facts: Facts
    tags: TagModel

    def add_features(self, options: Options) -> None:
        view, word, following = options.view, options.view.word, options.view.neighbour(1)
        if not word.is_nonword or word.case is not Case.TITLE or not view.surroundings.opens_item(word.token.start):
            return
        if not following or following.token.kind is not Kind.WORD or following.case is not Case.LOWER:
            return
        if following.gap != " " or not self.tags.is_one_of(following.key, self.facts["commands"]["after-verb"]):
            return
        verbs = self.facts["commands"]["verbs"]
        for candidate in options.candidates:
            is_one_slip = len(candidate.words) == len(candidate.proposal.slips) == 1
            if is_one_slip and self.tags.may_be_one_of(candidate.words[0], verbs, _TUNED.verb_share):
                candidate.features[OPENS_COMMAND] = 1
