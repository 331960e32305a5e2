import os
import pty
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from purview.checking import workers
from purview.errors import PurviewError
from support import BIN

LONG = "We recieve the mail on time.\n" * 3000


@pytest.mark.parametrize(
    ("send", "number", "status"),
    [
        (os.killpg, signal.SIGINT, 130),
        (os.kill, signal.SIGINT, 130),
        (os.kill, signal.SIGTERM, -signal.SIGTERM),
        (os.killpg, signal.SIGTERM, -signal.SIGTERM),
        (os.kill, signal.SIGKILL, -signal.SIGKILL),
    ],
)
def test_a_signal_ends_the_workers_too(tmp_path, send, number, status):
    (tmp_path / "first.txt").write_text("A xqzrtk here.")
    (tmp_path / "long.txt").write_text(LONG)
    # Nothing ever writes to this, so its worker cannot finish by itself.
    os.mkfifo(tmp_path / "pipe")
    command = [BIN / "purview", "check", "--fix", "--jobs", "3", "first.txt", "pipe", "long.txt"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes) as process:
        try:
            assert b"xqzrtk" in process.stdout.readline()
            send(process.pid, number)
            # The pipes close only when every worker has gone.
            assert process.communicate(timeout=60)[1] == b"" and process.returncode == status
        finally:
            # Or else a failure would wait for it for ever.
            process.kill()
    assert (tmp_path / "long.txt").read_text() in (LONG, LONG.replace("recieve", "receive"))
    assert len(list(tmp_path.iterdir())) == 3


# A worker that is not forked imports this too, before it has handlers of its own.
SIGNAL_AS_WORKERS_START = """
import multiprocessing, os
from purview.cli import main

if __name__ == "__main__":
    multiprocessing.set_start_method("{method}")
    main()
elif multiprocessing.current_process().name == "Process-1":
    os.killpg(0, {number})
"""


@pytest.mark.parametrize(
    ("method", "number", "status"),
    [("spawn", signal.SIGINT, 130), ("forkserver", signal.SIGINT, 130), ("spawn", signal.SIGTERM, -signal.SIGTERM)],
)
@pytest.mark.parametrize("streams", [os.pipe, pty.openpty])
def test_a_signal_while_workers_start_prints_nothing(tmp_path, method, number, status, streams):
    (tmp_path / "main.py").write_text(SIGNAL_AS_WORKERS_START.format(method=method, number=int(number)))
    os.mkfifo(tmp_path / "pipe")
    command = [sys.executable, "main.py", "check", "--jobs", "2", "pipe", "pipe"]
    (reader, writer), printed = streams(), b""
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, stderr=writer) as process:
        os.close(writer)
        try:
            assert process.wait(60) == status
        finally:
            process.kill()
    # A terminal gives an error, and not an end, once every process has closed it.
    with suppress(OSError), os.fdopen(reader, "rb", buffering=0) as stream:
        while data := stream.read(4096):
            printed += data
    assert printed.strip() == b""


def die(name, advance):
    sys.exit(name)


def test_a_worker_that_dies_is_reported_with_its_file():
    with pytest.raises(PurviewError, match=r"[ab]: the process that was checking it"):
        list(workers.results(die, ["a", "b"], 2, print))
