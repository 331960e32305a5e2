"""Slips of the space bar: left out, put in, one letter early or late, or missed for a letter.

A slip that spans two words belongs to the first of them that is in doubt, so that it competes with that
word's other corrections. If neither is in doubt it belongs to the second.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import inf
from typing import NamedTuple

from purview.languages.english.component import Component
from purview.languages.english.models import WordModel
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.keyboards import Slip
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, fold, in_style_of, plain
from purview.view import MISSPELT, Proposal, Status, View, Word

_TUNED = tuned("spaces")


def _rarest_part(letters: int) -> float:
    """Returns the rarity that a part of this length must be below. Nearly any short string is some rare word."""
    return float(_TUNED.rarest_part[letters - 1]) if 0 < letters <= len(_TUNED.rarest_part) else inf


class _Split(NamedTuple):
    """Two words that may have been typed as one, and the slip that joined them."""

    replacement: str
    slip: Slip


class Spaces(Component):
    """Proposes to cut the focus in two, to join it to a neighbour, or to move the space between them."""

    channel: Channel
    lexicon: Lexicon
    vocabulary: Vocabulary
    words: WordModel

    applies_to = (Status.ORDINARY, *MISSPELT)

    def __post_init__(self) -> None:
        self._costs = self.channel.keyboard.costs
        self._nonword_splits = lru_cache(maxsize=1 << 8)(self._split_nonword)
        self._real_word_splits = lru_cache(maxsize=1 << 8)(self._split_real_word)
        self._is_modelled_part_cached = lru_cache(maxsize=1 << 7)(self._is_modelled_part)
        self._is_part = lru_cache(maxsize=1 << 8)(self._can_be_part)

    def head_start(self, word: str) -> float:
        return float(_TUNED.head_start)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, focus = view.word, view.focus
        if word.token.compound:
            yield from self._without_hyphen(view)
            return
        splits = self._nonword_splits if word.is_nonword else self._real_word_splits
        for replacement, slip in splits(word.token.text):
            yield self._proposal(focus, 1, replacement, slip)
        before, after = view.neighbour(-1), view.neighbour(1)
        if before and (word.is_nonword or not before.is_nonword):
            yield from self._rejoin(before, word, focus - 1)
        if after and word.is_nonword:
            yield from self._rejoin(word, after, focus)

    def _without_hyphen(self, view: View) -> Iterator[Proposal]:
        """Yields the whole word, if a hyphen parts a prefix from what is no word without it: "re-inforce"."""
        word, before = view.word, view.neighbour(-1)
        if word.is_nonword and before and len(word.gap) == 1 and before.token.compound == word.token.compound:
            whole = before.token.text + word.token.text
            morphology = self.lexicon.morphology
            is_parted = before.key in morphology.prefixes and self.vocabulary.is_common(fold(whole))
            if is_parted and word.key not in self.lexicon.graph and not any(morphology.derive(word.key)):
                yield Proposal(view.focus - 1, view.focus + 1, self._spell(whole), "hyphen", self._costs[Slip.SPLIT])

    def _can_be_part(self, part: str) -> bool:
        """Whether it is a word that may be suggested, and common enough for its length."""
        word = part.lower()
        return (
            word in self.lexicon.graph
            and self.vocabulary.can_suggest(word)
            and self.vocabulary.rarity(word) < _rarest_part(len(word))
        )

    def _spell(self, *parts: str) -> str:
        """Returns the parts with spaces between them, each with the capitals that the lexicon demands."""
        return " ".join(in_style_of(part, self.lexicon.spelling(fold(part))) for part in parts)

    def _split_nonword(self, written: str) -> list[_Split]:
        """Returns each way to cut it into two words: between two letters, or at a letter typed for the space."""
        text, found = plain(written), []
        for cut in range(1, len(text)):
            if not self._is_modelled_part_cached(text[:cut]):
                continue
            if self._is_prefixed(text.lower(), cut) or self._is_prefixed(text.lower(), cut + 1):
                continue
            if self._is_part(text[cut:]):
                found.append(_Split(self._spell(text[:cut], text[cut:]), Slip.RUN_ON))
            if cut + 1 < len(text) and text[cut].isalpha() and self._is_part(text[cut + 1 :]):
                near = self.channel.keyboard.near(text[cut].lower(), " ")
                slip = Slip.NEAR_LETTER_FOR_SPACE if near else Slip.LETTER_FOR_SPACE
                found.append(_Split(self._spell(text[:cut], text[cut + 1 :]), slip))
        return found

    def _split_real_word(self, written: str) -> tuple[_Split, ...]:
        """Returns the cuts that make a phrase about as common as the word. Nearly any real word can be cut somehow."""
        text, word = plain(written), fold(written)
        rarity = self.vocabulary.rarity(word)
        if rarity <= _TUNED.common_word:
            # A common word is hardly ever two run together.
            return ()
        found = []
        for cut in range(1, len(word)):
            is_likely = self._phrase_cost(word[:cut], word[cut:]) < rarity + _TUNED.rarer_phrase
            if is_likely and not self._is_prefixed(word, cut):
                first, second = text[:cut], text[cut:]
                if self._is_part(first) and self._is_part(second):
                    found.append(_Split(self._spell(first, second), Slip.RUN_ON))
        return tuple(found)

    def _phrase_cost(self, first: str, second: str) -> float:
        """Returns the cost of the two words in a row, which is infinite unless the corpus has the pair."""
        model = self.words
        if not (model.has(first) and model.has(second)) or not model.has_seen(pair := model.encode([first, second])):
            return inf
        return model.pair_cost(pair[0]) + model.pair_cost(pair)

    def _is_prefixed(self, word: str, cut: int) -> bool:
        """Whether the cut would only part a coinage from its prefix: "non identical"."""
        lexicon = self.lexicon
        return (
            word[:cut] in lexicon.morphology.prefixes
            and len(word) - cut > _TUNED.longest_function_word
            and self._is_part(word[cut:])
            and lexicon.morphology.takes(word[:cut], lexicon.analyses(word[cut:]))
        )

    def _rejoin(self, first: Word, second: Word, start: int) -> Iterator[Proposal]:
        """Yields the two words as one, and with their space moved by a letter. `start` is the index of the first."""
        gap = second.gap if second.gap == " " else plain(second.gap)
        is_line_break = "\n" in gap and gap.isspace()
        if not (is_line_break or gap in (" ", "' ", " '")) or Status.SYMBOL in (first.status, second.status):
            return
        has_exempt_word = Status.EXEMPT in (first.status, second.status) and not (first.is_nonword or second.is_nonword)
        if first.token.compound or second.token.compound or has_exempt_word:
            return
        left, right, is_modelled = plain(first.token.text), plain(second.token.text), self.words.has
        whole = left + gap.strip() + right
        may_be_one_word = not is_line_break and (second.case is Case.LOWER or left.isupper())
        if may_be_one_word and is_modelled(whole.lower()) and self._is_part(whole):
            yield self._proposal(start, 2, self._spell(whole), Slip.SPLIT)
        are_words = not first.is_nonword and not second.is_nonword
        # Two words that the corpus has together are unlikely to come of a moved space.
        if not gap.isspace() or (are_words and self.words.has_seen(first.code[-1:] + second.code[:1])):
            return
        for new_left, new_right in ((left + right[0], right[1:]), (left[:-1], left[-1] + right)):
            # The part that loses a letter is tested first, as the answer for that is cached.
            shorter, longer = (new_left, new_right) if len(new_left) < len(left) else (new_right, new_left)
            is_possible = self._is_modelled_part_cached(shorter) and self._is_modelled_part(longer)
            if is_possible and not (are_words and self._phrase_cost(new_left.lower(), new_right.lower()) == inf):
                yield self._proposal(start, 2, self._spell(new_left) + gap + self._spell(new_right), Slip.MOVED_SPACE)

    def _is_modelled_part(self, part: str) -> bool:
        """Whether it can be a part, and the word model has it."""
        return self.words.has(part.lower()) and self._is_part(part)

    def _proposal(self, start: int, words: int, replacement: str, slip: Slip) -> Proposal:
        return Proposal(start, start + words, replacement, "space", self._costs[slip], (slip,))
