"""Matches the error patterns at the focus.

Their automaton sees each word as a set of symbols: its key, its lemmas, its tags and whether it has a capital.
"""

from collections.abc import Iterable
from functools import lru_cache, partial

from purview.languages.english.component import Component
from purview.languages.english.grammar.automaton import Admitted, Automaton, Match
from purview.languages.english.grammar.patterns import ANY, BOUNDARY, SENTENCE_EDGE
from purview.languages.english.models import TagModel
from purview.lexicon.words import Lexicon
from purview.text.letters import Case
from purview.text.tokens import NUMBER, PAUSE, SENTENCE, UNKNOWN
from purview.view import View, Word

_SYMBOLS = {
    SENTENCE: frozenset({BOUNDARY, SENTENCE_EDGE}),
    PAUSE: frozenset({BOUNDARY}),
    NUMBER: frozenset({ANY, NUMBER, "<CD>"}),
    UNKNOWN: frozenset({ANY}),
}


class PatternMatcher(Component):
    """Finds the rules whose marked words begin at the focus. It serves every dialect."""

    automaton: Automaton
    lexicon: Lexicon
    tags: TagModel

    def __post_init__(self) -> None:
        self._in_lower_case = lru_cache(maxsize=1 << 13)(partial(self._admitted_by, capital=False))
        self._with_capital = lru_cache(maxsize=1 << 10)(partial(self._admitted_by, capital=True))
        self._admitted = lru_cache(maxsize=1 << 11)(self.automaton.admitted)
        self._of_nothing = self._admitted(frozenset())

    def _admitted_by(self, word: str, capital: bool) -> Admitted:
        if word in _SYMBOLS:
            return self._admitted(_SYMBOLS[word])
        tags = self.tags.ranked(word)
        likeliest_tag, _ = tags[0]
        symbols = [word, f"~{word}", f"<{likeliest_tag}>"]
        if capital:
            symbols.append("<capital>")
        symbols += [f"<{tag}?>" for tag, _ in tags]
        symbols += [f"~{analysis.lemma}" for analysis in self.lexicon.analyses(word)]
        # Without the symbols that no rule asks about, most words have the same few sets.
        return self._admitted(frozenset([ANY, *self.automaton.symbols.intersection(symbols)]))

    def _of_word(self, word: Word | None) -> Admitted:
        if word is None:
            return self._of_nothing
        key = word.reading[0] if word.reading else UNKNOWN
        return self._in_lower_case(key) if word.case is Case.LOWER else self._with_capital(key)

    def matches(self, view: View) -> Iterable[Match]:
        of_word, word_at = self._of_word, view.in_sentence
        rules = of_word(view.word).at_focus
        rules = rules and rules & of_word(word_at(1)).just_after
        rules = rules and rules & of_word(word_at(-1)).just_before
        return self.automaton.matches(rules, lambda offset: of_word(word_at(offset)).symbols) if rules else ()
