import json
import os
import signal
import sqlite3

import pytest

from purview import paths
from support import json_rows, purview


def check(text):
    return [
        (row["text"], *row["suggestions"][:1])
        for row in json_rows(purview("check", "--format=json", stdin=text).stdout)
    ]


def test_personal_words_pass_inflect_and_are_offered():
    assert purview("words", "add", "Zorvik", "flim-flammy", "QPv2", "blorptch").returncode == 0
    assert check("Ask Zorvik about Zorvik's flim-flammy QPv2 blorptches.") == []
    assert check("We asked Zorvk about it.") == [("Zorvk", "Zorvik")]
    record = json.dumps({"id": 1, "text": "We saw the blorptch."})
    assert json.loads(purview("check", "--jsonl", stdin=record).stdout)["findings"]
    assert purview("words", "remove", "blorptch").returncode == 0
    assert purview("words", "list").stdout.split() == ["Zorvik", "flim-flammy", "QPv2"]
    assert check("We saw the blorptch.") != []


def test_a_hand_edited_list_keeps_its_comments():
    paths.words_file().parent.mkdir(parents=True)
    paths.words_file().write_bytes("# mine\r\nnaïf".encode("utf-16"))
    purview("words", "add", "other")
    assert paths.words_file().read_text() == "# mine\nnaïf\nother\n"


@pytest.mark.parametrize("arguments", [("add", "two words"), ("add", ""), ("remove", "absent"), ("import", "/no/such")])
def test_bad_requests_change_nothing(arguments):
    purview("words", "add", "kept")
    result = purview("words", *arguments)
    assert result.returncode == 2 and result.stderr.startswith("purview: ")
    assert paths.words_file().read_text() == "kept\n"


@pytest.mark.parametrize(
    "contents",
    [
        "personal_ws-1.1 en 2 iso8859-1\nZörvik\nblorp\n".encode("latin-1"),
        "personal_ws-1.1 en 2 utf-8\r\nZörvik\r\nblorp".encode(),
        "2\nZörvik/M\n*forbidden\nblorp/work\n".encode(),
        "# Enchant\nZörvik\n\nblorp\n".encode(),
    ],
)
def test_import(tmp_path, contents):
    (tmp_path / "list").write_bytes(contents)
    assert purview("words", "import", tmp_path / "list").stdout == "2 of 2 words were new\n"
    assert purview("words", "list").stdout == "Zörvik\nblorp\n"


def choose(client, wrong, meant):
    client.request({"type": "keystroke", "buffer": 1, "edits": [{"at": 0, "del": wrong, "ins": meant, "by": "chosen"}]})


def test_what_is_acknowledged_survives_a_kill(client, endpoint):
    choose(client, "Grat", "Grant")
    choose(client, "a whole sentence of text", "another whole sentence")
    client.request({"type": "add-word", "buffer": 1, "word": "Zorvik"})
    os.kill(endpoint.holder(), signal.SIGKILL)
    assert purview("habits").stdout.split() == ["1", "grat", "->", "grant"]
    assert purview("words", "list").stdout == "Zorvik\n"
    for path in [paths.words_file(), paths.habits_file().parent, *paths.habits_file().parent.iterdir()]:
        assert path.stat().st_mode & 0o077 == 0


def test_forgetting_reaches_a_running_daemon(client):
    def first():
        return client.request({"type": "region", "buffer": 2, "text": "It is a grat day."})["verdicts"][0][
            "probability"
        ]

    before = first()
    client.request({"type": "close", "buffer": 2})
    choose(client, "grat", "grant")
    choose(client, "teh", "the")
    assert first() != before
    client.request({"type": "close", "buffer": 2})
    assert purview("habits", "forget", "grat").stdout == "forgot 1 pair\n"
    assert first() == before
    assert purview("habits", "forget", "--all").returncode == 0 and purview("habits").stdout == ""


def test_a_newer_store_is_refused_untouched():
    paths.habits_file().parent.mkdir(parents=True)
    sqlite3.connect(paths.habits_file()).executescript("PRAGMA user_version = 2").connection.close()
    before = paths.habits_file().read_bytes()
    assert "format 2" in purview("habits").stderr and paths.habits_file().read_bytes() == before


def test_a_saved_real_word_passes_only_with_the_capitals_that_it_was_saved_with():
    text = "It is nit a problem. The dog hurt it's paw."
    assert check(text) == [("nit", "not"), ("it's", "its")]
    purview("words", "add", "nit", "IT")
    assert check(text) == [("it's", "its")]


@pytest.mark.parametrize(
    ("name", "contents", "words"),
    [
        ("en_US.dic", "TCP/IP\nand/or\n", ["TCP/IP", "and/or"]),
        ("en.pws", "personal_ws-1.1 en 1\nI/O\n", ["I/O"]),
        ("own.dic", "2\nblorp/SM po:verb\nTCP\\/IP\tst:tcp po:noun\n", ["blorp", "TCP/IP"]),
        ("own", "blorp po:verb\nzorv/M\n", ["blorp", "zorv"]),
        (".hunspell_en_US", "blorp/work\n", ["blorp"]),
    ],
)
def test_a_slash_ends_a_word_only_in_hunspells_lists(tmp_path, name, contents, words):
    (tmp_path / name).write_text(contents)
    purview("words", "import", tmp_path / name)
    assert purview("words", "list").stdout.split() == words
