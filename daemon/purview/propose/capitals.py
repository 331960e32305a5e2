"""The same word with other capitals.

Some capitals are wrong wherever the word stands: "THe", "english". Others are wrong only in their place: "we" or "WE"
at the start of a sentence, and "i" as the pronoun.
"""

from collections.abc import Iterator

from purview.lexicon.keyboards import Slip, shift_slip
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, in_style_of
from purview.text.tokens import Kind
from purview.view import Component, Proposal, Status, View, Word
from purview.view.capitals import openings_before, sentence_end_before

_TUNED = tuned("capitals")


class Capitals(Component):
    applies_to = (Status.MISCASED, Status.MISCASED_HERE)

    def propose(self, view: View) -> Iterator[Proposal]:
        word = view.word
        if not self.vocabulary.can_suggest(word.key):
            return
        if word.status is Status.MISCASED:
            yield from self._respelt(view, "capitals", self._spellings(word))
        elif origin := self._reason_for_capital(view):
            yield from self._respelt(view, origin, [word.token.text.capitalize()])

    def _respelt(self, view: View, origin: str, spellings: list[str]) -> Iterator[Proposal]:
        typed = view.word.token.text
        for meant in spellings:
            if meant != typed:
                slip = shift_slip(meant, typed)
                cost = self.channel.keyboard.costs[slip]
                yield Proposal(view.focus, view.focus + 1, meant, origin, cost, (slip,), always_scored=True)

    def _spellings(self, word: Word) -> list[str]:
        """As the lexicon has it; or with a capital, if the shift key or Caps Lock shows that one was meant."""
        typed, listed = word.token.text, self.lexicon.spelling(word.key)
        if listed.islower() and shift_slip(typed.capitalize(), typed) in (Slip.CAPS_LOCK, Slip.LATE_SHIFT):
            return [typed.capitalize()]
        return [in_style_of(typed, listed)]

    def _reason_for_capital(self, view: View) -> str | None:
        """The origin of a proposal that the word should have one capital, at its start."""
        word, after = view.word, view.neighbour(1)
        if word.token.compound and len(word.key) == 1:
            return None
        if word.case is not Case.LOWER:
            leads_sentence = after is not None and after.token.kind is Kind.WORD and after.gap.isspace()
            is_shouted = any(other.case is Case.UPPER and other.key[1:] for other in view.words[view.focus + 1 :])
            return "capitals" if leads_sentence and not is_shouted else None
        if word.key == self.pack.facts["letter-i"]["pronoun"]:
            origin = "lower-case-i" if self._is_pronoun(view) else None
        else:
            origin = "sentence-capital" if sentence_end_before(view) and not self._may_be_name(view) else None
        return origin if origin and openings_before(self.pack, view).with_capital else None

    def _is_pronoun(self, view: View) -> bool:
        """After a noun or a preposition, or before anything but its verb, "i" is a variable."""
        facts, before, after = self.pack.facts["letter-i"], view.in_sentence(-1), view.neighbour(1)
        if before and before.key not in facts["before-pronoun"] and self._tag(before) in facts["not-before-pronoun"]:
            return False
        if after is None or after.token.kind is not Kind.WORD or not after.gap.isspace():
            return False
        return after.is_nonword or self._may_have_tag(after, [*facts["after-pronoun"], *facts["adverbs"]])

    def _may_be_name(self, view: View) -> bool:
        """A variable is one letter, and a program is named in lower case, after a noun or a verb: "curl fetches it"."""
        word, after, facts = view.word, view.neighbour(1), self.pack.facts["capitals"]
        if len(word.key) == 1:
            is_subject = after is not None and self._tag(after) in facts["after-name"]
            return is_subject or word.key != self.pack.facts["articles"]["before-consonant"]
        has_verb = after is not None and self._may_have_tag(after, facts["after-name"])
        is_in_code = self.pack.jargon.counts(word.key).code_lists >= _TUNED.lists_with_a_program
        return has_verb and is_in_code and self._tag(word) in facts["may-be-names"]

    def _tag(self, word: Word) -> str:
        return self.pack.tags.likeliest(word.key)

    def _may_have_tag(self, word: Word, tags: list[str]) -> bool:
        shares = self.pack.tags.ranked(word.key)
        return any(tag.partition("+")[0] in tags and share >= _TUNED.possible_share for tag, share in shares)
