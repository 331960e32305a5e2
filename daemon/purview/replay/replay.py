"""Replays a keystroke log through a daemon, sending the events that Emacs would have sent."""

import re
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from purview.markup.syntaxes import PLAIN
from purview.replay.keylog import Keystroke, Log
from purview.replay.layer import Layer, LayerFinding
from purview.serve import wire
from purview.serve.client import Client
from purview.serve.wire import Message
from purview.text.positions import Edit

# The pause, and the characters sent to each side of the cursor, match the Emacs client.
PAUSE_MILLISECONDS = 1000
_CONTEXT_BEFORE, _CONTEXT_AFTER = 300, 100
_MARKUP_CONTEXT_BEFORE = 60_000
# A repair that takes more keystrokes than this is a rewrite.
_LONGEST_REPAIR = 80
_MAX_EDITS_PER_MESSAGE = 500
_MAX_RESTART_POINTS = 200
_MAX_RECENT_VERDICTS = 100
_SPACE = re.compile(r"\s")


@dataclass
class Outcome:
    """The result of replaying one log: its final text, its corrections, and the counts for the summary."""

    log: str
    text: str = ""
    corrections: list[Message] = field(default_factory=list)
    words: int = 0
    # Each word counts once, by its last verdict.
    verdicts: Counter[str] = field(default_factory=Counter)
    # Errors marked or corrected that the writer then went back for, and corrected in the same way.
    caught: int = 0
    keystrokes: int = 0
    keystrokes_saved: int = 0
    # Seconds from each word event to its reply.
    latencies: list[float] = field(default_factory=list)


@dataclass
class _Repair:
    """A finding that the writer has gone back into, and may be correcting by hand."""

    finding: LayerFinding
    # The index of the keystroke at which the writer began to go back.
    began: int
    # Good characters that were erased on the way back, and have to be typed again.
    overrun: int


class _RestartPoint(NamedTuple):
    """An offset at which the daemon can begin to read the markup, with what the markup has said by then."""

    offset: int
    muted: bool = False
    language: str = ""


class _Gist(NamedTuple):
    """The parts of a verdict that must change for it to be reported again."""

    verdict: str
    first_suggestion: str | None
    auto: bool


