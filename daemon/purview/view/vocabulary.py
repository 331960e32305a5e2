"""Which words count as the writer's, in their dialects, and how rare each is."""

from functools import lru_cache
from math import inf, log

from purview.lexicon.morphology import Analysis
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Source
from purview.memory.document import DocumentMemory
from purview.models.ngrams import NAME, NUMBER, PAUSE, POSSESSIVE, SENTENCE, UNKNOWN
from purview.pack import Pack
from purview.text.letters import Case, case_of, fold, plain, without_accents
from purview.text.tokens import Kind, Token
from purview.view.informal import InformalSpellings
from purview.view.word import Status, Word

_TUNED = tuned("vocabulary")
_SYMBOLS = {Kind.STOP: SENTENCE, Kind.PAUSE: PAUSE, Kind.NUMBER: NUMBER, Kind.OPAQUE: UNKNOWN}


class Vocabulary:
    def __init__(self, pack: Pack, dialects: frozenset[str]) -> None:
        self.pack, self.lexicon, self.dialects = pack, pack.lexicon, dialects
        self._informal = InformalSpellings(pack, self.is_common)
        self._classify = lru_cache(maxsize=1 << 11)(self._classify_spelling)
        self.can_suggest = lru_cache(maxsize=1 << 11)(self._can_suggest)
        self.rarity = lru_cache(maxsize=1 << 11)(self._rarity)
        self.novelty = lru_cache(maxsize=1 << 10)(self._novelty)

    def word(self, token: Token, gap: str, memory: DocumentMemory) -> Word:
        if token.kind is not Kind.WORD:
            symbol = _SYMBOLS[token.kind]
            return Word(token, gap, symbol, Status.SYMBOL, Case.LOWER, (symbol,), self.pack.words.code(symbol))
        word = Word(token, gap, *self._classify(token.text))
        if token.has_stray_key:
            word = word._replace(status=Status.STRAY_KEY)
        # Of the parts of an identifier, only the spelling can be judged.
        is_exempt = (token.identifier and word.status is not Status.UNKNOWN) or (
            self._exempt(word, memory) if word.is_nonword or token.compound else _is_saved(word, memory)
        )
        return word._replace(status=Status.EXEMPT) if is_exempt else word

    def _classify_spelling(self, text: str) -> tuple[str, Status, Case, tuple[str, ...], str]:
        key, case = fold(text), case_of(text)
        status, model = self._status(plain(text)), self.pack.words
        code = model.code(key) or (model.encode(self._informal.plainly(key)) if status is Status.EXEMPT else "")
        return key, status, case, (key,), code or model.code(UNKNOWN if case is Case.LOWER else NAME)

    def _status(self, text: str) -> Status:
        key, case = text.lower(), case_of(text)
        if case is Case.MIXED and self._has_meant_capitals(text):
            return Status.EXEMPT
        category = self.lexicon.category(key)
        if category is None or category.source is not Source.COMMON or not self.lexicon.is_word(key):
            stem = text[: -len(POSSESSIVE)]
            if key.endswith(POSSESSIVE) and self.lexicon.analyses(key) and self._status(stem) is Status.ORDINARY:
                return Status.ORDINARY
            if self._informal.has(text) or (case is Case.TITLE and self._has_own_accents(text)):
                return Status.EXEMPT
            initials = text.removesuffix("s").removesuffix("'")
            is_acronym = initials.isupper() and 1 < len(initials) <= _TUNED.longest_acronym
            if is_acronym and (len(key) < 3 or self.lexicon.usage(key).capital_source is not Source.NONE):
                return Status.EXEMPT
            return Status.EXEMPT if is_acronym and not self.is_known_slip(key) else Status.UNKNOWN
        if not category.dialects & self.dialects:
            return Status.DIALECT
        fits = case in category.cases or case is Case.UPPER or (case is Case.TITLE and Case.LOWER in category.cases)
        if case is Case.MIXED:
            fits = text.removesuffix("s").isupper() or text == self.lexicon.spelling(key)
        if fits:
            return Status.ORDINARY
        return Status.EXEMPT if case is Case.LOWER and self._informal.is_chat(key) else Status.MISCASED

    def _has_own_accents(self, name: str) -> bool:
        """The lists have many names only without them."""
        bare = without_accents(name).lower()
        return not name.isascii() and self.lexicon.usage(bare).capital_source is not Source.NONE

    def _has_meant_capitals(self, text: str) -> bool:
        """A slip of the shift key does not skip a letter, as "LaTeX" and "ValueError" do."""
        is_camel = text[0].isupper() and text[1].islower()
        return is_camel or self.lexicon.is_listed_with_inner_capitals(text.removesuffix(POSSESSIVE))

    def _exempt(self, word: Word, memory: DocumentMemory) -> bool:
        if memory.personal_spelling(word.key) or word.key in self.pack.abbreviations:
            return True
        compound = word.token.compound
        is_prefix = word.key in self.lexicon.morphology.prefixes and f"{word.key}-" in compound
        is_plural = compound.endswith(f"-{word.key}") and word.key[-1] == "s"
        is_particle = is_plural and word.key[:-1] in self.pack.facts["compounds"]["particles"]
        return bool(compound) and (is_prefix or is_particle or bool(memory.personal_spelling(compound)))

    def _can_suggest(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return bool(category and category.offered and category.dialects & self.dialects and self.lexicon.is_word(word))

    def is_ordinary(self, text: str) -> bool:
        return self._classify(text)[1] is Status.ORDINARY

    def is_word(self, text: str) -> bool:
        """In any dialect."""
        return self._classify(text)[1] in (Status.ORDINARY, Status.DIALECT)

    def is_listed(self, word: str) -> bool:
        """Whether a list of rare or technical words has it. Most short strings are in one, so those need more."""
        seen, source = self.pack.jargon.counts(word), self.lexicon.usage(word).lower_source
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
        return self.pack.table("misspellings").has(word)

    def is_common(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return category is not None and category.source is Source.COMMON and self.can_suggest(word)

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


def key_of(token: Token) -> str:
    """The folded word, or the symbol that stands for the token in the models."""
    return fold(token.text) if token.kind is Kind.WORD else _SYMBOLS[token.kind]


def _is_saved(word: Word, memory: DocumentMemory) -> bool:
    """Whether the writer has saved this real word. Saving "IT" or "Will" says nothing of "it" or "will"."""
    return memory.personal_spelling(word.key) in (word.key, word.token.text)
