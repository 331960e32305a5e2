"""A client for the daemon, which waits for each reply."""

import zmq

from purview.errors import PurviewError
from purview.serve import wire
from purview.serve.endpoint import Endpoint
from purview.serve.wire import Message


class Client:
    def __init__(self, endpoint: Endpoint, patience: float = 60.0) -> None:
        self._endpoint = endpoint
        self._patience = patience
        self._sent = 0
        self._news = False
        self.socket: zmq.Socket[bytes] = zmq.Context.instance().socket(zmq.DEALER)
        self.socket.setsockopt(zmq.LINGER, 0)
        self.socket.connect(endpoint.address)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.socket.close()

    def request(self, message: Message) -> Message:
        """The daemon's reply. An error reply is raised."""
        self._sent += 1
        self.socket.send(wire.encode(message | {"id": self._sent}))
        while (reply := self.receive())["type"] in ("ready", "changed"):
            self._news |= reply["type"] == "ready"
        if reply["type"] == "error":
            raise PurviewError(reply["message"])
        return reply

    def has_news(self, seconds: float) -> bool:
        """Waits so long at most to hear that a second opinion is ready."""
        news = self._news or (bool(self.socket.poll(int(seconds * 1000))) and self.receive()["type"] == "ready")
        self._news = False
        return news

    def receive(self) -> Message:
        if not self.socket.poll(int(self._patience * 1000)):
            who = f"process {pid}" if (pid := self._endpoint.holder()) else "it has gone"
            raise PurviewError(f"the daemon at {self._endpoint.path} does not answer ({who})")
        return wire.decode(self.socket.recv())
