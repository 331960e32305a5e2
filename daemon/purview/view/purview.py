"""The purview: a few words of one sentence, one of them in focus."""

from collections.abc import Sequence
from typing import NamedTuple

from purview.memory.document import DocumentMemory
from purview.memory.key_timing import KeyIntervals
from purview.models.neural.interface import Prediction
from purview.models.ngrams import PAUSE, SENTENCE
from purview.text.letters import Case
from purview.text.positions import Span
from purview.text.tokens import Kind
from purview.view.surroundings import Surroundings
from purview.view.word import Word


class View(NamedTuple):
    words: Sequence[Word]
    focus: int
    # The word in focus.
    word: Word
    # Whether the last word is the newest, and more of the sentence may yet come.
    is_open: bool
    memory: DocumentMemory
    # The sentence's words that have left the purview. The parser and the patterns remember them.
    earlier: Sequence[Word] = ()
    # The end of the sentence before.
    previous: Sequence[Word] = ()
    # How much further to search for real-word errors, because a rescorer will sift what is found.
    extra_margin: float = 0.0
    surroundings: Surroundings = Surroundings("", "", 0, [])
    # What the neural model foresaw at the focus.
    prediction: Prediction | None = None
    # How the words were typed, if that is known.
    key_intervals: KeyIntervals | None = None

    def neighbour(self, offset: int) -> Word | None:
        index = self.focus + offset
        return self.words[index] if 0 <= index < len(self.words) else None

    def in_sentence(self, offset: int) -> Word | None:
        """Like `neighbour`, but it reaches the earlier words too."""
        index = self.focus + offset
        return self.neighbour(offset) if index >= 0 else self.earlier[index] if -index <= len(self.earlier) else None

    @property
    def begins_sentence(self) -> bool:
        before = self.in_sentence(-1)
        return before is None or before.key == SENTENCE or self.word.quoted

    @property
    def is_alone(self) -> bool:
        """Whether the word has no context at all."""
        return not self.previous and sum(word.token.kind is Kind.WORD for word in self.words) == 1

    @property
    def may_be_name(self) -> bool:
        return self.word.case is not Case.LOWER and not self.begins_sentence

    @property
    def search_margin(self) -> float:
        """By how much more than usual a candidate may seem to trail, and still be scored."""
        return self.memory.log_slip_rate + self.extra_margin

    def keys(self, start: int, end: int) -> list[str]:
        """How these words are read."""
        return [key for word in self.words[max(0, start) : end] for key in word.reading]

    def span(self, start: int, end: int) -> Span:
        """Where these words are in the text."""
        tokens = [word.token for word in self.words[max(0, start) : end] if word.token.text] or [self.word.token]
        return tokens[0].start, tokens[-1].end

    def clause_before(self, index: int) -> list[Word]:
        """The words before this one, back to the last punctuation."""
        words = [*self.earlier, *self.words[:index]]
        start = len(words)
        while start and words[start - 1].key not in (PAUSE, SENTENCE):
            start -= 1
        return words[start:]
