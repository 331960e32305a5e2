"""Replays a keystroke log through a daemon, sending the events that Emacs would have sent."""

import re
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from purview.markup.syntaxes import PLAIN
from purview.replay.keylog import Keystroke, Log
from purview.replay.layer import Finding, Layer
from purview.serve import wire
from purview.serve.client import Client
from purview.serve.wire import Message
from purview.text.positions import Edit

# These three match the Emacs client.
PAUSE_MILLISECONDS = 1000
_BEFORE, _AFTER = 300, 100
_BEFORE_MARKUP = 60_000
# A repair that takes more keystrokes than this is a rewrite.
_LONGEST_REPAIR = 80
_MOST_EDITS = 500
_MOST_RESTARTS = 200
_SPACE = re.compile(r"\s")


@dataclass
class Outcome:
    log: str
    text: str = ""
    corrections: list[Message] = field(default_factory=list)
    words: int = 0
    # Each word counts once, by its last verdict.
    verdicts: Counter[str] = field(default_factory=Counter)
    # Errors marked or corrected that the writer then went back for, and mended in the same way.
    caught: int = 0
    keystrokes: int = 0
    keystrokes_saved: int = 0
    # Seconds from each word event to its reply.
    latencies: list[float] = field(default_factory=list)


@dataclass
class _Repair:
    finding: Finding
    began: int
    # Good characters that were erased on the way back, and have to be typed again.
    overrun: int


