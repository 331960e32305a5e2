import os
import signal
import sqlite3

import pytest

from purview import paths
from purview.engine.checker import Checker
from purview.memory.habits import Habits
from purview.serve.client import Client
from purview.serve.launch import wait_until
from purview.serve.requests import Requests
from support import US, answer, json_rows, purview

LIST = b"blorptch\r\nrecieve\x81\nna\xc3\xafvish\nteh\0\n"
TEXT = "We recieve the blorptch."
READERS = [("check",), ("check", "--fix"), ("pipe",), ("explain", TEXT), ("words", "list"), ("habits",)]


def on_disk(*folders):
    files = (path for folder in folders for path in (folder, *folder.rglob("*")))
    return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes()) for path in files}


def chosen(*pairs):
    edits = [{"at": 0, "del": wrong, "ins": meant, "by": "chosen"} for wrong, meant in pairs]
    return {"v": 1, "type": "keystroke", "buffer": 1, "edits": edits}


@pytest.fixture(params=["user", "project"])
def word_list(request, tmp_path):
    path = paths.words_file() if request.param == "user" else tmp_path / ".purview-words"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(LIST)
    return path


def test_an_unreadable_line_is_named_and_stops_corrections(word_list, tmp_path, home):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text(TEXT)
    before = on_disk(home, tmp_path)
    result = purview("check", "--format=json", "--fix", "--jobs=2", ".", cwd=tmp_path)
    assert [(row["text"], row["auto"]) for row in json_rows(result.stdout)] == [("recieve", False)] * 2
    assert result.stderr.count(f"{word_list}:2: cannot read this line (nor 4)") == 1
    assert purview("check", "--diff", ".", cwd=tmp_path).stdout == ""
    assert f"{word_list}:2:" in purview("pipe", stdin=TEXT, cwd=tmp_path).stderr
    assert on_disk(home, tmp_path) == before


def test_the_daemon_warns_each_client_once_and_corrects_again_when_it_is_mended(word_list, tmp_path, client, endpoint):
    def typed(client):
        edits = [{"at": 0, "ins": "I recieve it ", "by": "typed"}]
        event = {"type": "word", "buffer": 1, "text": "I recieve it ", "edits": edits, "directory": str(tmp_path)}
        reply = client.request(event)
        return any(verdict["auto"] for verdict in reply["verdicts"]), ":2: cannot read" in reply.get("warning", "")

    assert [typed(client), typed(client)] == [(False, True), (False, False)]
    with Client(endpoint) as other:
        assert typed(other) == (False, True)
    word_list.write_text("blorptch\n")
    assert typed(client) == (True, False)


@pytest.mark.parametrize("word_list", ["user"], indirect=True)
def test_editing_keeps_the_unreadable_lines(word_list):
    assert purview("words", "add", "more").returncode == purview("words", "remove", "blorptch").returncode == 0
    assert word_list.read_bytes() == b"recieve\x81\nna\xc3\xafvish\nteh\0\nmore\n"
    result = purview("words", "list")
    assert result.stdout == "naïvish\nmore\n" and "words.txt:1:" in result.stderr


@pytest.mark.parametrize("word_list", ["user"], indirect=True)
def test_damaged_utf_16_is_read_but_not_rewritten(word_list):
    word_list.write_bytes(data := "blorptch\nother".encode("utf-16")[:-1])
    assert purview("words", "list").stdout == "blorptch\n"
    assert "words.txt:2:" in purview("words", "add", "more").stderr and word_list.read_bytes() == data


def test_a_list_that_cannot_be_opened_stops_corrections():
    paths.words_file().parent.mkdir(parents=True)
    os.mkfifo(paths.words_file())
    result = purview("check", "--fix", stdin=TEXT)
    assert result.stdout == TEXT and "not an ordinary file" in result.stderr


@pytest.mark.parametrize("daemon", ["running", "stopped", "killed"])
def test_reading_habits_changes_nothing(client, endpoint, daemon):
    client.request(chosen(("grat", "grant")))
    if daemon != "running":
        os.kill(endpoint.holder(), signal.SIGKILL if daemon == "killed" else signal.SIGTERM)
        wait_until(lambda: not endpoint.holder(), "still running")
    before = on_disk(paths.habits_file().parent)
    results = [purview(*command, stdin=TEXT) for command in READERS]
    assert "grat -> grant" in results[-1].stdout and not any(result.stderr for result in results)
    assert on_disk(paths.habits_file().parent) == before


def test_with_no_stores_none_is_made(home):
    before = on_disk(home)
    for command in (*READERS, ("habits", "forget", "--all")):
        assert purview(*command, stdin=TEXT).returncode in (0, 1)
    assert on_disk(home) == before


def test_forgetting_erases_while_the_daemon_has_the_store_open(client):
    def stored():
        return b"".join(path.read_bytes() for path in paths.habits_file().parent.iterdir())

    client.request(chosen(("secrte", "secret"), *((f"slip{number}", "meant") for number in range(600))))
    assert b"secrte" in stored()
    assert purview("habits", "forget", "secrte").stdout == "forgot 1 pair\n"
    assert b"secr" not in stored() and b"slip7" in stored()
    client.request(chosen(("later", "latter")))
    assert purview("habits", "forget", "--all").stdout == "forgot 601 pairs\n"
    assert b"slip" not in stored() and b"latter" not in stored()


def test_forgetting_says_so_if_it_could_not_erase():
    (habits := Habits(paths.habits_file())).learn("grat", "grant")
    reader = sqlite3.connect(paths.habits_file(), isolation_level=None)
    reader.execute("BEGIN").execute("SELECT * FROM pairs").fetchall()
    assert "not erased" in purview("habits", "forget", "grat").stderr
    habits.refresh()
    assert not habits.of("grat")


def test_habits_are_synced_once_before_the_reply_and_only_after_a_change(pack, monkeypatch):
    requests, synced = Requests(Checker(True, pack), US), []
    answer(requests, chosen(("teh", "the")))
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    answer(requests, chosen(("grat", "grant"), ("adn", "and")))
    answer(requests, {"v": 1, "type": "word", "buffer": 1, "text": "A word "})
    log = paths.habits_file().with_name("habits.sqlite-wal")
    assert synced == [log.stat().st_ino, log.parent.stat().st_ino]
