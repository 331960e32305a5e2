"""The ZeroMQ server: one thread, one ROUTER socket, asleep whenever there is nothing to do."""

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

import zmq

from purview import version
from purview.errors import PurviewError
from purview.serve import wire
from purview.serve.endpoint import WAKE_SIGNAL, Endpoint
from purview.serve.requests import Requests, Work
from purview.text.file_versions import file_version

# How long one request may work before the others have their turn, in seconds.
_SLICE = 0.002
_MOST_WAITING = 256
# Milliseconds without a request before warming up goes on.
_IDLE_AFTER = 50
_WARM = object()
_VERSION_FILE = version.__file__
# Far above the protocol's limit, because ZeroMQ enforces this one by hanging up without a word.
_HANG_UP_BYTES = 16 * wire.MAX_MESSAGE_BYTES


class Server:
    """The daemon's loop. It passes messages between the socket and `Requests`, giving each request turns in slices."""

    def __init__(self, endpoint: Endpoint, requests: Requests) -> None:
        self._endpoint = endpoint
        self._requests = requests
        self._waiting: deque[tuple[bytes, Work]] = deque()
        self._warming: Iterator[None] | None = requests.warm_up()
        self._is_idle = False
        self._context = zmq.Context()
        self._socket = self._context.socket(zmq.ROUTER)
        self._socket.setsockopt(zmq.ROUTER_MANDATORY, 1)
        self._socket.setsockopt(zmq.MAXMSGSIZE, _HANG_UP_BYTES)
        self._socket.setsockopt(zmq.LINGER, 500)

    def run(self, until_input_ends: bool = False) -> None:
        poller = zmq.Poller()
        poller.register(self._socket, zmq.POLLIN)
        poller.register(signals := self._catch_signals(), zmq.POLLIN)
        poller.register(self._requests.queue.signal, zmq.POLLIN)
        if until_input_ends:
            poller.register(sys.stdin.fileno(), zmq.POLLIN)
        self._bind()
        installed = file_version(_VERSION_FILE)
        try:
            while not self._requests.stopping:
                ready = dict(poller.poll(self._timeout()))
                self._is_idle = not ready and not self._waiting
                if self._is_idle and self._warming and next(self._warming, _WARM) is _WARM:
                    self._warming = None
                if signals in ready and set(os.read(signals, 64)) != {WAKE_SIGNAL}:
                    break
                if until_input_ends and sys.stdin.fileno() in ready:
                    break
                if ready and file_version(_VERSION_FILE) != installed:
                    # It has been upgraded or removed, and must not mix two versions. Its clients start the new one.
                    break
                if ready:
                    self._restore_files()
                if self._socket in ready and len(self._waiting) < _MOST_WAITING:
                    client, *frames = self._socket.recv_multipart()
                    self._waiting.appendleft((client, self._requests.answer(client, frames)))
                if self._waiting:
                    self._work()
                for client, message in self._requests.notifications():
                    self._send(client, message)
        finally:
            self._context.destroy()
            if self._endpoint.acquire():
                self._endpoint.path.unlink(missing_ok=True)

    def _timeout(self) -> int | None:
        """Returns how many milliseconds to wait for a request, or None for no limit."""
        if self._waiting or (self._warming and self._is_idle):
            return 0
        return _IDLE_AFTER if self._warming else None

    def _catch_signals(self) -> int:
        """Returns a descriptor from which the numbers of signals can be read."""
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        signal.set_wakeup_fd(writer)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, WAKE_SIGNAL):
            signal.signal(number, lambda *_: None)
        return reader

    def _restore_files(self) -> None:
        """Makes the socket's file and the lock's again, if they have been deleted."""
        if not self._endpoint.path.exists():
            self._bind()
        else:
            # With no room for a lock file, the socket still serves.
            with suppress(OSError):
                self._lock()

    def _lock(self) -> None:
        if not self._endpoint.acquire():
            raise PurviewError(f"a daemon is already running at {self._endpoint.path}")

    def _bind(self) -> None:
        self._lock()
        try:
            self._socket.bind(self._endpoint.address)
        except zmq.ZMQError as error:
            raise PurviewError(f"{self._endpoint.path}: cannot listen there: {error.strerror}") from None

    def _work(self) -> None:
        client, work = self._waiting.popleft()
        deadline = time.monotonic() + _SLICE
        try:
            next(work)
            while time.monotonic() < deadline:
                next(work)
        except StopIteration as done:
            self._send(client, done.value)
        else:
            self._waiting.append((client, work))

    def _send(self, client: bytes, message: wire.Message) -> None:
        # A client that has gone, or has stopped reading, must not hold up the rest.
        with suppress(zmq.ZMQError):
            self._socket.send_multipart([client, wire.encode_reply(message)], zmq.DONTWAIT)
