"""Finds the language of each sentence, by naive Bayes over its words as they come.

A word counts for each language by its frequency there. Any language borrows words, so no one word settles it. The prior
comes from the sentence before, since writers mostly stay in a language. One more choice stands for all the languages
that have not been added, and gains from words that nobody knows.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, takewhile
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from purview.languages.facts import ENGLISH, base_code
from purview.languages.interface import Language
from purview.lexicon.tuning import tuned
from purview.markup.layout import Layout
from purview.markup.shared.languages import UNDETERMINED
from purview.text.letters import fold
from purview.text.positions import Span
from purview.text.tokens import Kind, Token, Tokenizer

_TUNED = tuned("language_finder")
# A run of sentences is cut when it has this many characters, so that checking can begin.
_LONGEST_RUN = 20_000
Costs = NDArray[np.float64]


class Run(NamedTuple):
    """Some sentences in one language."""

    language: Language
    start: int
    end: int
    # Where the words so far of a sentence leave its language in doubt. Sorted and disjoint.
    unsure: list[Span]


class LanguageFinder:
    """Chooses among the `chosen` languages. A word of any that is `known` may be borrowed."""

    def __init__(
        self,
        known: Sequence[Language],
        chosen: Sequence[Language],
        tokenizer: Tokenizer,
        is_of_unknown_language: Callable[[str], bool],
    ) -> None:
        self._known, self._chosen = known, chosen
        self._tokenizer, self._is_of_unknown_language = tokenizer, is_of_unknown_language
        self._borrowing = np.array([_borrowing_cost(language) for language in known])
        self._costs = lru_cache(maxsize=1 << 11)(self._costs_of)
        self._word_costs = lru_cache(maxsize=1 << 6)(lambda word: np.array([one.word_cost(word) for one in known]))

    def borrowed_cost(self, language: Language, word: str) -> float:
        """Returns the cost of a folded word as one that this language has taken from another."""
        if len(self._known) == 1:
            return inf
        is_unlisted = np.array([not one.has_word(word) for one in self._known])
        costs = self._word_costs(word) + self._borrowing + _TUNED.borrowing_unlisted * is_unlisted
        # English terms are so common that one may be meant even then, but "probleme" in French is no German.
        may_be_any = not language.lacks_only_accents(word)
        is_lender = [one is not language and (may_be_any or one.code == ENGLISH) for one in self._known]
        return float(costs[is_lender].min())

    def runs(self, layout: Layout, begin: int, high: int) -> Iterator[Run]:
        """Yields the runs from `begin` on, up to the sentence that has `high`. What no choice fits is in none."""
        if len(self._known) == 1:
            yield from (Run(language, begin, len(layout.prose), []) for language in self._chosen)
            return
        for start, end, declared in _by_declaration(layout, begin, high):
            sentences = _sentences(self._tokenizer.tokens(layout.prose, begin=start), start, end, high)
            yield from _joined(self._identified(sentences, self._choices(declared)))

    def _choices(self, declared: str) -> list[Language]:
        """Returns the languages that text may be in. A dictionary of the very region that is declared comes first."""
        if declared in ("", UNDETERMINED):
            return list(self._chosen)
        same = [language for language in self._chosen if base_code(language.code) == base_code(declared)]
        return [language for language in same if language.code == declared.replace("-", "_")] or same

    def _identified(self, sentences: Iterable[tuple[Span, list[Token]]], choices: list[Language]) -> Iterator[Run]:
        """Yields a run for each sentence. The last column of the arrays is for a language that has not been added."""
        if not choices:
            return
        columns = [*map(self._known.index, choices), len(self._known)]
        english = next((number for number, language in enumerate(choices) if language.code == ENGLISH), None)
        # Two dictionaries of one language must not make each other unsure.
        codes = np.array([*(base_code(language.code) for language in choices), ""])
        prior = usual = _usual_prior(choices)
        for (start, end), words in sentences:
            costs = np.array([-np.log(prior), *(self._costs(word.text)[columns] for word in words)]).cumsum(axis=0)
            odds = np.exp(costs.min(axis=1, keepdims=True) - costs)
            shares = odds / odds.sum(axis=1, keepdims=True)
            prior = _TUNED.stays * shares[-1] + (1 - _TUNED.stays) * usual
            best = int(shares[-1].argmax())
            if best < len(choices):
                # English has a witness of its own against languages that have not been added.
                agrees = (codes == codes[best]) | ((codes == "") & (best == english))
                is_sure = shares[1:, agrees].sum(axis=1) > _TUNED.sure
                yield Run(choices[best], start, end, _unsure(words, end, is_sure.tolist()))
            elif english is not None:
                yield Run(choices[english], start, end, [(start, end)])

    def _costs_of(self, text: str) -> Costs:
        """Returns how much the word counts against each known language, and then against one that is unknown."""
        word = fold(text)
        is_known = any(language.has_word(word) or language.lacks_only_accents(word) for language in self._known)
        own = self._word_costs(word)
        # A word that no language has is a name or a slip, and only its letters speak.
        behind = (own - own.min()) * (1 if is_known else _TUNED.weight_of_letters)
        costs = -np.logaddexp(-behind, -(behind + self._borrowing).min())
        against_unknown = self._against_unknown_language(word, is_known, own.min())
        if self._known[int(own.argmin())].code == ENGLISH:
            # It borrows from English as the others do.
            against_unknown += np.sort(costs)[1]
        against_each: Costs = np.append(costs, against_unknown) * (1 if text.islower() else _TUNED.weight_of_capital)
        return against_each

    def _against_unknown_language(self, word: str, is_known: bool, cost: float) -> float:
        if self._is_of_unknown_language(word):
            return float(_TUNED.shared_word if is_known else -_TUNED.foreign_word)
        if is_known:
            # Related languages share many of their short words, and not all of them are listed.
            return float(_TUNED.known_long_word if len(word) > _TUNED.short_word else _TUNED.known_short_word)
        has_foreign_letters = cost > _TUNED.foreign_letter_cost * (len(word) + 1)
        return float(-_TUNED.foreign_letters if has_foreign_letters else -_TUNED.unknown_word)


def _borrowing_cost(language: Language) -> float:
    return float(_TUNED.borrowing_from_english if language.code == ENGLISH else _TUNED.borrowing)


def _usual_prior(choices: list[Language]) -> Costs:
    weights = [_TUNED.english_prior if language.code == ENGLISH else 1.0 for language in choices]
    return np.append(np.array(weights) / sum(weights) * (1 - _TUNED.unknown_prior), _TUNED.unknown_prior)


def _by_declaration(layout: Layout, begin: int, high: int) -> Iterator[tuple[int, int, str]]:
    """Cuts the prose from `begin` on into spans, each with the code that is declared for it, or ""."""
    position = begin
    for start, end, code in layout.languages:
        if end <= begin:
            continue
        if position > high:
            return
        if position < start:
            yield position, start, ""
        yield max(start, position), end, code
        position = end
    if position <= high:
        yield position, len(layout.prose), ""


def _sentences(tokens: Iterable[Token], start: int, end: int, high: int) -> Iterator[tuple[Span, list[Token]]]:
    """Yields the span and the words of each sentence that begins by `high`."""
    words: list[Token] = []
    for token in takewhile(lambda token: token.start < end, tokens):
        if token.kind is Kind.WORD:
            words.append(token)
        elif token.kind is Kind.STOP and words:
            yield (start, token.end), words
            start, words = token.end, []
            if start > high:
                return
    yield (start, end), words


def _unsure(words: list[Token], end: int, is_sure: list[bool]) -> list[Span]:
    """Returns the span from each word that leaves a doubt to the next word. `is_sure` is for after each word."""
    spans = pairwise([*(word.start for word in words), end])
    return [span for span, sure in zip(spans, is_sure, strict=True) if not sure]


def _joined(runs: Iterable[Run]) -> Iterator[Run]:
    """Joins the neighbouring runs of one language, so that a sentence has the one before it for context."""
    last = None
    for run in runs:
        if last and (last.language, last.end) == (run.language, run.start) and last.end - last.start < _LONGEST_RUN:
            last.unsure.extend(run.unsure)
            last = last._replace(end=run.end)
            continue
        if last:
            yield last
        last = run
    if last:
        yield last
