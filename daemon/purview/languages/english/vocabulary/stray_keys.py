"""Finds words that a digit or a punctuation mark has slipped into: "min8tes", "pre;sent", ",aker", "hoped,but".

The tokenizer takes these for code or for several tokens, as nearly all such strings are. One is read as a single
doubtful word only if a slip on the writer's keyboard would make it from a common word.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from purview.languages.english.component import Component
from purview.languages.english.models import UsageModel
from purview.languages.english.vocabulary.lookup import Vocabulary
from purview.lexicon.keyboards import Keyboard, Slip
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, case_of, fold
from purview.text.tokens import Kind, Token

_TUNED = tuned("stray_keys")
_CLAUSE_SEPARATORS = ",;"


class StrayKeyCorrection(NamedTuple):
    """What may have been meant, in lower case, and the slip that would explain it."""

    meant: str
    slip: Slip


class StrayKeyReader(Component):
    """Joins the tokens of such a word, and lists its `corrections`."""

    keyboard: Keyboard
    reads_missed_spaces: bool
    usage: UsageModel
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        stray = f"[{re.escape(self.keyboard.stray_keys)}]"
        # The letters before the stray key, the key, and the letters after it.
        self._parts = re.compile(rf"([A-Za-z]?[a-z'’]*)({stray})([a-z'’]*)")
        # The same in running text, where it must stand as a word does.
        self._suspect = re.compile(rf"""(?<![^\s(“]){self._parts.pattern}(?<=[a-z\d])(?=[,.;:!?)”]*(?:\s|\Z))""")
        self.corrections = lru_cache(maxsize=1 << 8)(self._corrections_of)

    def joined(self, text: str, tokens: Iterable[Token]) -> Iterator[Token]:
        """Yields the text's `tokens`, with one word in place of those that each such slip was cut into."""
        end = 0
        for token in tokens:
            if token.start < end:
                continue
            is_plain_word = token.kind is Kind.WORD and text[token.end : token.end + 1] == " " and token.text.isalpha()
            found = None if is_plain_word else self._suspect.match(text, token.start)
            # The tokenizer keeps "don;t" whole, and the error rules correct it.
            is_cut = found and (token.kind is not Kind.WORD or token.end != found.end())
            if found and is_cut and self.corrections(found[0]):
                token, end = Token(Kind.WORD, *found.span(), found[0], has_stray_key=True), found.end()
            yield token

    def _corrections_of(self, typed: str) -> list[StrayKeyCorrection]:
        parts = self._parts.fullmatch(fold(typed))
        if not parts:
            return []
        head, stray, tail = parts.groups()
        if stray.isdigit() and len(typed) < _TUNED.shortest_with_digit:
            return []
        found = [correction for correction in self._without(head, stray, tail) if self._is_common(correction.meant)]
        # Any two words may be a list in code, but hardly one that ends in a function word.
        ends_in_function_word = self.usage.is_function_word(tail) and len(tail) > 1
        if stray in _CLAUSE_SEPARATORS and ends_in_function_word and self._is_word(head):
            if not self.reads_missed_spaces:
                # Without the missed space to compete, a far less likely correction would seem sure.
                return []
            found.append(StrayKeyCorrection(f"{head}{stray} {tail}", Slip.RUN_ON))
        return found

    def _without(self, head: str, stray: str, tail: str) -> Iterator[StrayKeyCorrection]:
        """Yields each string that one slip would turn into `head`, the stray key and `tail`."""
        keyboard, is_inside = self.keyboard, bool(head and tail)
        # At a word's edge, the key may be meant: "file2", "3rd", "[lease agreement]".
        if not is_inside and self._is_word(head + tail):
            return
        for letter in keyboard.letters_near(stray):
            yield StrayKeyCorrection(head + letter + tail, Slip.STRAY_SUBSTITUTION)
        if not is_inside:
            return
        if stray in keyboard.for_apostrophe:
            yield StrayKeyCorrection(f"{head}'{tail}", Slip.STRAY_APOSTROPHE)
        # Unless it separates two words, a comma or a semicolon was not meant, however it came.
        is_separator = stray in _CLAUSE_SEPARATORS and len(head) > 1
        separates_nothing = is_separator and not (self._is_word(head) and self._is_word(tail))
        if separates_nothing or keyboard.near(stray, head[-1]) or keyboard.near(stray, tail[0]):
            yield StrayKeyCorrection(head + tail, Slip.STRAY_INSERTION)
        if stray in keyboard.beside_backspace and not self._is_word(head):
            yield StrayKeyCorrection(head[:-1] + tail, Slip.MISSED_BACKSPACE)

    def _is_word(self, letters: str) -> bool:
        return len(letters) > 1 and self.vocabulary.is_ordinary(letters) and self._is_common(letters)

    def _is_common(self, word: str) -> bool:
        vocabulary = self.vocabulary
        is_abbreviation = case_of(vocabulary.lexicon.spelling(word)) in (Case.UPPER, Case.MIXED)
        is_common = vocabulary.is_common(word) and vocabulary.rarity(word) < _TUNED.rarest
        return is_common and len(word) > 1 and not is_abbreviation
