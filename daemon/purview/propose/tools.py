"""The pack as one writer's settings see it: which words count as theirs, and what their slips cost."""

from collections.abc import Iterable
from functools import lru_cache
from math import inf, log

from purview.grammar.patterns import Rule
from purview.lexicon.morphology import Analysis
from purview.lexicon.slips import words_near
from purview.lexicon.words import Source
from purview.models.ngrams import NAME, NUMBER, PAUSE, POSSESSIVE, SENTENCE, UNKNOWN
from purview.pack import Pack
from purview.propose.view import History, Proposal, Standing, View, Word
from purview.text.letters import Case, case_of, fold, in_style_of, plain
from purview.text.tokens import Kind, Token

_SYMBOLS = {Kind.STOP: SENTENCE, Kind.PAUSE: PAUSE, Kind.NUMBER: NUMBER, Kind.OPAQUE: UNKNOWN}
_LONGEST_ACRONYM = 4
_MOST_NEAR, _GUESSES = 30, 3
_DOUBT_COST, _AFFIX_COST = 2.0, 1.5
# The share of running words that the word model does not know.
_UNKNOWN_SHARE = 0.015


def _is_saved(word: Word, history: History) -> bool:
    """Whether the writer has saved this real word. Saving "IT" or "Will" says nothing of "it" or "will"."""
    return history.personal_spelling(word.key) in (word.key, word.token.text)


