"""The model's life in a real daemon: loaded when asked, let go when idle, and started again."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from purview import paths
from purview.neural.conversion.install import install
from purview.serve.client import Client
from purview.serve.endpoint import Endpoint
from purview.serve.launch import private_daemon, wait_until
from support import purview
from tiny_model import write_gguf


@pytest.fixture
def tiny(tmp_path):
    install(write_gguf(tmp_path / "tiny.gguf"))


def children(endpoint):
    found = subprocess.run(["pgrep", "-P", str(endpoint.holder())], capture_output=True, text=True)
    return list(map(int, found.stdout.split()))


def check(client, text, buffer=1):
    reply = client.request({"type": "region", "buffer": buffer, "text": text, "wait": True})
    assert "warning" not in reply
    return reply["verdicts"]


def state(client, **fields):
    return client.request({"type": "status"} | fields)["model"]


def test_an_idle_daemon_lets_the_model_go_and_loads_it_again(tiny):
    with private_daemon("--model-idle", "2") as endpoint, Client(endpoint) as client:
        assert (state(client), children(endpoint)) == ("resting", [])
        verdicts = check(client, "It is a grat day.")
        assert state(client) == "loaded" and len(children(endpoint)) == 1
        wait_until(lambda: not children(endpoint), "the model was kept")
        assert state(client) == "resting"
        assert check(client, "It is a grat day.", buffer=2) == verdicts and children(endpoint)


def test_a_model_process_that_is_killed_is_replaced_and_none_outlives_the_daemon(tiny):
    with private_daemon() as endpoint, Client(endpoint) as client:
        check(client, "It is a grat day.")
        os.kill(*children(endpoint), signal.SIGKILL)
        check(client, "Here is one more wrod.")
        (child,) = children(endpoint)
        os.kill(endpoint.holder(), signal.SIGKILL)

        def has_ended():
            return subprocess.run(["ps", "-o", "stat=", "-p", str(child)], capture_output=True).stdout[:1] in b"Z"

        wait_until(has_ended, "the model's process outlived the daemon")


def test_status_says_whether_the_model_is_in_use(tmp_path):
    def said():
        return purview("status").stdout.splitlines()[-1], json.loads(purview("status", "--json").stdout)["model"]

    assert purview("serve", "--detach").returncode == 0
    assert said() == ("neural model: not installed; `purview model install` adds it", "absent")
    install(write_gguf(tmp_path / "tiny.gguf"))
    assert "Tiny is in use" in said()[0]
    with Client(Endpoint(paths.socket_file())) as client:
        assert state(client, settings={"neural": False}) == "off"
    Path(paths.model_folder(), "graph.onnx").write_text("")
    assert said()[1] == "failed" and "graph.onnx has the wrong size" in said()[0]


@pytest.mark.parametrize("seconds", ["-1", "nan", "1e99"])
def test_an_impossible_idle_time_is_refused(seconds):
    result = purview("serve", "--detach", f"--model-idle={seconds}")
    assert result.returncode == 2 and "--model-idle takes" in result.stderr
