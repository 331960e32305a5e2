"""The JSON-RPC connection to an editor, over standard input and output.

It checks each message, hands it to its handler as lsprotocol's types, and sends the reply. Whenever no message is
waiting, it lets the server work. The loop of pygls cannot do that, and leaves a bad request unanswered.
"""

import json
import select
import sys
from collections.abc import Callable, Mapping
from enum import Enum, EnumType
from itertools import count
from typing import Any

from cattrs import Converter, transform_error
from lsprotocol import converters, types
from lsprotocol.types import ErrorCodes, LSPErrorCodes

from purview.errors import PurviewError
from purview.serve.failures import error_message
from purview.serve.lsp.frames import Frames
from purview.serve.lsp.waiting import Readiness, WaitingRequests
from purview.system import selectable_input

Message = dict[str, Any]
# Takes a message's parameters. What it returns for a request is the result.
Handler = Callable[[Any], Any]


class Connection:
    """Runs the protocol's life cycle, from `initialize` to `exit`, and leaves the rest to its handlers."""

    def __init__(
        self,
        handlers: Mapping[str, Handler],
        on_unreadable: Callable[[Message], None],
        wait_for: Callable[[Any], Callable[[], Readiness] | None],
    ) -> None:
        """If a request has to wait, `wait_for` returns the function that says whether it still must."""
        self._handlers = {**handlers, types.CANCEL_REQUEST: self._cancel, types.SHUTDOWN: self._shut_down}
        self._on_unreadable, self._wait_for = on_unreadable, wait_for
        self._converter = _converter()
        self._waiting = WaitingRequests(self._handle, self._send_error)
        # What is to be done with the editor's replies, by the ids of our requests.
        self._callbacks: dict[int | str, Handler] = {}
        self._request_ids = count(1)
        self._is_initialized = self._is_shut_down = self._has_exited = False

    def run(self, work: Callable[[], float | None], signal: int) -> int:
        """Serves until the editor leaves, and returns the exit status.

        `work` does one step, and returns the seconds until the next. It is called sooner if `signal` is readable.
        """
        source, read = selectable_input()
        frames, timeout = Frames(), work()
        while not self._has_exited:
            readable, _, _ = select.select([source, signal], [], [], timeout)
            if source not in readable:
                timeout = work()
                self._waiting.review(is_idle=timeout is None)
                continue
            if not (data := read()):
                break
            for frame in frames.feed(data):
                self._receive(frame)
                self._waiting.review()
            timeout = 0
        return 0 if self._is_shut_down else 1

    def notify(self, method: str, params: object) -> None:
        self._send({"method": method, "params": self._converter.unstructure(params)})

    def request(self, method: str, params: object, on_result: Handler = lambda result: None) -> None:
        request_id = next(self._request_ids)
        self._callbacks[request_id] = on_result
        self._send({"id": request_id, "method": method, "params": self._converter.unstructure(params)})

    def show(self, message: str, kind: types.MessageType = types.MessageType.Error) -> None:
        self.notify(types.WINDOW_SHOW_MESSAGE, types.ShowMessageParams(kind, f"Purview: {message}"))

    def _receive(self, frame: bytes | PurviewError) -> None:
        if isinstance(frame, PurviewError):
            return self._send_error(None, ErrorCodes.ParseError, str(frame))
        try:
            data = json.loads(frame)
        except (ValueError, RecursionError) as error:
            return self._send_error(None, ErrorCodes.ParseError, f"a message is not JSON: {error}")
        if not isinstance(data, dict) or not isinstance(data.get("id", 0), int | str):
            return self._send_error(None, ErrorCodes.InvalidRequest, "a message must be an object, with a sound id")
        is_reply = "id" in data and "method" not in data
        if data.get("jsonrpc") != "2.0" or not (is_reply or isinstance(data.get("method"), str)):
            return self._send_error(data.get("id"), ErrorCodes.InvalidRequest, "a message needs jsonrpc and a method")
        return self._take_reply(data) if is_reply else self._dispatch(data, data["method"])

    def _take_reply(self, data: Message) -> None:
        on_result = self._callbacks.pop(data["id"], None)
        try:
            if on_result and "error" not in data:
                on_result(data.get("result"))
        except Exception as error:
            self.show(error_message(error))

    def _dispatch(self, data: Message, method: str) -> None:
        if method == types.EXIT:
            self._has_exited = True
        elif "id" not in data and (self._is_shut_down or not self._is_initialized):
            # The protocol has these dropped.
            return
        elif self._is_initialized and method == types.INITIALIZE:
            self._refuse(data, ErrorCodes.InvalidRequest, "the server has been initialized already")
        elif self._is_shut_down:
            self._refuse(data, ErrorCodes.InvalidRequest, "the server has been shut down")
        elif not self._is_initialized and method != types.INITIALIZE:
            self._refuse(data, ErrorCodes.ServerNotInitialized, "initialize must come first")
        elif method in self._handlers:
            self._read_and_handle(data, method)
        elif "id" in data:
            # A notification that is not known is passed over, but a request must have an answer.
            self._refuse(data, ErrorCodes.MethodNotFound, "no such method")

    def _read_and_handle(self, data: Message, method: str) -> None:
        message_type, *_ = types.METHOD_TO_TYPES[method]
        try:
            message: Any = self._converter.structure(data, message_type)
        except Exception as error:
            self._on_unreadable(data)
            causes = "; ".join(transform_error(error))
            self._refuse(data, ErrorCodes.InvalidParams, f"{method} cannot be read: {causes:.300}")
            return
        if "id" in data and not _is_request(message):
            self._refuse(data, ErrorCodes.InvalidRequest, f"{method} is a notification, and takes no id")
        elif readiness := self._wait_for(message):
            self._waiting.add(message, readiness)
        else:
            self._is_initialized = True
            self._handle(message)

    def _handle(self, message: Any) -> None:
        try:
            result = self._handlers[message.method](message.params)
        except BrokenPipeError:
            raise
        except Exception as error:
            cause = error_message(error)
            # Some editors do not show the error of a command.
            if not _is_request(message) or message.method == types.WORKSPACE_EXECUTE_COMMAND:
                self.show(cause)
            if _is_request(message):
                self._send_error(message.id, LSPErrorCodes.RequestFailed, cause)
            return
        if _is_request(message):
            self._send({"id": message.id, "result": self._converter.unstructure(result)})

    def _cancel(self, params: types.CancelParams) -> None:
        self._waiting.cancel(params.id)

    def _shut_down(self, params: None) -> None:
        self._is_shut_down = True
        self._waiting.cancel_all()

    def _refuse(self, data: Message, code: ErrorCodes, cause: str) -> None:
        """Answers a request with an error. A notification can have no answer, so the user is shown the cause."""
        if "id" in data:
            self._send_error(data["id"], code, cause)
        else:
            self.show(cause)

    def _send_error(self, request_id: int | str | None, code: ErrorCodes | LSPErrorCodes, cause: str) -> None:
        self._send({"id": request_id, "error": {"code": code.value, "message": cause}})

    def _send(self, message: Message) -> None:
        body = json.dumps({"jsonrpc": "2.0"} | message).encode()
        sys.stdout.buffer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        sys.stdout.buffer.flush()


def _converter() -> Converter:
    """Returns lsprotocol's converter, but one that keeps a value that an enumeration lacks, as the protocol asks."""
    converter = converters.get_converter()
    # One hook for `Enum` would lose to those for `str` and `int`, from which they also derive.
    for kind in types.ALL_TYPES_MAP.values():
        if isinstance(kind, EnumType):
            converter.register_structure_hook(kind, _member_or_value)
    return converter


def _member_or_value(value: object, kind: type[Enum]) -> object:
    try:
        return kind(value)
    except ValueError:
        return value


def _is_request(message: object) -> bool:
    return hasattr(message, "id")