class Tools:
    def __init__(
        self,
        pack: Pack,
        dialects: frozenset[str],
        keyboard: str,
        eager: bool,
        precision: float,
        rules: list[Rule],
        boldness: float,
    ) -> None:
        self.pack = pack
        self.lexicon = pack.lexicon
        self.channel = pack.channel(keyboard)
        self.dialects = dialects
        self.keyboard = keyboard
        self.precision = precision
        self.rules = rules
        # How much further to look for real-word errors, because a better witness will hear them.
        self.boldness = boldness
        # Whether wide searches always run, or only when the narrow ones leave room for a better answer.
        self.eager = eager
        self._classify = lru_cache(maxsize=1 << 13)(self._classify_spelling)
        self.offerable = lru_cache(maxsize=1 << 12)(self._offerable)
        self.rarity = lru_cache(maxsize=1 << 12)(self._rarity)
        self.nearest = lru_cache(maxsize=1 << 9)(self._nearest)
        self.guess = lru_cache(maxsize=1 << 9)(self._guess)
        self.novelty = lru_cache(maxsize=1 << 10)(self._novelty)

    def word(self, token: Token, gap: str, history: History) -> Word:
        if token.kind is not Kind.WORD:
            symbol = _SYMBOLS[token.kind]
            return Word(token, gap, symbol, Standing.SYMBOL, Case.LOWER, (symbol,), self.pack.words.code(symbol))
        word = Word(token, gap, *self._classify(token.text))
        # Of the parts of an identifier, only the spelling can be judged.
        is_exempt = (token.identifier and word.standing is not Standing.UNKNOWN) or (
            self._exempt(word, history) if word.doubtful or token.compound else _is_saved(word, history)
        )
        return word._replace(standing=Standing.EXEMPT) if is_exempt else word

    def _classify_spelling(self, text: str) -> tuple[str, Standing, Case, tuple[str, ...], str]:
        key, case = fold(text), case_of(text)
        code = self.pack.words.code(key) or self.pack.words.code(UNKNOWN if case is Case.LOWER else NAME)
        return key, self._standing(plain(text)), case, (key,), code

    def _standing(self, text: str) -> Standing:
        key, case = text.lower(), case_of(text)
        if case is Case.MIXED and self._has_meant_capitals(text):
            return Standing.EXEMPT
        category = self.lexicon.category(key)
        if category is None or category.source is not Source.COMMON or not self.lexicon.is_word(key):
            stem = text[: -len(POSSESSIVE)]
            if key.endswith(POSSESSIVE) and self.lexicon.analyses(key) and self._standing(stem) is Standing.ORDINARY:
                return Standing.ORDINARY
            initials = text.removesuffix("s").removesuffix("'")
            is_acronym = initials.isupper() and 1 < len(initials) <= _LONGEST_ACRONYM
            if is_acronym and (len(key) < 3 or self.lexicon.usage(key).capital_source is not Source.NONE):
                return Standing.EXEMPT
            return Standing.EXEMPT if is_acronym and not self.pack.table("misspellings").has(key) else Standing.UNKNOWN
        if not category.dialects & self.dialects:
            return Standing.DIALECT
        fits = case in category.cases or case is Case.UPPER or (case is Case.TITLE and Case.LOWER in category.cases)
        if case is Case.MIXED:
            fits = text.removesuffix("s").isupper() or text == self.lexicon.spelling(key)
        return Standing.ORDINARY if fits else Standing.MISCASED

    def _has_meant_capitals(self, text: str) -> bool:
        """A slip of the shift key does not skip a letter, as "LaTeX" and "ValueError" do."""
        is_camel = text[0].isupper() and text[1].islower()
        return is_camel or self.lexicon.is_listed_with_inner_capitals(text.removesuffix(POSSESSIVE))

    def _exempt(self, word: Word, history: History) -> bool:
        if history.personal_spelling(word.key) or word.key in self.pack.abbreviations:
            return True
        compound = word.token.compound
        is_prefix = word.key in self.lexicon.morphology.prefixes and f"{word.key}-" in compound
        return bool(compound) and (is_prefix or bool(history.personal_spelling(compound)))

    def _offerable(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return bool(category and category.offered and category.dialects & self.dialects and self.lexicon.is_word(word))

    def is_ordinary(self, text: str) -> bool:
        return self._classify(text)[1] is Standing.ORDINARY

    def is_common(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return category is not None and category.source is Source.COMMON and self.offerable(word)

    def _novelty(self, word: str) -> float:
        """The cost of a word that the word model lacks: by its letters, its use in the wild, or its parts."""
        stem = word.removesuffix(POSSESSIVE)
        by_letters = sum(self.pack.letters.letter_costs(stem))
        zipf = self.lexicon.usage(stem).zipf
        by_parts = min(map(self._coinage_cost, self.lexicon.morphology.derive(stem)), default=inf)
        return min(by_letters, by_parts, (9 - zipf) * log(10) + log(_UNKNOWN_SHARE) if zipf else inf)

    def _coinage_cost(self, analysis: Analysis) -> float:
        return self.pack.words.word_cost(analysis.lemma) + _AFFIX_COST * len(analysis.affixes)

    def _rarity(self, word: str) -> float:
        """The cost of any word out of context."""
        words = self.pack.words
        return words.word_cost(word) if words.code(word) else words.word_cost(UNKNOWN) + self.novelty(word)

    def _guess(self, word: str) -> str:
        """The word that an unknown one most likely is, out of context."""
        costs = {other: self.channel.align(other, word).cost for other in self.nearest(word)[:_GUESSES]}
        return min(costs | {word: _DOUBT_COST}, key=lambda other: costs.get(other, _DOUBT_COST) + self.rarity(other))

    def _nearest(self, word: str) -> list[str]:
        """The words one error away, likeliest first."""
        return self.likeliest(words_near(word, self.channel.all_rules, self.lexicon.graph), _MOST_NEAR)

    def code_as_meant(self, word: Word) -> str:
        """A word after the focus has had no verdict yet, so a slip there is read as its likeliest correction."""
        if word.standing is Standing.UNKNOWN and word.case is Case.LOWER:
            return self.pack.words.code(self.guess(word.key)) or word.code
        return word.code

    def codes_around(self, view: View) -> tuple[str, str]:
        """The word model's code for what comes just before the focus, and just after."""
        words, focus = view.words, view.focus
        left = words[focus - 1].code[-1:] if focus else ""
        return left, self.code_as_meant(words[focus + 1])[:1] if focus + 1 < len(words) else ""

    def leeway(self, view: View) -> float:
        return view.carelessness + self.boldness

    def fit(self, view: View) -> float:
        """By how much the word's bigrams with its two neighbours beat chance."""
        (left, right), code = self.codes_around(view), view.word.code
        return sum(map(self.pack.words.cost, code + right)) - self.bigram_cost(left + code + right, len(left))

    def bigram_cost(self, codes: str, start: int) -> float:
        return sum([self.pack.words.cost(codes[max(0, end - 2) : end]) for end in range(start + 1, len(codes) + 1)])

    def likeliest(self, costs: dict[str, float], count: int) -> list[str]:
        """The words that may be offered whose cost and rarity together are lowest."""
        ranked = sorted((cost + self.rarity(word), word) for word, cost in costs.items())
        found: list[str] = []
        for _, word in ranked:
            if len(found) == count:
                break
            if self.offerable(word):
                found.append(word)
        return found

    def respellings(self, view: View, meant: Iterable[str], origin: str, most_cost: float = inf) -> Iterable[Proposal]:
        """Proposals to write each of the `meant` words for the one in focus."""
        word = view.word
        for other in meant:
            cost, slips = self.channel.align(other, word.key)
            if cost > most_cost:
                cost, slips = most_cost, ()
            spelling = view.history.personal_spelling(other) or " ".join(map(self.lexicon.spelling, other.split(" ")))
            if cost < inf and other != word.key:
                yield Proposal(view.focus, view.focus + 1, in_style_of(word.token.text, spelling), origin, cost, slips)
