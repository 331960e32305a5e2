"""Answers requests, for any number of clients and buffers. It knows nothing of sockets."""

import os
import sys
import time
import traceback
from collections.abc import Callable, Generator
from typing import cast, get_args

from purview import __version__
from purview.engine.checker import Checker
from purview.engine.session import Reason, Session, Stretch
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.serve import wire
from purview.serve.wire import Message
from purview.text.letters import fold

# Long work yields between words, so that other clients can be served in between.
Work = Generator[None, None, Message]
# The least recently used are forgotten beyond this, which costs their buffers nothing but document memory.
MAX_SESSIONS = 64


class Requests:
    def __init__(self, checker: Checker, settings: Settings) -> None:
        self._checker = checker
        self._settings = settings
        self._sessions: dict[tuple[bytes, int], Session] = {}
        self._began = time.monotonic()
        self.stopping = False
        self._handlers: dict[str, Callable[[bytes, Message], Message | Work]] = {
            "keystroke": self._keystroke,
            "word": self._word,
            "region": self._region,
            "close": self._close,
            "add-word": self._add_word,
            "ignore-word": self._ignore_word,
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
        except PurviewError as error:
            reply = {"type": "error", "message": str(error)}
        except Exception as error:
            # The frames alone: an exception's own message may quote the writer's text.
            print(*traceback.format_tb(error.__traceback__), type(error).__name__, file=sys.stderr)
            reply = {"type": "error", "message": f"internal error ({type(error).__name__}); please report it"}
        return {"id": request_id} | reply

    def _session(self, client: bytes, request: Message) -> Session:
        """The buffer's session, with the request's settings and edits taken in."""
        key = client, wire.field(request, "buffer", int)
        court = self._checker.court(self._settings.updated(wire.field(request, "settings", dict, {})))
        edits = wire.edits(request)
        self._checker.refresh()
        session = self._sessions.pop(key) if key in self._sessions else Session(court, self._checker.memory())
        self._sessions[key] = session
        session.court = court
        if len(self._sessions) > MAX_SESSIONS:
            del self._sessions[next(iter(self._sessions))]
        for edit in edits:
            session.keystroke(edit)
        return session

    def _keystroke(self, client: bytes, request: Message) -> Message:
        self._session(client, request)
        return {"type": "ok"}

    def _word(self, client: bytes, request: Message) -> Message:
        stretch, span = _stretch(request)
        at = wire.offset_within(request, "at", span, span[1])
        reason = cast(Reason, wire.choice(request, "reason", get_args(Reason), "ended"))
        verdicts = self._session(client, request).word(stretch, at, reason)
        return {"type": "verdicts", "verdicts": [verdict.to_json() for verdict in verdicts]}

    def _region(self, client: bytes, request: Message) -> Work:
        stretch, span = _stretch(request)
        low, high = wire.offset_within(request, "from", span, span[0]), wire.offset_within(request, "to", span, span[1])
        findings = []
        for verdict in self._session(client, request).region(stretch, low, high):
            if verdict.verdict != "accept":
                findings.append(verdict.to_json())
            yield
        return {"type": "verdicts", "verdicts": findings}

    def _close(self, client: bytes, request: Message) -> Message:
        self._sessions.pop((client, wire.field(request, "buffer", int)), None)
        return {"type": "ok"}

    def _add_word(self, client: bytes, request: Message) -> Message:
        word = wire.field(request, "word", str)
        self._session(client, request).memory.personal.add([word])
        return {"type": "ok"}

    def _ignore_word(self, client: bytes, request: Message) -> Message:
        word = wire.field(request, "word", str)
        self._session(client, request).memory.leave_alone(fold(word))
        return {"type": "ok"}

    def _status(self, client: bytes, request: Message) -> Message:
        return {
            "type": "status",
            "pid": os.getpid(),
            "version": __version__,
            "buffers": len(self._sessions),
            "uptime": round(time.monotonic() - self._began),
        }

    def _stop(self, client: bytes, request: Message) -> Message:
        self.stopping = True
        return {"type": "ok"}


def _stretch(request: Message) -> tuple[Stretch, tuple[int, int]]:
    start, text = wire.field(request, "start", int, 0), wire.field(request, "text", str)
    return Stretch(start, text, wire.spans(request, "opaque")), (start, start + len(text))
