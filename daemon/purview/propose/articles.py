"""The indefinite article, by the sound that follows it."""

import re
from collections.abc import Iterator

from purview.lexicon.tuning import tuned
from purview.text.letters import Case, in_style_of, without_accents
from purview.text.tokens import Kind
from purview.view import COMMON, Advice, Component, Proposal, Resources, View, Word

_TUNED = tuned("articles")


class Articles(Component):
    applies_to = COMMON

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._facts = self.pack.facts["articles"]
        self._forms = (self._facts["before-consonant"], self._facts["before-vowel"])

    def concerns(self, word: str) -> bool:
        return word in self._forms

    def propose(self, view: View) -> Iterator[Proposal]:
        word, head = view.word, view.neighbour(1)
        if head is None or word.token.compound or not head.gap[:1].isspace():
            return
        if (word.case is not Case.LOWER and not view.begins_sentence) or not self._can_follow_article(head):
            return
        sounds = self._vowel_first(head)
        if len(sounds) == 1 and (right := self._forms[sounds.pop()]) != word.key:
            message = f'"{head.token.text}" begins with a {"vowel" if right == self._forms[1] else "consonant"} sound'
            yield Proposal(
                view.focus, view.focus + 1, in_style_of(word.token.text, right), "article", 0.0, advice=Advice(message)
            )

    def _can_follow_article(self, word: Word) -> bool:
        if len(word.key) == 1 and word.case is Case.LOWER and not word.token.compound:
            return False
        tag = self.pack.tags.likeliest(word.key)
        return word.token.kind in (Kind.WORD, Kind.NUMBER) and (
            tag.startswith(tuple(self._facts["heads"])) or word.case is Case.UPPER or bool(word.token.compound)
        )

    def _vowel_first(self, word: Word) -> set[bool]:
        """Whether it begins with a vowel, for each way that it may be read out."""
        text, facts = word.token.text, self._facts
        key = without_accents(word.key if word.token.kind is Kind.WORD else text.replace(",", ""))
        if re.match(facts["either"], key):
            return {True, False}
        by_spelling = {bool(re.match(facts["vowel-spelling"], key))}
        by_letter = {key[0] in facts["vowel-letters"]}
        said = {phones[0] in facts["vowel-phones"] for phones in self.pack.sounds.pronunciations(key)}
        if word.token.kind is Kind.NUMBER:
            return by_spelling
        if len(key) == 1:
            return by_letter
        if text[:2].isupper():
            category = self.lexicon.category(key)
            if category and Case.LOWER in category.cases and len(key) > _TUNED.longest_initialism:
                return said or by_spelling
            spelt_out = (
                not any(re.match(facts["vowel-spelling"], letter) for letter in key[1:3])
                and len(key) <= _TUNED.longest_spelt_out
            )
            return by_letter if spelt_out and not said else by_letter | (said or (set() if spelt_out else by_spelling))
        if word.is_nonword and not said:
            # It may be a slip, or a lower-case abbreviation.
            return by_spelling | by_letter | {bool(re.match(facts["vowel-spelling"], self.search.guess(word.key)))}
        return said or by_spelling
