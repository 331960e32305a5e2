"""What the parse shows: a word whose form clashes with its sentence, or a sentence that is a fragment."""

from collections.abc import Iterator
from math import inf

from purview.grammar.parser import CLAUSE, FRAGMENT, LEANING
from purview.lexicon.tuning import tuned
from purview.models.ngrams import PAUSE, SENTENCE
from purview.propose.confusables import Confusables
from purview.text.letters import Case, in_style_of
from purview.view import COMMON, Advice, Component, Proposal, Resources, View
from purview.view.forms import Forms, Relation

_TUNED = tuned("syntax")
_ORIGINS = {Relation.NOUN_NUMBER: "number", Relation.OTHER: "word-form"}
_VERB_DISAGREES = "The verb does not agree with its subject"
_DETERMINER_DISAGREES = "The determiner does not agree with its noun"


class Agreement(Component):
    """Offers another form of a word, if the sentence parses much better with it."""

    applies_to = COMMON

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._parse, self._forms = resources.parse, Forms(self.pack)
        self._confusables = Confusables(resources)

    def concerns(self, word: str) -> bool:
        return self._forms.may_have(word)

    def propose(self, view: View) -> Iterator[Proposal]:
        for meant, _ in self.mending_forms(view) if self._is_worth_parsing(view) else ():
            yield self._proposal(view, meant)

    def _is_worth_parsing(self, view: View) -> bool:
        """Parsing is slow, and wasted where the cloze model is against every other form."""
        gaps, forms = self.resources.cloze, self.resources.confusions.other_forms(view.word.key)
        if self.resources.eager or not forms:
            return self.resources.eager or bool(self._forms.of(view.word.key))
        gap = gaps.in_place_of(view, view.focus, view.focus + 1)
        least = gaps.filler(gap, view.word.key).chance + _TUNED.least_odds - view.search_margin
        return any(gaps.filler(gap, form.meant).chance > least for form in forms)

    def mending_forms(self, view: View) -> list[tuple[str, float]]:
        """The forms that mend a clash at the focus, each with its gain in nats, best first."""
        if self._parse.cost_from_focus(view) < _TUNED.doubtful_cost or not self._may_change(view):
            return []
        forms = self._forms.of(view.word.key)
        fitting = (meant for meant in forms if self._parse.may_fit(view, view.focus, meant))
        gains = {meant: self._gain(view, view.focus, meant) for meant in fitting if self.vocabulary.can_suggest(meant)}
        best = max(gains.values(), default=0.0)
        if best < _TUNED.least_gain:
            return []
        least = max(_TUNED.least_gain, best - _TUNED.far_behind, self._gain_of_later_verb(view) + _TUNED.verb_first)
        mending = [meant for meant, gain in gains.items() if gain >= least]
        # "I seen it" is about the past, although "I see it" parses as well.
        past = [meant for meant in mending if forms[meant] is Relation.PAST_TENSE]
        return sorted(((meant, gains[meant]) for meant in past or mending), key=lambda form: -form[1])

    def _may_change(self, view: View) -> bool:
        """Not a name, nor a word that a hyphen, a slash, an apostrophe or a closing quotation mark is joined to."""
        word, after = view.word, view.neighbour(1)
        is_plain = word.case is Case.LOWER or word.key == "i" or (word.case is Case.TITLE and view.begins_sentence)
        is_joined = word.token.compound or word.gap == "/" or (after and not after.gap[:1].isspace() and after.gap)
        return is_plain and not is_joined

    def _gain(self, view: View, index: int, meant: str) -> float:
        return self._parse.compare(view, index, index + 1, [meant]).gain

    def _gain_of_later_verb(self, view: View) -> float:
        """When a subject and the verb after it disagree, either could be changed. It is the verb that is marked."""
        gains = (
            self._gain(view, index, meant)
            for index in range(view.focus + 1, len(view.words))
            for meant, relation in self._forms.of(view.words[index].key).items()
            if relation is Relation.VERB_AGREEMENT
        )
        is_noun = Relation.NOUN_NUMBER in self._forms.of(view.word.key).values()
        best = max(gains, default=0.0) if is_noun else 0.0
        return best if best >= _TUNED.least_gain else -inf

    def _proposal(self, view: View, meant: str) -> Proposal:
        word, relation = view.word, self._forms.of(view.word.key)[meant]
        # The capital of "I" is its own.
        style = word.key if word.key == "i" and not view.begins_sentence else word.token.text
        replacement = in_style_of(style, self.lexicon.spelling(meant))
        # At the confusion sets' own cost, so that theirs does not displace this proposal.
        _, cost = self._confusables.rivals(word.key).get(meant, ("", _TUNED.usual_cost))
        change = view.focus, view.focus + 1, replacement
        if relation is Relation.DETERMINER_AGREEMENT:
            context = view.span(view.focus, len(view.words))
            return Proposal(*change, "agreement", cost, advice=Advice(_DETERMINER_DISAGREES, context))
        if relation is Relation.NOUN_NUMBER and self._parse.reads_as_verb(view, meant):
            relation = Relation.VERB_AGREEMENT
        if relation is Relation.VERB_AGREEMENT and self._parse.expects_finite(view, meant):
            first = (view.clause_before(view.focus) or [word])[0]
            return Proposal(
                *change, "agreement", cost, advice=Advice(_VERB_DISAGREES, (first.token.start, word.token.end))
            )
        return Proposal(*change, _ORIGINS.get(relation, "verb-form"), cost, always_scored=True)


class Fragments(Component):
    applies_to = COMMON

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._parser = self.pack.parser

    def propose(self, view: View) -> Iterator[Proposal]:
        end = view.neighbour(1)
        if end is None or end.token.text != ".":
            return
        sentence = [*view.earlier, *view.words[: view.focus + 1]]
        words = [key for word in sentence[1:] for key in word.reading]
        if sentence[0].key != SENTENCE or not words or LEANING not in self._parser.categories(words[0]):
            return
        cost_as = self._parser.cost_as
        if PAUSE not in words and cost_as(FRAGMENT, words) + _TUNED.surely_fragment < cost_as(CLAUSE, words):
            message = f'The sentence has no main clause for "{words[0]}" to lean on'
            context = sentence[1].token.start, end.token.end
            yield Proposal(view.focus, view.focus + 1, None, "fragment", 0.0, advice=Advice(message, context))
