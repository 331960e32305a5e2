"""The daemon's handlers: they turn wire messages into calls on the engine's documents, and know nothing of sockets."""

import gc
import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import NamedTuple, cast, get_args

from purview.engine.checker import Checker
from purview.engine.editing.document import Configuration, Document, Trigger
from purview.engine.editing.rescoring_queue import Priority
from purview.engine.editing.stretch import Stretch, useful_restart_points
from purview.engine.installed_model import ModelState
from purview.engine.settings import Settings
from purview.engine.settings.files import save_dialect, settings_for, switch_rule_off
from purview.engine.window import Window
from purview.errors import PurviewError
from purview.languages.facts import name_of
from purview.markup.syntaxes import PLAIN
from purview.memory.bounded import put_newest
from purview.memory.document import DocumentMemory
from purview.memory.personal import PersonalWords
from purview.serve import wire
from purview.serve.failures import error_message
from purview.serve.rescoring import start_rescoring
from purview.serve.wire import Message
from purview.text.files import data_lines
from purview.text.positions import Span, shifted
from purview.version import __version__
from purview.view import PATTERN
from purview.view.verdicts import Verdict

# Long work yields between words, so that other clients can be served in between.
Work = Generator[None, None, Message]
# The least recently used are forgotten beyond this, which costs their buffers nothing but document memory.
MAX_DOCUMENTS = 64
_MOST_WATCHERS = 64


class _BufferKey(NamedTuple):
    """Names a buffer: its client's socket identity, and the client's number for it."""

    client: bytes
    buffer: int


