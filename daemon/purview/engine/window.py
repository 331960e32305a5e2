"""The sliding purview: moves the focus along a text, and has each word given its verdict."""

from collections.abc import Iterator

from purview.engine.decision import PUNCTUATION, AskRescorer, Decider, Observer
from purview.engine.mechanics import merged
from purview.engine.passage import Passage
from purview.engine.pipeline import Pipeline
from purview.engine.policy.wording import suggestions
from purview.engine.verdicts import Verdict
from purview.markup.syntaxes import PLAIN
from purview.memory.document import DocumentMemory
from purview.models.ngrams import SENTENCE
from purview.text.letters import Case, fold
from purview.text.positions import Span
from purview.text.tokens import Kind, Token
from purview.view import Status, View, Word
from purview.view.letter_i import LetterI

_SENTENCE_START = Token(Kind.STOP, 0, 0, "")
# How many words of a long sentence are remembered at least, and of the sentence before.
_MOST_HELD, _MOST_PREVIOUS = 24, 20


class Window:
    def __init__(
        self,
        pipeline: Pipeline,
        memory: DocumentMemory,
        observer: Observer | None = None,
        ask: AskRescorer | None = None,
    ) -> None:
        """`observer` is told of each look at a word that has candidates."""
        self._pipeline, self._settings, self._memory = pipeline, pipeline.settings, memory
        self._observer, self._ask = observer, ask
        self._previous: list[Word] = []
        self._boundary = pipeline.vocabulary.word(_SENTENCE_START, "", memory)

    def findings(self, text: str, syntax: str = PLAIN) -> Iterator[Verdict]:
        """The verdicts on a whole text, other than `accept`."""
        return (verdict for verdict in self.read_markup(text, syntax) if verdict.verdict != "accept")

    def read_markup(self, text: str, syntax: str) -> Iterator[Verdict]:
        markup = self._pipeline.pack.syntaxes[syntax]
        return self.verdicts(Passage(text, markup.read(text, self._settings.declared), markup.subwords))

    def read(self, prose: str) -> Iterator[Verdict]:
        return self.verdicts(Passage.of_prose(prose))

    def verdicts(self, passage: Passage, begin: int = 0, within: Span | None = None) -> Iterator[Verdict]:
        """Reads from `begin`, and gives verdicts, in order, on the words that touch `within`.

        A verdict may span words that came before it, and then replaces their `accept`.
        """
        low, high = within or (begin, len(passage.written))
        if within is None:
            self._pipeline.find_dialect(passage.layout.prose, self._memory)
        pipeline = self._pipeline.for_document(self._memory)
        findings = pipeline.mechanics.findings(passage, low, high)
        verdicts = self._word_verdicts(pipeline, passage, begin, low, high)
        wanted = [finding for finding in findings if not self._memory.is_left_alone(fold(finding.text))]
        return merged(verdicts, wanted) if wanted else verdicts

    def _word_verdicts(
        self, pipeline: Pipeline, passage: Passage, begin: int, low: int, high: int
    ) -> Iterator[Verdict]:
        decider = Decider(pipeline, self._memory, passage, self._observer, self._ask)
        for words, focus in self._slide(passage, begin):
            token = words[focus].token
            if token.start > high:
                return
            if token.end >= low and words[focus].reading:
                yield decider.verdict(words, focus, self._previous).as_in(passage.written)

    def suggest(self, passage: Passage, at: int, most: int) -> Verdict | None:
        """An `accept` for the word at or just before `at`, with what else it might have been. None if there is none."""
        for words, focus in self._slide(passage, 0):
            token = words[focus].token
            if token.start <= at <= token.end:
                offered = self._alternatives(passage, words, focus)[:most] if most else ()
                return Verdict(token.start, token.end, token.text, "accept", offered).as_in(passage.written)
        return None

    def _alternatives(self, passage: Passage, words: list[Word], focus: int) -> tuple[str, ...]:
        """The word is ranked as if the lexicon lacked it."""
        word, token = words[focus]._replace(status=Status.UNKNOWN), words[focus].token
        view = View([*words[:focus], word, *words[focus + 1 :]], focus, word, False, self._memory)
        ranking = self._pipeline.for_document(self._memory).rank(view)
        proposals = [candidate.proposal for _, candidate in ranking.candidates] if ranking else []
        offered = suggestions(passage.layout.prose, token.start, token.end, view, proposals)
        return tuple(suggestion for suggestion in offered if suggestion != token.text)

    def _slide(self, passage: Passage, begin: int) -> Iterator[tuple[list[Word], int]]:
        """Yields each word's place in its sentence so far, once all that its looks may see has been read."""
        words: list[Word] = [self._boundary]
        text, position, letter_i = passage.layout.prose, begin, LetterI(self._pipeline.pack)
        vocabulary, focus, ahead = self._pipeline.for_document(self._memory).vocabulary, 0, 0
        for token in self._pipeline.tokens(passage, begin):
            word = vocabulary.word(token, text[position : token.start], self._memory)
            position = token.end
            if word.key in PUNCTUATION and words[-1].key in (word.key, SENTENCE):
                continue
            if words[-1] is self._boundary and token.kind is Kind.WORD and word.case is Case.LOWER:
                # Without a capital this may be the middle of a sentence, so nothing is assumed of its start.
                words.clear()
            if words and words[-1].key == letter_i.key:
                words[-1] = letter_i.read(words[:-1], words[-1], word)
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
