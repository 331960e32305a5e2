"""A client for the daemon, which waits for each reply."""

import zmq

from purview.errors import PurviewError
from purview.serve import wire
from purview.serve.endpoint import Endpoint
from purview.serve.wire import Message


class Client:
    """One connection to the daemon. Use it in a `with` statement, which closes it."""

    def __init__(self, endpoint: Endpoint, patience: float = 60.0) -> None:
        """`patience` is the timeout for each reply, in seconds."""
        self._endpoint = endpoint
        self._timeout = patience
        self._sent = 0
        self._heard_ready = False
        self.socket: zmq.Socket[bytes] = zmq.Context.instance().socket(zmq.DEALER)
        self.socket.setsockopt(zmq.LINGER, 0)
        self.socket.connect(endpoint.address)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.socket.close()

    def request(self, message: Message) -> Message:
        """Sends the message and returns the daemon's reply. An error reply is raised as a `PurviewError`."""
        self._sent += 1
        self.socket.send(wire.encode(message | {"id": self._sent}))
        while (reply := self.receive())["type"] in ("ready", "changed"):
            self._heard_ready |= reply["type"] == "ready"
        if reply["type"] == "error":
            raise PurviewError(reply["message"])
        return reply

    def has_news(self, seconds: float) -> bool:
        """Whether the daemon has said that a rescored verdict is ready, since the last call or within `seconds`."""
        if self._heard_ready:
            self._heard_ready = False
            return True
        return bool(self.socket.poll(int(seconds * 1000))) and self.receive()["type"] == "ready"

    def receive(self) -> Message:
        """Returns the daemon's next message, or raises if none comes before the timeout."""
        if not self.socket.poll(int(self._timeout * 1000)):
            who = f"process {pid}" if (pid := self._endpoint.holder()) else "it has gone"
            raise PurviewError(f"the daemon at {self._endpoint.path} does not answer ({who})")
        return wire.decode(self.socket.recv())
