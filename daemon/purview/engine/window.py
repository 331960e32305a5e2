"""The sliding purview: moves the focus along a text and gives each word its verdict.

A word is heard as the typist would have shown it. It is heard as soon as it ends, and corrected unasked then
only if that is already sure; again after the next word; and finally after `lag` words or at the end of its
sentence. A file gets the same hearings as live typing, so it gets the same automatic corrections.
"""

from collections.abc import Callable, Iterator

from purview.engine.court import Court
from purview.engine.findings import finding
from purview.engine.judge import Ruling
from purview.engine.verdicts import Verdict
from purview.evidence.hearing import Hearing
from purview.lexicon.ngrams import PAUSE, SENTENCE
from purview.memory.document import DocumentMemory
from purview.propose.view import Standing, View, Word
from purview.text.letters import APOSTROPHES, Case, fold
from purview.text.markup import PLAIN
from purview.text.positions import Span
from purview.text.tokens import Kind, Token

# A word that is this likely a slip is logged as one, and does not count as a use however often it comes.
_LIKELY_ERROR = 0.5
_PUNCTUATION = (PAUSE, SENTENCE)
_SENTENCE_START = Token(Kind.STOP, 0, 0, "")
# How many words of a long sentence are remembered at least, and of the sentence before.
_MOST_HELD, _MOST_PREVIOUS = 24, 8

