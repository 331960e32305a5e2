"""The sliding purview: moves the focus along a text, and has each word given its verdict."""

from collections.abc import Callable, Iterator

from purview.engine.appeal import Appeals
from purview.engine.court import Court
from purview.engine.deliberation import PUNCTUATION, Deliberation, Observer, Reading
from purview.engine.suggestions import suggestions
from purview.engine.verdicts import Verdict
from purview.evidence.hearing import Hearing
from purview.markup.syntaxes import PLAIN
from purview.memory.document import DocumentMemory
from purview.models.ngrams import SENTENCE
from purview.propose.view import View, Word
from purview.text.letters import Case
from purview.text.positions import Span
from purview.text.tokens import Kind, Token

_SENTENCE_START = Token(Kind.STOP, 0, 0, "")
# How many words of a long sentence are remembered at least, and of the sentence before.
_MOST_HELD, _MOST_PREVIOUS = 24, 20


class Hearings:
    """An observer that keeps what it is told."""

    def __init__(self) -> None:
        self.all: list[tuple[Hearing, bool]] = []

    def note(self, hearing: Hearing, last: bool) -> None:
        self.all.append((hearing, last))

    @property
    def last(self) -> list[Hearing]:
        return [hearing for hearing, last in self.all if last]


class Window:
    def __init__(
        self, court: Court, memory: DocumentMemory, observer: Observer | None = None, appeals: Appeals | None = None
    ) -> None:
        """`observer` is told of each hearing, and whether it is the word's last."""
        self._court = court
        self._settings = court.settings
        self._memory = memory
        self._deliberation = Deliberation(court, memory, observer, appeals)
        self._previous: list[Word] = []
        self._boundary = court.tools.word(_SENTENCE_START, "", memory)

    def findings(self, text: str, syntax: str = PLAIN) -> Iterator[Verdict]:
        """The verdicts on a whole text, other than `accept`."""
        return (verdict for verdict in self.read_markup(text, syntax) if verdict.verdict != "accept")

    def read_markup(self, text: str, syntax: str) -> Iterator[Verdict]:
        markup = self._court.pack.syntaxes[syntax]
        layout = markup.read(text, self._settings.declared)
        verdicts = self.read(layout.prose, markup.subwords, may_change=lambda *span: not layout.protects(*span))
        return (verdict.as_in(text) for verdict in verdicts)

    def suggest(self, text: str, subwords: bool, at: int, most: int) -> Verdict | None:
        """Suggestions for the word at or just before `at`, right though it may be. None if there is no word."""
        for words, focus in self._slide(text, subwords):
            token = words[focus].token
            if token.start <= at <= token.end:
                view = View(words, focus, words[focus], False, self._memory)
                offered = suggestions(self._court, text, view, self._memory.apostrophe) if most else ()
                return Verdict(token.start, token.end, token.text, "accept", offered[:most])
        return None

    def read(
        self,
        text: str,
        subwords: bool = False,
        within: Span | None = None,
        settled: bool = True,
        may_change: Callable[[int, int], bool] = lambda start, end: True,
    ) -> Iterator[Verdict]:
        """Verdicts, in order, on the words that touch `within`. Unless `settled`, more words may follow the text.

        A verdict may span words that came before it, and then replaces their `accept`.
        """
        low, high = within or (0, len(text))
        reading = Reading(text, settled, may_change)
        for words, focus in self._slide(text, subwords):
            token = words[focus].token
            if token.start > high:
                return
            if token.end >= low and words[focus].reading:
                yield self._deliberation.verdict(reading, words, focus, self._previous)

    def _slide(self, text: str, subwords: bool) -> Iterator[tuple[list[Word], int]]:
        """Yields each word's place in its sentence so far, once all that its hearings may see has been read."""
        words: list[Word] = [self._boundary]
        focus = ahead = position = 0
        for token in self._court.pack.tokenizer.tokens(text, subwords):
            word = self._court.tools.word(token, text[position : token.start], self._memory)
            position = token.end
            if word.key in PUNCTUATION and words[-1].key in (word.key, SENTENCE):
                continue
            if words[-1] is self._boundary and token.kind is Kind.WORD and word.case is Case.LOWER:
                # Without a capital this may be the middle of a sentence, so nothing is assumed of its start.
                words.clear()
            words.append(word)
            ahead += word.key not in PUNCTUATION
            while focus < len(words) and (word.key == SENTENCE or ahead > self._settings.lag + 1):
                if words[focus].token.kind is Kind.WORD:
                    yield words, focus
                ahead -= words[focus].key not in PUNCTUATION
                focus += 1
            if word.key == SENTENCE:
                self._previous, words, focus = words[-_MOST_PREVIOUS:], [self._boundary], 0
            elif focus > 2 * _MOST_HELD:
                del words[:_MOST_HELD]
                focus -= _MOST_HELD
        yield from ((words, index) for index in range(focus, len(words)) if words[index].token.kind is Kind.WORD)
