"""Words that a digit or a punctuation mark has slipped into: "min8tes", "pre;sent", ",aker", "hoped,but".

The tokenizer takes these for code or for several tokens, as nearly all such strings are. One is read as a single
doubtful word only if a slip on the writer's keyboard would make it from a common word.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from purview.lexicon.keyboards import Keyboard, Slip
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, case_of, fold
from purview.text.tokens import Kind, Token
from purview.view.vocabulary import Vocabulary

_TUNED = tuned("stray_keys")
_PARTS_CLAUSES = ",;"


class Reading(NamedTuple):
    """What may have been meant, in lower case."""

    meant: str
    slip: Slip


class StrayKeyReader:
    def __init__(self, vocabulary: Vocabulary, keyboard: Keyboard, reads_missed_spaces: bool) -> None:
        self._vocabulary, self._keyboard, self._reads_missed_spaces = vocabulary, keyboard, reads_missed_spaces
        stray = f"[{re.escape(keyboard.stray_keys)}]"
        self._parts = re.compile(rf"([A-Za-z]?[a-z'’]*)({stray})([a-z'’]*)")
        self._suspect = re.compile(rf"""(?<![^\s(“]){self._parts.pattern}(?<=[a-z\d])(?=[,.;:!?)”]*(?:\s|\Z))""")
        self.readings = lru_cache(maxsize=1 << 8)(self._readings_of)

    def joined(self, text: str, tokens: Iterable[Token]) -> Iterator[Token]:
        """The `tokens` of the text, with one word in place of those that each such slip was cut into."""
        end = 0
        for token in tokens:
            if token.start < end:
                continue
            is_plain_word = token.kind is Kind.WORD and text[token.end : token.end + 1] == " " and token.text.isalpha()
            found = None if is_plain_word else self._suspect.match(text, token.start)
            # The tokenizer keeps "don;t" whole, and the error rules mend it.
            is_cut = found and (token.kind is not Kind.WORD or token.end != found.end())
            if found and is_cut and self.readings(found[0]):
                token, end = Token(Kind.WORD, *found.span(), found[0], has_stray_key=True), found.end()
            yield token

    def _readings_of(self, typed: str) -> list[Reading]:
        parts = self._parts.fullmatch(fold(typed))
        if not parts or (parts[2].isdigit() and len(typed) < _TUNED.shortest_with_digit):
            return []
        head, key, tail = parts.groups()
        found = [reading for reading in self._without(head, key, tail) if self._is_common(reading.meant)]
        # Any two words may be a list in code, but hardly one that ends in a small word.
        is_small = self._vocabulary.pack.usage.is_function_word(tail) and len(tail) > 1
        if key in _PARTS_CLAUSES and is_small and self._is_word(head):
            # Without this reading, a far less likely one would seem sure.
            return [*found, Reading(f"{head}{key} {tail}", Slip.RUN_ON)] if self._reads_missed_spaces else []
        return found

    def _without(self, head: str, key: str, tail: str) -> Iterator[Reading]:
        keyboard, is_inside = self._keyboard, bool(head and tail)
        # At a word's edge, the key may be meant: "file2", "3rd", "[lease agreement]".
        if not is_inside and self._is_word(head + tail):
            return
        yield from (Reading(head + letter + tail, Slip.STRAY_SUBSTITUTION) for letter in keyboard.letters_near(key))
        if not is_inside:
            return
        if key in keyboard.for_apostrophe:
            yield Reading(f"{head}'{tail}", Slip.STRAY_APOSTROPHE)
        # Where it parts no two words, a comma or a semicolon was not meant, however it came.
        parts_nothing = key in _PARTS_CLAUSES and len(head) > 1 and not (self._is_word(head) and self._is_word(tail))
        if parts_nothing or keyboard.near(key, head[-1]) or keyboard.near(key, tail[0]):
            yield Reading(head + tail, Slip.STRAY_INSERTION)
        if key in keyboard.beside_backspace and not self._is_word(head):
            yield Reading(head[:-1] + tail, Slip.MISSED_BACKSPACE)

    def _is_word(self, letters: str) -> bool:
        return len(letters) > 1 and self._vocabulary.is_ordinary(letters) and self._is_common(letters)

    def _is_common(self, word: str) -> bool:
        vocabulary = self._vocabulary
        is_abbreviation = case_of(vocabulary.lexicon.spelling(word)) in (Case.UPPER, Case.MIXED)
        is_common = vocabulary.is_common(word) and vocabulary.rarity(word) < _TUNED.rarest
        return is_common and len(word) > 1 and not is_abbreviation
