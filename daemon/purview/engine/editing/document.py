"""A document that is being edited. It turns an editor's edits, word events and region events into verdicts.

It knows what was typed, and so may be corrected; what has been edited since it was checked; and which words await the
rescorer. It does not hold the text: each event brings the stretch that it is about. So after a restart of the daemon a
new document still marks the newest words, and changes nothing that it did not see typed.
"""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from purview.engine.checker import Checker
from purview.engine.editing.rescoring_queue import MOST_JOBS, Job, Priority, RescoringQueue
from purview.engine.editing.stretch import EarlierProse, Stretch, StretchReader
from purview.engine.editing.word_ids import WordIds
from purview.engine.settings import Settings
from purview.engine.window import Window
from purview.languages.english.dialect import DialectTracker
from purview.languages.facts import base_code
from purview.languages.finder import Run
from purview.languages.interface import Language
from purview.lexicon.tuning import tuned
from purview.markup.annotations import Declared, LanguageSpan
from purview.markup.layout import Layout, clipped_languages
from purview.markup.shared.languages import is_foreign
from purview.memory.bounded import put_newest
from purview.memory.document import DocumentMemory
from purview.memory.key_timing import KeyTiming
from purview.memory.repairs import Repairs
from purview.text.file_versions import file_version
from purview.text.positions import Edit, Span, Spans, words_back, words_on
from purview.view import Status, View
from purview.view.passage import Passage
from purview.view.ranking import Pending, Ranking, Rescore
from purview.view.verdicts import Verdict

# What brought a word event about: a key ended a word, the writer paused, or the cursor moved away.
Trigger = Literal["ended", "pause", "moved"]

# After one of these a word is complete. After a full stop it may yet become a file name, unless the writer pauses.
_CLOSERS: dict[Trigger, str] = {"ended": ',!?)]"”—–…', "pause": ',!?)]"”—–….:;'}
_LAST_WORD = re.compile(r"[^\W\d_]{2,}(?=[.!?](?:\s|\Z))")
_TUNED = tuned("document")
# A word event is answered in one go, so it judges no more words than this to either side.
_MOST_AT_ONCE = 500


class Configuration(NamedTuple):
    """What a document is checked by. It may change while the document is open."""

    settings: Settings
    # Where its project's word list is looked for; empty if it is in no folder.
    folder: str = ""
    # The words that it lists as its own.
    words: Sequence[str] = ()


class _Awaited(NamedTuple):
    """A word that the rescorer has been asked about."""

    job_key: Hashable
    is_marked_meanwhile: bool


