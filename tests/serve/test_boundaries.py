import os
import re

import pytest

from purview.engine.checker import Checker
from purview.engine.settings import NAMES
from purview.errors import PurviewError
from purview.serve import wire
from purview.serve.requests import Requests
from support import ROOT, US, answer

NUMBERS = [
    -(2**63),
    -1,
    0,
    1,
    2**31,
    2**32,
    wire.MAX_OFFSET,
    wire.MAX_OFFSET + 1,
    2**63 - 1,
    2**63,
    2**64 - 5,
    2**64 - 1,
]
LENGTHS = [80, 81, 255, 256, wire.MAX_NAME_LENGTH, wire.MAX_PATH_LENGTH, 40_000, wire.MAX_TEXT_LENGTH + 1]
STRINGS = [
    "",
    " ",
    "\0",
    "\n",
    "\xad",
    "\x1b[2J",
    "𝒳'",
    "..",
    "(",
    *("a" * n for n in LENGTHS),
    "a/" * 200,
    "a/" * 20_000,
]
LISTS = [
    [],
    [[]],
    [None],
    ["a"] * (wire.MAX_LIST_LENGTH + 1),
    [[0, 2**64 - 1]],
    [[-(2**63), 0]],
    *([s] for s in STRINGS),
]
VALUES = [None, True, 1.5, float("nan"), b"x", {}, {"a": {}}, *NUMBERS, *STRINGS, *LISTS]
EDIT = {"at": 3, "del": "x", "ins": "I recieve ", "by": "typed"}
BUFFER = {"buffer": 1, "edits": [EDIT], "settings": {}, "directory": "", "words": ["a"], "secret": False, "wait": False}
TEXT = BUFFER | {"text": "I recieve ", "start": 3, "syntax": "markdown", "opaque": [], "protected": [], "layout": True}
TEXT |= {"more": True, "muted": False, "lead": ""}
REQUESTS = {
    "keystroke": BUFFER,
    "word": TEXT | {"at": None, "reason": "pause"},
    "region": TEXT | {"from": None, "to": None},
    "layout": TEXT | {"from": None, "to": None},
    "consistency": TEXT | {"from": None, "to": None},
    "suggest": TEXT | {"at": None, "most": 3},
    "close": {"buffer": 1},
    "add-word": BUFFER | {"word": "Zorvik", "scope": "directory"},
    "remove-word": BUFFER | {"word": "kept", "scope": "directory"},
    "list-words": BUFFER | {"scope": "directory"},
    "save-dialect": {"dialect": "en_GB", "directory": "", "project": None},
    "changed": {},
    "rule-off": BUFFER | {"rule": "modal-of"},
    "status": {"watch": True},
    "stop": {},
}


@pytest.fixture
def ask(pack, tmp_path):
    """Gives the reply as a client would decode it. Every folder is put within the test's own."""
    requests = Requests(Checker(True, pack), US)
    (folder := tmp_path / "a/b").mkdir(parents=True)
    (folder / ".purview-words").write_text("kept\n")

    def ask(message):
        places = {key: f"{folder}/{message[key]}" for key in ("directory", "project") if type(message.get(key)) is str}
        reply = wire.decode(wire.encode_reply(answer(requests, {"v": 1, "id": 1} | message | places)))
        assert "internal" not in reply.get("message", ""), str(message)[:1000]
        return reply

    return ask


def test_every_documented_request_is_fuzzed():
    table = (ROOT / "docs/protocol.md").read_text().partition("| Type |")[2].partition("\n\n")[0]
    assert {name for row in table.splitlines()[2:] for name in re.findall("`(.*?)`", row.split("|")[1])} == {*REQUESTS}


@pytest.mark.parametrize("kind", REQUESTS)
def test_boundary_values_in_every_field(ask, kind):
    good = {"v": 1, "id": 1, "type": kind} | REQUESTS[kind]
    assert ask(good)["type"] != "error"
    for name in good:
        for value in VALUES:
            ask(good | {name: value})
    assert ask({"type": "region", "buffer": 2, "text": "A wrod here."})["verdicts"]


@pytest.mark.parametrize("author", ["typed", "paste", "undo", "chosen", "purview"])
def test_boundary_values_in_edits(ask, author):
    for name in EDIT:
        for value in VALUES:
            ask({"type": "word"} | TEXT | {"edits": [EDIT, EDIT | {"by": author, name: value}, EDIT]})
    assert ask({"type": "word"} | TEXT)["type"] == "verdicts"


def test_boundary_values_in_settings(ask):
    for name in NAMES:
        for value in VALUES:
            ask({"type": "word"} | TEXT | {"settings": {name: value}})
    assert ask({"type": "word"} | TEXT)["type"] == "verdicts"


def test_the_daemon_names_what_is_out_of_bounds_and_goes_on(client, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "huge").write_bytes(b"#" * (1 << 21))
    event = {"type": "region", "buffer": 2**64 - 1, "text": "A wrod here."}
    for fields, message in (
        ({"start": 2**64 - 5}, "start is 18446744073709551611, and the limit"),
        ({"directory": "/a" * 20_000}, "directory has length 40000"),
        ({"directory": "/a" * 2_000}, "2000 folders deep"),
        ({"edits": [{"at": 0, "ins": 2**63}]}, "ins is"),
        ({"settings": {"rule-files": str(tmp_path / "pipe")}}, "not an ordinary file"),
        ({"settings": {"rule-files": [os.devnull]}}, "not an ordinary file"),
        ({"settings": {"rule-files": [str(tmp_path / "huge")]}}, "bytes in all"),
    ):
        with pytest.raises(PurviewError, match=message):
            client.request(event | fields)
    assert client.request(event | {"start": wire.MAX_OFFSET})["verdicts"][0]["start"] == wire.MAX_OFFSET + 2


@pytest.mark.parametrize("value", [2**64, object()])
def test_a_reply_that_cannot_be_encoded_becomes_an_error(value):
    reply = wire.decode(wire.encode_reply({"id": 7, "type": "ok", "start": value}))
    assert (reply["id"], reply["type"]) == (7, "error") and "cannot be encoded" in reply["message"]
