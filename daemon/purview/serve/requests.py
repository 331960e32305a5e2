"""Answers requests, for any number of clients and buffers. It knows nothing of sockets."""

import gc
import os
import time
from collections import deque
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import suppress
from typing import cast, get_args

from purview.engine.checker import Checker
from purview.engine.editing.background import Background, Job
from purview.engine.editing.session import Reason, Session
from purview.engine.editing.stretch import Stretch, useful_restart_points
from purview.engine.pipeline import Pipeline
from purview.engine.ranking.installed_model import ModelState
from purview.engine.ranking.judge import Ranking
from purview.engine.settings import Settings
from purview.engine.settings.files import save_dialect, settings_for, switch_rule_off
from purview.engine.verdicts import Verdict
from purview.engine.window import Window
from purview.errors import PurviewError
from purview.markup.syntaxes import PLAIN
from purview.memory.document import DocumentMemory
from purview.memory.personal import PersonalWords
from purview.serve import wire
from purview.serve.failures import described
from purview.serve.shared_model import open_shared_model
from purview.serve.wire import Message
from purview.text.files import data_lines
from purview.version import __version__
from purview.view import PATTERN, View

# Long work yields between words, so that other clients can be served in between.
Work = Generator[None, None, Message]
# The least recently used are forgotten beyond this, which costs their buffers nothing but document memory.
MAX_SESSIONS = 64
_MOST_WATCHERS = 64


