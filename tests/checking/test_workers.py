import os
import signal
import subprocess
import sys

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


def die(name, advance):
    sys.exit(name)


def test_a_worker_that_dies_is_reported_with_its_file():
    with pytest.raises(PurviewError, match=r"[ab]: the process that was checking it"):
        list(workers.results(die, ["a", "b"], 2, print))
