"""An open document: its findings, and the work that its edits have left to do, in small steps.

No step is planned ahead, so none is ever done on a text that has gone. Typing is followed by word events, as in Emacs.
All else is checked as a region, nearest the caret first.
"""

import re
import time
from collections.abc import Hashable

from purview.engine.editing.background import Background, Job
from purview.engine.editing.session import Reason, Session
from purview.engine.editing.stretch import Stretch
from purview.engine.passage import Passage
from purview.engine.policy.changing import may_still_change
from purview.engine.ranking.rescorer import Rescore
from purview.engine.verdicts import Verdict
from purview.lexicon.tuning import tuned
from purview.serve.lsp.authors import edits_in
from purview.serve.lsp.caret import Caret
from purview.serve.lsp.findings import Findings
from purview.serve.lsp.markup import KeptLayout
from purview.serve.lsp.text import Text
from purview.text.letters import fold
from purview.text.positions import Edit, Span, Spans, merged, words_back, words_on
from purview.view.surroundings import MOST_BEFORE

_TUNED = tuned("language_server")
_SESSION = tuned("session")
_NO_LIMIT = 1 << 30
# What the engine is shown after the words that it judges, and how far behind the caret a word was just typed.
_AFTER, _BEHIND = 1000, 200
# A text this short is read whole at every edit. A longer one waits a second more for each so many characters.
_SHORT, _CHARACTERS_A_SECOND = 4000, 200_000
_SENTENCE_END = re.compile(r"[.!?]\s|\n\s*\n|\u2029")


