"""One process runs the model for the daemon and every language server."""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from purview import paths
from purview.errors import PurviewError
from purview.neural import folder
from purview.neural.conversion.install import install
from purview.neural.loading import open_scorer
from purview.serve import shared_model
from purview.serve.launch import wait_until
from purview.serve.shared_model import SharedModel, model_endpoint, open_shared_model
from tiny_model import write_gguf

# Linux lists a path there once for its listener, and once for each connection.
SOCKETS = Path("/proc/net/unix")
QUESTION = "The parcel", [" came", " is"]


@pytest.fixture(autouse=True)
def tiny(home, tmp_path):
    install(write_gguf(tmp_path / "tiny.gguf"))


def processes():
    """Those that run this test's model."""
    pattern = f"model_server {paths.model_folder()}"
    return list(map(int, subprocess.run(["pgrep", "-f", pattern], capture_output=True).stdout.split()))


def new_client():
    return open_shared_model(paths.model_folder())


def test_the_daemon_and_the_language_servers_share_one_process(client, language_server):
    client.request({"type": "region", "buffer": 1, "text": "It is a grat day.", "wait": True})
    (process,) = processes()
    servers = [language_server().start() for _ in range(2)]
    for server in servers:
        server.open("Here is one more wrod.").awaits("wrod")

    def connections():
        return SOCKETS.read_text().count(str(model_endpoint(paths.model_folder()).path)) - 1

    if SOCKETS.exists():
        wait_until(lambda: connections() == 3, "the language servers did not come to the daemon's model")
    assert processes() == [process] and [server.shown for server in servers] == [[], []]


def test_clients_that_start_together_get_their_own_answers_from_one_process():
    alone, clients = open_scorer(paths.model_folder(), threads=1), [new_client() for _ in range(4)]
    questions = [[(f"Parcel {client} of {n}", [" came", " is"]) for n in range(5)] for client in range(4)]
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda client, own: [client.score(*one) for one in own], clients, questions))
    assert answers == [[pytest.approx(alone.score(*one), abs=0.2) for one in own] for own in questions]
    wait_until(lambda: len(processes()) == 1, "there is more than one process")
    for client in clients:
        client.close()


def test_it_ends_when_its_last_client_has_left():
    first, second = new_client(), new_client()
    assert first.predict("The", [" parcel"], "", -8.0) == second.predict("The", [" parcel"], "", -8.0)
    (process,) = processes()
    first.close()
    assert second.score(*QUESTION) and processes() == [process]
    second.close()
    wait_until(lambda: not processes(), "the process was kept")


def test_every_client_goes_on_after_it_is_killed():
    first, second = new_client(), new_client()
    answer = first.score(*QUESTION)
    second.score(*QUESTION)
    os.kill(*processes(), signal.SIGKILL)
    assert first.score(*QUESTION) == second.score(*QUESTION) == answer and len(processes()) == 1
    first.close()
    second.close()


def test_one_that_stalls_is_replaced_at_the_next_try(monkeypatch):
    client = new_client()
    answer = client.score(*QUESTION)
    (stalled,) = processes()
    os.kill(stalled, signal.SIGSTOP)
    with monkeypatch.context() as patch, pytest.raises(PurviewError, match="did not answer"):
        patch.setattr(shared_model, "_ANSWER_TIMEOUT", 0)
        client.score(*QUESTION)
    wait_until(lambda: stalled not in processes(), "the stalled process was kept")
    assert client.score(*QUESTION) == answer
    client.close()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))", "File too large"),
        ("os.kill(os.getpid(), 9)", "it was killed"),
        ("sys.modules['msgpack'] = None", "ModuleNotFoundError.*msgpack"),
    ],
)
def test_why_it_keeps_ending_is_said(tmp_path, monkeypatch, fault, cause):
    (tmp_path / "sitecustomize.py").write_text(f"import os, resource, sys; sys.dont_write_bytecode = True; {fault}")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with pytest.raises(PurviewError, match=f"keeps ending: .*{cause}"):
        new_client().score(*QUESTION)


def test_another_version_has_a_process_of_its_own(monkeypatch):
    old = new_client()
    monkeypatch.setattr(folder, "__version__", "99.0")
    new = new_client()
    assert old.score(*QUESTION) == new.score(*QUESTION) and len(processes()) == 2
    old.close()
    new.close()


def test_with_no_private_folder_for_a_socket_the_model_runs_in_the_client():
    paths.socket_file().parent.mkdir(parents=True)
    paths.socket_file().parent.chmod(0o777)
    model = new_client()
    assert not isinstance(model, SharedModel) and model.score(*QUESTION) and processes() == []