class Replay:
    """One replay of a log. It plays the editor's part: it sends the events, and applies the automatic corrections."""

    def __init__(
        self,
        client: Client,
        log: Log,
        settings: Mapping[str, object],
        speed: float | None = None,
        report: Callable[[float, Message], None] = lambda milliseconds, verdict: None,
    ) -> None:
        """`speed` 1 keeps the log's own pace. `report` is told of each finding that is new."""
        self._client, self._log, self._settings, self._speed, self._report = client, log, settings, speed, report
        self._layer = Layer(log.text)
        self._outcome = Outcome(log.name)
        # Where the writer is typing, in the logged text, while anything there is unsettled.
        self._at: int | None = None
        # The index of the current keystroke.
        self._event = 0
        # The keystroke at which the writer last began to go back, and the characters erased since.
        self._backtrack_began = self._erased = 0
        self._last_reason = "ended"
        self._repairs: list[_Repair] = []
        # By their start in the shown text, the words that may yet get another verdict.
        self._recent: dict[int, Message] = {}
        # The last in the text comes first.
        self._restart_points: list[_RestartPoint] = []
        self._first_time = self._now = log.keystrokes[0].milliseconds if log.keystrokes else 0.0
        self._began = time.monotonic()

    def run(self) -> Outcome:
        for event, keystroke in enumerate(self._log.keystrokes):
            self._event = event
            if self._at is not None and keystroke.milliseconds - self._now > PAUSE_MILLISECONDS:
                self._wait_until(self._now + PAUSE_MILLISECONDS)
                self._word_event("pause")
            self._wait_until(keystroke.milliseconds)
            self._press(keystroke)
        self._word_event("moved")
        self._settle_repairs(at_end=True)
        self._client.request({"type": "close", "buffer": 0})
        self._outcome.text, self._outcome.words = self._layer.shown, self._outcome.verdicts.total()
        return self._outcome

    def _wait_until(self, milliseconds: float) -> None:
        """Advances to a time in the log. A paced replay waits for it, and fetches rescored words meanwhile."""
        self._now = milliseconds
        while self._speed:
            left = self._began + (milliseconds - self._first_time) / 1000 / self._speed - time.monotonic()
            if not self._client.has_news(max(0, left)):
                return
            self._word_event(self._last_reason)

    def _press(self, keystroke: Keystroke) -> None:
        """Applies one keystroke, and sends the word events that it causes."""
        at, removed, inserted, author = keystroke.at, keystroke.removed, keystroke.inserted, keystroke.by
        logged = self._layer.logged
        here = self._at
        # A space between the last place and this one means that the writer has left the word.
        if here is not None and author != "purview" and _SPACE.search(logged, min(at + removed, here), max(at, here)):
            self._word_event("moved")
            self._at = None
        if not removed and not inserted:
            return
        edit = Edit.replacing(at, logged[at : at + removed], inserted, author)
        edit = edit._replace(intervals=self._intervals(keystroke))
        dropped = self._layer.edit(edit)
        if author == "purview":
            if self._at is not None:
                self._at = edit.move(self._at)
            return
        self._outcome.keystrokes += 1
        self._track_repairs(edit, dropped)
        self._at = at + len(inserted)
        if author == "undo":
            self._word_event("pause")
        elif inserted and not inserted[-1].isalnum():
            self._word_event("ended")

    def _intervals(self, keystroke: Keystroke) -> tuple[int, ...]:
        """Returns the time since the previous key, if that typed the character that this one follows."""
        last = self._log.keystrokes[self._event - 1] if self._event else None
        if last and _is_one_key(last) and _is_one_key(keystroke) and keystroke.at == last.at + 1:
            return (max(0, round(keystroke.milliseconds - last.milliseconds)),)
        return ()

    def _word_event(self, reason: str) -> None:
        """Sends the edits so far with a word event, and acts on the reply."""
        if self._at is None:
            return
        self._last_reason = reason
        at = min(self._layer.shown_offset(self._at), len(self._layer.shown))
        edits = self._layer.take_edits()
        self._move_recent_verdicts(edits)
        self._drop_restart_points(min((edit.at for edit in edits), default=at))
        request = {
            "type": "word",
            "buffer": 0,
            "settings": self._settings,
            "edits": self._send_excess_edits(edits),
            # Unpaced, and as the log ends, there is no time in which the rescorer's answer could come by itself.
            "wait": not self._speed or reason == "moved",
        }
        began = time.perf_counter()
        reply = self._client.request(request | self._stretch(at) | {"at": at, "reason": reason})
        self._outcome.latencies.append(time.perf_counter() - began)
        self._add_restart_points(reply)
        for verdict in reply["verdicts"]:
            self._count(verdict)
        # From the right, so that each correction leaves the offsets of the rest alone.
        for verdict in reversed(reply["verdicts"]):
            if verdict["suggestions"]:
                self._add_finding(verdict)

    def _send_excess_edits(self, edits: list[Edit]) -> list[Message]:
        """Sends ahead the edits that do not fit in one word event, and returns the rest as messages."""
        messages = [wire.edit_message(edit) for edit in edits]
        while len(messages) > _MAX_EDITS_PER_MESSAGE:
            self._client.request({"type": "keystroke", "buffer": 0, "edits": messages[:_MAX_EDITS_PER_MESSAGE]})
            del messages[:_MAX_EDITS_PER_MESSAGE]
        return messages

    def _drop_restart_points(self, first_edit: int) -> None:
        """Keeps only the restart points that lie well before the first edit."""
        self._restart_points = [point for point in self._restart_points if point.offset < first_edit - _CONTEXT_BEFORE]

    def _add_restart_points(self, reply: Message) -> None:
        languages = dict(reply.get("languages", ()))
        new = [_RestartPoint(offset, muted, languages.get(offset, "")) for offset, muted in reply.get("restarts", ())]
        self._restart_points = sorted({*self._restart_points, *new}, reverse=True)[:_MAX_RESTART_POINTS]

    def _add_finding(self, verdict: Message) -> None:
        wrong, right = verdict["text"], verdict["suggestions"][0]
        was_added = self._layer.add(verdict["start"], wrong, right, verdict["auto"])
        if was_added and verdict["auto"]:
            self._outcome.corrections.append({"event": self._event, "wrong": wrong, "right": right})

    def _stretch(self, at: int) -> Message:
        """Returns the fields of a word event that carry the text around `at`."""
        text, syntax = self._layer.shown, self._log.syntax
        start, end = _stretch_around(text, at, syntax)
        if syntax == PLAIN:
            return {"start": start, "text": text[start:end]}
        usable = (point for point in self._restart_points if start <= point.offset <= at - _CONTEXT_BEFORE)
        start, muted, language = next(usable, _RestartPoint(start))
        markup = {"syntax": syntax, "muted": muted, "language": language, "more": end < len(text), "layout": True}
        return {"start": start, "text": text[start:end]} | markup

    def _move_recent_verdicts(self, edits: list[Edit]) -> None:
        for edit in edits:
            latest = list(self._recent.items())[-_MAX_RECENT_VERDICTS:]
            self._recent = {edit.move(start): verdict for start, verdict in latest}

    def _count(self, verdict: Message) -> None:
        """Counts a verdict in place of any earlier one on its word, and reports it if it says something new."""
        earlier = self._recent.get(verdict["start"])
        # The result of an automatic correction is not counted as another word.
        if earlier and earlier["auto"] and earlier["suggestions"][0].startswith(verdict["text"]):
            return
        revised = earlier if earlier and earlier["text"] == verdict["text"] else None
        self._outcome.verdicts[verdict["verdict"]] += 1
        if revised:
            # Unlike a decrement, this never leaves a count below zero.
            self._outcome.verdicts -= Counter([revised["verdict"]])
        self._recent[verdict["start"]] = verdict
        if _gist(verdict) != (_gist(revised) if revised else _Gist("accept", None, auto=False)):
            self._report(self._now - self._first_time, verdict)

    def _track_repairs(self, edit: Edit, dropped: list[LayerFinding]) -> None:
        """Begins a repair for each finding that the edit has `dropped`, and updates those under way."""
        if edit.at + edit.removed != self._at or (edit.removed and not self._erased):
            self._backtrack_began, self._erased = self._event, 0
        for repair in self._repairs:
            repair.finding.start = edit.move(repair.finding.start)
        self._repairs += [_Repair(finding, self._backtrack_began, self._erased) for finding in dropped]
        self._erased = self._erased + edit.removed if not edit.inserted else 0
        self._settle_repairs(at_end=False)

    def _settle_repairs(self, at_end: bool) -> None:
        """Counts the repairs that have arrived at the suggestion, and gives up on those that take too long."""
        logged = self._layer.logged
        for repair in list(self._repairs):
            finding, spent = repair.finding, self._event - repair.began + 1
            end = finding.start + len(finding.right)
            is_followed = end < len(logged)
            has_word_ended = not logged[end].isalnum() if is_followed else at_end
            if logged.startswith(finding.right, finding.start) and has_word_ended:
                self._outcome.caught += 1
                if finding.applied:
                    # The key that ended the word again is both among those spent and among those to be retyped.
                    to_retype = max(0, repair.overrun - 1) if is_followed else repair.overrun
                    self._outcome.keystrokes_saved += spent + to_retype
            elif spent < _LONGEST_REPAIR:
                continue
            self._repairs.remove(repair)


def _is_one_key(keystroke: Keystroke) -> bool:
    return keystroke.by == "typed" and not keystroke.removed and len(keystroke.inserted) == 1


def _gist(verdict: Message) -> _Gist:
    suggestions = verdict["suggestions"]
    return _Gist(verdict["verdict"], suggestions[0] if suggestions else None, verdict["auto"])


def _stretch_around(text: str, at: int, syntax: str) -> tuple[int, int]:
    """Returns a bounded span that begins and ends between words. For markup it is as long as a message allows."""
    before = _CONTEXT_BEFORE if syntax == PLAIN else _MARKUP_CONTEXT_BEFORE
    start, end = max(0, at - before), min(len(text), at + _CONTEXT_AFTER)
    if start > 0 and (space := _SPACE.search(text, start, at)):
        start = space.end()
    # Searching the reversed text finds the last space.
    if end < len(text) and (space := _SPACE.search(text[at:end][::-1])):
        end -= space.end()
    return start, end
