import json
import os
import signal
import subprocess

import msgpack
import pytest

from purview import paths
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.serve import wire
from purview.serve.client import Client
from purview.serve.endpoint import Endpoint
from purview.serve.launch import wait_until
from purview.serve.requests import Requests
from support import BIN, US, purview

TEXT = "I recieve it "
TYPED = [{"at": 0, "ins": TEXT, "by": "typed"}]


def autos(client, buffer):
    reply = client.request({"type": "word", "buffer": buffer, "text": TEXT})
    return [verdict["auto"] for verdict in reply["verdicts"] if verdict["verdict"] == "correct"]


def test_serve_status_stop():
    assert (purview("status").returncode, json.loads(purview("status", "--json").stdout)["pid"]) == (1, None)
    with subprocess.Popen([BIN / "purview", "serve"]) as daemon:
        wait_until(lambda: purview("status").returncode == 0, "no daemon")
        assert json.loads(purview("status", "--json").stdout)["pid"] == daemon.pid
        assert paths.socket_file().parent.stat().st_mode & 0o777 == 0o700
        assert "already running" in purview("serve").stderr and purview("status").returncode == 0
        assert purview("stop").stdout == "stopped\n"
    assert daemon.returncode == 0 and not paths.socket_file().exists()
    assert purview("stop").stdout == "not running\n"


def test_a_socket_left_by_a_killed_daemon_is_no_obstacle(endpoint):
    os.kill(endpoint.holder(), signal.SIGKILL)
    wait_until(lambda: not endpoint.holder(), "still alive")
    assert endpoint.path.exists() and purview("status").returncode == 1
    assert purview("serve", "--detach").stdout == f"{endpoint.path}\n" and purview("status").returncode == 0


def test_a_daemon_whose_lock_file_is_deleted_stays_the_one_and_can_be_stopped(endpoint):
    pid, lock = endpoint.holder(), endpoint.path.with_name("socket.lock")
    lock.unlink()
    assert not Endpoint(endpoint.path).acquire()
    assert purview("status").returncode == 0 and endpoint.holder() == pid
    lock.unlink()
    assert purview("stop").stdout == "stopped\n" and not endpoint.path.exists()


def test_buffers_and_clients_are_kept_apart(client, endpoint):
    assert client.request({"type": "keystroke", "buffer": 1, "edits": TYPED})["type"] == "ok"
    with Client(endpoint) as other:
        assert (autos(other, 1), autos(client, 2), autos(client, 1)) == ([False], [False], [True])


def word(**fields):
    return msgpack.packb({"v": 1, "id": 7, "type": "word", "buffer": 1, "text": "a "} | fields)


BAD_MESSAGES = [
    ([b""], "MessagePack"),
    ([b"\xc1"], "MessagePack"),
    ([b"\x91" * 5000], "MessagePack"),
    ([b"\x81\xa1v\xa2\xff\xfe"], "MessagePack"),
    ([msgpack.packb([1])], "must be a map"),
    ([word(), b"more"], "one frame"),
    ([word(v=2)], "protocol 1"),
    ([word(type="dance")], "type cannot be 'dance'"),
    ([word(text=5)], "text must be a string"),
    ([word(text="a" * (wire.MAX_TEXT_LENGTH + 1))], "limit"),
    ([word(text="a" * wire.MAX_MESSAGE_BYTES)], "limit"),
    ([word(at=99)], "outside the text"),
    ([word(start=-1)], "0 or more"),
    ([word(opaque=[[3]])], "[start, end]"),
    ([word(edits=[{"ins": "a"}])], "at is missing"),
    ([word(settings={"lag": "x"})], "lag cannot be"),
]


def test_a_bad_message_gets_an_error_and_harms_nobody(client, endpoint):
    client.request({"type": "keystroke", "buffer": 1, "edits": TYPED})
    with Client(endpoint) as clumsy:
        for frames, message in BAD_MESSAGES:
            clumsy.socket.send_multipart(frames)
            reply = clumsy.receive()
            assert reply["type"] == "error" and message in reply["message"]
    assert autos(client, 1) == [True]


def test_a_long_region_does_not_hold_up_typing(client):
    client.socket.send(wire.encode({"id": 1, "type": "region", "buffer": 1, "text": "Teh quick brwon fox. " * 1000}))
    client.socket.send(wire.encode({"id": 2, "type": "word", "buffer": 2, "text": TEXT}))
    assert [client.receive()["id"], client.receive()["id"]] == [2, 1]


