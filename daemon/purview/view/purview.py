"""The purview: a few words of one sentence, one of them in focus."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

from purview.memory.document import DocumentMemory
from purview.memory.key_timing import KeyIntervals
from purview.neural.interface import Prediction
from purview.text.letters import Case, in_style_of
from purview.text.positions import Span
from purview.text.tokens import PAUSE, SENTENCE, Kind
from purview.view.surroundings import Surroundings
from purview.view.word import Word

# The most words of a term that is set in italics.
_LONGEST_TERM = 3


class View(NamedTuple):
    """The purview at one look at a word. The methods' `start`, `end` and `index` are indexes into `words`."""

    words: Sequence[Word]
    # The index of the word that is being judged, and that word.
    focus: int
    word: Word
    memory: DocumentMemory
    # The sentence's words that have left the purview. The parser and the patterns remember them.
    earlier: Sequence[Word] = ()
    # The end of the sentence before.
    previous: Sequence[Word] = ()
    # What the language made of the whole sentence when it read it. Only that language looks inside.
    encoding: Any = None
    # How much further to search for real-word errors, because the rescorer will filter what is found.
    extra_margin: float = 0.0
    # How much less likely a word, a gap or a candidate may be and still get past its screen, for the same reason.
    screen_margin: float = 0.0
    # The running text, for what needs more than the words.
    surroundings: Surroundings = Surroundings("", "", 0, [])
    # The neural model's log probabilities from the focus on. Only the rescorer sets this.
    prediction: Prediction | None = None
    # The times between the keys, if they are known.
    key_intervals: KeyIntervals | None = None
    # The cost of a non-word in focus as a word that is borrowed from another of the writer's languages.
    borrowed_cost: float = inf

    def neighbour(self, offset: int) -> Word | None:
        """Returns the word at this offset from the focus, or None if that is outside the purview."""
        index = self.focus + offset
        return self.words[index] if 0 <= index < len(self.words) else None

    def neighbours(self) -> list[Word]:
        """Returns the words just before and just after the focus, as far as the purview has them."""
        return [word for word in (self.neighbour(-1), self.neighbour(1)) if word]

    def in_sentence(self, offset: int) -> Word | None:
        """Returns the word at this offset from the focus, even if it has left the purview."""
        index = self.focus + offset
        if index >= 0:
            return self.neighbour(offset)
        return self.earlier[index] if -index <= len(self.earlier) else None

    @property
    def ends_at_focus(self) -> bool:
        """Whether nothing is seen after the focus."""
        return self.focus == len(self.words) - 1

    @property
    def ends_in_word(self) -> bool:
        """Whether no punctuation closes the purview, so that its last phrase may go on."""
        return self.words[-1].key not in (PAUSE, SENTENCE)

    @property
    def begins_sentence(self) -> bool:
        """Whether the focus is the first word of a sentence or of a quotation."""
        before = self.in_sentence(-1)
        return before is None or before.key == SENTENCE or self.word.quoted

    @property
    def is_alone(self) -> bool:
        """Whether the word has no context at all."""
        return not self.previous and sum(word.token.kind is Kind.WORD for word in self.words) == 1

    @property
    def may_be_name(self) -> bool:
        """Whether the focus has a capital that its place does not explain."""
        return self.word.case is not Case.LOWER and not self.begins_sentence

    @property
    def is_italicised(self) -> bool:
        """Whether the focus is in italics that set a word or two apart, and did not begin further back."""
        is_italic, token, earlier = self.surroundings.is_italic, self.word.token, self.in_sentence(-_LONGEST_TERM)
        return is_italic(token.start, token.end) and not (earlier and is_italic(earlier.token.start, earlier.token.end))

    @property
    def is_letter_within_sentence(self) -> bool:
        """Whether the focus is a word such as "I", whose capital is its own and says nothing of what replaces it."""
        return len(self.word.key) == 1 and not self.begins_sentence

    @property
    def search_margin(self) -> float:
        """How much wider than usual to search: more after many slips, and more for the rescorer."""
        return self.memory.log_slip_rate + self.extra_margin

    def in_style_of_focus(self, replacement: str) -> str:
        """Returns the replacement with the capitals and the apostrophe of the word in focus."""
        return in_style_of(self.word.key if self.is_letter_within_sentence else self.word.token.text, replacement)

    def keys(self, start: int, end: int) -> list[str]:
        """Returns the readings of these words, as one list."""
        return [key for word in self.words[max(0, start) : end] for key in word.reading]

    def span(self, start: int, end: int) -> Span:
        """Returns where these words are in the text."""
        tokens = [word.token for word in self.words[max(0, start) : end] if word.token.text] or [self.word.token]
        return tokens[0].start, tokens[-1].end

    def clause_before(self, index: int) -> list[Word]:
        """Returns the words before this one, back to the last punctuation."""
        words = [*self.earlier, *self.words[:index]]
        start = len(words)
        while start and words[start - 1].key not in (PAUSE, SENTENCE):
            start -= 1
        return words[start:]