class Requests:
    """Answers the requests of any number of clients, with one document for each of their buffers."""

    def __init__(self, checker: Checker, settings: Settings, idle_seconds: float | None = None) -> None:
        """The neural model is unloaded after `idle_seconds` with nothing to do."""
        self._checker = checker
        self._settings = settings
        self._documents: dict[_BufferKey, Document] = {}
        self._began = time.monotonic()
        self._watchers: deque[bytes] = deque(maxlen=_MOST_WATCHERS)
        self._changed = False
        self.stopping = False
        self.queue = start_rescoring(checker, idle_seconds)
        self._handlers: dict[str, Callable[[bytes, Message], Message | Work]] = {
            "keystroke": self._keystroke,
            "word": self._word,
            "region": self._region,
            "layout": self._layout,
            "consistency": self._consistency,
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
        """Works on one request, and returns the reply. Whatever goes wrong, there is one."""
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
            reply = {"type": "error", "message": error_message(error)}
        self._checker.sync()
        if warnings := self._checker.take_warnings():
            reply["warning"] = "; ".join(warnings)
        return {"id": request_id} | reply

    def _document(self, client: bytes, request: Message) -> Document:
        """Returns the document for the request's buffer, with the request's settings and edits taken in."""
        key, folder = _BufferKey(client, wire.field(request, "buffer", int)), wire.folder(request, "directory", "")
        edits, is_secret = wire.edits(request), wire.field(request, "secret", bool, False)
        configuration = Configuration(self._settings_of(request), folder, wire.strings(request, "words"))
        # This fails for bad settings, before any document has been touched.
        self._checker.pipeline(configuration.settings)
        if all(known.client != client for known in self._documents):
            self._checker.warn_afresh()

        document = self._documents.pop(key, None)
        if document is None or (is_secret and not document.memory.stored_habits.is_transient):
            document = Document(self._checker, self.queue, self._checker.memory(is_secret), configuration)
        else:
            document.configure(configuration)
        put_newest(self._documents, key, document, MAX_DOCUMENTS)
        for edit in edits:
            document.apply_edit(edit)
        return document

    def _priority(self, request: Message, usual: Priority) -> Priority:
        # Only a private daemon waits for the model, as nobody else can be held up by it.
        waits = wire.field(request, "wait", bool, False) and not self._checker.personal
        return usual | Priority.BLOCKING if waits else usual

    def warm_up(self) -> Iterator[None]:
        """Loads the models and fills the caches, a word at each step. It is for a daemon with nothing else to do."""
        with suppress(PurviewError):
            pipeline = self._checker.pipeline(self._settings_of({}))
            text = " ".join(line for _, line in data_lines(self._checker.pack.rules / "warm-up.txt"))
            yield from (None for _ in Window(pipeline, DocumentMemory()).read(text))
        # What is loaded by now stays, so no collection need pause to look through it again.
        gc.freeze()

    def notifications(self) -> Iterator[tuple[bytes, Message]]:
        """Yields unasked messages, each with its client: that a word has been rescored, or that settings changed."""
        if self._changed:
            self._changed = False
            yield from ((client, {"type": "changed"}) for client in self._watchers)
        for owner, (start, end) in self.queue.deliver():
            for key, document in self._documents.items():
                if document is owner:
                    yield key.client, {"type": "ready", "buffer": key.buffer, "start": start, "end": end}

    def _keystroke(self, client: bytes, request: Message) -> Message:
        document = self._document(client, request)
        return {"type": "ok", "revision": document.revision, "auto": document.settings.auto_when_typing}

    def _word(self, client: bytes, request: Message) -> Message:
        stretch = _stretch(request)
        at = _offset_in(stretch, request, "at", stretch.end)
        trigger = cast(Trigger, wire.choice(request, "reason", get_args(Trigger), "ended"))
        wants_unfinished = wire.field(request, "unfinished", bool, False)
        priority = self._priority(request, Priority.HIGH)

        document = self._document(client, request)
        verdicts = document.check_typing(stretch, at, trigger, priority)
        if wants_unfinished and trigger == "pause":
            verdicts += document.check_unfinished_word(stretch, at, priority)

        reply = _verdicts(verdicts, document.revision, wire.field(request, "brief", bool, False))
        reply |= _language_fields(document)
        if document.awaits_rescorer:
            reply["pending"] = True
        if rejections := document.memory.take_rejections():
            reply["rejected"] = rejections
        if wire.field(request, "layout", bool, False):
            reply |= _layout_fields(document, stretch, stretch.start, at)
        return reply

    def _region(self, client: bytes, request: Message) -> Work:
        stretch = _stretch(request)
        low, high = _range_in(stretch, request)
        priority = self._priority(request, Priority.LOW)

        document, findings = self._document(client, request), []
        verdicts = document.check_region(stretch, low, high, priority)
        revision = document.revision
        for verdict in verdicts:
            if verdict.verdict != "accept":
                findings.append(verdict)
            yield

        reply = _verdicts(findings, revision) | _language_fields(document)
        if wire.field(request, "layout", bool, False):
            reply |= _layout_fields(document, stretch, low, high)
        return reply

    def _layout(self, client: bytes, request: Message) -> Message:
        stretch = _stretch(request)
        low, high = _range_in(stretch, request)
        document = self._document(client, request)
        return {"type": "ok", "revision": document.revision} | _layout_fields(document, stretch, low, high)

    def _consistency(self, client: bytes, request: Message) -> Message:
        whole = _stretch(request, wire.MAX_WHOLE_TEXT_LENGTH)
        document = self._document(client, request)
        findings = [finding.shifted(whole.start) for finding in document.inconsistencies(whole)]
        return _verdicts(findings, document.revision)

    def _suggest(self, client: bytes, request: Message) -> Message:
        stretch = _stretch(request)
        at = _offset_in(stretch, request, "at", stretch.end)
        document = self._document(client, request)
        verdict = document.suggest(stretch, at, wire.field(request, "most", int, wire.MAX_LIST_LENGTH))
        return _verdicts([verdict] if verdict else [], document.revision)

    def _close(self, client: bytes, request: Message) -> Message:
        self._documents.pop(_BufferKey(client, wire.field(request, "buffer", int)), None)
        return {"type": "ok"}

    def _words_in_scope(self, client: bytes, request: Message) -> PersonalWords:
        scope = wire.choice(request, "scope", ("user", "directory"), "user")
        words = self._document(client, request).memory.personal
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
        self._document(client, request)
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
            "buffers": len(self._documents),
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


def _stretch(request: Message, longest: int = wire.MAX_TEXT_LENGTH) -> Stretch:
    return Stretch(
        start=wire.offset(request, "start", 0),
        text=wire.field(request, "text", str, limit=longest),
        opaque=wire.spans(request, "opaque"),
        syntax=wire.short_string(request, "syntax", PLAIN),
        protected=wire.spans(request, "protected"),
        more=wire.field(request, "more", bool, False),
        muted=wire.field(request, "muted", bool, False),
        lead=wire.field(request, "lead", str, ""),
        language=wire.short_string(request, "language", ""),
    )


def _offset_in(stretch: Stretch, request: Message, name: str, default: int) -> int:
    return wire.offset_within(request, name, (stretch.start, stretch.end), default)


def _range_in(stretch: Stretch, request: Message) -> Span:
    return _offset_in(stretch, request, "from", stretch.start), _offset_in(stretch, request, "to", stretch.end)


def _verdicts(verdicts: list[Verdict], revision: int, brief: bool = False) -> Message:
    rows = [_brief(v) if brief and v.verdict == "accept" else v.to_json() for v in verdicts]
    return {"type": "verdicts", "verdicts": rows, "revision": revision}


def _brief(verdict: Verdict) -> Message:
    # Most verdicts are `accept`, and decoding all their fields is most of what a word costs an editor.
    return {"start": verdict.start, "end": verdict.end, "text": verdict.text, "verdict": verdict.verdict}


def _language_fields(document: Document) -> Message:
    fields: Message = {}
    if (found := document.found_languages) is not None:
        fields["sentences"] = found
    if unchecked := document.memory.unchecked.take_languages():
        fields["unchecked"] = [(code, name_of(code)) for code in unchecked]
    return fields


def _layout_fields(document: Document, stretch: Stretch, low: int, high: int) -> Message:
    layout, offset = document.layout(stretch), stretch.start
    restart_points = useful_restart_points(layout, high - offset)
    return {
        "hidden": shifted(layout.hidden(low - offset, high - offset), offset),
        "restarts": [(start + offset, muted) for start, muted in restart_points],
        "languages": [(start + offset, code) for start, _ in restart_points if (code := layout.language_at(start))],
        "cut": layout.cut is not None and layout.cut + offset <= high,
    }