class Requests:
    def __init__(self, checker: Checker, settings: Settings, idle_seconds: float | None = None) -> None:
        """After `idle_seconds` with nothing to ask of it, the neural model is unloaded."""
        self._checker = checker
        self._settings = settings
        self._sessions: dict[tuple[bytes, int], Session] = {}
        self._began = time.monotonic()
        self._watchers: deque[bytes] = deque(maxlen=_MOST_WATCHERS)
        self._changed = False
        self.stopping = False
        checker.model.open = open_shared_model
        self.background = Background(checker.model.rest, idle_seconds)
        self._handlers: dict[str, Callable[[bytes, Message], Message | Work]] = {
            "keystroke": self._keystroke,
            "word": self._word,
            "region": self._region,
            "layout": self._layout,
            "suggest": self._suggest,
            "close": self._close,
            "add-word": self._add_word,
            "remove-word": self._remove_word,
            "list-words": self._list_words,
            "save-dialect": self._save_dialect,
            "changed": self._note_change,
            "rule-off": self._rule_off,
            "status": self._status,
            "stop": self._stop,
        }

    def answer(self, client: bytes, frames: list[bytes]) -> Work:
        """Returns the reply. Whatever goes wrong, there is one."""
        request_id = None
        try:
            if len(frames) != 1:
                raise PurviewError("a message must be one frame")
            request = wire.decode(frames[0])
            request_id = wire.field(request, "id", int, 0)
            if (version := wire.field(request, "v", int)) != wire.VERSION:
                raise PurviewError(f"this daemon speaks protocol {wire.VERSION}, not {version}; upgrade the older side")
            reply = self._handlers[wire.choice(request, "type", self._handlers)](client, request)
            if isinstance(reply, Generator):
                reply = yield from reply
        except Exception as error:
            reply = {"type": "error", "message": described(error)}
        self._checker.sync()
        warnings = self._checker.take_warnings()
        return {"id": request_id} | reply | ({"warning": "; ".join(warnings)} if warnings else {})

    def _session(self, client: bytes, request: Message) -> Session:
        """The buffer's session, with the request's settings and edits taken in."""
        key, folder = (client, wire.field(request, "buffer", int)), wire.folder(request, "directory", "")
        checker, edits, secret = self._checker, wire.edits(request), wire.field(request, "secret", bool, False)
        settings, words = self._settings_of(request), wire.strings(request, "words")
        pipeline = checker.pipeline(settings)
        if all(known != client for known, _ in self._sessions):
            checker.warn_afresh()
        checker.refresh()
        session = self._sessions.pop(key, None)
        if session is None or secret > session.memory.lasting.is_transient:
            session = Session(pipeline, checker.memory(secret))
        self._sessions[key] = session
        session.memory.local = checker.local_words(folder, words)
        session.pipeline = checker.pipeline_for(settings, session.memory)
        session.ask = self._asker(key, session.pipeline, request)
        if any(edit.removed and edit.by != "purview" for edit in edits):
            self.background.drop(key)
        if len(self._sessions) > MAX_SESSIONS:
            del self._sessions[next(iter(self._sessions))]
        for edit in edits:
            session.keystroke(edit)
        return session

    def _asker(
        self, key: Hashable, pipeline: Pipeline, request: Message
    ) -> Callable[[View, Ranking | None], Job] | None:
        if (rescore := self._checker.model.rescorer(pipeline)) is None:
            return None
        # Only a private daemon waits for the model, as nobody else can be held up by it.
        waits = wire.field(request, "wait", bool, False) and not self._checker.personal
        urgent = request["type"] == "word"
        return lambda view, first: self.background.ask(Job(key, rescore, view, first, waits), urgent)

    def warm_up(self) -> Iterator[None]:
        """Steps that load the models and fill the caches, for a daemon with nothing else to do."""
        with suppress(PurviewError):
            pipeline = self._checker.pipeline(self._settings_of({}))
            text = " ".join(line for _, line in data_lines(pipeline.pack.rules / "warm-up.txt"))
            yield from (None for _ in Window(pipeline, DocumentMemory()).read(text))
        # What is loaded by now stays, so no collection need pause to look through it again.
        gc.freeze()

    def news(self) -> Iterator[tuple[bytes, Message]]:
        """Messages that tell clients where a second opinion has come, or that words or settings have changed."""
        if self._changed:
            self._changed = False
            yield from ((client, {"type": "changed"}) for client in self._watchers)
        for owner, job, is_news in self.background.take_finished():
            key = cast(tuple[bytes, int], owner)
            for start, end in self._sessions[key].reopen(job, is_news) if key in self._sessions else ():
                yield key[0], {"type": "ready", "buffer": key[1], "start": start, "end": end}

    def _keystroke(self, client: bytes, request: Message) -> Message:
        return {"type": "ok", "revision": self._session(client, request).revision}

    def _word(self, client: bytes, request: Message) -> Message:
        stretch, span = self._stretch(request)
        at = wire.offset_within(request, "at", span, span[1])
        reason = cast(Reason, wire.choice(request, "reason", get_args(Reason), "ended"))
        wants_unfinished = wire.field(request, "unfinished", bool, False)
        session = self._session(client, request)
        verdicts = session.word(stretch, at, reason)
        if wants_unfinished and reason == "pause":
            verdicts += session.unfinished_word(stretch, at)
        reply = _verdicts(verdicts, session.revision, wire.field(request, "brief", bool, False))
        if session.awaits_second_opinion:
            reply["pending"] = True
        if rejections := session.memory.take_rejections():
            reply["rejected"] = rejections
        return reply | _hidden(request, session, stretch, span[0], at)

    def _region(self, client: bytes, request: Message) -> Work:
        stretch, span = self._stretch(request)
        low, high = wire.offset_within(request, "from", span, span[0]), wire.offset_within(request, "to", span, span[1])
        session, findings = self._session(client, request), []
        verdicts = session.region(stretch, low, high)
        revision = session.revision
        for verdict in verdicts:
            if verdict.verdict != "accept":
                findings.append(verdict)
            yield
        return _verdicts(findings, revision) | _hidden(request, session, stretch, low, high)

    def _layout(self, client: bytes, request: Message) -> Message:
        stretch, span = self._stretch(request)
        low, high = wire.offset_within(request, "from", span, span[0]), wire.offset_within(request, "to", span, span[1])
        session = self._session(client, request)
        return {"type": "ok", "revision": session.revision} | _layout_fields(session, stretch, low, high)

    def _suggest(self, client: bytes, request: Message) -> Message:
        stretch, span = self._stretch(request)
        at, session = wire.offset_within(request, "at", span, span[1]), self._session(client, request)
        most = wire.field(request, "most", int, wire.MAX_LIST_LENGTH)
        pipeline = self._checker.pipeline(session.pipeline.settings.updated({"eager": True}))
        return _verdicts(session.suggest(pipeline, stretch, at, most), session.revision)

    def _close(self, client: bytes, request: Message) -> Message:
        self._sessions.pop((client, wire.field(request, "buffer", int)), None)
        return {"type": "ok"}

    def _words_in_scope(self, client: bytes, request: Message) -> PersonalWords:
        scope = wire.choice(request, "scope", ("user", "directory"), "user")
        words = self._session(client, request).memory.personal
        if scope == "directory" and self._checker.personal:
            return self._checker.folder_words(wire.folder_to_write_in(request, "directory"))
        return words

    def _add_word(self, client: bytes, request: Message) -> Message:
        self._words_in_scope(client, request).add([wire.short_string(request, "word")])
        return self._note_change(client, request)

    def _remove_word(self, client: bytes, request: Message) -> Message:
        self._words_in_scope(client, request).remove([wire.short_string(request, "word")])
        return self._note_change(client, request)

    def _list_words(self, client: bytes, request: Message) -> Message:
        words = self._words_in_scope(client, request)
        # Lines that cannot be read have been warned of, and the rest are still of use.
        with suppress(PurviewError):
            words.refresh()
        return {"type": "words", "words": words.words}

    def _save_dialect(self, client: bytes, request: Message) -> Message:
        dialect, folder = wire.short_string(request, "dialect"), wire.folder_to_write_in(request, "directory")
        # This fails for a dialect that there is not, which must never reach the file.
        self._settings.updated({"dialect": dialect})
        if not self._checker.personal:
            raise PurviewError("a private daemon saves no settings")
        path = save_dialect(dialect, folder, wire.folder_to_write_in(request, "project", folder))
        return self._note_change(client, request) | {"file": str(path)}

    def _note_change(self, client: bytes, request: Message) -> Message:
        self._changed = True
        return {"type": "ok"}

    def _rule_off(self, client: bytes, request: Message) -> Message:
        rule = wire.short_string(request, "rule").removeprefix(PATTERN)
        self._session(client, request)
        # This fails for a rule that there is not, which must never reach the file.
        self._checker.pipeline(self._settings_of(request).updated({"rules-off": [rule]}))
        if self._checker.personal:
            switch_rule_off(rule)
        return self._note_change(client, request)

    def _settings_of(self, request: Message) -> Settings:
        folder = wire.folder(request, "directory", "")
        base = settings_for(self._settings, folder) if self._checker.personal else self._settings
        return base.updated(wire.settings(request))

    def _status(self, client: bytes, request: Message) -> Message:
        if wire.field(request, "watch", bool, False) and client not in self._watchers:
            self._watchers.append(client)
        model = self._model_state(request)
        return {
            "type": "status",
            "pid": os.getpid(),
            "version": __version__,
            "buffers": len(self._sessions),
            "uptime": round(time.monotonic() - self._began),
            "model": model.state,
            "model_detail": model.detail,
        }

    def _model_state(self, request: Message) -> ModelState:
        try:
            return self._checker.model.state(self._settings_of(request))
        except PurviewError:
            # Clients connect by this request, and must be able to whatever a settings file holds.
            return self._checker.model.state(self._settings)

    def _stop(self, client: bytes, request: Message) -> Message:
        self.stopping = True
        return {"type": "ok"}

    def _stretch(self, request: Message) -> tuple[Stretch, tuple[int, int]]:
        start, text = wire.offset(request, "start", 0), wire.field(request, "text", str)
        stretch = Stretch(
            start,
            text,
            wire.spans(request, "opaque"),
            wire.short_string(request, "syntax", PLAIN),
            wire.spans(request, "protected"),
            wire.field(request, "more", bool, False),
            wire.field(request, "muted", bool, False),
            wire.field(request, "lead", str, ""),
        )
        return stretch, (start, start + len(text))


def _verdicts(verdicts: list[Verdict], revision: int, brief: bool = False) -> Message:
    rows = [_brief(v) if brief and v.verdict == "accept" else v.to_json() for v in verdicts]
    return {"type": "verdicts", "verdicts": rows, "revision": revision}


def _brief(verdict: Verdict) -> Message:
    """Most verdicts are `accept`, and decoding all their fields is most of what a word costs an editor."""
    return {"start": verdict.start, "end": verdict.end, "text": verdict.text, "verdict": verdict.verdict}


def _hidden(request: Message, session: Session, stretch: Stretch, low: int, high: int) -> Message:
    return _layout_fields(session, stretch, low, high) if wire.field(request, "layout", bool, False) else {}


def _layout_fields(session: Session, stretch: Stretch, low: int, high: int) -> Message:
    layout, offset = session.layout(stretch), stretch.start
    return {
        "hidden": [(start + offset, end + offset) for start, end in layout.hidden(low - offset, high - offset)],
        "restarts": [(start + offset, muted) for start, muted in useful_restart_points(layout, high - offset)],
        "cut": layout.cut is not None and layout.cut + offset <= high,
    }
