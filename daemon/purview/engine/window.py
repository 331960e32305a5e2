"""The window: it slides the purview along a text, and has each word given its verdict in turn."""

from collections.abc import Iterator
from itertools import chain
from math import inf

from purview.engine.decision import Decider, Observer
from purview.engine.merging import with_findings
from purview.engine.pipeline import Pipeline
from purview.engine.policy.wording import suggestions
from purview.engine.sentences import Sentence, sentences
from purview.languages.finder import Run
from purview.lexicon.tuning import tuned
from purview.markup.annotations import LanguageSpan
from purview.markup.syntaxes import PLAIN
from purview.memory.document import DocumentMemory
from purview.text.letters import fold
from purview.text.positions import Span, words_back
from purview.text.tokens import SENTENCE, Kind
from purview.view import Status, View, Word
from purview.view.passage import Passage
from purview.view.ranking import RequestRescoring
from purview.view.verdicts import Verdict

_DOCUMENT = tuned("document")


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
        # The runs of sentences that it has come to, each with its language.
        self.runs: list[Run] = []
        # The sentences that it has come to in languages that have not been added.
        self.unchecked: list[LanguageSpan] = []

    def findings(self, text: str, syntax: str = PLAIN) -> Iterator[Verdict]:
        """Yields the verdicts on a whole text, other than `accept`."""
        return (verdict for verdict in self.read_markup(text, syntax) if verdict.verdict != "accept")

    def read_markup(self, text: str, syntax: str) -> Iterator[Verdict]:
        """Yields every verdict on a whole text in this syntax."""
        markup = self._pipeline.syntaxes[syntax]
        return self.read_document(Passage(text, markup.read(text, self._pipeline.declared), markup.subwords))

    def read_document(self, passage: Passage, within: Span | None = None) -> Iterator[Verdict]:
        """Yields every verdict on a whole document, or on the words of it that touch `within`."""
        prose = passage.layout.prose
        low, high = within or (0, len(prose))
        self._pipeline.find_dialect(prose, self._memory)
        found = self._pipeline.inconsistencies(passage, self._memory)
        of_words = self.verdicts(passage, words_back(prose, low, _DOCUMENT.context_words), (low, high))
        return with_findings(of_words, (finding for finding in found if low <= finding.end and finding.start <= high))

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
        runs = pipeline.language_finder.runs(passage.layout, begin, high)
        return chain.from_iterable(self._of_run(pipeline, passage, run, low, high) for run in runs if run.end >= low)

    def _of_run(self, pipeline: Pipeline, passage: Passage, run: Run, low: int, high: int) -> Iterator[Verdict]:
        self.runs.append(run)
        of_words = self._word_verdicts(pipeline, passage, run, low, high)
        of_punctuation = [
            found
            for found in run.language.punctuation_findings(passage, max(low, run.start), min(high, run.end))
            if found.start < run.end and found.end > run.start and not self._memory.is_left_alone(fold(found.text))
        ]
        return with_findings(of_words, of_punctuation) if of_punctuation else of_words

    def _word_verdicts(self, pipeline: Pipeline, passage: Passage, run: Run, low: int, high: int) -> Iterator[Verdict]:
        decider = Decider(pipeline, run, self._memory, passage, self._observer, self._rescore)
        for sentence, focus in self._slide(passage, run, low, high):
            # A word is marked already if the correction of an earlier word has taken it in.
            if not sentence.words[focus].marked:
                yield decider.verdict(sentence, focus).as_in(passage.written)

    def suggest(self, passage: Passage, at: int, most: int) -> Verdict | None:
        """Returns an `accept` for the word that touches `at`, with what else it might have been. None if none does."""
        for run in self._pipeline.for_document(self._memory).language_finder.runs(passage.layout, 0, at):
            for sentence, focus in self._slide(passage, run, at, at):
                token = sentence.words[focus].token
                offered = self._alternatives(passage, run, sentence.words, focus)[:most] if most else ()
                return Verdict(token.start, token.end, token.text, "accept", offered).as_in(passage.written)
        return None

    def _alternatives(self, passage: Passage, run: Run, words: list[Word], focus: int) -> tuple[str, ...]:
        """Returns the suggestions that the word would get if the lexicon lacked it."""
        word, token = words[focus]._replace(status=Status.UNKNOWN), words[focus].token
        view = View([*words[:focus], word, *words[focus + 1 :]], focus, word, self._memory, screen_margin=inf)
        ranking = run.language.rank(view)
        proposals = [scored.proposal for scored in ranking.candidates] if ranking else []
        offered = suggestions(passage.layout.prose, token.start, token.end, view, proposals)
        return tuple(suggestion for suggestion in offered if suggestion != token.text)

    def _slide(self, passage: Passage, run: Run, low: int, high: int) -> Iterator[tuple[Sentence, int]]:
        """For each word of the run that touches the span from `low` to `high`, yields its sentence and its index."""
        span, lag = (run.start, run.end), self._settings.lag
        for sentence in sentences(run.language, self._memory, passage, span, (low, high), lag):
            self._note_if_unchecked(sentence.words)
            for focus in sentence.judged:
                token = sentence.words[focus].token
                if token.start > high:
                    return
                if token.kind is Kind.WORD and token.end >= low:
                    yield sentence, focus

    def _note_if_unchecked(self, words: list[Word]) -> None:
        """Counts a whole sentence that is in a language which has not been added."""
        if words[-1].key == SENTENCE and (code := self._pipeline.unchecked.language_of(words)):
            self._memory.unchecked.note(code, words[-2].token.text)
            first = next(word for word in words if word.key != SENTENCE)
            self.unchecked.append(LanguageSpan(first.token.start, words[-2].token.end, code))
