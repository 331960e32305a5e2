"""The process that runs the neural model for a user's daemon and language servers.

It is a process of its own so that there is one copy, and because only ending a process gives all the memory back. It
ends when its last client has left, and a client leaves when it is idle.

The model holds one text at a time, and must read the context again whenever it turns to another. So a client keeps its
turn while its questions follow each other closely, for up to a second if others are waiting.
"""

import os
import socket
import sys
import time
from contextlib import suppress
from functools import cached_property
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

import msgpack

from purview.neural.folder import failure
from purview.neural.interface import Predictor
from purview.neural.loading import open_scorer
from purview.serve.endpoint import Endpoint

# It yields the processor to the daemon and the editor.
_NICENESS = 5
# In seconds: the longest turn, the pause that ends one, and the wait for the first client.
_TURN, _PAUSE, _FIRST_CLIENT = 1.0, 0.03, 30.0


def send(connection: Connection, message: object) -> None:
    connection.send_bytes(msgpack.packb(message, unicode_errors="surrogatepass"))


def receive(connection: Connection) -> Any:
    return msgpack.unpackb(connection.recv_bytes(), unicode_errors="surrogatepass")


class ModelServer:
    """Answers the questions of its clients in turn, until the last has left."""

    def __init__(self, folder: Path, listener: socket.socket) -> None:
        self._folder, self._listener = folder, listener
        # The one that has waited longest is first.
        self._clients: list[Connection] = []

    @cached_property
    def _model(self) -> Predictor:
        return open_scorer(self._folder, threads=1, low_memory=True)

    def run(self) -> None:
        while ready := wait([self._listener, *self._clients], None if self._clients else _FIRST_CLIENT):
            if self._listener in ready:
                accepted, _ = self._listener.accept()
                self._clients.append(Connection(accepted.detach()))
                continue
            self._give_turn(next(client for client in self._clients if client in ready))
            if not self._clients and not wait([self._listener], 0):
                return

    def _give_turn(self, client: Connection) -> None:
        """Answers one client until its turn ends, and then puts it last. One that has left or erred is dropped."""
        self._clients.remove(client)
        try:
            send(client, self._reply(*receive(client)))
            # The first answer may have taken long, as the context was read.
            deadline = time.monotonic() + _TURN
            while time.monotonic() < deadline and client.poll(_PAUSE):
                send(client, self._reply(*receive(client)))
            self._clients.append(client)
        except (EOFError, OSError, ValueError, TypeError):
            client.close()

    def _reply(self, method: str, *arguments: Any) -> dict[str, object]:
        try:
            answer = self._model.predict if method == "predict" else self._model.score
            return {"answer": answer(*arguments)}
        except Exception as error:
            return {"error": str(failure(error))}


def main(folder: Path, endpoint: Endpoint) -> None:
    # Several clients may each start one at the same moment.
    if not endpoint.acquire():
        return
    os.nice(_NICENESS)
    endpoint.path.unlink(missing_ok=True)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(endpoint.path))
        listener.listen()
        ModelServer(folder, listener).run()
        with suppress(OSError):
            endpoint.path.unlink()


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]), Endpoint(Path(sys.argv[2])))
    except Exception as error:
        # The client that started this process shows the line to the user.
        sys.exit(str(failure(error)))
