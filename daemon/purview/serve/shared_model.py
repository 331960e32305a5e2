"""A client of the process that runs the neural model. It starts that process if there is none."""

import os
import signal
import subprocess
import sys
import threading
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Client, Connection
from pathlib import Path
from typing import Any

from purview import paths
from purview.errors import PurviewError
from purview.neural.folder import failure, identity
from purview.neural.interface import Prediction, Predictor
from purview.neural.loading import open_scorer
from purview.serve import model_server
from purview.serve.endpoint import Endpoint

# In seconds. The first answer waits for the model to load, and perhaps to be converted.
_START_TIMEOUT, _ANSWER_TIMEOUT, _END_TIMEOUT = 30.0, 120.0, 1.0
_ATTEMPTS = 3
_LARGE_BLOCK = 1 << 19


def model_endpoint(folder: Path) -> Endpoint:
    """Returns the endpoint of the model's process.

    Each version of Purview, and each installation of a model, has its own.
    """
    # Importing hashlib would cost the daemon 4 MB, for OpenSSL.
    checksum = zlib.crc32(os.fsencode(identity(folder)))
    return Endpoint(paths.socket_file().with_name(f"model-{checksum:08x}"))


def open_shared_model(folder: Path) -> Predictor:
    """Returns a client of the model's process, or the model itself if there is no private folder for a socket."""
    try:
        endpoint = model_endpoint(folder)
        endpoint.make_folder()
    except PurviewError:
        return open_scorer(folder, threads=1, low_memory=True)
    return SharedModel(folder, endpoint)


class _Process:
    """A model's process that this client has started."""

    def __init__(self, folder: Path, endpoint: Endpoint) -> None:
        command = [sys.executable, "-P", "-m", model_server.__name__, str(folder), str(endpoint.path)]
        # Otherwise glibc keeps large blocks that have been freed.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_MMAP_THRESHOLD_": str(_LARGE_BLOCK)}
        # It may outlive this process, and so must hold none of its streams or folders. Its errors come by a pipe of
        # its own, since a full disk would lose them from a log.
        nothing, errors = subprocess.DEVNULL, subprocess.PIPE
        self._process = subprocess.Popen(
            command, stdin=nothing, stdout=nothing, stderr=errors, cwd="/", env=environment, start_new_session=True
        )
        self._last_line = ""
        self.ended = threading.Event()
        threading.Thread(target=self._wait, daemon=True).start()

    def _wait(self) -> None:
        _, errors = self._process.communicate()
        self._last_line = errors.decode(errors="replace").strip().rpartition("\n")[2]
        self.ended.set()

    def cause_of_end(self) -> str:
        """Returns why it has ended, or an empty string if that is not known."""
        if not self.ended.wait(_END_TIMEOUT) or (status := self._process.returncode) == 0:
            return ""
        if status == -signal.SIGKILL:
            return "it was killed, perhaps because memory is short"
        return (signal.strsignal(-status) if status < 0 else self._last_line) or f"exit status {status}"


class SharedModel:
    """A `Predictor` that passes each question to the model's process."""

    def __init__(self, folder: Path, endpoint: Endpoint) -> None:
        self._folder, self._endpoint = folder, endpoint
        self._connection: Connection | None = None
        self._started: _Process | None = None

    def predict(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Prediction:
        return Prediction(*self._ask("predict", prefix, pieces, ahead, least))

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return list(self._ask("score", prefix, continuations))

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _ask(self, *question: object) -> Any:
        # The process may have been ending as we came, or have been ended when memory was short.
        for _ in range(_ATTEMPTS):
            try:
                reply = self._exchange(question)
            except (EOFError, OSError) as error:
                self.close()
                last_error = error
                continue
            if "error" in reply:
                raise PurviewError(reply["error"])
            return reply["answer"]
        if self._started is None and isinstance(last_error, OSError):
            raise failure(last_error)
        cause = self._started and self._started.cause_of_end()
        raise PurviewError("the neural model's process keeps ending" + (f": {cause}" if cause else ""))

    def _exchange(self, question: object) -> Any:
        self._connection = self._connection or self._connect()
        model_server.send(self._connection, question)
        if not self._connection.poll(_ANSWER_TIMEOUT):
            raise self._stalled(f"did not answer for {_ANSWER_TIMEOUT:g} seconds")
        return model_server.receive(self._connection)

    def _stalled(self, symptom: str) -> PurviewError:
        """Ends the process, so that the next try gets a new one, and returns the error to raise."""
        self.close()
        if pid := self._endpoint.holder():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        return PurviewError(f"the neural model's process {symptom}")

    def _connect(self) -> Connection:
        deadline, self._started = time.monotonic() + _START_TIMEOUT, None
        while time.monotonic() < deadline:
            self._endpoint.make_folder()
            with suppress(FileNotFoundError, ConnectionRefusedError):
                return Client(str(self._endpoint.path), "AF_UNIX")
            if not self._endpoint.holder():
                if self._started and self._started.ended.is_set():
                    raise ConnectionRefusedError
                self._started = self._started or _Process(self._folder, self._endpoint)
            time.sleep(0.01)
        raise self._stalled(f"did not start in {_START_TIMEOUT:g} seconds")
