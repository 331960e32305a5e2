"""A document whose whole text is known, so that it can keep its own findings and plan its own checks.

It does for a language server what Emacs does for the daemon: it works out what is typing, and gives a `Document` word
events for that and region events for the rest, nearest the caret first. The work is done in small steps, and no step is
planned ahead, so none is ever done on a text that has gone.
"""

import re
import time
from collections.abc import Callable

from purview.engine.checker import Checker
from purview.engine.editing.caret import Caret, attributed_edits
from purview.engine.editing.document import Configuration, Document, Trigger
from purview.engine.editing.findings import Findings
from purview.engine.editing.incremental_layout import IncrementalLayout
from purview.engine.editing.rescoring_queue import Priority, RescoringQueue
from purview.engine.editing.stretch import Stretch
from purview.engine.merging import with_findings
from purview.engine.policy.changing import may_still_change
from purview.engine.settings import Settings
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.text.letters import fold
from purview.text.positions import Edit, Span, Spans, merged, words_back, words_on
from purview.view.passage import Passage
from purview.view.surroundings import MOST_BEFORE
from purview.view.verdicts import Verdict

_TUNED = tuned("full_text")
_DOCUMENT = tuned("document")
_NO_LIMIT = 1 << 30
# In characters: what the engine is shown after the words that it judges, and how far back a word was just typed.
_AFTER, _BEHIND = 1000, 200
# A text this short is parsed whole at every edit. A longer one waits a second more for each so many characters.
_SHORT, _CHARACTERS_A_SECOND = 4000, 200_000
# In seconds: how often it looks whether the rescorer's queue can take more.
_POLL_QUEUE = 0.05
_SENTENCE_END = re.compile(r"[.!?]\s|\n\s*\n|\u2029")


