"""What proposers and witnesses are shown, and what a proposer answers."""

from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from math import log
from typing import NamedTuple, Protocol

from purview.lexicon.graph import LetterGraph
from purview.lexicon.keyboards import Slip
from purview.models.ngrams import PAUSE, SENTENCE
from purview.text.letters import Case
from purview.text.positions import Span
from purview.text.tokens import OPENING_QUOTES, Kind, Token


class Standing(StrEnum):
    ORDINARY = "a common word, rightly written"
    # No word has this of its own. The court asks proposers about an ordinary word under it, where it applies.
    AT_HOME = "a common word that goes well with its neighbours"
    EXEMPT = "a personal word, an acronym, an abbreviation or a prefix"
    SYMBOL = "not a word"
    DIALECT = "a spelling of another dialect"
    MISCASED = "a common word with the wrong capitals"
    UNKNOWN = "in none of the common lists"


_USUAL_SLIP_RATE = 0.02
# The origin of a proposal that says the text is right as it is.
ALLOWED = "allowed"
# The origin of an error pattern's proposal is this and its id.
PATTERN = "pattern:"
COMMON = (Standing.ORDINARY, Standing.AT_HOME)
MISSPELT = (Standing.MISCASED, Standing.UNKNOWN)
DOUBTFUL = (Standing.DIALECT, *MISSPELT)


class Word(NamedTuple):
    """A token in the window."""

    token: Token
    # The text between this token and the one before.
    gap: str
    # The folded word, or the symbol that stands for the token in the models.
    key: str
    standing: Standing
    case: Case
    # The words that it is read as: its key, unless it has been corrected.
    reading: tuple[str, ...]
    # The reading in the word model's code.
    code: str
    # Whether it has been given a mark.
    marked: bool = False

    @property
    def doubtful(self) -> bool:
        return self.standing in DOUBTFUL

    @property
    def quoted(self) -> bool:
        return self.gap.endswith(tuple(OPENING_QUOTES))

    @property
    def corrected(self) -> bool:
        return self.reading != (self.key,)


class History(Protocol):
    """What is known of this writer and this document. Words are folded."""

    def personal_spelling(self, word: str) -> str | None:
        """How the writer spells `word`, if it is a personal word or its plural or possessive."""

    def personal_graphs(self) -> list[LetterGraph]: ...

    def uses(self, word: str, after: str) -> int:
        """In how many places the document has used `word`, other than after this word."""

    def habits(self, wrong: str) -> Mapping[str, int]:
        """What the writer has meant by `wrong` before, and how often."""

    def met(self, wrong: str) -> str | None:
        """What `wrong` was last corrected to in this document."""

    def slip_rate(self) -> float:
        """The share of the document's recent words that were slips."""


class View(NamedTuple):
    """The purview: a few words of one sentence, one of them in focus."""

    words: Sequence[Word]
    focus: int
    # The word in focus.
    word: Word
    # Whether the last word is the newest, and more of the sentence may yet come.
    open: bool
    history: History
    # The sentence's words that have left the purview. The parser and the patterns remember them.
    earlier: Sequence[Word] = ()
    # The end of the sentence before, which tells only what language this is.
    previous: Sequence[Word] = ()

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
    def alone(self) -> bool:
        """Whether the word has no context at all."""
        return not self.previous and sum(word.token.kind is Kind.WORD for word in self.words) == 1

    @property
    def may_be_name(self) -> bool:
        return self.word.case is not Case.LOWER and not self.begins_sentence

    @property
    def carelessness(self) -> float:
        """The logarithm of how much more frequent than usual slips have been."""
        return log(self.history.slip_rate() / _USUAL_SLIP_RATE)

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


class Proposal(NamedTuple):
    # The words to replace, as indexes into the view, end exclusive.
    start: int
    end: int
    # None if the proposer only doubts these words.
    replacement: str | None
    origin: str
    cost: float
    slips: tuple[Slip, ...] = ()
    # From a rule: its advice, and the text that it read.
    message: str = ""
    context: Span | None = None
    # It comes from the shape of the phrase, and so is heard whatever the n-grams think of it.
    urgent: bool = False


class Proposer(Protocol):
    @property
    def hears(self) -> tuple[Standing, ...]:
        """It is asked only about words of these standings."""

    def propose(self, view: View) -> Iterable[Proposal]: ...
