"""Which words count as the writer's, in their dialects, and how rare each is."""

from functools import lru_cache
from math import inf, log

from purview.lexicon.morphology import Analysis
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Source
from purview.memory.document import DocumentMemory
from purview.models.ngrams import NAME, NUMBER, PAUSE, POSSESSIVE, SENTENCE, UNKNOWN
from purview.pack import Pack
from purview.text.letters import Case, case_of, fold, plain
from purview.text.tokens import Kind, Token
from purview.view.word import Status, Word

_TUNED = tuned("vocabulary")
_SYMBOLS = {Kind.STOP: SENTENCE, Kind.PAUSE: PAUSE, Kind.NUMBER: NUMBER, Kind.OPAQUE: UNKNOWN}


class Vocabulary:
    def __init__(self, pack: Pack, dialects: frozenset[str]) -> None:
        self.pack, self.lexicon, self.dialects = pack, pack.lexicon, dialects
        self._classify = lru_cache(maxsize=1 << 13)(self._classify_spelling)
        self.offerable = lru_cache(maxsize=1 << 12)(self._offerable)
        self.rarity = lru_cache(maxsize=1 << 12)(self._rarity)
        self.novelty = lru_cache(maxsize=1 << 10)(self._novelty)

    def word(self, token: Token, gap: str, history: DocumentMemory) -> Word:
        if token.kind is not Kind.WORD:
            symbol = _SYMBOLS[token.kind]
            return Word(token, gap, symbol, Status.SYMBOL, Case.LOWER, (symbol,), self.pack.words.code(symbol))
        word = Word(token, gap, *self._classify(token.text))
        # Of the parts of an identifier, only the spelling can be judged.
        is_exempt = (token.identifier and word.status is not Status.UNKNOWN) or (
            self._exempt(word, history) if word.doubtful or token.compound else _is_saved(word, history)
        )
        return word._replace(status=Status.EXEMPT) if is_exempt else word

    def _classify_spelling(self, text: str) -> tuple[str, Status, Case, tuple[str, ...], str]:
        key, case = fold(text), case_of(text)
        code = self.pack.words.code(key) or self.pack.words.code(UNKNOWN if case is Case.LOWER else NAME)
        return key, self._status(plain(text)), case, (key,), code

    def _status(self, text: str) -> Status:
        key, case = text.lower(), case_of(text)
        if case is Case.MIXED and self._has_meant_capitals(text):
            return Status.EXEMPT
        category = self.lexicon.category(key)
        if category is None or category.source is not Source.COMMON or not self.lexicon.is_word(key):
            stem = text[: -len(POSSESSIVE)]
            if key.endswith(POSSESSIVE) and self.lexicon.analyses(key) and self._status(stem) is Status.ORDINARY:
                return Status.ORDINARY
            initials = text.removesuffix("s").removesuffix("'")
            is_acronym = initials.isupper() and 1 < len(initials) <= _TUNED.longest_acronym
            if is_acronym and (len(key) < 3 or self.lexicon.usage(key).capital_source is not Source.NONE):
                return Status.EXEMPT
            return Status.EXEMPT if is_acronym and not self.pack.table("misspellings").has(key) else Status.UNKNOWN
        if not category.dialects & self.dialects:
            return Status.DIALECT
        fits = case in category.cases or case is Case.UPPER or (case is Case.TITLE and Case.LOWER in category.cases)
        if case is Case.MIXED:
            fits = text.removesuffix("s").isupper() or text == self.lexicon.spelling(key)
        return Status.ORDINARY if fits else Status.MISCASED

    def _has_meant_capitals(self, text: str) -> bool:
        """A slip of the shift key does not skip a letter, as "LaTeX" and "ValueError" do."""
        is_camel = text[0].isupper() and text[1].islower()
        return is_camel or self.lexicon.is_listed_with_inner_capitals(text.removesuffix(POSSESSIVE))

    def _exempt(self, word: Word, history: DocumentMemory) -> bool:
        if history.personal_spelling(word.key) or word.key in self.pack.abbreviations:
            return True
        compound = word.token.compound
        is_prefix = word.key in self.lexicon.morphology.prefixes and f"{word.key}-" in compound
        return bool(compound) and (is_prefix or bool(history.personal_spelling(compound)))

    def _offerable(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return bool(category and category.offered and category.dialects & self.dialects and self.lexicon.is_word(word))

    def is_ordinary(self, text: str) -> bool:
        return self._classify(text)[1] is Status.ORDINARY

    def is_common(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return category is not None and category.source is Source.COMMON and self.offerable(word)

    def _novelty(self, word: str) -> float:
        """The cost of a word that the word model lacks: by its letters, its use in the wild, or its parts."""
        stem = word.removesuffix(POSSESSIVE)
        by_letters = sum(self.pack.letters.letter_costs(stem))
        zipf = self.lexicon.usage(stem).zipf
        by_parts = min(map(self._coinage_cost, self.lexicon.morphology.derive(stem)), default=inf)
        return min(by_letters, by_parts, (9 - zipf) * log(10) + log(_TUNED.unknown_share) if zipf else inf)

    def _coinage_cost(self, analysis: Analysis) -> float:
        return float(self.pack.words.word_cost(analysis.lemma) + _TUNED.affix_cost * len(analysis.affixes))

    def _rarity(self, word: str) -> float:
        """The cost of any word out of context."""
        words = self.pack.words
        return words.word_cost(word) if words.code(word) else words.word_cost(UNKNOWN) + self.novelty(word)


def _is_saved(word: Word, history: DocumentMemory) -> bool:
    """Whether the writer has saved this real word. Saving "IT" or "Will" says nothing of "it" or "will"."""
    return history.personal_spelling(word.key) in (word.key, word.token.text)
