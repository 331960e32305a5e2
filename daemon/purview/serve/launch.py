"""Starts daemons: the user's own in the background, or a private one."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from purview.errors import PurviewError
from purview.serve.endpoint import WAKE_SIGNAL, Endpoint

TIMEOUT = 30.0


def wait_until(condition: Callable[[], object], failure: str, timeout: float = TIMEOUT) -> None:
    deadline = time.monotonic() + timeout
    while not condition():
        if time.monotonic() > deadline:
            raise PurviewError(failure)
        time.sleep(0.005)


def _launch(endpoint: Endpoint, arguments: Sequence[str], stdin: int) -> "subprocess.Popen[bytes]":
    """Starts a daemon, and returns its process once one is listening."""
    endpoint.make_folder()
    # -P keeps a folder named "purview" in the working directory from being imported.
    command = [sys.executable, "-P", "-m", "purview", "serve", "--socket", str(endpoint.path), *arguments]
    with endpoint.log.open("ab") as log:
        log_start = log.tell()
        process = subprocess.Popen(command, stdin=stdin, stdout=log, stderr=log, cwd="/", start_new_session=True)

    def started() -> bool:
        # A daemon that loses the race for the lock exits, and the winner will serve as well.
        if process.poll() is not None and not endpoint.holder():
            output = endpoint.log.read_bytes()[log_start:].decode(errors="replace")
            last_line = output.strip().split("\n")[-1]
            raise PurviewError(f"the daemon did not start: {last_line.removeprefix('purview: ')}")
        return endpoint.is_listening()

    wait_until(started, f"the daemon did not start in time; see {endpoint.log}")
    return process


def ensure_daemon(endpoint: Endpoint, *arguments: str) -> None:
    """Returns once a daemon is listening, having started one in the background if need be."""
    endpoint.check_folder()
    if endpoint.is_outdated() and (pid := endpoint.holder()):
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGTERM)
        wait_until(lambda: endpoint.holder() != pid, f"an older daemon (process {pid}) will not stop; end that process")
    if endpoint.is_listening():
        return
    if pid := endpoint.holder():
        # It is starting, or its socket file has been removed and it should make another.
        with suppress(ProcessLookupError):
            os.kill(pid, WAKE_SIGNAL)
        failure = f"the daemon (process {pid}) is not listening at {endpoint.path}; end that process"
        wait_until(lambda: endpoint.is_listening() or not endpoint.holder(), failure)
    if not endpoint.is_listening():
        _launch(endpoint, arguments, subprocess.DEVNULL)


@contextmanager
def private_daemon(*arguments: str) -> Iterator[Endpoint]:
    """Runs a daemon of this process's own, which leaves the user's memory alone and ends when this process does."""
    with tempfile.TemporaryDirectory(prefix="purview-", dir="/tmp") as folder:
        endpoint = Endpoint(Path(folder, "socket"))
        with _launch(endpoint, ["--private", *arguments], subprocess.PIPE):
            yield endpoint
