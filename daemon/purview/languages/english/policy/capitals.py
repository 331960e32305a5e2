"""Some of the reasons not to change a word: its capitals may be the writer's choice."""

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import CapitalsInText
from purview.languages.english.context.capitals import sentence_end_before
from purview.languages.english.models import UsageModel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, has_two_capitals
from purview.view import Status
from purview.view.draft import DraftVerdict

_TUNED = tuned("mentions")


class ChosenCapitals(Component):
    """Each public method is one reason."""

    capitals: CapitalsInText
    facts: Facts
    lexicon: Lexicon
    usage: UsageModel

    def may_have_capitals_of_name(self, draft: DraftVerdict) -> bool:
        if not self._alters_capitals(draft) or not draft.view.may_be_name:
            return False
        is_known_name = self.lexicon.usage(draft.word.key).capital_share >= _TUNED.name_share
        suggestion = draft.verdict.suggestions[0]
        return not is_known_name and suggestion[0].isupper()

    def may_be_initialism(self, draft: DraftVerdict) -> bool:
        """Whether it is a word such as "IT", which the lists have in capitals, or such as "ORed"."""
        if not self._alters_capitals(draft):
            return False
        word = draft.word
        if word.case is Case.UPPER:
            category = self.lexicon.category(word.key)
            return bool(category and Case.UPPER in category.cases)
        has_ending = has_two_capitals(word.token.text) and word.key[2:] in self.facts["capitals"]["endings"]
        # Only a function word that opens a sentence is likelier to be a slip of the shift key.
        return has_ending and not (draft.view.begins_sentence and self.usage.is_function_word(word.key))

    def writer_omits_capitals(self, draft: DraftVerdict) -> bool:
        return draft.only_adds_capital and not self.capitals.sentence_starts_before(draft.view).show_capitals

    def is_variable_nearby(self, draft: DraftVerdict) -> bool:
        """Whether it is "i", and this sentence or the last has "i" as a variable."""
        if not draft.only_adds_capital or not self._is_pronoun_i(draft):
            return False
        view = draft.view
        nearby = (*view.previous, *view.earlier, *view.words)
        return any(word.token.text == view.word.token.text and word.status is Status.EXEMPT for word in nearby)

    def may_begin_fragment(self, draft: DraftVerdict) -> bool:
        return self._adds_capital_to_sentence(draft) and self.capitals.may_begin_fragment(draft.view)

    def may_name_program(self, draft: DraftVerdict) -> bool:
        return self._adds_capital_to_sentence(draft) and self.capitals.may_name_program(draft.view)

    def _adds_capital_to_sentence(self, draft: DraftVerdict) -> bool:
        return draft.only_adds_capital and draft.word.status is Status.MISCASED_HERE and not self._is_pronoun_i(draft)

    def is_rare_name(self, draft: DraftVerdict) -> bool:
        return self._adds_capital_to_name(draft) and self.lexicon.usage(draft.word.key).zipf < _TUNED.rare_name

    def may_be_particle(self, draft: DraftVerdict) -> bool:
        """Whether it is a short word between two names, such as "van" or "ben"."""
        if not self._adds_capital_to_name(draft):
            return False
        neighbours = draft.view.in_sentence(-1), draft.view.neighbour(1)
        is_between_names = all(word and word.case is Case.TITLE and len(word.key) > 1 for word in neighbours)
        return is_between_names and draft.word.key.isalpha() and len(draft.word.key) <= _TUNED.longest_particle

    def _alters_capitals(self, draft: DraftVerdict) -> bool:
        """Whether the correction only changes the capitals of a word that was typed with some."""
        return draft.changes_only_capitals and draft.word.case is not Case.LOWER

    def _adds_capital_to_name(self, draft: DraftVerdict) -> bool:
        return (
            draft.only_adds_capital and draft.word.status is Status.MISCASED and sentence_end_before(draft.view) is None
        )

    def _is_pronoun_i(self, draft: DraftVerdict) -> bool:
        return bool(draft.word.key == self.facts["letter-i"]["pronoun"])
