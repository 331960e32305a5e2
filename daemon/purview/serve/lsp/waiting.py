"""Requests that cannot be answered yet. The server goes on reading and working while they wait."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from lsprotocol.types import LSPErrorCodes


class Readiness(Enum):
    """Whether a waiting request can be answered."""

    READY = auto()
    NOT_YET = auto()
    # The text that the request was about has been changed or closed.
    OUTDATED = auto()


class _Request(NamedTuple):
    """A request, with the function that says whether it must still wait."""

    message: Any
    readiness: Callable[[], Readiness]


class WaitingRequests:
    """The requests that have been put off, in the order in which they came."""

    def __init__(self, answer: Callable[[Any], None], refuse: Callable[[int | str, LSPErrorCodes, str], None]) -> None:
        """`answer` is given a request's message, and `refuse` its id with the error."""
        self._answer, self._refuse = answer, refuse
        self._requests: list[_Request] = []

    def add(self, message: Any, readiness: Callable[[], Readiness]) -> None:
        self._requests.append(_Request(message, readiness))

    def review(self, is_idle: bool = False) -> None:
        """Deals with those that need wait no longer. If the server `is_idle`, waiting would bring nothing more."""
        for request in list(self._requests):
            readiness = request.readiness()
            if readiness is Readiness.OUTDATED:
                self._drop(request, LSPErrorCodes.ContentModified, "the text has changed since this was asked")
            elif readiness is Readiness.READY or is_idle:
                self._requests.remove(request)
                self._answer(request.message)

    def cancel(self, request_id: int | str) -> None:
        for request in [request for request in self._requests if request.message.id == request_id]:
            self._drop(request, LSPErrorCodes.RequestCancelled, "the request was cancelled")

    def cancel_all(self) -> None:
        while self._requests:
            self.cancel(self._requests[0].message.id)

    def _drop(self, request: _Request, code: LSPErrorCodes, reason: str) -> None:
        self._requests.remove(request)
        self._refuse(request.message.id, code, reason)
