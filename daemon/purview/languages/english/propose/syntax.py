"""What the parse shows: a word whose form clashes with its sentence, or a sentence that is a fragment."""

from collections.abc import Iterator
from math import inf

from purview.languages.english.component import Component
from purview.languages.english.context import ClozeScorer, SentenceParse
from purview.languages.english.grammar.parser import CLAUSE, FRAGMENT, LEANING, Parser
from purview.languages.english.vocabulary import ConfusionSets, Forms, Vocabulary
from purview.languages.english.vocabulary.forms import Relation
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case
from purview.text.tokens import PAUSE, SENTENCE
from purview.view import Advice, Proposal, Status, View

_TUNED = tuned("syntax")
_ORIGINS = {Relation.NOUN_NUMBER: "number", Relation.OTHER: "word-form"}
_VERB_DISAGREES = "The verb does not agree with its subject"
_DETERMINER_DISAGREES = "The determiner does not agree with its noun"


class Agreement(Component):
    """Offers another form of a word, if the sentence parses much better with it."""

    cloze: ClozeScorer
    confusions: ConfusionSets
    forms: Forms
    lexicon: Lexicon
    parse: SentenceParse
    vocabulary: Vocabulary

    applies_to = (Status.ORDINARY,)

    def concerns(self, word: str) -> bool:
        return bool(self.forms.of(word))

    def propose(self, view: View) -> Iterator[Proposal]:
        if self._has_likely_form(view):
            yield from (self._proposal(view, meant) for meant, _ in self.correcting_forms(view))

    def _has_likely_form(self, view: View) -> bool:
        """Whether the cloze model finds another form nearly as likely. If not, the judge would reject them all."""
        blank = self.cloze.blank(view, view.focus, view.focus + 1)
        written, *others = self.cloze.scores(blank, [view.word.key, *self.forms.of(view.word.key)])
        least = written.log_probability + _TUNED.least_odds - view.search_margin
        return any(other.log_probability > least for other in others)

    def correcting_forms(self, view: View) -> list[tuple[str, float]]:
        """Returns the forms that resolve a clash at the focus, each with its gain in nats, best first."""
        if self.parse.cost_from_focus(view) < _TUNED.doubtful_cost or not self._may_change(view):
            return []
        forms = self.forms.of(view.word.key)
        fitting = (meant for meant in forms if self.parse.may_fit(view, view.focus, meant))
        gains = {meant: self._gain(view, view.focus, meant) for meant in fitting if self.vocabulary.can_suggest(meant)}
        best = max(gains.values(), default=0.0)
        if best < _TUNED.least_gain:
            return []
        least = max(_TUNED.least_gain, best - _TUNED.far_behind, self._gain_of_later_verb(view) + _TUNED.verb_first)
        good = [meant for meant, gain in gains.items() if gain >= least]
        # "I seen it" is about the past, although "I see it" parses as well.
        past = [meant for meant in good if forms[meant] is Relation.PAST_TENSE]
        best_first = sorted(past or good, key=lambda meant: -gains[meant])
        return [(meant, gains[meant]) for meant in best_first]

    def _may_change(self, view: View) -> bool:
        """Whether it is no name, and no hyphen, slash, apostrophe or closing quotation mark is joined to it."""
        word, after = view.word, view.neighbour(1)
        is_plain = word.case is Case.LOWER or word.key == "i" or (word.case is Case.TITLE and view.begins_sentence)
        is_joined = word.token.compound or word.gap == "/" or (after and not after.gap[:1].isspace() and after.gap)
        return is_plain and not is_joined

    def _gain(self, view: View, index: int, meant: str) -> float:
        return self.parse.compare(view, index, index + 1, [meant]).gain

    def _gain_of_later_verb(self, view: View) -> float:
        """Returns the best gain from changing a verb after the noun in focus, or -inf if none gains enough.

        When a subject and its verb disagree, either could be changed. It is the verb that is marked.
        """
        gains = (
            self._gain(view, index, meant)
            for index in range(view.focus + 1, len(view.words))
            for meant, relation in self.forms.of(view.words[index].key).items()
            if relation is Relation.VERB_AGREEMENT
        )
        is_noun = Relation.NOUN_NUMBER in self.forms.of(view.word.key).values()
        best = max(gains, default=0.0) if is_noun else 0.0
        return best if best >= _TUNED.least_gain else -inf

    def _proposal(self, view: View, meant: str) -> Proposal:
        start, end, relation = view.focus, view.focus + 1, self.forms.of(view.word.key)[meant]
        replacement = view.in_style_of_focus(self.lexicon.spelling(meant))
        # At the confusion sets' own cost, so that theirs does not displace this proposal.
        confusion = self.confusions.modelled(view.word.key).get(meant)
        cost = confusion.cost if confusion else _TUNED.usual_cost
        if relation is Relation.NOUN_NUMBER and self.parse.reads_as_verb(view, meant):
            relation = Relation.VERB_AGREEMENT
        if advice := self._advice(view, meant, relation):
            return Proposal(start, end, replacement, "agreement", cost, advice=advice)
        return Proposal(start, end, replacement, _ORIGINS.get(relation, "verb-form"), cost, always_scored=True)

    def _advice(self, view: View, meant: str, relation: Relation) -> Advice | None:
        """Returns what to tell the writer, or None if the error is not one of agreement."""
        if relation is Relation.DETERMINER_AGREEMENT:
            return Advice(_DETERMINER_DISAGREES, view.span(view.focus, len(view.words)))
        if relation is Relation.VERB_AGREEMENT and (view.begins_sentence or self.parse.expects_finite(view, meant)):
            clause = view.clause_before(view.focus)
            context = (clause[0].token.start, view.word.token.end) if clause else view.span(view.focus, len(view.words))
            return Advice(_VERB_DISAGREES, context)
        return None


class Questions(Agreement):
    """Offers each other form of the auxiliary that opens a sentence.

    In a question, the purview ends before the parse can be sure of the subject, so it is left to the judge.
    """

    def concerns(self, word: str) -> bool:
        return Relation.VERB_AGREEMENT in self.forms.listed.get(word, {}).values()

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        if view.begins_sentence and self._may_change(view) and not view.ends_at_focus:
            yield from (self._proposal(view, meant) for meant in self.forms.listed[view.word.key])


class Fragments(Component):
    """Marks the last word of a sentence that is only a subordinate clause. It has no correction to offer."""

    parser: Parser

    applies_to = (Status.ORDINARY,)

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        end = view.neighbour(1)
        if end is None or end.token.text != ".":
            return
        sentence = [*view.earlier, *view.words[: view.focus + 1]]
        words = [key for word in sentence[1:] for key in word.reading]
        if sentence[0].key != SENTENCE or not words or LEANING not in self.parser.categories(words[0]):
            return
        cost_as = self.parser.cost_as
        if PAUSE not in words and cost_as(FRAGMENT, words) + _TUNED.surely_fragment < cost_as(CLAUSE, words):
            message = f'The sentence has no main clause for "{words[0]}" to lean on'
            context = sentence[1].token.start, end.token.end
            yield Proposal(view.focus, view.focus + 1, None, "fragment", 0.0, advice=Advice(message, context))
