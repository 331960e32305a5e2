"""The window: it slides the purview along a text, and has each word given its verdict in turn."""

from collections import deque
from collections.abc import Iterable, Iterator

from purview.engine.decision import PUNCTUATION, Decider, Observer
from purview.engine.pipeline import Pipeline
from purview.engine.policy.wording import suggestions
from purview.markup.syntaxes import PLAIN
from purview.memory.document import DocumentMemory
from purview.text.letters import Case, fold
from purview.text.positions import Span
from purview.text.tokens import SENTENCE, Kind, Token
from purview.view import Status, View, Word
from purview.view.passage import Passage
from purview.view.ranking import RequestRescoring
from purview.view.verdicts import Verdict

_SENTENCE_START = Token(Kind.STOP, 0, 0, "")
# How many words before the focus are kept at least in a long sentence, and how many of the sentence before.
_MOST_HELD, _MOST_PREVIOUS = 24, 20


class Window:
    """Reads the text of one document, and yields its verdicts."""

    def __init__(
        self,
        pipeline: Pipeline,
        memory: DocumentMemory,
        observer: Observer | None = None,
        rescore: RequestRescoring | None = None,
    ) -> None:
        """`observer` is shown each look at a word that has candidates."""
        self._pipeline, self._settings, self._memory = pipeline, pipeline.settings, memory
        self._observer, self._rescore = observer, rescore
        self._previous: list[Word] = []
        self._boundary = pipeline.language.word(_SENTENCE_START, "", memory)

    def findings(self, text: str, syntax: str = PLAIN) -> Iterator[Verdict]:
        """Yields the verdicts on a whole text, other than `accept`."""
        return (verdict for verdict in self.read_markup(text, syntax) if verdict.verdict != "accept")

    def read_markup(self, text: str, syntax: str) -> Iterator[Verdict]:
        """Yields every verdict on a whole text in this syntax."""
        markup = self._pipeline.syntaxes[syntax]
        return self.verdicts(Passage(text, markup.read(text, self._settings.declared), markup.subwords))

    def read(self, prose: str) -> Iterator[Verdict]:
        """Yields every verdict on a whole text that has no markup."""
        return self.verdicts(Passage.of_prose(prose))

    def verdicts(self, passage: Passage, begin: int = 0, within: Span | None = None) -> Iterator[Verdict]:
        """Yields verdicts, in order, on the words that touch `within`. The words from `begin` on are their context.

        A verdict may span words that came before it, and then replaces their `accept`.
        """
        low, high = within or (begin, len(passage.written))
        if within is None:
            self._pipeline.find_dialect(passage.layout.prose, self._memory)
        pipeline = self._pipeline.for_document(self._memory)
        of_words = self._word_verdicts(pipeline, passage, begin, low, high)
        of_punctuation = pipeline.language.punctuation_findings(passage, low, high)
        of_punctuation = [found for found in of_punctuation if not self._memory.is_left_alone(fold(found.text))]
        return _merged(of_words, of_punctuation) if of_punctuation else of_words

    def _word_verdicts(
        self, pipeline: Pipeline, passage: Passage, begin: int, low: int, high: int
    ) -> Iterator[Verdict]:
        decider = Decider(pipeline, self._memory, passage, self._observer, self._rescore)
        for words, focus in self._slide(passage, begin):
            token = words[focus].token
            if token.start > high:
                return
            # A word has no reading if the correction of an earlier word has taken it in.
            if token.end >= low and words[focus].reading:
                yield decider.verdict(words, focus, self._previous).as_in(passage.written)

    def suggest(self, passage: Passage, at: int, most: int) -> Verdict | None:
        """Returns an `accept` for the word that touches `at`, with what else it might have been. None if none does."""
        for words, focus in self._slide(passage, 0):
            token = words[focus].token
            if token.start <= at <= token.end:
                offered = self._alternatives(passage, words, focus)[:most] if most else ()
                return Verdict(token.start, token.end, token.text, "accept", offered).as_in(passage.written)
        return None

    def _alternatives(self, passage: Passage, words: list[Word], focus: int) -> tuple[str, ...]:
        """Returns the suggestions that the word would get if the lexicon lacked it."""
        word, token = words[focus]._replace(status=Status.UNKNOWN), words[focus].token
        view = View([*words[:focus], word, *words[focus + 1 :]], focus, word, self._memory)
        ranking = self._pipeline.for_document(self._memory).language.rank(view)
        proposals = [scored.proposal for scored in ranking.candidates] if ranking else []
        offered = suggestions(passage.layout.prose, token.start, token.end, view, proposals)
        return tuple(suggestion for suggestion in offered if suggestion != token.text)

    def _slide(self, passage: Passage, begin: int) -> Iterator[tuple[list[Word], int]]:
        """For each word, yields its sentence so far and its index in that.

        A word waits until more than `lag` words follow it, or until its sentence or the passage ends.
        """
        language = self._pipeline.language
        words, focus = [self._boundary], 0
        # How many words have been read from the focus on, without punctuation.
        waiting = 0
        for word in self._words(passage, begin):
            if word.key in PUNCTUATION and words[-1].key in (word.key, SENTENCE):
                continue
            if words[-1] is self._boundary and word.token.kind is Kind.WORD and word.case is Case.LOWER:
                # Without a capital this may be the middle of a sentence, so nothing is assumed of its start.
                words.clear()
            if words:
                words[-1] = language.between(words[:-1], words[-1], word)
            words.append(word)
            if word.key not in PUNCTUATION:
                waiting += 1

            while focus < len(words) and (word.key == SENTENCE or waiting > self._settings.lag + 1):
                if words[focus].token.kind is Kind.WORD:
                    yield words, focus
                if words[focus].key not in PUNCTUATION:
                    waiting -= 1
                focus += 1

            if word.key == SENTENCE:
                self._previous = words[-_MOST_PREVIOUS:]
                words, focus = [self._boundary], 0
            elif focus > 2 * _MOST_HELD:
                del words[:_MOST_HELD]
                focus -= _MOST_HELD
        yield from ((words, index) for index in range(focus, len(words)) if words[index].token.kind is Kind.WORD)

    def _words(self, passage: Passage, begin: int) -> Iterator[Word]:
        """Yields the passage's tokens, each looked up in the writer's vocabulary."""
        language = self._pipeline.for_document(self._memory).language
        text, position = passage.layout.prose, begin
        for token in language.tokens(passage, begin):
            yield language.word(token, text[position : token.start], self._memory)
            position = token.end


def _merged(verdicts: Iterable[Verdict], findings: list[Verdict]) -> Iterator[Verdict]:
    """Yields the verdicts, with each finding after those on its words. It is dropped if one of them is marked."""
    pending = deque(findings)
    for verdict in verdicts:
        while pending and pending[0].end <= verdict.start:
            yield pending.popleft()
        while pending and verdict.verdict != "accept" and pending[0].start < verdict.end:
            pending.popleft()
        yield verdict
    yield from pending
