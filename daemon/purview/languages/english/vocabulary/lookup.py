"""Which words count as the writer's, in their dialects, and how rare each is."""

from functools import lru_cache
from math import inf, log
from typing import NamedTuple

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import Jargon, WordModel
from purview.languages.english.models.ngrams import NAME, POSSESSIVE
from purview.languages.english.vocabulary.informal import InformalSpellings
from purview.lexicon.morphology import Analysis
from purview.lexicon.ngrams import LetterModel
from purview.lexicon.storage import Table
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon, Source
from purview.memory.document import DocumentMemory
from purview.text.letters import Case, case_of, fold, plain, without_accents
from purview.text.tokens import UNKNOWN, Kind, Token, key_of
from purview.view import Status, Word

_TUNED = tuned("vocabulary")


class _Spelling(NamedTuple):
    """The fields of a `Word` that depend on its spelling alone, in the same order."""

    key: str
    status: Status
    case: Case
    reading: tuple[str, ...]
    code: str


class Vocabulary(Component):
    """The lexicon as a writer of some dialects sees it. An argument `text` has its capitals; a `word` is folded."""

    abbreviations: frozenset[str]
    dialects: frozenset[str]
    facts: Facts
    jargon: Jargon
    letters: LetterModel
    lexicon: Lexicon
    misspellings: Table
    words: WordModel

    def __post_init__(self) -> None:
        self._informal = InformalSpellings(self.facts, self.is_common, self.jargon, self.lexicon, self.words)
        self._classify = lru_cache(maxsize=1 << 11)(self._classify_spelling)
        self.can_suggest = lru_cache(maxsize=1 << 11)(self._can_suggest)
        self.rarity = lru_cache(maxsize=1 << 10)(self._rarity)
        self.novelty = lru_cache(maxsize=1 << 8)(self._novelty)

    def word(self, token: Token, gap: str, memory: DocumentMemory) -> Word:
        """Returns the token as a word of the window, with its status."""
        if token.kind is not Kind.WORD:
            symbol = key_of(token)
            code = self.words.code(symbol)
            return Word(token, gap, symbol, Status.SYMBOL, Case.LOWER, reading=(symbol,), code=code)
        word = Word(token, gap, *self._classify(token.text))
        if token.has_stray_key:
            word = word._replace(status=Status.STRAY_KEY)
        if token.identifier and word.status is not Status.UNKNOWN:
            # Of the parts of an identifier, only the spelling can be judged.
            is_exempt = True
        elif word.is_nonword or token.compound:
            is_exempt = self._is_exempt(word, memory)
        else:
            is_exempt = _is_saved(word, memory)
        return word._replace(status=Status.EXEMPT) if is_exempt else word

    def _classify_spelling(self, text: str) -> _Spelling:
        key, case = fold(text), case_of(text)
        status, model = self._status(plain(text)), self.words
        code = model.code(key)
        if not code and status is Status.EXEMPT:
            code = model.encode(self._informal.standard_words(key))
        if not code:
            code = model.code(UNKNOWN if case is Case.LOWER else NAME)
        return _Spelling(key, status, case, (key,), code)

    def _status(self, text: str) -> Status:
        key, case = text.lower(), case_of(text)
        if case is Case.MIXED and self._has_deliberate_capitals(text):
            return Status.EXEMPT
        category = self.lexicon.category(key)
        if category is None or category.source is not Source.COMMON or not self.lexicon.is_word(key):
            return self._status_of_uncommon(text, key, case)
        if not category.dialects & self.dialects:
            return Status.DIALECT
        if case is Case.MIXED:
            is_right = text.removesuffix("s").isupper() or text == self.lexicon.spelling(key)
        elif case is Case.TITLE:
            is_right = Case.TITLE in category.cases or Case.LOWER in category.cases
        else:
            is_right = case in category.cases or case is Case.UPPER
        if is_right:
            return Status.ORDINARY
        return Status.EXEMPT if case is Case.LOWER and self._informal.is_chat(key) else Status.MISCASED

    def _status_of_uncommon(self, text: str, key: str, case: Case) -> Status:
        """Returns the status of a word that the common lists lack."""
        stem = text[: -len(POSSESSIVE)]
        if key.endswith(POSSESSIVE) and self.lexicon.analyses(key) and self._status(stem) is Status.ORDINARY:
            return Status.ORDINARY
        if self._informal.has(text) or (case is Case.TITLE and self._is_accented_name(text)):
            return Status.EXEMPT
        initials = text.removesuffix("s").removesuffix("'")
        is_acronym = initials.isupper() and 1 < len(initials) <= _TUNED.longest_acronym
        if is_acronym and (len(key) < 3 or self.lexicon.usage(key).capital_source is not Source.NONE):
            return Status.EXEMPT
        return Status.EXEMPT if is_acronym and not self.is_known_slip(key) else Status.UNKNOWN

    def _is_accented_name(self, name: str) -> bool:
        """Whether it is a listed name with accents added. The lists have many names only without them."""
        bare = without_accents(name).lower()
        return not name.isascii() and self.lexicon.usage(bare).capital_source is not Source.NONE

    def _has_deliberate_capitals(self, text: str) -> bool:
        """Whether its capitals are like those of "LaTeX" or "ValueError". A slip of the shift key skips no letter."""
        is_camel = text[0].isupper() and text[1].islower()
        return is_camel or self.lexicon.is_listed_with_inner_capitals(text.removesuffix(POSSESSIVE))

    def _is_exempt(self, word: Word, memory: DocumentMemory) -> bool:
        """Whether it is a personal word, an abbreviation, or a part of a compound as in "pre-war" or "add-ons"."""
        if memory.personal_spelling(word.key) or word.key in self.abbreviations:
            return True
        compound = word.token.compound
        is_prefix = word.key in self.lexicon.morphology.prefixes and f"{word.key}-" in compound
        is_plural = compound.endswith(f"-{word.key}") and word.key[-1] == "s"
        is_particle = is_plural and word.key[:-1] in self.facts["compounds"]["particles"]
        return bool(compound) and (is_prefix or is_particle or bool(memory.personal_spelling(compound)))

    def _can_suggest(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return bool(category and category.offered and category.dialects & self.dialects and self.lexicon.is_word(word))

    def is_ordinary(self, text: str) -> bool:
        return self._classify(text).status is Status.ORDINARY

    def is_word(self, text: str) -> bool:
        """Whether it is a common word, rightly written in any dialect."""
        return self._classify(text).status in (Status.ORDINARY, Status.DIALECT)

    def is_listed(self, word: str) -> bool:
        """Whether a list of rare or technical words has it. Most short strings are in one, so those need more."""
        seen, source = self.jargon.counts(word), self.lexicon.usage(word).lower_source
        if len(word) < _TUNED.shortest_jargon:
            is_listed = seen.in_code >= _TUNED.short_jargon_count
        else:
            is_listed = source in (Source.TECHNICAL, Source.RARE, Source.OBSCURE) or seen.in_code > 1
        return is_listed and not self.is_known_slip(word)

    def may_begin_word(self, letters: str, memory: DocumentMemory) -> bool:
        """Whether they begin one of the writer's own words or a common one; with a capital, any word or name."""
        beginning = fold(letters)
        if any(graph.follow(beginning) is not None for graph in memory.personal_graphs()):
            return True
        words = self.lexicon.graph.completions(beginning)
        if letters[0].isupper():
            return any(words)
        return any(self.is_common(word) and self.is_word(word) for word in words)

    def is_known_slip(self, word: str) -> bool:
        """Whether it is in the table of common misspellings."""
        return self.misspellings.has(word)

    def is_common(self, word: str) -> bool:
        """Whether it is in the common lists, and may be suggested."""
        category = self.lexicon.category(word)
        return category is not None and category.source is Source.COMMON and self.can_suggest(word)

    def has(self, word: str) -> bool:
        """Whether it is a common word of any dialect, or a listed term."""
        category = self.lexicon.category(word)
        return (category is not None and category.source is Source.COMMON) or self.is_listed(word)

    def cost_among_languages(self, word: str) -> float:
        """Returns the word's cost by wordfreq, as the added languages have theirs, or else by its letters."""
        added = tuned("added_vocabulary")
        if zipf := self.lexicon.usage(word).zipf:
            return (9 - zipf) * log(10) + (0 if self.has(word) else float(added.rejected_cost))
        if self.has(word):
            return float(added.listed_cost)
        return float(added.rare_word_cost + sum(self.letters.letter_costs(word)))

    def _novelty(self, word: str) -> float:
        """Returns the cost of a word that the word model lacks: by its letters, its parts or its frequency."""
        stem = word.removesuffix(POSSESSIVE)
        by_letters = sum(self.letters.letter_costs(stem))
        by_parts = min(map(self._coinage_cost, self.lexicon.morphology.derive(stem)), default=inf)
        # A Zipf frequency is the base 10 logarithm of the uses in a billion words.
        zipf = self.lexicon.usage(stem).zipf
        by_frequency = (9 - zipf) * log(10) + log(_TUNED.unknown_share) if zipf else inf
        return min(by_letters, by_parts, by_frequency)

    def _coinage_cost(self, analysis: Analysis) -> float:
        return float(self.words.word_cost(analysis.lemma) + _TUNED.affix_cost * len(analysis.affixes))

    def _rarity(self, word: str) -> float:
        """Returns the cost of any word out of context."""
        words = self.words
        return words.word_cost(word) if words.code(word) else words.word_cost(UNKNOWN) + self.novelty(word)


def _is_saved(word: Word, memory: DocumentMemory) -> bool:
    """Whether the writer has saved this real word. Saving "IT" or "Will" says nothing of "it" or "will"."""
    return memory.personal_spelling(word.key) in (word.key, word.token.text)
