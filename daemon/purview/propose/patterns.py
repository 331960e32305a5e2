"""What the error patterns find at the focus."""

from collections.abc import Iterator
from functools import lru_cache
from re import Match as Placeholder

from purview.grammar.automaton import Automaton, Match
from purview.grammar.patterns import ANY, BOUNDARY, IS_RIGHT, NO_CORRECTION, PLACEHOLDER, SENTENCE_EDGE
from purview.lexicon.tuning import tuned
from purview.models.ngrams import NUMBER, PAUSE, SENTENCE, UNKNOWN
from purview.text.letters import Case, in_style_of
from purview.view import (
    ALLOWED,
    COMMON,
    MISSPELT_OR_DIALECT,
    PATTERN,
    Advice,
    Component,
    Proposal,
    Resources,
    View,
    Word,
)

_TUNED = tuned("patterns")

_SYMBOLS = {
    SENTENCE: frozenset({BOUNDARY, SENTENCE_EDGE}),
    PAUSE: frozenset({BOUNDARY}),
    NUMBER: frozenset({ANY, NUMBER, "<CD>"}),
    UNKNOWN: frozenset({ANY}),
}


class Patterns(Component):
    applies_to = (*COMMON, *MISSPELT_OR_DIALECT)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._automaton = Automaton(resources.rules)
        self._symbols = lru_cache(maxsize=1 << 12)(self._symbols_of)
        self._entries = lru_cache(maxsize=1 << 7)(self._automaton.entries)
        self._shared = lru_cache(maxsize=1 << 7)(lambda symbols: symbols)

    def _symbols_of(self, word: str, capital: bool) -> frozenset[str]:
        if word in _SYMBOLS:
            return _SYMBOLS[word]
        tags = self.pack.tags.ranked(word)
        symbols = [ANY, word, f"~{word}", f"<{tags[0][0]}>", *["<capital>"] * capital]
        symbols += [f"<{tag}?>" for tag, share in tags if share >= _TUNED.possible_share]
        symbols += [f"~{analysis.lemma}" for analysis in self.lexicon.analyses(word)]
        # Without the symbols that no rule asks about, most words have the same few sets.
        shared: frozenset[str] = self._shared(frozenset([ANY, *self._automaton.symbols.intersection(symbols)]))
        return shared

    def concerns(self, word: str) -> bool:
        return any(self._entries(self._symbols(word, capital)) for capital in (False, True))

    def matches(self, view: View) -> Iterator[Match]:
        if not (entries := self._entries(self._symbols(view.word.key, view.word.case is not Case.LOWER))):
            return iter(())

        def symbols_at(offset: int) -> frozenset[str]:
            word = view.in_sentence(offset)
            return self._symbols((*word.reading, UNKNOWN)[0], word.case is not Case.LOWER) if word else frozenset()

        return self._automaton.matches(entries, symbols_at)

    def propose(self, view: View) -> Iterator[Proposal]:
        for rule, marked_end, start, end in self.matches(view):
            marked = view.words[view.focus : view.focus + marked_end]
            if any(not word.gap.isspace() for word in marked[1:]) or any(word.token.compound for word in marked):
                continue
            read = [word.token for word in map(view.in_sentence, range(start, end)) if word and word.token.text]
            span, context = (view.focus, view.focus + marked_end), (read[0].start, read[-1].end)
            own_capital = len(view.word.key) == 1 and not view.begins_sentence
            for rank, correction in enumerate(rule.corrections):
                origin = ALLOWED if correction == IS_RIGHT else PATTERN + rule.id
                replacement = (
                    None
                    if correction in (NO_CORRECTION, IS_RIGHT)
                    else self._fill(correction, list(marked), own_capital)
                )
                if replacement != "" and replacement != " ".join(word.token.text for word in marked):
                    yield Proposal(
                        *span, replacement, origin, _TUNED.next_best_cost * rank, advice=Advice(rule.advice, context)
                    )

    def _fill(self, correction: str, marked: list[Word], own_capital: bool) -> str:
        """The correction with the marked words put in; empty if one lacks the form that it asks for."""
        lexicon, lacking = self.lexicon, []

        def word_for(placeholder: Placeholder[str]) -> str:
            word, tag = marked[int(placeholder["place"]) - 1], placeholder["tag"]
            if not tag:
                return word.key if word is marked[0] and word.case is Case.TITLE else word.token.text
            forms = [form for form in lexicon.morphology.reinflect(word.key, tag) if self.vocabulary.can_suggest(form)]
            lacking.append(not forms)
            return min(forms, key=self.vocabulary.rarity, default="")

        filled = PLACEHOLDER.sub(word_for, correction)
        written = " ".join(word.token.text for word in marked)
        # The capital of "I" is its own, and says nothing of what replaces it.
        return "" if any(lacking) else filled if own_capital else in_style_of(written, filled)
