"""Tells the pronoun "I" from the Roman numeral in "Volume I has" and from the variable in "while i is small".

It goes by the likeliest tags of the word before and the word after. The tags are listed in lexicon/rules/words.toml.
"""

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel, WordModel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import NUMBER, SENTENCE, UNKNOWN, Kind
from purview.view import Status, Word

_TUNED = tuned("letter_i")


class LetterI(Component):
    """Decides how the word "I" or "i" is read."""

    facts: Facts
    tags: TagModel
    words: WordModel

    def __post_init__(self) -> None:
        self._facts = self.facts["letter-i"]
        self.key: str = self._facts["pronoun"]

    def read(self, before: list[Word], word: Word, after: Word) -> Word:
        """Returns the word unchanged if it is the pronoun, and otherwise as a number or a piece of code."""
        if not before or before[-1].key == SENTENCE or after.status is Status.UNKNOWN:
            return word
        if word.case is Case.LOWER:
            return self._as_symbol(word, UNKNOWN) if self._is_variable(before[-1], after) else word
        return self._as_symbol(word, NUMBER) if self._is_numeral(before, after) else word

    def _is_variable(self, before: Word, after: Word) -> bool:
        if self._has_tag(after, "only-after-variable"):
            return True
        is_compared = before.key in self._facts["comparing"]
        return self._has_tag(before, "before-variable") and self._has_tag(after, "after-variable") and not is_compared

    def _is_numeral(self, before: list[Word], after: Word) -> bool:
        label, model = before[-1], self.words
        if label.token.kind is not Kind.WORD or not self._has_tag(label, "before-numeral"):
            return False
        has_capital = label.case is not Case.LOWER
        is_name = has_capital and len(before) > 1 and before[-2].key != SENTENCE
        is_numbered = model.pair_cost(label.code[-1:] + model.code(NUMBER)) < _TUNED.before_number
        if self._has_tag(after, "adverbs"):
            return is_numbered and has_capital
        return (is_name or is_numbered) and not self._has_tag(after, "after-pronoun")

    def _has_tag(self, word: Word, list_name: str) -> bool:
        return self.tags.likeliest(word.key).partition("+")[0] in self._facts[list_name]

    def _as_symbol(self, word: Word, symbol: str) -> Word:
        return word._replace(key=symbol, status=Status.EXEMPT, reading=(symbol,), code=self.words.code(symbol))