@pytest.mark.parametrize("command", ["serve", "status"])
def test_a_socket_path_that_is_too_long_is_explained(command):
    result = purview(command, "--socket", "/tmp/" + "x" * 120)
    assert result.returncode == 2 and "shorter" in result.stderr


def typed(text, **fields):
    return {"type": "word", "buffer": 1, "text": text, "edits": [{"at": 0, "ins": text, "by": "typed"}], **fields}


@pytest.mark.parametrize(("protected", "auto"), [([], True), ([[4, 5]], False), ([[9, 12]], True)])
def test_protected_text_is_marked_and_never_changed(client, protected, auto):
    verdicts = client.request(typed("I recieve it ", protected=protected))["verdicts"]
    assert [(verdict["text"], verdict["auto"]) for verdict in verdicts if verdict["suggestions"]] == [("recieve", auto)]


def test_the_layout_says_what_is_passed_over(client):
    event = {"buffer": 1, "start": 10, "text": "Use `a b` now.", "syntax": "markdown"}
    assert client.request(event | {"type": "layout"})["hidden"] == [[14, 19]]
    assert client.request(event | {"type": "region", "layout": True, "to": 16})["hidden"] == [[14, 16]]


def test_restart_points_carry_the_declared_language(client):
    event = {"type": "region", "buffer": 1, "syntax": "org", "layout": True}
    reply = client.request(event | {"text": "#+LANGUAGE: de_AT\nA wrod.\n"})
    assert [18, False] in reply["restarts"] and [18, "de-AT"] in reply["languages"]
    rest = event | {"start": 18, "text": "A wrod.\n"}
    assert not client.request(rest | {"language": "de-AT"})["verdicts"]
    assert [verdict["text"] for verdict in client.request(rest)["verdicts"]] == ["wrod"]


def test_suggestions_for_a_word_that_is_right(client):
    event = {"type": "suggest", "buffer": 1, "text": "We saw the desert in `desert`.", "syntax": "markdown"}
    (verdict,) = client.request(event | {"at": 13, "most": 1})["verdicts"]
    assert (verdict["text"], verdict["verdict"], verdict["suggestions"]) == ("desert", "accept", ["dessert"])
    assert client.request(event | {"at": 24})["verdicts"] == []


def test_saving_a_word_changes_the_revision_and_is_told_to_those_who_watch(client, endpoint):
    def revision():
        return client.request({"type": "keystroke", "buffer": 1})["revision"]

    with Client(endpoint) as watcher:
        watcher.request({"type": "status", "watch": True})
        before = revision()
        assert revision() == before
        client.request({"type": "add-word", "buffer": 1, "word": "Zorvik"})
        assert watcher.receive()["type"] == "changed" and revision() != before
    assert client.request({"type": "list-words", "buffer": 1})["words"] == ["Zorvik"]
    client.request({"type": "remove-word", "buffer": 1, "word": "Zorvik"})
    assert revision() == before


def test_a_dialect_is_saved_in_the_nearest_project_file(client, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / ".purview.toml").write_text("# Ours\nlag = 2\n")
    event = {"type": "save-dialect", "directory": str(tmp_path / "sub")}
    with pytest.raises(PurviewError, match="dialect cannot be"):
        client.request(event | {"dialect": "fr"})
    client.request(event | {"dialect": "en_GB"})
    assert (tmp_path / ".purview.toml").read_text() == '# Ours\nlag = 2\ndialect = "en_GB"\n'


def test_a_word_event_judges_a_bounded_number_of_words(client):
    verdicts = client.request(typed("All is well. " * 2000, brief=True))["verdicts"]
    assert 490 < len(verdicts) < 510 and set(verdicts[-1]) == {"start", "end", "text", "verdict"}


def test_warming_up_loads_the_models_and_learns_nothing(monkeypatch):
    monkeypatch.setattr("gc.freeze", lambda: None)
    checker = Checker(personal=True)
    assert len(list(Requests(checker, US).warm_up())) > 100
    assert {"parser", "sounds", "differential", "classes"} <= vars(checker.pack).keys()
    assert not paths.habits_file().exists()
