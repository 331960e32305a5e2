"""Fetching the model, from stand-ins for the hub on this machine."""

import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from purview import paths
from purview.neural.conversion.hub import REVISION
from support import purview


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.asked.append((self.path, dict(self.headers)))
        self.send_response(self.server.status)
        for name, value in {"ETag": '"1"', "X-Repo-Commit": REVISION, "Content-Length": "2"}.items():
            self.send_header(name, value)
        self.end_headers()

    def do_GET(self):
        self.do_HEAD()
        self.wfile.write(b"{}")

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def hub(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Hub) as server:
        server.status, server.asked = 200, []
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def refusal():
    result = purview("model", "install")
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert not list(paths.model_folder().parent.iterdir())
    return result.stderr.splitlines()[-1]


def test_a_file_with_another_checksum_is_not_opened(hub):
    assert "config.json has the SHA-256" in refusal()


def test_the_hub_is_asked_for_one_revision_and_told_nothing_of_the_user(hub, monkeypatch):
    monkeypatch.setenv("HF_TOKEN", "hf_mine")
    refusal()
    assert hub.asked and all(REVISION in path and "hf_mine" not in str(headers) for path, headers in hub.asked)


@pytest.mark.parametrize("status", [403, 404])
def test_a_refusal_is_named(hub, status):
    hub.status = status
    assert f"answers {status}" in refusal()


def test_with_no_network_it_says_so(monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert "cannot be reached; check the network" in refusal()