class Replay:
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
        self._event = self._backtrack_began = self._erased = 0
        self._reason = "ended"
        self._repairs: list[_Repair] = []
        # By their start in the shown text, the words that may yet get another verdict.
        self._recent: dict[int, Message] = {}
        # Where the daemon has said that it can begin to read the markup, last first.
        self._restarts: list[tuple[int, bool]] = []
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
        self._now = milliseconds
        while self._speed:
            left = self._began + (milliseconds - self._first_time) / 1000 / self._speed - time.monotonic()
            if not self._client.has_news(max(0, left)):
                return
            self._word_event(self._reason)

    def _press(self, keystroke: Keystroke) -> None:
        _, at, removed, inserted, author = keystroke
        logged = self._layer.logged
        here = self._at
        if here is not None and author != "purview" and _SPACE.search(logged, min(at + removed, here), max(at, here)):
            self._word_event("moved")
            self._at = None
        if not removed and not inserted:
            return
        edit = Edit.replacing(at, logged[at : at + removed], inserted, author)._replace(gaps=self._gaps(keystroke))
        dropped = self._layer.edit(edit)
        if author == "purview":
            self._at = self._at and edit.move(self._at)
            return
        self._outcome.keystrokes += 1
        self._follow_repairs(edit, dropped)
        self._at = at + len(inserted)
        if author == "undo":
            self._word_event("pause")
        elif inserted and not inserted[-1].isalnum():
            self._word_event("ended")

    def _gaps(self, keystroke: Keystroke) -> tuple[int, ...]:
        """The time since the key before, if that one typed the character that this one follows."""
        last = self._log.keystrokes[self._event - 1] if self._event else None
        if last and _is_one_key(last) and _is_one_key(keystroke) and keystroke.at == last.at + 1:
            return (max(0, round(keystroke.milliseconds - last.milliseconds)),)
        return ()

    def _word_event(self, reason: str) -> None:
        if self._at is None:
            return
        layer, self._reason = self._layer, reason
        at, edits = min(layer.shown_offset(self._at), len(layer.shown)), layer.take_edits()
        self._follow_verdicts(edits)
        messages = [wire.edit_message(edit) for edit in edits]
        while len(messages) > _MOST_EDITS:
            self._client.request({"type": "keystroke", "buffer": 0, "edits": messages[:_MOST_EDITS]})
            del messages[:_MOST_EDITS]
        first_edit = min((edit.at for edit in edits), default=at)
        self._restarts = [restart for restart in self._restarts if restart[0] < first_edit - _BEFORE]
        request = {
            "type": "word",
            "buffer": 0,
            "settings": self._settings,
            "edits": messages,
        }
        # Unpaced, and as the log ends, there is no time in which a second opinion could come by itself.
        request["wait"] = not self._speed or reason == "moved"
        began = time.perf_counter()
        reply = self._client.request(request | self._stretch(at) | {"at": at, "reason": reason})
        self._outcome.latencies.append(time.perf_counter() - began)
        self._restarts = sorted({*self._restarts, *map(tuple, reply.get("restarts", ()))}, reverse=True)[
            :_MOST_RESTARTS
        ]
        for verdict in reply["verdicts"]:
            self._count(verdict)
        # From the right, so that each correction leaves the offsets of the rest alone.
        for verdict in reversed(reply["verdicts"]):
            if verdict["suggestions"]:
                wrong, right = verdict["text"], verdict["suggestions"][0]
                if layer.add(verdict["start"], wrong, right, verdict["auto"]) and verdict["auto"]:
                    self._outcome.corrections.append({"event": self._event, "wrong": wrong, "right": right})

    def _stretch(self, at: int) -> Message:
        text, syntax = self._layer.shown, self._log.syntax
        start, end = _stretch_around(text, at, syntax)
        if syntax == PLAIN:
            return {"start": start, "text": text[start:end]}
        start, muted = next((old for old in self._restarts if start <= old[0] <= at - _BEFORE), (start, False))
        markup = {"syntax": syntax, "muted": muted, "more": end < len(text), "layout": True}
        return {"start": start, "text": text[start:end]} | markup

    def _follow_verdicts(self, edits: list[Edit]) -> None:
        for edit in edits:
            self._recent = {edit.move(start): verdict for start, verdict in list(self._recent.items())[-_AFTER:]}

    def _count(self, verdict: Message) -> None:
        earlier = self._recent.get(verdict["start"])
        if earlier and earlier["auto"] and earlier["suggestions"][0].startswith(verdict["text"]):
            return
        revised = earlier if earlier and earlier["text"] == verdict["text"] else None
        self._outcome.verdicts += Counter([verdict["verdict"]])
        self._outcome.verdicts -= Counter([revised["verdict"]] if revised else [])
        self._recent[verdict["start"]] = verdict
        if _gist(verdict) != (_gist(revised) if revised else ("accept", [], False)):
            self._report(self._now - self._first_time, verdict)

    def _follow_repairs(self, edit: Edit, dropped: list[Finding]) -> None:
        if edit.at + edit.removed != self._at or (edit.removed and not self._erased):
            self._backtrack_began, self._erased = self._event, 0
        for repair in self._repairs:
            repair.finding.start = edit.move(repair.finding.start)
        self._repairs += [_Repair(finding, self._backtrack_began, self._erased) for finding in dropped]
        self._erased = self._erased + edit.removed if not edit.inserted else 0
        self._settle_repairs(at_end=False)

    def _settle_repairs(self, at_end: bool) -> None:
        logged = self._layer.logged
        for repair in list(self._repairs):
            finding, spent = repair.finding, self._event - repair.began + 1
            following = logged[finding.start + len(finding.right) :][:1]
            if logged.startswith(finding.right, finding.start) and (not following.isalnum() if following else at_end):
                self._outcome.caught += 1
                # The key that ended the word again is both among those spent and among those to be retyped.
                self._outcome.keystrokes_saved += finding.applied * (spent + max(0, repair.overrun - bool(following)))
            elif spent < _LONGEST_REPAIR:
                continue
            self._repairs.remove(repair)


def _is_one_key(keystroke: Keystroke) -> bool:
    _, _, removed, inserted, author = keystroke
    return author == "typed" and not removed and len(inserted) == 1


def _gist(verdict: Message) -> tuple[str, list[str], bool]:
    return verdict["verdict"], verdict["suggestions"][:1], verdict["auto"]


def _stretch_around(text: str, at: int, syntax: str) -> tuple[int, int]:
    """A bounded stretch that begins and ends between words. For markup it is as long as a message allows."""
    start, end = max(0, at - (_BEFORE if syntax == PLAIN else _BEFORE_MARKUP)), min(len(text), at + _AFTER)
    if start > 0 and (space := _SPACE.search(text, start, at)):
        start = space.end()
    if end < len(text) and (space := _SPACE.search(text[at:end][::-1])):
        end -= space.end()
    return start, end