Observer = Callable[[Hearing, bool], None]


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
    def __init__(self, court: Court, memory: DocumentMemory, observer: Observer | None = None) -> None:
        """`observer` is told of each hearing, and whether it is the word's last."""
        self._court = court
        self._settings = court.settings
        self._memory = memory
        self._observer = observer
        self._previous: list[Word] = []
        self._boundary = court.tools.word(_SENTENCE_START, "", memory)

    def findings(self, text: str, syntax: str = PLAIN) -> Iterator[Verdict]:
        """The verdicts on a whole text, other than `accept`."""
        return (verdict for verdict in self.read_markup(text, syntax) if verdict.verdict != "accept")

    def read_markup(self, text: str, syntax: str) -> Iterator[Verdict]:
        markup = self._court.pack.syntaxes[syntax]
        return (verdict.as_in(text) for verdict in self.read(markup.mask(text), markup.subwords))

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
        for words, focus in self._slide(text, subwords):
            token = words[focus].token
            if token.start > high:
                return
            if token.end >= low and words[focus].reading:
                yield self._verdict(text, words, focus, settled, may_change)

    def _slide(self, text: str, subwords: bool) -> Iterator[tuple[list[Word], int]]:
        """Yields each word's place in its sentence so far, once all that its hearings may see has been read."""
        words: list[Word] = [self._boundary]
        focus = ahead = position = 0
        for token in self._court.pack.tokenizer.tokens(text, subwords):
            word = self._court.tools.word(token, text[position : token.start], self._memory)
            position = token.end
            if word.key in _PUNCTUATION and words[-1].key in (word.key, SENTENCE):
                continue
            if words[-1] is self._boundary and token.kind is Kind.WORD and word.case is Case.LOWER:
                # Without a capital this may be the middle of a sentence, so nothing is assumed of its start.
                words.clear()
            words.append(word)
            ahead += word.key not in _PUNCTUATION
            while focus < len(words) and (word.key == SENTENCE or ahead > self._settings.lag + 1):
                if words[focus].token.kind is Kind.WORD:
                    yield words, focus
                ahead -= words[focus].key not in _PUNCTUATION
                focus += 1
            if word.key == SENTENCE:
                self._previous, words, focus = words[-_MOST_PREVIOUS:], [self._boundary], 0
            elif focus > 2 * _MOST_HELD:
                del words[:_MOST_HELD]
                focus -= _MOST_HELD
        yield from ((words, index) for index in range(focus, len(words)) if words[index].token.kind is Kind.WORD)

    def _verdict(
        self, text: str, words: list[Word], focus: int, settled: bool, may_change: Callable[[int, int], bool]
    ) -> Verdict:
        word, lag = words[focus], self._settings.lag
        token = word.token
        accept = Verdict(token.start, token.end, token.text)
        if not token.text.isalpha():
            self._memory.apostrophe = next((c for c in token.text if c in APOSTROPHES), self._memory.apostrophe)
        if word.standing is Standing.EXEMPT or self._memory.is_left_alone(word.key):
            return accept
        # Where the view ends with no word after the focus, with one, and so on.
        ends = [n for n in range(focus + 1, len(words)) if words[n].key not in _PUNCTUATION] + [len(words)]
        last = ends[min(lag, len(ends) - 1)]
        finished = settled or len(ends) > lag or words[last - 1].key == SENTENCE
        changeable = self._changeable(word) and may_change(token.start, token.end)
        ruling = None
        for end in [*(end for end in ends[:2] if changeable and end < last), last]:
            if ruling and end < last and not ruling.marked:
                continue
            view = self._view(words, focus, end)
            hearing = self._court.hear(view)
            ruling = self._court.rule(hearing)
            if hearing is None:
                continue
            if self._observer:
                self._observer(hearing, end == last)
            thresholds = self._court.bench(hearing).thresholds
            final = end == last and finished
            needed = thresholds.auto if final or end in ends[1:2] else thresholds.sure if end == ends[0] else 2.0
            early = not finished or (view.open and view.focus == len(view.words) - 1)
            if (
                not ruling.marked
                or (early and 1 - ruling.keep < thresholds.early)
                or self._next_word_explains(view, ruling)
            ):
                continue
            verdict = finding(text, view, ruling, thresholds.plausible, self._memory.apostrophe)
            if self._memory.is_left_alone(fold(verdict.text)):
                return accept
            auto = changeable and verdict.verdict == "correct" and verdict.probability >= needed
            auto = auto and may_change(verdict.start, verdict.end) and not self._memory.was_rejected(fold(verdict.text))
            if auto or end == last:
                self._note(words, focus - view.focus, view, ruling, verdict, final or auto)
                return verdict._replace(auto=auto, unknown=word.doubtful and verdict.text == token.text)
        if finished:
            self._memory.count_word(False)
            self._memory.note_use(word.key, words[focus - 1].key if focus else "")
        return accept._replace(probability=ruling.keep) if ruling and ruling.candidates else accept

    def _next_word_explains(self, view: View, ruling: Ruling) -> bool:
        """Two real words that clash each look wrong. The one to mark is the one with the likelier correction."""
        following = view.neighbour(1)
        if view.word.doubtful or following is None or following.standing in (Standing.SYMBOL, Standing.EXEMPT):
            return False
        if not ruling.candidates or ruling.candidates[0][1].proposal.message:
            return False
        rival = self._court.rule(self._court.hear(view._replace(focus=view.focus + 1, word=following)))
        if following.doubtful:
            # It is wrong in any case, and explains this word only if its correction takes this word in.
            return rival.marked and any(best.proposal.start == view.focus for _, best in rival.candidates[:1])
        return rival.marked and rival.keep < ruling.keep

    def _changeable(self, word: Word) -> bool:
        if word.standing is Standing.DIALECT or word.token.identifier or self._settings.auto == "off":
            return False
        return word.doubtful or self._settings.auto == "all"

    def _view(self, words: list[Word], focus: int, end: int) -> View:
        start = max(0, focus - (self._settings.breadth - 1 - self._settings.lag))
        start -= start == 1 and words[0].key == SENTENCE
        is_open = words[end - 1].key not in _PUNCTUATION
        return View(words[start:end], focus - start, words[focus], is_open, self._memory, words[:start], self._previous)

    def _note(self, words: list[Word], offset: int, view: View, ruling: Ruling, verdict: Verdict, final: bool) -> None:
        """Lets later words see this one as it was meant, and the document's memory keep the outcome."""
        word, focus = view.word, offset + view.focus
        if final:
            self._memory.count_word(verdict.verdict == "correct" and verdict.probability >= _LIKELY_ERROR)
        words[focus] = word._replace(marked=True)
        if verdict.verdict == "correct":
            best = ruling.candidates[0][1]
            for index in range(offset + best.proposal.start, offset + best.proposal.end):
                reading = best.words if index == focus else ()
                words[index] = words[index]._replace(
                    reading=reading, code=self._court.pack.words.encode(reading), marked=True
                )
        if final and verdict.verdict == "correct" and verdict.probability >= _LIKELY_ERROR:
            self._memory.note_error(word.key, fold(verdict.suggestions[0]))
        elif final:
            self._memory.note_use(word.key, words[focus - 1].key if focus else "")