class Document:
    def __init__(self, text: Text, syntax: str, session: Session, background: Background) -> None:
        self.text, self.syntax, self.session, self._background = text, syntax, session, background
        self.rescore: Rescore | None = None
        self.caret = Caret()
        self._findings, self._ignored = Findings(), Findings()
        # The sure corrections of what was just typed, and those of them that the client has been given.
        self._mends, self._offered = Findings(), Findings()
        # Edits whose markup is yet to be read, and those whose regions wait for the writer to pause.
        self._unread, self._held = Spans(_NO_LIMIT), Spans(_NO_LIMIT)
        # What is yet to be checked, and what has been checked without the model because that was busy.
        self._unchecked, self._unconfirmed = Spans(_NO_LIMIT), Spans(_NO_LIMIT)
        self._revision: int | None = None
        # When the whole text is to be read again.
        self.settle_at: float | None = None
        self._markup = self._read_markup()

    def _read_markup(self) -> KeptLayout:
        pipeline = self.session.pipeline
        return KeptLayout(pipeline.pack.syntaxes[self.syntax], pipeline.settings.declared, self.text.string)

    def findings(self) -> list[Verdict]:
        ignored = {finding[:3] for finding in self._ignored}
        return [finding for finding in self._findings if finding[:3] not in ignored]

    def ignore(self, start: int, end: int) -> None:
        self._ignored.replace(start, end, (f for f in self._findings if f[:2] == (start, end)))

    def change(self, start: int, end: int, new: str) -> None:
        for edit in edits_in(self.text.string, start, end, new, list(self._offered)):
            self._follow(edit, time.monotonic())

    def _follow(self, edit: Edit, now: float) -> None:
        self.session.keystroke(edit)
        self.caret.apply_edit(edit, now)
        for follower in (self.text, self._markup, self._findings, self._ignored, self._mends, self._offered):
            follower.apply_edit(edit)
        for spans in (self._unread, self._held, self._unchecked, self._unconfirmed):
            spans.apply_edit(edit)
        # With a character to each side, so that what a deletion leaves is not empty.
        self._unread.add(max(0, edit.at - 1), min(edit.at + edit.inserted + 1, len(self.text.string)))
        if edit.by != "purview" and (edit.removed or not self.caret.is_typing):
            self._mends.clear()
            self._offered.clear()
            self._background.drop(self)
        size = len(self.text.string)
        self.settle_at = now if size < _SHORT else now + _TUNED.settle + size / _CHARACTERS_A_SECOND

    def settle(self) -> None:
        """Takes in what only the whole text shows, and the session's settings and words if they have changed."""
        if self._markup.declared != self.session.pipeline.settings.declared:
            self._markup = self._read_markup()
        elif self.settle_at is not None:
            self._read_edits(whole=True)
        self.settle_at = None
        self.session.pipeline.find_dialect(self._markup.layout.prose, self.session.memory)
        if (revision := hash((self.session.revision, bool(self.rescore)))) != self._revision:
            self._revision = revision
            self._unchecked.add(0, len(self.text.string))

    def _read_edits(self, whole: bool = False) -> None:
        edited, text = merged(self._unread), self.text.string
        self._unread.clear()
        changed = self._markup.read_whole(text) if whole else []
        changed += self._markup.read_around(text, edited[0][0], edited[-1][1]) if edited and not whole else []
        for low, high in (self._swayed_by(*span) for span in merged(edited + changed)):
            self._held.add(low, high)
        for low, high in list(self._held):
            if not (self.caret.is_typing and self.caret.pause and low <= self.caret.at <= high):
                self._held.remove(low, high)
                self._unchecked.add(low, high)

    def _swayed_by(self, low: int, high: int) -> Span:
        prose, lag = self._markup.layout.prose, self.session.pipeline.settings.lag
        near, far = words_on(prose, high, lag + 1), words_on(prose, high, _SESSION.remembered)
        sentence_end = _SENTENCE_END.search(prose, near, far)
        return words_back(prose, low, lag + 1), sentence_end.start() if sentence_end else far

    def step(self, now: float) -> bool:
        """Does the most urgent piece of work, if there is any."""
        self._read_edits()
        if self.caret.has_news:
            self._judge_typing(self.caret.at, "ended")
        elif self.caret.pause is not None and now >= self.caret.pause:
            self._pause()
        elif any(self._unchecked):
            self._check(self._unchecked)
        elif self.awaits_model and self._background.backlog < _TUNED.backlog:
            self._check(self._unconfirmed)
        else:
            return False
        return True

    @property
    def awaits_model(self) -> bool:
        return bool(self.rescore) and any(self._unconfirmed)

    @property
    def is_checked(self) -> bool:
        """Whether all but the words being typed have had their first verdicts."""
        return not any(self._unread) and not any(self._unchecked) and not self.caret.has_news

    @property
    def is_finished(self) -> bool:
        """Whether every word has had its first verdict, in the light of the whole text."""
        return self.is_checked and not self.caret.pause and self.settle_at is None

    def _pause(self) -> None:
        # A word event is also how the session learns what the writer has made of a slip or a correction.
        self._judge_typing(self.caret.at, "pause" if self.caret.is_typing else "moved")
        self.caret.pause = None
        self._held.add(*self._swayed_by(self.caret.at, self.caret.at))
        self._read_edits()

    def _judge_typing(self, at: int, reason: Reason) -> None:
        self.caret.has_news = False
        verdicts = self.session.word(self._prepare(at - _BEHIND, at, asks=True, urgent=True), at, reason)
        if verdicts:
            low, high = min(v.start for v in verdicts) + 1, max(v.end for v in verdicts) - 1
            self._mends.replace(low, high, (verdict for verdict in verdicts if verdict.auto))
            if self.caret.is_typing:
                # More may be mended as one types than by fix-all, which takes its corrections from these findings.
                marks = (verdict._replace(auto=False) for verdict in verdicts if verdict.verdict != "accept")
                self._findings.replace(low, high, marks)

    def _check(self, spans: Spans) -> None:
        low, high = self._next_chunk(spans)
        is_near, has_room = low <= self.caret.at <= high, self._background.backlog < _TUNED.backlog
        asks = is_near or has_room or high - low < _TUNED.chunk / 2
        verdicts = self.session.region(self._prepare(low, high, asks, is_near), low, high, to_be_fixed=True)
        self._findings.replace(low, high, (verdict for verdict in verdicts if verdict.verdict != "accept"))
        self._unchecked.remove(low, high + 1)
        self._unconfirmed.remove(low, high + 1)
        if not asks:
            self._unconfirmed.add(low, high + 1)

    def _next_chunk(self, spans: Spans) -> Span:
        """The first from a little before the caret on, since both engine and model read best from left to right."""
        near, prose = self.caret.at - _BEHIND, self._markup.layout.prose
        low, high = min(spans, key=lambda span: (span[1] < near, span[0]))
        low = max(low, near) if near < high and high - low > _TUNED.chunk else low
        return low, min(high, words_on(prose[: low + 2 * _TUNED.chunk], low + _TUNED.chunk, 1))

    def _prepare(self, low: int, high: int, asks: bool, urgent: bool) -> Stretch:
        """Readies the session to judge from `low` to `high`, and gives the text around that."""
        rescore, self.session.ask = self.rescore, None
        if rescore and asks:
            self.session.ask = lambda view, first: self._background.ask(Job(self, rescore, view, first, False), urgent)
        self.session.memory.forget_errors(but={fold(f.text) for f in self._findings.apart_from(low, high)})
        start, end = max(0, low - MOST_BEFORE), high + _AFTER
        return Stretch(start, self.text.string[start:end], syntax=self.syntax, layout=self._markup.between(start, end))

    def hear(self, job: Hashable, is_news: bool) -> None:
        """Takes note of the model's second opinion."""
        for low, high in self.session.reopen(job, is_news):
            if any(start <= low <= end for start, end in self._held):
                self.caret.has_news = True
            else:
                self._unchecked.add(low, high)

    def mend(self, at: int, key: str) -> list[Verdict]:
        """The sure corrections of what was just typed, now that `key` has been typed before `at`."""
        self._read_edits()
        if abs(at - self.caret.at) > 1:
            return []
        if (joined := self.caret.joined_keys(key)) and joined[1] - joined[0] > 1:
            self.session.note_typed(*joined)
            self.caret.has_news = True
        if self.caret.has_news or not self.caret.is_typing:
            self._judge_typing(at, "ended")
        mends = self._safe([mend for mend in self._mends.touching(at - _BEHIND, at) if mend.end < at])
        self._mends.clear()
        self._offered.replace(0, len(self.text.string), mends)
        return mends

    def sure_findings(self) -> list[Verdict]:
        self._read_edits()
        return self._safe([finding for finding in self.findings() if finding.auto])

    def _safe(self, sure: list[Verdict]) -> list[Verdict]:
        """Those that still hold in the light of the whole text, of which the engine saw only a part."""
        text, layout, ignored = self.text.string, self._markup.layout, {f[:3] for f in self._ignored}
        nouns = "|".join({re.escape(finding.text) for finding in sure if finding.may_be_noun})
        whole = Passage(text, layout, identifier_pattern=re.compile(rf"\b(?:{nouns})\b", re.IGNORECASE))
        return [finding for finding in sure if finding[:3] not in ignored and may_still_change(finding, whole)]
