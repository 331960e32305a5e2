import contextlib
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import threading

import msgpack
import pytest

from purview import paths
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.languages.english.grammar.automaton import Automaton
from purview.languages.english.grammar.patterns import read_rules
from purview.languages.english.pack import Pack
from purview.replay.logs import READERS
from purview.serve import wire
from purview.serve.client import Client
from purview.serve.launch import wait_until
from purview.serve.requests import Requests
from support import BIN, ROOT, US, answer, emacs, json_rows, purview

FIXTURES = ROOT / "tests/fixtures"
PID = """(defun pid () (with-temp-buffer (insert-file-contents (concat (getenv "XDG_RUNTIME_DIR") "/purview/socket.lock"))
           (read (current-buffer))))
         (typist-buffer) (typist-type "I recieve it. ")"""


def test_typing_goes_on_when_the_daemon_is_killed():
    lisp = f"""{PID} (setq first (pid)) (signal-process first 'KILL) (typist-type "We recieve it too. ")
               (typist-report) (typist-print (/= first (pid)))"""
    assert emacs(lisp) == [["I receive it. We receive it too. |", []], True]


def test_a_stopped_daemon_never_blocks_emacs():
    words = "and the dog ran on " * 400
    lisp = f"""{PID} (signal-process (pid) 'STOP)
               (unwind-protect (dotimes (_ 6) (typist-buffer) (execute-kbd-macro "{words}") (sit-for 0.05))
                 (typist-print (length purview--callbacks))
                 (signal-process (pid) 'CONT))
               (typist-type "so we recieve it. ") (typist-print (buffer-string))"""
    in_flight, text = emacs(lisp)
    assert in_flight == 4 and text == words + "so we receive it. "


def test_a_lost_socket_file_is_made_again(endpoint):
    pid = endpoint.holder()
    endpoint.path.unlink()
    assert emacs('(typist-buffer) (typist-type "I recieve it. ") (typist-report)') == [["I receive it. |", []]]
    assert json.loads(purview("status", "--json").stdout)["pid"] == pid


def test_an_upgrade_takes_over_while_someone_types(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "daemon", tmp_path / "daemon")
    for folder in ("lexicon", "elisp"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "daemon"))
    lisp = f"""{PID} (write-region "__version__ = '99.0'" nil "{tmp_path}/daemon/purview/version.py")
               (typist-type "Now ") (typist-type "we recieve it too. ") (typist-report)"""
    assert emacs(lisp) == [["I receive it. Now we receive it too. |", []]]
    assert json.loads(purview("status", "--json").stdout)["version"] == "99.0"


def test_an_older_daemon_is_replaced_and_an_older_program_is_explained(endpoint):
    pid = endpoint.holder()
    endpoint.path.with_name("socket.lock").write_text(f"{pid} 0.0.1")
    assert purview("serve", "--detach").returncode == 0 and endpoint.holder() != pid
    lisp = '(setq purview--version "99") (typist-buffer) (typist-wait (lambda () purview--last-error)) (typist-print purview--last-error)'
    assert "upgrade purview-checker" in emacs(lisp)[0]


def test_clients_that_start_at_once_get_one_daemon():
    pids = []
    lisp = f'{PID} (typist-print (plist-get (purview--request-and-wait :type "status") :pid))'
    threads = [threading.Thread(target=lambda: pids.extend(emacs(lisp))) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert pids == [json.loads(purview("status", "--json").stdout)["pid"]] * 3


def test_two_writers_lose_no_word():
    writers = [subprocess.Popen([BIN / "purview", "words", "add", f"word{number}"]) for number in range(12)]
    assert [writer.wait() for writer in writers] == [0] * 12
    assert len(purview("words", "list").stdout.split()) == 12


def choice(wrong, meant):
    return {"type": "keystroke", "buffer": 1, "edits": [{"at": 0, "del": wrong, "ins": meant, "by": "chosen"}]}


@pytest.mark.parametrize("delay", [0.01, 0.05, 0.2])
def test_a_kill_in_the_middle_of_writing_loses_nothing_acknowledged(endpoint, delay):
    words, habits = [], []
    with Client(endpoint, patience=1) as client, contextlib.suppress(PurviewError):
        client.request(choice("first", "one"))
        threading.Timer(delay, os.kill, (endpoint.holder(), signal.SIGKILL)).start()
        for number in range(100_000):
            client.request({"type": "add-word", "buffer": 1, "word": f"word{number}"})
            words.append(f"word{number}")
            client.request(choice(f"slip{number}", "meant"))
            habits.append(f"slip{number}")
    assert set(words) <= set(purview("words", "list").stdout.split())
    assert set(habits) <= {row["wrong"] for row in json_rows(purview("habits", "list", "--json").stdout)}


def test_a_full_disk_is_reported_and_spoils_nothing(tmp_path):
    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4, 4))

    purview("words", "add", "kept")
    (tmp_path / "a.txt").write_text("I recieve it.")
    for arguments, path in (
        (["words", "add", "more"], paths.words_file()),
        (["check", "--fix", "a.txt"], tmp_path / "a.txt"),
    ):
        before = path.read_text()
        result = subprocess.run(
            [BIN / "purview", *arguments], preexec_fn=no_room, capture_output=True, text=True, cwd=tmp_path
        )
        assert result.returncode == 2 and path.name in result.stderr and "Traceback" not in result.stderr
        assert path.read_text() == before and len(list(path.parent.iterdir())) == 1


