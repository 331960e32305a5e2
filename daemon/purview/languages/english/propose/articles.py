"""Proposes "a" for "an" or the reverse, by the sound that follows."""

import re
from collections.abc import Iterator
from math import inf

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel
from purview.languages.english.vocabulary import CandidateSearch
from purview.lexicon.sounds import Sounds
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, in_style_of, without_accents
from purview.text.tokens import Kind
from purview.view import Advice, Proposal, Status, View, Word

_TUNED = tuned("articles")


class Articles(Component):
    """Checks an indefinite article, if every way to say the next word calls for the same one."""

    facts: Facts
    lexicon: Lexicon
    search: CandidateSearch
    sounds: Sounds
    tags: TagModel

    applies_to = (Status.ORDINARY,)

    def __post_init__(self) -> None:
        self._facts = self.facts["articles"]
        self._before_consonant, self._before_vowel = self._facts["before-consonant"], self._facts["before-vowel"]

    def concerns(self, word: str) -> bool:
        return word in (self._before_consonant, self._before_vowel)

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        word, head = view.word, view.neighbour(1)
        if head is None or word.token.compound or not head.gap[:1].isspace():
            return
        if view.may_be_name or not self._can_follow_article(head):
            return
        answers = self._begins_with_vowel(head)
        if len(answers) != 1:
            return
        is_vowel = answers.pop()
        article = self._before_vowel if is_vowel else self._before_consonant
        if article != word.key:
            advice = Advice(f'"{head.token.text}" begins with a {"vowel" if is_vowel else "consonant"} sound')
            replacement = in_style_of(word.token.text, article)
            yield Proposal(view.focus, view.focus + 1, replacement, "article", 0.0, advice=advice)

    def _can_follow_article(self, word: Word) -> bool:
        if len(word.key) == 1 and word.case is Case.LOWER and not word.token.compound:
            return False
        tag = self.tags.likeliest(word.key)
        return word.token.kind in (Kind.WORD, Kind.NUMBER) and (
            tag.startswith(tuple(self._facts["heads"])) or word.case is Case.UPPER or bool(word.token.compound)
        )

    def _begins_with_vowel(self, word: Word) -> set[bool]:
        """Returns whether it begins with a vowel sound, for each way that it may be read out."""
        text, facts = word.token.text, self._facts
        key = without_accents(word.key if word.token.kind is Kind.WORD else text.replace(",", ""))
        if re.match(facts["either"], key):
            return {True, False}
        by_spelling = {self._is_spelt_with_vowel(key)}
        by_letter_name = {key[0] in facts["vowel-letters"]}
        by_dictionary = {phones[0] in facts["vowel-phones"] for phones in self.sounds.pronunciations(key)}
        if word.token.kind is Kind.NUMBER:
            return by_spelling
        if len(key) == 1:
            return by_letter_name
        if text[:2].isupper():
            if self._is_word_in_capitals(key):
                return by_dictionary or by_spelling
            # An initialism may be spelt out, or said as a word.
            if by_dictionary:
                return by_letter_name | by_dictionary
            return by_letter_name if self._must_be_spelt_out(key) else by_letter_name | by_spelling
        if word.is_nonword and not by_dictionary:
            # It may be a slip, or a lower-case abbreviation.
            return by_spelling | by_letter_name | {self._is_spelt_with_vowel(self.search.guess(word.key))}
        return by_dictionary or by_spelling

    def _is_spelt_with_vowel(self, letters: str) -> bool:
        """Whether their spelling suggests that they begin with a vowel sound."""
        return bool(re.match(self._facts["vowel-spelling"], letters))

    def _is_word_in_capitals(self, key: str) -> bool:
        """Whether it is a lower-case word of the lexicon, and too long to be taken for an initialism."""
        category = self.lexicon.category(key)
        return bool(category and Case.LOWER in category.cases and len(key) > _TUNED.longest_initialism)

    def _must_be_spelt_out(self, key: str) -> bool:
        """Whether it is short, with no vowel for its second or third letter."""
        return not any(map(self._is_spelt_with_vowel, key[1:3])) and len(key) <= _TUNED.longest_spelt_out
