"""Hands pygls each message that is sound, answers those that are not, and works whenever none is waiting.

It stands in for the loop of pygls, which has no idle time to give, and leaves a bad request unanswered.
"""

import json
import select
import sys
from collections.abc import Callable
from typing import Any

from cattrs import transform_error
from lsprotocol import types
from lsprotocol.types import ErrorCodes, LSPErrorCodes
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer

from purview.errors import PurviewError
from purview.serve.lsp.frames import Frames
from purview.serve.lsp.waiting import Readiness, WaitingRequests
from purview.system import selectable_input


class Connection:
    def __init__(
        self,
        server: LanguageServer,
        on_unreadable: Callable[[dict[str, Any]], None],
        wait_for: Callable[[Any], Callable[[], Readiness] | None] = lambda request: None,
    ) -> None:
        """If a request has to wait, `wait_for` gives the function that says whether it still must."""
        self._server, self._protocol, self._on_unreadable = server, server.protocol, on_unreadable
        self._writer = StdoutWriter(sys.stdout.buffer)
        self._protocol.set_writer(self._writer)
        self._is_initialized = self._is_shut_down = False
        self._wait_for = wait_for
        self._waiting = WaitingRequests(
            self._protocol.handle_message, lambda request_id, *error: self._refuse({"id": request_id}, *error)
        )

    def run(self, work: Callable[[], float | None], signal: int) -> int:
        """`work` says how long it can wait, unless `signal` becomes readable. Returns the exit status."""
        source, read = selectable_input()
        frames, patience = Frames(), work()
        while True:
            if source not in select.select([source, signal], [], [], patience)[0]:
                patience = work()
                self._waiting.review(is_idle=patience is None)
                continue
            if not (data := read()):
                return int(not self._is_shut_down)
            for frame in frames.feed(data):
                self._receive(frame)
                self._waiting.review()
            patience = 0

    def show(self, message: str, kind: types.MessageType = types.MessageType.Error) -> None:
        self._server.window_show_message(types.ShowMessageParams(kind, f"Purview: {message}"))

    def _receive(self, frame: bytes | PurviewError) -> None:
        if isinstance(frame, PurviewError):
            return self._refuse({"id": None}, ErrorCodes.ParseError, str(frame))
        try:
            data = json.loads(frame)
        except (ValueError, RecursionError) as error:
            return self._refuse({"id": None}, ErrorCodes.ParseError, f"a message is not JSON: {error}")
        if not isinstance(data, dict) or not isinstance(data.get("id", 0), int | str):
            return self._refuse({"id": None}, ErrorCodes.InvalidRequest, "a message must be an object, with a sound id")
        if data.get("jsonrpc") != "2.0" or not isinstance(data.get("method", "" if "id" in data else None), str):
            return self._refuse({"id": None} | data, ErrorCodes.InvalidRequest, "a message needs jsonrpc and a method")
        return self._dispatch(data, data.get("method"))

    def _dispatch(self, data: dict[str, Any], method: str | None) -> None:
        if method not in (None, types.EXIT):
            if self._is_initialized and method == types.INITIALIZE:
                return self._refuse(data, ErrorCodes.InvalidRequest, "the server has been initialized already")
            if self._is_shut_down:
                return self._refuse(data, ErrorCodes.InvalidRequest, "the server has been shut down")
            if not self._is_initialized and method != types.INITIALIZE:
                return self._refuse(data, ErrorCodes.ServerNotInitialized, "initialize must come first")
            if self._protocol.get_message_type(method) is None:
                # A notification that is not known is to be passed over.
                return self._refuse(data, ErrorCodes.MethodNotFound, "no such method") if "id" in data else None
        try:
            message = self._protocol.structure_message(data)
        except JsonRpcException as error:
            self._on_unreadable(data)
            causes = "; ".join(transform_error(error.__cause__)) if error.__cause__ else ""
            return self._refuse(data, ErrorCodes.InvalidParams, f"{method or 'a reply'} cannot be read: {causes:.300}")
        if "id" in data and method and not hasattr(message, "id"):
            return self._refuse(data, ErrorCodes.InvalidRequest, f"{method} is a notification, and takes no id")
        self._is_initialized |= method == types.INITIALIZE
        self._is_shut_down |= method == types.SHUTDOWN
        return self._handle(message, method)

    def _handle(self, message: Any, method: str | None) -> None:
        if method == types.CANCEL_REQUEST:
            self._waiting.cancel(message.params.id)
        elif method == types.SHUTDOWN:
            self._waiting.cancel_all()
        if readiness := self._wait_for(message):
            self._waiting.add(message, readiness)
        else:
            self._protocol.handle_message(message)

    def _refuse(self, data: dict[str, Any], code: ErrorCodes | LSPErrorCodes, message: str) -> None:
        if "id" not in data:
            return self.show(message)
        # The types of pygls would leave out an id that is null.
        body = json.dumps({"jsonrpc": "2.0", "id": data["id"], "error": {"code": code.value, "message": message}})
        return self._writer.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