class FullTextDocument:
    """A text with its `Document`. Tell it of changes with `replace`, and call `step` until that is false."""

    def __init__(
        self,
        checker: Checker,
        queue: RescoringQueue,
        memory: DocumentMemory,
        configuration_for: Callable[[str], Configuration],
        *,
        text: str,
        syntax: str,
    ) -> None:
        """`configuration_for` takes the text, since that may name its own dialect and words."""
        self._document = Document(checker, queue, memory, configuration_for(text), self._check_again)
        self._syntaxes, self._queue, self.memory = checker.syntaxes, queue, memory
        self.text, self._syntax, self._configuration_for = text, syntax, configuration_for
        self._markup = self._parse_whole()
        self._caret = Caret()

        self._findings, self._inconsistencies, self._ignored = Findings(), Findings(), Findings()
        # The automatic corrections of what was just typed, and those of them that the editor has been given.
        self._corrections, self._offered = Findings(), Findings()

        # Edited text waits in three queues: to be parsed, for the writer to move on, and to be checked.
        self._unparsed, self._deferred, self._unchecked = Spans(_NO_LIMIT), Spans(_NO_LIMIT), Spans(_NO_LIMIT)
        # Text that was checked while the rescorer was too busy waits to be checked once more.
        self._unrescored = Spans(_NO_LIMIT)
        # When `refresh` is due, and the revision that the text was last checked by.
        self._refresh_at: float | None = None
        self._checked_revision: tuple[int, bool] | None = None
        self.refresh()

    @property
    def settings(self) -> Settings:
        return self._document.settings

    def close(self) -> None:
        self._document.cancel_rescoring()

    def replace(self, start: int, end: int, new: str) -> list[Edit]:
        """Changes the text. Returns the smallest edits that the change amounts to."""
        edits = attributed_edits(self.text, start, end, new, list(self._offered))
        for edit in edits:
            self._apply_edit(edit)
        return edits

    def _apply_edit(self, edit: Edit) -> None:
        self._document.apply_edit(edit)
        now = time.monotonic()
        self.text = edit.applied_to(self.text)
        self._caret.apply_edit(edit, now)
        self._markup.apply_edit(edit)
        for findings in (self._findings, self._inconsistencies, self._ignored, self._corrections, self._offered):
            findings.apply_edit(edit)
        for spans in (self._unparsed, self._deferred, self._unchecked, self._unrescored):
            spans.apply_edit(edit)

        # With a character to each side, so that what a deletion leaves is not empty.
        size = len(self.text)
        self._unparsed.add(max(0, edit.at - 1), min(edit.at + edit.inserted + 1, size))
        if edit.by != "purview" and (edit.removed or not self._caret.is_typing):
            self._corrections.clear()
            self._offered.clear()
            self._document.cancel_rescoring()
        self._refresh_at = now if size < _SHORT else now + _TUNED.refresh + size / _CHARACTERS_A_SECOND

    def findings(self) -> list[Verdict]:
        return self._not_ignored(list(with_findings(self._findings, self._inconsistencies)))

    def ignore(self, start: int, end: int) -> None:
        """Hides the finding with this span, for as long as its text is not edited."""
        self._ignored.replace(start, end, (finding for finding in self.findings() if finding.span == (start, end)))

    def automatic_findings(self) -> list[Verdict]:
        """Returns the findings that `check --fix` would apply."""
        self._parse_edits()
        return self._still_automatic([finding for finding in self._findings if finding.auto])

    def take_corrections(self, at: int, key: str) -> list[Verdict]:
        """Returns the automatic corrections of what was just typed, now that `key` has been typed before `at`."""
        self._parse_edits()
        if abs(at - self._caret.at) > 1:
            return []
        if typed := self._caret.word_typed_with(key):
            self._document.note_typed(*typed)
            self._caret.needs_word_event = True
        if self._caret.needs_word_event or not self._caret.is_typing:
            self._word_event(at, "ended")
        behind = [correction for correction in self._corrections.touching(at - _BEHIND, at) if correction.end < at]
        corrections = self._still_automatic(behind)
        self._corrections.clear()
        self._offered.replace(0, len(self.text), corrections)
        return corrections

    def _still_automatic(self, corrections: list[Verdict]) -> list[Verdict]:
        """Returns those that hold in the whole text as it is now. They were decided on a part of it, earlier."""
        nouns = "|".join({re.escape(correction.text) for correction in corrections if correction.may_be_noun})
        pattern = re.compile(rf"\b(?:{nouns})\b", re.IGNORECASE)
        whole = Passage(self.text, self._markup.layout, identifier_pattern=pattern)
        return [correction for correction in self._not_ignored(corrections) if may_still_change(correction, whole)]

    def _not_ignored(self, findings: list[Verdict]) -> list[Verdict]:
        ignored = {(finding.span, finding.text) for finding in self._ignored}
        return [finding for finding in findings if (finding.span, finding.text) not in ignored]

    def step(self) -> bool:
        """Does the most pressing piece of work. Returns False if there is none for now."""
        now = time.monotonic()
        if self._refresh_at is not None and now >= self._refresh_at:
            self.refresh()
        self._parse_edits()
        if self._caret.needs_word_event:
            self._word_event(self._caret.at, "ended")
        elif self._caret.pause_at is not None and now >= self._caret.pause_at:
            self._on_pause()
        elif any(self._unchecked):
            self._region_event(self._unchecked)
        elif self.has_unrescored_text and self._queue_can_take_more():
            self._region_event(self._unrescored)
        else:
            return False
        return True

    @property
    def next_step_at(self) -> float | None:
        """When `step` may have work again, by `time.monotonic`. None if only a change or the rescorer can bring any."""
        poll_at = time.monotonic() + _POLL_QUEUE if self.has_unrescored_text else None
        times = (self._refresh_at, self._caret.pause_at, poll_at)
        return min((when for when in times if when is not None), default=None)

    @property
    def has_unrescored_text(self) -> bool:
        return self._document.has_rescorer and any(self._unrescored)

    @property
    def is_checked(self) -> bool:
        """Whether every word has had its first verdict, in the light of the whole text."""
        has_timer = self._refresh_at is not None or self._caret.pause_at is not None
        return not (has_timer or self._caret.needs_word_event or any(self._unparsed) or any(self._unchecked))

    def stop_waiting(self) -> None:
        """Makes due at once the work that would wait for the writer to pause."""
        self._refresh_at = time.monotonic()
        if self._caret.pause_at is not None:
            self._caret.pause_at = self._refresh_at

    def refresh(self) -> None:
        """Takes in the configuration, and what only the whole text shows: far effects of markup, and the spellings."""
        self._document.configure(self._configuration_for(self.text))
        if self._markup.declared != self._document.declared:
            self._markup = self._parse_whole()
        elif self._refresh_at is not None:
            self._parse_edits(whole=True)
        self._refresh_at = None
        self._document.find_dialect(self._markup.layout.prose)
        whole = Stretch(0, self.text, syntax=self._syntax, layout=self._markup.layout)
        self._inconsistencies.replace(0, len(self.text), self._document.inconsistencies(whole))
        if (revision := (self._document.revision, self._document.has_rescorer)) != self._checked_revision:
            self._checked_revision = revision
            self._unchecked.add(0, len(self.text))

    def _parse_whole(self) -> IncrementalLayout:
        return IncrementalLayout(self._syntaxes[self._syntax], self._document.declared, self.text)

    def _parse_edits(self, whole: bool = False) -> None:
        """Brings the markup up to date, and notes what must be checked again because of the edits."""
        edited = merged(self._unparsed)
        self._unparsed.clear()
        changed = []
        if whole:
            changed = self._markup.parse_whole(self.text)
        elif edited:
            (start, _), (_, end) = edited[0], edited[-1]
            changed = self._markup.parse_around(self.text, start, end)
        for start, end in merged(edited + changed):
            self._deferred.add(*self._affected_range(start, end))

        is_typing = self._caret.is_typing and self._caret.pause_at is not None
        for start, end in list(self._deferred):
            if not (is_typing and start <= self._caret.at <= end):
                self._deferred.remove(start, end)
                self._unchecked.add(start, end)

    def _affected_range(self, start: int, end: int) -> Span:
        """Returns the text whose verdicts may depend on this span: a few words before, and the rest of its sentence."""
        prose, lag = self._markup.layout.prose, self.settings.lag
        near, far = words_on(prose, end, lag + 1), words_on(prose, end, _DOCUMENT.context_words)
        sentence_end = _SENTENCE_END.search(prose, near, far)
        return words_back(prose, start, lag + 1), sentence_end.start() if sentence_end else far

    def _on_pause(self) -> None:
        # A word event is also how the document learns what the writer has made of a slip or a correction.
        self._word_event(self._caret.at, "pause" if self._caret.is_typing else "moved")
        self._caret.pause_at = None
        self._deferred.add(*self._affected_range(self._caret.at, self._caret.at))
        self._parse_edits()

    def _word_event(self, at: int, trigger: Trigger) -> None:
        self._caret.needs_word_event = False
        verdicts = self._document.check_typing(self._stretch_to_check(at - _BEHIND, at), at, trigger)
        if not verdicts:
            return
        low, high = min(v.start for v in verdicts) + 1, max(v.end for v in verdicts) - 1
        self._corrections.replace(low, high, (verdict for verdict in verdicts if verdict.auto))
        if self._caret.is_typing:
            # More is corrected in typing than in a file, and `automatic_findings` goes by the rules for a file.
            marks = (verdict._replace(auto=False) for verdict in verdicts if verdict.verdict != "accept")
            self._findings.replace(low, high, marks)

    def _region_event(self, spans: Spans) -> None:
        """Checks the next chunk of these spans."""
        low, high = self._next_chunk(spans)
        if low <= self._caret.at <= high:
            priority = Priority.HIGH
        elif self._queue_can_take_more() or high - low < _TUNED.chunk / 2:
            priority = Priority.LOW
        else:
            priority = Priority.SKIP
        verdicts = self._document.check_region(self._stretch_to_check(low, high), low, high, priority, as_file=True)
        self._findings.replace(low, high, (verdict for verdict in verdicts if verdict.verdict != "accept"))
        self._unchecked.remove(low, high + 1)
        self._unrescored.remove(low, high + 1)
        if priority is Priority.SKIP:
            self._unrescored.add(low, high + 1)

    def _queue_can_take_more(self) -> bool:
        return bool(self._queue.backlog < _TUNED.backlog)

    def _next_chunk(self, spans: Spans) -> Span:
        """Returns the next range to check. It starts just before the caret, as the engine reads from left to right."""
        near = self._caret.at - _BEHIND
        from_near = [(low, high) for low, high in spans if high >= near]
        low, high = min(from_near or spans)
        if near < high and high - low > _TUNED.chunk:
            low = max(low, near)
        prose = self._markup.layout.prose[: low + 2 * _TUNED.chunk]
        return low, min(high, words_on(prose, low + _TUNED.chunk, 1))

    def _stretch_to_check(self, low: int, high: int) -> Stretch:
        """Returns the text around this span. The span's slips are forgotten, lest they be evidence for themselves."""
        self.memory.forget_errors(but={fold(finding.text) for finding in self._findings.apart_from(low, high)})
        start, end = max(0, low - MOST_BEFORE), high + _AFTER
        return Stretch(start, self.text[start:end], syntax=self._syntax, layout=self._markup.between(start, end))

    def _check_again(self, start: int, end: int) -> None:
        if any(low <= start <= high for low, high in self._deferred):
            self._caret.needs_word_event = True
        else:
            self._unchecked.add(start, end)
