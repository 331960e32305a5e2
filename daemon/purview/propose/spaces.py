"""Slips of the space bar: left out, put in, one letter early or late, or missed for a letter.

A slip that spans two words belongs to the first of them that is in doubt, so that it competes with that
word's other corrections. If neither is in doubt it belongs to the second.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

from purview.lexicon.keyboards import Slip
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, fold, in_style_of, plain
from purview.view import COMMON, MISSPELT, Component, Proposal, Resources, Status, View, Word

_TUNED = tuned("spaces")


def _rarest_part(letters: int) -> float:
    """Short parts must be common to be believed: nearly any two or three letters are some rare word."""
    return float(_TUNED.rarest_part[letters - 1]) if 0 < letters <= len(_TUNED.rarest_part) else inf


class Spaces(Component):
    applies_to = (*COMMON, *MISSPELT)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._costs = self.channel.keyboard.costs
        self._splits = lru_cache(maxsize=1 << 8)(self._splits_of)
        self._phrases = lru_cache(maxsize=1 << 12)(self._phrases_in)
        self._is_known_part = lru_cache(maxsize=1 << 7)(self._is_new_part)
        self._is_part = lru_cache(maxsize=1 << 8)(self._is_part_of_text)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, focus = view.word, view.focus
        if word.token.compound:
            yield from self._without_hyphen(view)
            return
        for replacement, slip in (self._splits if word.is_nonword else self._phrases)(word.token.text):
            yield self._proposal(focus, 1, replacement, slip)
        before, after = view.neighbour(-1), view.neighbour(1)
        if before and (word.is_nonword or not before.is_nonword):
            yield from self._rejoin(before, word, focus - 1)
        if after and word.is_nonword:
            yield from self._rejoin(word, after, focus)

    def _without_hyphen(self, view: View) -> Iterator[Proposal]:
        """A prefix may have been parted from what is no word without it: "re-inforce"."""
        word, before = view.word, view.neighbour(-1)
        if word.is_nonword and before and len(word.gap) == 1 and before.token.compound == word.token.compound:
            whole = before.token.text + word.token.text
            morphology = self.lexicon.morphology
            is_parted = before.key in morphology.prefixes and self.vocabulary.is_common(fold(whole))
            if is_parted and word.key not in self.lexicon.graph and not any(morphology.derive(word.key)):
                yield Proposal(view.focus - 1, view.focus + 1, self._spell(whole), "hyphen", self._costs[Slip.SPLIT])

    def _is_part_of_text(self, part: str) -> bool:
        word = part.lower()
        return (
            word in self.lexicon.graph
            and self.vocabulary.can_suggest(word)
            and self.vocabulary.rarity(word) < _rarest_part(len(word))
        )

    def _spell(self, *parts: str) -> str:
        return " ".join(in_style_of(part, self.lexicon.spelling(fold(part))) for part in parts)

    def _splits_of(self, written: str) -> list[tuple[str, Slip]]:
        text, found = plain(written), []
        for cut in range(1, len(text)):
            if not self._is_known_part(text[:cut]):
                continue
            if self._is_prefixed(text.lower(), cut) or self._is_prefixed(text.lower(), cut + 1):
                continue
            if self._is_part(text[cut:]):
                found.append((self._spell(text[:cut], text[cut:]), Slip.RUN_ON))
            if cut + 1 < len(text) and text[cut].isalpha() and self._is_part(text[cut + 1 :]):
                near = self.channel.keyboard.near(text[cut].lower(), " ")
                slip = Slip.NEAR_LETTER_FOR_SPACE if near else Slip.LETTER_FOR_SPACE
                found.append((self._spell(text[:cut], text[cut + 1 :]), slip))
        return found

    def _phrases_in(self, written: str) -> tuple[tuple[str, Slip], ...]:
        """Nearly any real word can be cut in two, so the parts must make a phrase that is about as common."""
        text, word, rarity = plain(written), fold(written), self.vocabulary.rarity(fold(written))
        # A common word is hardly ever two run together.
        cuts = range(1, len(word)) if rarity > _TUNED.common_word else ()
        likely = (cut for cut in cuts if self._phrase_cost(word[:cut], word[cut:]) < rarity + _TUNED.rarer_phrase)
        parts = ((text[:cut], text[cut:]) for cut in likely if not self._is_prefixed(word, cut))
        return tuple((self._spell(*pair), Slip.RUN_ON) for pair in parts if all(map(self._is_part, pair)))

    def _phrase_cost(self, first: str, second: str) -> float:
        """Infinite unless the corpus has the pair."""
        model = self.pack.words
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
        gap = second.gap if second.gap == " " else plain(second.gap)
        if gap not in (" ", "' ", " '") or Status.SYMBOL in (first.status, second.status):
            return
        has_exempt_word = Status.EXEMPT in (first.status, second.status) and not (first.is_nonword or second.is_nonword)
        if first.token.compound or second.token.compound or has_exempt_word:
            return
        left, right, is_word = plain(first.token.text), plain(second.token.text), self.pack.words.has
        whole = left + gap.strip() + right
        if (second.case is Case.LOWER or left.isupper()) and is_word(whole.lower()) and self._is_part(whole):
            yield self._proposal(start, 2, self._spell(whole), Slip.SPLIT)
        are_words = not first.is_nonword and not second.is_nonword
        # Two words that the corpus has together are no chance result of a moved space.
        if gap != " " or (are_words and self.pack.words.has_seen(first.code[-1:] + second.code[:1])):
            return
        for parts in ((left + right[0], right[1:]), (left[:-1], left[-1] + right)):
            # The part that loses a letter is tested first, as the answer for that is cached.
            shorter, longer = parts if len(parts[0]) < len(left) else parts[::-1]
            is_possible = self._is_known_part(shorter) and self._is_new_part(longer)
            if is_possible and not (are_words and self._phrase_cost(*map(str.lower, parts)) == inf):
                yield self._proposal(start, 2, self._spell(*parts), Slip.MOVED_SPACE)

    def _is_new_part(self, part: str) -> bool:
        return self.pack.words.has(part.lower()) and self._is_part(part)

    def _proposal(self, start: int, words: int, replacement: str, slip: Slip) -> Proposal:
        return Proposal(start, start + words, replacement, "space", self._costs[slip], (slip,))
