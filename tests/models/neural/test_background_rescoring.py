"""How rescored verdicts reach a typist, with a model that answers only when it is let."""

import select
import threading

import msgpack
import pytest

from purview.engine.checker import Checker
from purview.serve.requests import Requests
from support import US, answer

TEXT = "It is a grat day for us all "


class FondOfGray:
    def __init__(self):
        self.may_answer, self.asked, self.texts = threading.Event(), threading.Event(), []

    def score(self, prefix, continuations):
        self.texts.append(prefix + continuations[0])
        self.asked.set()
        assert self.may_answer.wait(60)
        return [0.0 if " gray " in text else -40.0 for text in continuations]


@pytest.fixture
def model():
    model = FondOfGray()
    yield model
    model.may_answer.set()


@pytest.fixture
def requests(pack, model, monkeypatch):
    checker = Checker(personal=False, pack=pack)
    rescorer = checker.pipeline(US).rescorer(model)
    monkeypatch.setattr(checker.model, "rescorer", lambda pipeline: rescorer)
    return Requests(checker, US)


def findings(requests, text=TEXT, **fields):
    message = {"v": 1, "type": "word", "buffer": 1, "text": text} | fields
    return [v["suggestions"][0] for v in answer(requests, msgpack.packb(message))["verdicts"] if v["suggestions"]]


def test_the_first_verdict_does_not_wait_and_is_then_revised(requests, model):
    text = TEXT.replace("grat", "grayt")
    assert findings(requests, text, edits=[{"at": 0, "ins": text, "by": "paste"}]) == ["great"]
    model.may_answer.set()
    assert select.select([requests.queue.signal], [], [], 60)[0]
    assert (b"client", {"type": "ready", "buffer": 1, "start": 8, "end": 13}) in list(requests.notifications())
    assert findings(requests, text + "and for them too ") == ["gray"]


def test_a_reply_says_whether_a_typed_slip_still_awaits_the_model(requests, model):
    text = "It is a grayt"
    message = {"v": 1, "type": "word", "buffer": 1, "text": text, "reason": "moved"}
    assert answer(requests, message | {"edits": [{"at": 0, "ins": text, "by": "typed"}]})["pending"]
    model.may_answer.set()
    assert "pending" not in answer(requests, message | {"wait": True})


def test_work_on_text_that_has_changed_is_dropped(requests, model):
    findings(requests, "We saw a grat dog there ", reason="pause")
    assert model.asked.wait(60)
    findings(requests, "A smiple thing ", buffer=2, reason="pause")
    findings(requests, "A ", buffer=2, edits=[{"at": 2, "del": "smiple thing "}])
    model.may_answer.set()
    answer(requests, {"v": 1, "type": "region", "buffer": 3, "text": "One more wrod here", "wait": True})
    assert "One more wrod here" in model.texts and not any("smiple" in text for text in model.texts)
