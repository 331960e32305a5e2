"""Cuts a passage into sentences, and has the language read them in batches."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from purview.languages.interface import Language
from purview.memory.document import DocumentMemory
from purview.text.letters import Case
from purview.text.positions import Span
from purview.text.tokens import PAUSE, SENTENCE, Kind, Token
from purview.view import Word
from purview.view.passage import Passage

PUNCTUATION = (PAUSE, SENTENCE)
_START = Token(Kind.STOP, 0, 0, "")
# In tokens: the size of a batch, the longest piece of a sentence, and how much of it the next piece begins with.
_BATCH, _LONGEST, _KEPT = 200, 96, 32
# How many tokens of the sentence before are kept.
_MOST_PREVIOUS = 20


@dataclass
class Sentence:
    """A sentence, or a piece of a very long one. Corrections are entered in it, so that later words see them."""

    words: list[Word]
    # The indexes of the tokens to be judged. Any others are context, and are judged in another piece.
    judged: range
    previous: Sequence[Word] = ()
    encoding: Any = None

    @cached_property
    def view_ends(self) -> list[int]:
        """The indexes at which a view may end: before each token that is not punctuation, and after the last."""
        return [*(index for index, word in enumerate(self.words) if word.key not in PUNCTUATION), len(self.words)]


def sentences(
    language: Language, memory: DocumentMemory, passage: Passage, run: Span, within: Span, lag: int
) -> Iterator[Sentence]:
    """Yields the sentences of the `run` that touch `within`. Each must be judged before the next is asked for."""
    low, high = within
    previous: Sequence[Word] = ()
    for batch in _batches(_words(language, memory, passage, run), language.word(_START, "", memory), high, lag):
        wanted = [sentence for sentence in batch if sentence.words[-1].token.end >= low]
        encodings = language.read([sentence.words for sentence in wanted]) if wanted else []
        for sentence, encoding in zip(wanted, encodings, strict=True):
            sentence.encoding = encoding
        for sentence in batch:
            sentence.previous = previous
            if sentence.words[-1].token.end >= low:
                yield sentence
            if sentence.words[-1].key == SENTENCE:
                previous = sentence.words[-_MOST_PREVIOUS:]


def _words(language: Language, memory: DocumentMemory, passage: Passage, run: Span) -> Iterator[Word]:
    """Yields the tokens of the run, each looked up in the writer's vocabulary."""
    text, (position, end) = passage.layout.prose, run
    for token in language.tokens(passage, position):
        if token.start >= end:
            return
        word = language.word(token, text[position : token.start], memory)
        if word.case is Case.TITLE and word.is_nonword and passage.opens_item(token.start):
            # It begins a sentence, whatever label is before it, so its capital is no sign of a name.
            yield language.word(_START._replace(start=token.start, end=token.start), "", memory)
        yield word
        position = token.end


def _batches(tokens: Iterator[Word], boundary: Word, high: int, lag: int) -> Iterator[list[Sentence]]:
    """Yields the sentences in batches, one of which ends soon after `high`. A run of punctuation is one token."""
    batch: list[Sentence] = []
    words, first, size = [boundary], 0, 0
    for word in tokens:
        if word.key in PUNCTUATION and words[-1].key in (word.key, SENTENCE):
            continue
        if words[-1] is boundary and word.token.kind is Kind.WORD and word.case is Case.LOWER:
            # Without a capital this may be the middle of a sentence, so nothing is assumed of its start.
            words.clear()
        words.append(word)
        size += 1
        if word.key == SENTENCE:
            batch.append(Sentence(words, range(first, len(words))))
            words, first = [boundary], 0
            if size >= _BATCH or word.token.start > high:
                yield batch
                batch, size = [], 0
        elif len(words) == _LONGEST:
            # The last few tokens wait for the words after them. The next piece is cut once this has its corrections.
            waiting = 2 * (lag + 1)
            yield [*batch, Sentence(words, range(first, _LONGEST - waiting))]
            words, first, batch, size = words[-_KEPT:], _KEPT - waiting, [], 0
    yield [*batch, Sentence(words, range(first, len(words)))]
