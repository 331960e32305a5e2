"""A model that fails is left alone for a while, and then tried again."""

import errno

import pytest

from purview.engine import installed_model
from purview.engine.checker import Checker
from purview.neural.conversion.install import install
from purview.serve.requests import Requests
from support import US, answer
from tiny_model import write_gguf


class Daemon:
    """The daemon's requests, with a clock that the test sets, and a model that fails while the disk is full."""

    def __init__(self, pack):
        self.now, self.is_disk_full, self.failures = 0, True, 0
        checker = Checker(personal=False, pack=pack)
        self.requests = Requests(checker, US)
        checker.model.open = lambda folder: self

    def score(self, prefix, continuations):
        if self.is_disk_full:
            self.failures += 1
            raise OSError(errno.ENOSPC, "No space left on device")
        return [0.0 if " gray " in text else -40.0 for text in continuations]

    def check(self, text="It is a grayt day for us all."):
        """Returns the first suggestions, and the warning."""
        reply = answer(self.requests, {"v": 1, "type": "region", "buffer": 1, "text": text, "wait": True})
        return [verdict["suggestions"][0] for verdict in reply["verdicts"]], reply.get("warning", "")

    def state(self):
        reply = answer(self.requests, {"v": 1, "type": "status"})
        return f"{reply['model']}: {reply['model_detail']}"


@pytest.fixture
def daemon(tmp_path, pack, monkeypatch):
    install(write_gguf(tmp_path / "tiny.gguf"))
    daemon = Daemon(pack)
    monkeypatch.setattr(installed_model, "monotonic", lambda: daemon.now)
    return daemon


def test_after_a_passing_failure_the_same_words_are_rescored(daemon):
    found, warning = daemon.check()
    assert found == ["great"] and "No space left" in warning
    assert daemon.state().startswith("failed") and "No space left" in daemon.state()
    daemon.is_disk_full = False
    assert daemon.check() == (["great"], "")
    daemon.now = 5
    assert daemon.check() == (["gray"], "") and daemon.state() == "loaded: Tiny"
    daemon.is_disk_full = True
    assert "No space left" in daemon.check("Here is a smiple thing.")[1]


def test_a_lasting_failure_is_told_once_and_tried_ever_less_often(daemon):
    daemon.check()
    for wait in (5, 10, 20, 40, 80, 160, 320, 600, 600):
        failures = daemon.failures
        daemon.now += wait - 1
        assert daemon.check() == (["great"], "") and daemon.failures == failures
        daemon.now += 1
        assert daemon.check() == (["great"], "") and daemon.failures == failures + 1