def test_checking_goes_on_in_a_home_that_cannot_be_written(home, endpoint):
    # A file where the folder should be stops even root, which permissions do not.
    (home / "data").write_text("")
    (home / "config").write_text("")
    with Client(endpoint) as client:
        assert "habits.sqlite" in client.request(choice("grat", "grant"))["warning"]
        with pytest.raises(PurviewError, match=r"words\.txt.*writable"):
            client.request({"type": "add-word", "buffer": 1, "word": "Zorvik"})
        assert client.request({"type": "region", "buffer": 1, "text": "A wrod here."})["verdicts"]


@pytest.mark.parametrize(
    ("store", "write"), [(paths.habits_file, ("habits", "forget", "--all")), (paths.words_file, ("words", "add", "a"))]
)
def test_a_damaged_store_is_set_aside_and_never_overwritten(store, write):
    store().parent.mkdir(parents=True)
    for number in (1, 2):
        store().write_bytes(b"\0\xffdamage %d" % number * 400)
        before = {path: path.read_bytes() for path in store().parent.iterdir()}
        result = purview("check", stdin="A wrod here.")
        assert "wrod" in result.stdout and str(store()) in result.stderr and "cannot read" in result.stderr
        assert {path: path.read_bytes() for path in store().parent.iterdir()} == before
        result = purview(*write)
        assert f"{store()} was damaged" in result.stderr and "backup" in result.stderr
    kept = [store().with_name(f"{store().name}.damaged-{number}").read_bytes()[:10] for number in (1, 2)]
    assert kept == [b"\0\xffdamage 1", b"\0\xffdamage 2"]


