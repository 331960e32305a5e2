"""Three logistic regressions that say whether a word in lower case was meant so, from the words around it.

- After a stop: whether the sentence has ended. As in Punkt (Kiss and Strunk), the evidence is how much the word before
  looks like an abbreviation, and how readily the word after begins a sentence. So no list has to have the abbreviation.
- In the place of a name: whether a name belongs there, or a value such as a user's or a branch's.
- In the place of "I": whether the pronoun belongs there, or a variable.

The corpus is its own label, since edited text has a capital just where one is wanted.
"""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from math import exp
from pathlib import Path

from purview.languages.english.models.ngrams import WordModel
from purview.languages.english.models.tags import TagModel
from purview.lexicon.storage import Table
from purview.lexicon.words import Lexicon, Source
from purview.text.letters import Case, case_of, fold
from purview.text.tokens import SENTENCE, Kind, Token

FILE = "lower-case.marisa"
# A weight is stored as a whole number of these.
WEIGHT_STEP = 0.05
# The feature that every example has.
BIAS = "bias"
# How many tokens before a word are read.
REACH = 8
_LONGEST = 8
_STEP_OF_COST = 1.5


class Place(StrEnum):
    """The places where a capital may be wanted. The value begins the key of each of the place's weights."""

    AFTER_STOP = "s"
    NAME = "n"
    PRONOUN = "i"


class ContextFeatures:
    """Names the features of a place. `before` leads up to the word, and `after` is the token after it, if known."""

    def __init__(self, lexicon: Lexicon, words: WordModel, tags: TagModel, vowels: str) -> None:
        self._lexicon, self._words, self._tags, self._vowels = lexicon, words, tags, frozenset(vowels)
        self._shape = lru_cache(maxsize=1 << 7)(self._features_of_shape)

    def of(self, place: Place, before: Sequence[Token], word: Token, after: Token | None) -> list[str]:
        before = before[-REACH:]
        features = self._of_stop(before, word, after) if place is Place.AFTER_STOP else self._of_blank(before, after)
        return list(dict.fromkeys([BIAS, *features]))

    def _of_blank(self, before: Sequence[Token], after: Token | None) -> Iterator[str]:
        """Yields the words around the place, and nothing of the word that fills it."""
        keys = [SENTENCE] * 3 + list(map(_key, before))
        third, second, last = keys[-3:]
        following = _key(after) if after else ""
        yield from (f"-1 {last}", f"-2 {second}", f"-21 {second} {last}", f"-32 {third} {second}")
        yield from (f"+1 {following}", f"-1+1 {last} {following}")
        yield f"capitals {len(before) > 1 and before[-1].text.istitle()} {after is not None and after.text.istitle()}"
        yield from (f"near {key}" for key in keys[3:])

    def _of_stop(self, before: Sequence[Token], word: Token, after: Token | None) -> Iterator[str]:
        parts = word.compound.split("-")
        worst_fit = self._binned(min(map(self._fit, parts, parts[1:]), default=_STEP_OF_COST))
        if worst_fit <= 0:
            # A compound such as "sort-merge-mode" may be a name, which is in lower case wherever it stands.
            yield from ("odd compound", f"odd compound of {min(len(parts), 3)}")
            return
        *sentence, stop = before
        while any(token.kind is Kind.STOP for token in sentence):
            del sentence[0]
        mark, first = stop.text[0], fold(word.text)
        yield from (f"{mark} first {first}", f"first {first}", f"{mark} tokens {len(sentence)}")
        yield f"{mark} tags {self._tag(word)} {self._tag(after) if after else ''}"
        yield f"begins {self._binned(self._fit(SENTENCE, first))}"
        if not sentence:
            return
        last = sentence[-1]
        yield f"{mark} opens with {_key(sentence[0]) if len(sentence) < REACH - 1 and mark != '.' else ''}"
        yield f"{mark} last {last.text if last.kind is Kind.WORD else _key(last)}"
        yield f"{mark} last tags {' '.join(map(self._tag, sentence[-2:]))}"
        if last.kind is Kind.WORD:
            yield from (f"{mark} {feature}" for feature in self._shape(last.text))
            yield f"{mark} alone {len(sentence) == 1}, {self._shape(last.text)[2]}"
            yield f"runs on {self._binned(self._fit(_key(last), first))}"

    def _features_of_shape(self, text: str) -> tuple[str, ...]:
        """Returns what shows that a word is cut short, whether or not the corpus has it."""
        key, case = fold(text), case_of(text)
        usage, category = self._lexicon.usage(key), self._lexicon.category(key)
        is_common = category is not None and category.source is Source.COMMON
        has_odd_capital = case is Case.TITLE and usage.capital_share < 0.5
        has_longer_word = any(len(word) > len(key) + 2 for word in self._lexicon.graph.completions(key))
        kind = f"{case.name} {'common' if is_common else 'rare'}"
        letters = min(len(key), _LONGEST)
        return (
            f"{kind}, letters {letters}",
            f"{kind}, zipf {int(usage.zipf)}, clipped {has_longer_word}",
            f"odd capital {has_odd_capital}, letters {letters}, clipped {has_longer_word}",
            f"vowel {not self._vowels.isdisjoint(key)}, ends in one {key[-1] in self._vowels}, {kind}",
            f"ends {self._binned(self._fit(key, SENTENCE)) if self._words.has(key) else ''}",
        )

    def _fit(self, first: str, second: str) -> float:
        """Returns the log of how much likelier the second word is after the first than anywhere."""
        left, right = self._words.encode([first])[-1], self._words.encode([second])[0]
        return self._words.pair_cost(right) - self._words.pair_cost(left + right)

    def _binned(self, cost: float) -> int:
        return round(cost / _STEP_OF_COST)

    def _tag(self, token: Token) -> str:
        return self._tags.likeliest(fold(token.text)) if token.kind is Kind.WORD else _key(token)


class LowerCaseModel:
    """The weights of the three regressions."""

    def __init__(self, pack: Path, features: ContextFeatures) -> None:
        self._weights, self._features = Table(pack / FILE), features

    def odds(self, place: Place, before: Sequence[Token], word: Token, after: Token | None) -> float:
        """Returns the odds, in edited text, that what stands in such a place is in lower case."""
        stored = (self._weights.get(place + feature) for feature in self._features.of(place, before, word, after))
        return exp(WEIGHT_STEP * sum(map(int, filter(None, stored))))


def _key(token: Token) -> str:
    if token.kind is Kind.WORD:
        return fold(token.text)
    return SENTENCE if token.kind is Kind.STOP else f"<{token.kind.value}>"
