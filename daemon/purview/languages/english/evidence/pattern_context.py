"""Signs that an error pattern has matched by accident, across the edge of a name, an expression or a clause."""

from itertools import pairwise

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import Expressions, TagModel, UsageModel
from purview.languages.english.models.expressions import Expression
from purview.lexicon.channel import Channel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import PAUSE, SENTENCE
from purview.view import PATTERN, Candidate, Features, Options, View, Word

_TUNED = tuned("patterns")
# The feature of a correction from an error pattern, if its context is to weigh it.
MATCH = "pattern: match"
# What the slip that it corrects would cost. The proposal's own cost only orders the pattern's corrections.
SLIP_COST = "pattern: cost of the slip"


class PatternContext(Component):
    """Looks at the words that a built-in pattern matched, beyond what the pattern asked of them."""

    channel: Channel
    expressions: Expressions
    facts: Facts
    tags: TagModel
    usage: UsageModel

    def __post_init__(self) -> None:
        self._facts = self.facts["clauses"]

    def add_features(self, options: Options) -> None:
        for candidate in options.candidates:
            proposal = candidate.proposal
            has_correction = proposal.origin.startswith(PATTERN) and proposal.replacement is not None
            if has_correction and proposal.advice and not proposal.advice.is_convention and candidate.context:
                candidate.features |= self._features(options.view, candidate, *candidate.context)

    def _features(self, view: View, candidate: Candidate, low: int, high: int) -> Features:
        keys, expressions = [word.key for word in view.words], self.expressions
        matched = [index for index, word in enumerate(view.words) if low <= word.token.start < high]
        start, end = candidate.proposal.indexes
        adverbials = (
            span for index in range(start, end) for span in expressions.around(keys, index, Expression.ADVERBIAL)
        )
        is_one_for_one = len(candidate.words) == end - start == 1
        return {
            MATCH: 1,
            SLIP_COST: min(
                self.channel.align(" ".join(candidate.words), " ".join(keys[start:end])).cost, _TUNED.most_cost
            ),
            "pattern: the word is rarer": max(0.0, candidate.features.get("words: frequency", 0.0)) * is_one_for_one,
            "pattern: in a name": any(self._has_capital_of_name(view, index) for index in matched),
            "pattern: in a term": any(any(expressions.around(keys, index, Expression.TERM)) for index in matched),
            "pattern: opens an adverbial": any(start <= first and end < last for first, last in adverbials),
            "pattern: may be the main verb": self._may_be_main_verb(view, candidate),
        }

    def _has_capital_of_name(self, view: View, index: int) -> bool:
        """Whether it is a function word with a capital that its place does not explain: "an A", "My Account"."""
        word, before = view.words[index], view.in_sentence(index - view.focus - 1)
        if before is None or before.key in (SENTENCE, PAUSE) or word.quoted or not word.token.text.istitle():
            return False
        is_pronoun = word.key.partition("'")[0] == self.facts["letter-i"]["pronoun"]
        return not is_pronoun and self.usage.is_function_word(word.key) and before.case is not Case.UPPER

    def _may_be_main_verb(self, view: View, candidate: Candidate) -> bool:
        """Whether a verb that the correction takes for part of a relative clause may be the main verb.

        In "the dog we had ran away", the clause ends at "had".
        """
        verb = view.words[candidate.proposal.end - 1]
        is_finite = self.tags.may_be_one_of(verb.key, self._facts["finite-verbs"])
        is_made_dependent = candidate.words[-1:] != (verb.key,) or len(candidate.words) > 1
        return is_finite and is_made_dependent and self._subject_has_relative_clause(view.clause_before(view.focus))

    def _subject_has_relative_clause(self, clause: list[Word]) -> bool:
        """Whether a relative clause begins in these words before any verb, and has a verb of its own."""
        for index, (word, following) in enumerate(pairwise(clause)):
            if self.tags.is_one_of(word.key, self._facts["finite-verbs"]):
                return False
            is_head = self.tags.is_one_of(word.key, self._facts["heads"])
            opens_clause = following.key in self._facts["relative"] or following.key in self._facts["subjects"]
            if word.key in self._facts["free-relative"] or (is_head and opens_clause):
                return any(
                    self.tags.may_be_one_of(later.key, self._facts["finite-verbs"]) for later in clause[index + 1 :]
                )
        return False
