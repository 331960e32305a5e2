"""The same word with other capitals.

Some capitals are wrong wherever the word stands: "THe", "english". Others are wrong only in their place: "we" or "WE"
at the start of a sentence, and "i" as the pronoun.
"""

from collections.abc import Iterator
from itertools import takewhile

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import CapitalsInText
from purview.languages.english.context.capitals import sentence_end_before
from purview.languages.english.models import Jargon, TagModel
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.keyboards import Slip, shift_slip
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, in_style_of
from purview.text.tokens import Kind, Tokenizer
from purview.view import Proposal, Status, View, Word

_TUNED = tuned("capitals")


class Capitals(Component):
    """Proposes the capitals that the lexicon gives a word, or those that its place calls for."""

    capitals: CapitalsInText
    channel: Channel
    facts: Facts
    jargon: Jargon
    lexicon: Lexicon
    tags: TagModel
    tokenizer: Tokenizer
    vocabulary: Vocabulary

    applies_to = (Status.MISCASED, Status.MISCASED_HERE)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, typed = view.word, view.word.token.text
        if not self.vocabulary.can_suggest(word.key):
            return
        origin: str | None
        if word.status is Status.MISCASED:
            origin, meant = "capitals", self._spelling(word)
        else:
            origin, meant = self._reason_for_capital(view), typed.capitalize()
        if origin is not None and meant != typed:
            slip = shift_slip(meant, typed)
            cost = self.channel.keyboard.costs[slip]
            yield Proposal(view.focus, view.focus + 1, meant, origin, cost, (slip,), always_scored=True)

    def _spelling(self, word: Word) -> str:
        """Returns the lexicon's spelling, or the word with a capital if a slip of Shift or Caps Lock shows one."""
        typed, listed = word.token.text, self.lexicon.spelling(word.key)
        if listed.islower() and shift_slip(typed.capitalize(), typed) in (Slip.CAPS_LOCK, Slip.LATE_SHIFT):
            return typed.capitalize()
        return in_style_of(typed, listed)

    def _reason_for_capital(self, view: View) -> str | None:
        """Returns the origin for a proposal that the word have one capital, at its start. None if it need not."""
        word, after = view.word, view.neighbour(1)
        if word.token.compound and len(word.key) == 1:
            return None
        if word.case is not Case.LOWER:
            leads_sentence = after is not None and after.token.kind is Kind.WORD and after.gap.isspace()
            return "capitals" if leads_sentence and not self._has_more_capitals(view) else None
        if word.key == self.facts["letter-i"]["pronoun"]:
            origin = "lower-case-i" if self._is_pronoun(view) else None
        else:
            origin = "sentence-capital" if sentence_end_before(view) and not self._may_be_name(view) else None
        return origin if origin and self.capitals.sentence_starts_before(view).with_capital else None

    def _has_more_capitals(self, view: View) -> bool:
        """Whether a word close by is in capitals too, or an ordinary word anywhere in the rest of the sentence."""
        if any(other.case is Case.UPPER and len(other.key) > 1 for other in view.words[view.focus + 1 :]):
            return True
        end = view.word.token.end
        rest = self.tokenizer.tokens(view.surroundings.prose[end : end + _TUNED.style_reach])
        in_sentence = (token.text for token in takewhile(lambda token: token.kind is not Kind.STOP, rest))
        return any(
            len(text) > 1 and text.isupper() and self.vocabulary.is_ordinary(text.lower()) for text in in_sentence
        )

    def _is_pronoun(self, view: View) -> bool:
        """Whether "i" is the pronoun. After a noun or a preposition, or with no verb to follow, it is a variable."""
        facts, before, after = self.facts["letter-i"], view.in_sentence(-1), view.neighbour(1)
        if before and before.key not in facts["before-pronoun"] and self._tag(before) in facts["not-before-pronoun"]:
            return False
        if after is None or after.token.kind is not Kind.WORD or not after.gap.isspace():
            return False
        return after.is_nonword or self._may_have_tag(after, [*facts["after-pronoun"], *facts["adverbs"]])

    def _may_be_name(self, view: View) -> bool:
        """Whether the first word of a sentence may be a one-letter variable, or a program as in "curl fetches it"."""
        word, after, facts = view.word, view.neighbour(1), self.facts["capitals"]
        if len(word.key) == 1:
            is_subject = after is not None and self._tag(after) in facts["after-name"]
            return is_subject or word.key != self.facts["articles"]["before-consonant"]
        has_verb = after is not None and self._may_have_tag(after, facts["after-name"])
        is_in_code = self.jargon.counts(word.key).code_lists >= _TUNED.lists_with_a_program
        return has_verb and is_in_code and self._tag(word) in facts["may-be-names"]

    def _tag(self, word: Word) -> str:
        return self.tags.likeliest(word.key)

    def _may_have_tag(self, word: Word, tags: list[str]) -> bool:
        return self.tags.may_be_one_of(word.key, tags, _TUNED.possible_share)