class Document:
    """The state of one editor buffer. All offsets in and out count from the buffer's start."""

    def __init__(
        self,
        checker: Checker,
        queue: RescoringQueue,
        memory: DocumentMemory,
        configuration: Configuration,
        check_again: Callable[[int, int], None] = lambda start, end: None,
    ) -> None:
        """`check_again` is told where each word is that has been rescored, and so needs another event."""
        self._checker, self._queue, self.memory, self._check_again = checker, queue, memory, check_again
        self.configure(configuration)

        self._typed = Spans()
        self._unchecked_edits = Spans()
        self._awaited: dict[Span, _Awaited] = {}
        self._word_ids = WordIds(MOST_JOBS)
        # Where the last edit ended, if it was typed.
        self._typing_at = 0

        self._reader = StretchReader(checker.syntaxes)
        self._earlier = EarlierProse()
        self._dialect, self._has_seen_whole_text = DialectTracker(), False
        self._timing = KeyTiming()
        # Where the last event's passage began, and the runs of sentences in it.
        self._last_runs: tuple[int, list[Run]] = 0, []
        self._repairs = Repairs(memory, self._is_repair)

    def configure(self, configuration: Configuration) -> None:
        """Takes up these settings and words, and any change to the user's stored words, habits and model."""
        self._checker.refresh()
        self.memory.local = self._checker.local_words(configuration.folder, configuration.words)
        self._pipeline = self._checker.pipeline_for(configuration.settings, self.memory)
        self._rescore = self._checker.model.rescorer(self._pipeline)

    @property
    def settings(self) -> Settings:
        return self._pipeline.settings

    @property
    def declared(self) -> Declared:
        return self._pipeline.declared

    @property
    def found_languages(self) -> list[LanguageSpan] | None:
        """The language of each run of sentences that the last event came to. None if there is only English."""
        offset, runs = self._last_runs
        spans = [LanguageSpan(offset + run.start, offset + run.end, run.language.code) for run in runs]
        return spans if self._pipeline.has_added_languages else None

    def _last_language(self) -> Language:
        """Returns the language of the last sentence that an event came to."""
        _, runs = self._last_runs
        return runs[-1].language if runs else self._pipeline.for_document(self.memory).language

    @property
    def revision(self) -> int:
        """A number that changes with the settings, rules, words and languages by which the text is judged."""
        settings = self._pipeline.for_document(self.memory).settings
        rule_files = map(file_version, settings.rule_files)
        word_lists = (words.revision for words in (self.memory.personal, *self.memory.local))
        return hash((settings, *rule_files, *word_lists, *self._checker.languages.versions.items())) % (1 << 31)

    @property
    def has_rescorer(self) -> bool:
        return self._rescore is not None

    @property
    def awaits_rescorer(self) -> bool:
        """Whether a marked word that was just typed may yet be corrected, once it has been rescored."""
        return any(word.is_marked_meanwhile and self._typed.holds(start) for (start, _), word in self._awaited.items())

    def apply_edit(self, edit: Edit) -> None:
        """Takes note of one change to the text, and moves every offset that the document keeps."""
        was_typed = self._typed.holds(edit.at)
        for part in (self._repairs, self._earlier, self._dialect, self._timing, self._typed, self._unchecked_edits):
            part.apply_edit(edit)
        self._word_ids.apply_edit(edit)
        self._awaited = {(edit.move(start), edit.move(end)): word for (start, end), word in self._awaited.items()}

        end = edit.at + edit.inserted
        self._typing_at = end if edit.by == "typed" else 0
        self._unchecked_edits.add(edit.at, end)
        if edit.by == "undo":
            # A correction now would break the chain of undos.
            self._typed.clear()
        elif edit.inserted and (edit.by == "typed" or (edit.by == "purview" and was_typed)):
            self._typed.add(edit.at, end)
        if edit.removed and edit.by != "purview":
            self.cancel_rescoring()

    def note_typed(self, start: int, end: int) -> None:
        """Takes note that this span was typed after all, though its edit came as a paste."""
        self._typed.add(start, end)
        self._unchecked_edits.add(start, end)

    def cancel_rescoring(self) -> None:
        """Drops the queued jobs for the words being typed."""
        self._queue.cancel_typed(self)

    def find_dialect(self, prose: str) -> None:
        """Detects the dialect from the whole text. From then on the events, which show only parts, leave it alone."""
        self._has_seen_whole_text = True
        self._pipeline.find_dialect(prose, self.memory)

    def check_typing(
        self, stretch: Stretch, at: int, trigger: Trigger, priority: Priority = Priority.HIGH
    ) -> list[Verdict]:
        """Answers a word event: returns the verdicts on the words around `at`, where the writer is or was typing."""
        offset = stretch.start
        text = _complete_words(stretch.text, at - offset, trigger)
        self._repairs.learn_from(text, offset)
        low, high = self._range_to_check(stretch, text, at - offset, trigger)

        def is_typed(start: int, end: int) -> bool:
            return all(self._typed.holds(offset + n) for n in range(start, end) if text[n].isalpha())

        passage = replace(
            self._passage(stretch, len(text)),
            is_complete=trigger != "ended",
            may_change=is_typed,
            is_being_typed=True,
            key_intervals=self._timing.intervals_from(offset),
        )
        verdicts = list(self._verdicts(passage, offset, low, high, priority))
        for verdict in verdicts:
            if verdict.verdict != "accept":
                self._repairs.watch(verdict.start, verdict.end, verdict.text)

        # One character more to each side takes in the empty span that a deletion leaves.
        self._unchecked_edits.remove(offset - 1, offset + high + 1 if trigger == "moved" else offset + high)
        self._forget_typed(text, offset, at, len(text) if trigger == "moved" else low)
        return verdicts

    def _range_to_check(self, stretch: Stretch, text: str, at: int, trigger: Trigger) -> Span:
        """Returns the part of `text` that holds the edits since the last word event, and the words that they affect."""
        edits = (place - stretch.start for span in self._unchecked_edits for place in span)
        places = [at, *(place for place in edits if 0 <= place <= len(stretch.text))]
        low = words_back(text, min(len(text), *places), self.settings.lag + 1)
        low = max(low, words_back(text, min(at, len(text)), _MOST_AT_ONCE))
        if trigger != "moved":
            return low, len(text)
        return low, min(words_on(text, max(places), self.settings.lag), words_on(text, at, _MOST_AT_ONCE))

    def _forget_typed(self, text: str, offset: int, at: int, end: int) -> None:
        """Ends the time in which the words before `end` in `text` may be corrected, unless they await the rescorer."""
        if at < self._typing_at <= offset + len(text):
            # The event has come late, and the word that has been begun since is still to be corrected.
            end = min(end, words_back(text, self._typing_at - offset, 1))
        awaited = [start for start, _ in self._awaited if start >= offset]
        self._typed.remove(0, min([offset + end, *awaited]))

    def check_unfinished_word(self, stretch: Stretch, at: int, priority: Priority = Priority.HIGH) -> list[Verdict]:
        """Returns a mark for the word being typed up to `at`, if no more letters could put it right."""
        end = at - stretch.start
        start = len(_complete_words(stretch.text, end, "pause"))
        if start == end or stretch.text[end : end + 1].isalnum():
            return []
        passage = replace(self._passage(stretch, end), is_complete=False)
        verdicts = self._verdicts(passage, stretch.start, start, end, priority)
        return [v for v in verdicts if v.end == at and v.unknown and not self._may_begin_word(v.text)]

    def _may_begin_word(self, letters: str) -> bool:
        return self._last_language().may_begin_word(letters, self.memory)

    def check_region(
        self, stretch: Stretch, low: int, high: int, priority: Priority = Priority.LOW, as_file: bool = False
    ) -> Iterator[Verdict]:
        """Answers a region event: yields the verdicts on text that was there already.

        None is automatic, unless `as_file` asks which of them `check --fix` would apply.
        """
        passage = replace(self._passage(stretch), may_change=lambda start, end: as_file)
        return self._verdicts(passage, stretch.start, low - stretch.start, high - stretch.start, priority)

    def inconsistencies(self, whole: Stretch) -> list[Verdict]:
        """Returns the findings on what the buffer, all of which is given, writes in more than one way."""
        return self._pipeline.inconsistencies(self._passage(whole), self.memory)

    def suggest(self, stretch: Stretch, at: int, most: int) -> Verdict | None:
        """Returns what else the word at `at` might have been, by the widest search. None if it is code, or no word."""
        pipeline = self._checker.pipeline(self.settings.updated({"eager": True}))
        verdict = Window(pipeline, self.memory).suggest(self._passage(stretch), at - stretch.start, most)
        return verdict.shifted(stretch.start) if verdict else None

    def layout(self, stretch: Stretch) -> Layout:
        return self._reader.read(stretch, self.declared)

    def _passage(self, stretch: Stretch, size: int | None = None) -> Passage:
        """Returns the stretch's first `size` characters, as a passage in which nothing is corrected unasked."""
        layout, subwords = self.layout(stretch), self._checker.syntaxes[stretch.syntax].subwords
        layout = layout._replace(prose=layout.prose[:size])
        return Passage(stretch.text, layout, subwords, may_change=lambda start, end: False)

    def _verdicts(self, passage: Passage, offset: int, low: int, high: int, priority: Priority) -> Iterator[Verdict]:
        """Slides a window from `low` to `high` in a passage that begins at `offset` in the buffer."""
        prose = passage.layout.prose
        self._detect_dialect(prose, offset, low, high)
        rescore = None
        if self._rescore and priority is not Priority.SKIP:
            rescore = partial(self._request_rescoring, self._rescore, offset, priority)
            earlier, origin = self._earlier.before(offset, prose)
            passage = replace(passage, earlier=earlier, origin=origin)

        # A slip just before `low` would make the words after it look wrong. So a few words there are judged too, and
        # then read as corrected. During typing, earlier events have shown whether they have a slip.
        first = words_back(prose, low, _TUNED.judged_before)
        follows_slip = self._repairs.watches(offset + first, offset + low)
        if not passage.is_complete and not follows_slip:
            first = low
        context_start = words_back(prose, low, _TUNED.context_words)
        window = Window(self._pipeline, self.memory, rescore=rescore)
        self._last_runs = offset, window.runs
        self._note_declared_languages(passage, low, high)
        verdicts = window.verdicts(passage, context_start, (first, words_on(prose, high, 1)))
        wanted = (verdict for verdict in verdicts if low <= verdict.end and verdict.start <= high)
        return (self._unless_taken_back(verdict.shifted(offset)) for verdict in wanted)

    def _note_declared_languages(self, passage: Passage, low: int, high: int) -> None:
        """Counts the sentences that are hidden because the markup declares a language that has not been added."""
        for start, end, code in clipped_languages(passage.layout.languages, low, high, low):
            if is_foreign(code) and not self._pipeline.unchecked.is_added(code):
                for last_word in _LAST_WORD.findall(passage.written, start, end):
                    self.memory.unchecked.note(base_code(code), last_word)

    def _detect_dialect(self, prose: str, offset: int, low: int, high: int) -> None:
        if self.settings.finds_dialect and not self._has_seen_whole_text:
            finder = self._pipeline.dialect_finder
            self._dialect.update(finder, prose, offset, low, high)
            self.memory.dialect = finder.choose(self._dialect.words, self.settings.dialect[0])

    def _unless_taken_back(self, verdict: Verdict) -> Verdict:
        """Returns the verdict, or an `accept` if the writer has taken back a correction at that very place."""
        if verdict.verdict != "accept" and self._repairs.protects(verdict.start, verdict.end):
            return Verdict(verdict.start, verdict.end, verdict.text)
        return verdict

    def _is_repair(self, wrong: str, now: str) -> bool:
        return self._last_language().is_repair(wrong, now, self.memory)

    def _request_rescoring(
        self, rescore: Rescore, offset: int, priority: Priority, view: View, first: Ranking | None
    ) -> Ranking | Pending | None:
        start, end = offset + view.word.token.start, offset + view.word.token.end
        # A word and its gap may both be awaited.
        span = (start - 1 if view.word.status is Status.GAP else start), end
        job = Job(self, self._word_ids.at(start), rescore, view, first, priority)
        result = self._queue.request(job)
        if isinstance(result, Pending):
            is_marked = first is not None and first.is_likely_enough_to_mark
            put_newest(self._awaited, span, _Awaited(job.key, is_marked), MOST_JOBS)
        else:
            self._awaited.pop(span, None)
        return result

    def on_rescored(self, key: Hashable, affects_marks: bool) -> list[Span]:
        """Takes note that a job is done. Returns where the words are that the next word event will judge again."""
        spans = [span for span, word in self._awaited.items() if word.job_key == key]
        if not affects_marks:
            for span in spans:
                del self._awaited[span]
            return []
        for start, end in spans:
            self._unchecked_edits.add(start, end)
            self._check_again(start, end)
        return spans


def _complete_words(text: str, at: int, trigger: Trigger) -> str:
    """Returns the text without the word that is still being typed at `at`, and without what follows it."""
    if trigger == "moved":
        return text
    if at == 0 or text[at - 1].isspace():
        return text[:at]
    if text[at - 1] in _CLOSERS[trigger] and not text[at : at + 1].isalnum():
        return text[:at]
    return text[: words_back(text, at, 1)]