def test_one_flipped_bit_in_the_pack_is_noticed(tmp_path):
    for path in paths.PACK.iterdir():
        (tmp_path / path.name).symlink_to(path)
    data = bytearray((paths.PACK / "graph.bin").read_bytes())
    data[len(data) // 2] ^= 1
    (tmp_path / "graph.bin").unlink()
    (tmp_path / "graph.bin").write_bytes(data)
    with pytest.raises(PurviewError, match=r"graph\.bin.*reinstall"):
        Pack(tmp_path)


def test_the_first_stored_formats_still_open():
    shutil.copytree(FIXTURES / "format-1", paths.settings_file().parent)
    paths.habits_file().parent.mkdir(parents=True)
    shutil.copy(FIXTURES / "format-1/habits.sqlite", paths.habits_file())
    assert json_rows(purview("habits", "list", "--json").stdout) == [
        {"wrong": "grat", "meant": "grant", "times": 2, "rejected": False},
        {"wrong": "adn", "meant": "and", "times": 0, "rejected": True},
    ]
    rows = json_rows(purview("check", "--format=json", stdin="We utilize the colour of a blorptch.").stdout)
    assert [row["rule"] for row in rows] == ["pattern:plain-use"]
    (row,) = json_rows(purview("replay", "--json", FIXTURES / "format-1/recorded.keylog").stdout)
    assert row["text"] == "Old. The cat sat."


@pytest.mark.parametrize("fault", ["open to all", "a link", "someone else's"])
def test_a_folder_that_another_user_could_reach_is_refused(home, fault):
    folder = paths.socket_file().parent
    folder.parent.mkdir()
    program = [BIN / "purview"]
    if fault == "a link":
        folder.symlink_to(home)
    else:
        folder.mkdir()
        folder.chmod(0o777 if fault == "open to all" else 0o700)
    if fault == "someone else's":
        program = [sys.executable, "-c", "import os; os.getuid = lambda: 54321; import purview.__main__"]
    for command in (["serve", "--detach"], ["status"], ["stop"]):
        result = subprocess.run([*program, *command], capture_output=True, text=True)
        assert result.returncode == 2 and str(folder) in result.stderr
    assert not paths.socket_file().exists()


def test_without_a_runtime_folder_the_socket_is_still_per_user(monkeypatch):
    monkeypatch.delenv("XDG_RUNTIME_DIR")
    assert str(paths.socket_file()) == f"/tmp/purview-{os.getuid()}/socket"


def test_no_text_reaches_the_log(client, endpoint, checker, capsys, monkeypatch):
    client.request({"type": "word", "buffer": 1, "text": "My secret wrod "})
    purview("stop")
    wait_until(lambda: not endpoint.holder(), "still running")
    assert endpoint.log.read_text() == ""
    monkeypatch.setattr(
        "purview.engine.editing.document.Document.check_typing", lambda self, stretch, *_: {}[stretch.text]
    )
    reply = answer(Requests(checker, US), {"v": 1, "type": "word", "buffer": 1, "text": "My secret "})
    assert "internal error" in reply["message"] and "secret" not in capsys.readouterr().err + reply["message"]


def mutations(generator, data, count):
    for _ in range(count):
        changed = bytearray(data)
        for _ in range(generator.randint(1, 4)):
            place = generator.randrange(len(changed))
            changed[place : place + generator.randint(0, 3)] = generator.choice(
                [generator.randbytes(1), data[place // 2 :][:6], b""]
            )
        yield bytes(changed)


def test_fuzzed_messages_never_cause_an_internal_error(pack):
    generator, requests = random.Random(6), Requests(Checker(False, pack), US)
    edits = [
        {"at": 3, "del": "x", "ins": "I recieve teh. ", "by": "typed"},
        {"at": 5, "del": "re", "ins": 2, "by": "purview"},
    ]
    good = {
        "v": 1,
        "id": 1,
        "type": "word",
        "buffer": 1,
        "start": 3,
        "text": "I recieve `teh`. ",
        "at": 12,
        "edits": edits,
    }
    good |= {
        "opaque": [[0, 4]],
        "syntax": "markdown",
        "reason": "moved",
        "words": ["a"],
        "directory": "/x",
        "settings": {},
    }
    odd = [
        None,
        True,
        -1,
        0,
        2**63,
        1.5,
        "",
        "region",
        "\0",
        "𝒳'",
        [],
        [[]],
        [[9, 2**40]],
        {},
        {"lag": None},
        b"x",
        [""],
    ]
    messages = [good | {generator.choice(list(good)): generator.choice(odd) for _ in range(2)} for _ in range(1500)]
    for message in [*messages, *mutations(generator, msgpack.packb(good), 3000)]:
        reply = wire.decode(wire.encode_reply(answer(requests, message)))
        assert "internal" not in reply.get("message", ""), message


@pytest.mark.parametrize(
    ("form", "sample"),
    [
        ("keylog", (FIXTURES / "format-1/recorded.keylog").read_bytes()),
        (
            "aalto",
            b"TEST_SECTION_ID\tPRESS_TIME\tRELEASE_TIME\tLETTER\tKEYCODE\n1\t10\t20\ta\t65\n1\t30\t40\tBKSP\t8\n",
        ),
        ("dribble", b"abc\x7f<left>\x1b[D 0x8000062\x18\x06file\r 0x100 x"),
        ("rules", b"@s = a b\nr: ^ ( a | @s ) { !b|<NN> [ c | ~d ] } * % => $1:NNS | e\n  why W\n  fix [a->b]\n"),
    ],
)
def test_fuzzed_files_are_read_or_refused(form, sample, tmp_path):
    outcomes = set()
    for data in mutations(random.Random(form), sample, 1500):
        try:
            if form == "rules":
                (tmp_path / "r").write_bytes(data)
                Automaton(read_rules(tmp_path / "r", {}))
            else:
                READERS[form](data.decode("latin-1"), "name")
            outcomes.add("read")
        except PurviewError:
            outcomes.add("refused")
    assert "read" in outcomes


def test_fuzzed_prose_gives_ordered_findings_that_fit_the_text(checker):
    generator = random.Random(7)
    pieces = [
        "the",
        "teh",
        "a",
        "an",
        "is",
        "are",
        "it's",
        "its",
        "wonder",
        "ful",
        "of",
        "could",
        "İ",
        "ß",
        "ǅ",
        "ﬁ",
        "é",
        "'",
        "’",
        '"',
        "-",
        ".",
        ",",
        ";",
        "(",
        "\n\n",
        "\xad",
        "8",
        "x1",
        "Teh",
        "THe",
        "I",
    ]
    for _ in range(1500):
        text = "".join(
            piece + generator.choice(["", " ", " "]) for piece in generator.choices(pieces, k=generator.randint(1, 9))
        )
        position = 0
        for finding in checker.window(US).findings(text):
            assert position <= finding.start < finding.end and text[finding.start : finding.end] == finding.text, text
            assert finding.text not in finding.suggestions, text
            position = finding.end
