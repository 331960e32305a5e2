"""Proposes the corrections of the error patterns that match at the focus."""

from collections.abc import Iterator, Sequence
from math import inf
from re import Match as Placeholder

from purview.languages.english.component import Component
from purview.languages.english.context import PatternMatcher
from purview.languages.english.grammar.automaton import Match
from purview.languages.english.grammar.patterns import (
    IS_RIGHT,
    NO_CORRECTION,
    PLACEHOLDER,
)
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, in_style_of
from purview.view import ALLOWED, MISSPELT_OR_DIALECT, PATTERN, Advice, Proposal, Status, View, Word

_TUNED = tuned("patterns")


class Patterns(Component):
    """Proposes each correction of each rule whose marked words begin at the focus."""

    dialects: frozenset[str]
    lexicon: Lexicon
    matcher: PatternMatcher
    vocabulary: Vocabulary

    applies_to = (Status.ORDINARY, *MISSPELT_OR_DIALECT)

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        for match in self.matcher.matches(view):
            if match.rule.holds_in(self.dialects):
                yield from self._proposals(view, match)

    def _proposals(self, view: View, match: Match) -> Iterator[Proposal]:
        start, end = view.focus, view.focus + match.marked_end
        marked = view.words[start:end]
        if any(not word.gap.isspace() for word in marked[1:]) or any(word.token.compound for word in marked):
            return
        matched = map(view.in_sentence, range(match.start, match.end))
        tokens = [word.token for word in matched if word and word.token.text]
        advice = Advice(match.rule.advice, (tokens[0].start, tokens[-1].end), match.rule.is_convention)
        written = " ".join(word.token.text for word in marked)
        for rank, correction in enumerate(match.rule.corrections):
            replacement = None
            if correction not in (NO_CORRECTION, IS_RIGHT):
                filled = self._filled(correction, marked)
                if not filled:
                    continue
                replacement = filled if view.is_letter_within_sentence else in_style_of(written, filled)
            if replacement != written:
                origin = ALLOWED if correction == IS_RIGHT else PATTERN + match.rule.id
                yield Proposal(start, end, replacement, origin, _TUNED.next_best_cost * rank, advice=advice)

    def _filled(self, correction: str, marked: Sequence[Word]) -> str | None:
        """Returns the correction with the marked words put in, or None if one lacks the form that it asks for."""
        filled, position = "", 0
        for placeholder in PLACEHOLDER.finditer(correction):
            word = self._word_for(placeholder, marked)
            if word is None:
                return None
            filled += correction[position : placeholder.start()] + word
            position = placeholder.end()
        return filled + correction[position:]

    def _word_for(self, placeholder: Placeholder[str], marked: Sequence[Word]) -> str | None:
        """Returns the marked word that the placeholder names, in the form of its tag if it has one."""
        word, tag = marked[int(placeholder["place"]) - 1], placeholder["tag"]
        if not tag:
            return word.key if word is marked[0] and word.case is Case.TITLE else word.token.text
        forms = filter(self.vocabulary.can_suggest, self.lexicon.morphology.reinflect(word.key, tag))
        return min(forms, key=self.vocabulary.rarity, default=None)
