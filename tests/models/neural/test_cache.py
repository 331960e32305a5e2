"""The cache of the model's answers: it saves work, is private, and can only ever cost time."""

import os
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from purview import paths
from purview.checking import run
from purview.engine.checker import Checker
from purview.neural.cache import CachedModel
from purview.neural.conversion.install import install
from purview.neural.interface import Prediction
from purview.text import store
from purview.text.store import AnswerStore
from support import purview
from tiny_model import write_gguf

PREFIX = "The walrus is hidden in the"
TEXT = "It is a grat day for the walrus.\n\nWe recieve the mail form Spain.\n\nThat is one more wrod here.\n"


class Counting:
    def __init__(self):
        self.asked = 0

    def predict(self, prefix, pieces, ahead, least):
        self.asked += 1
        return Prediction([[-len(piece) / 3] for piece in pieces], {"cupboard": -0.25})

    def score(self, prefix, continuations):
        self.asked += 1
        return [-len(prefix + text) / 7 for text in continuations]


def ask(model, prefix=PREFIX):
    return model.predict(prefix, [" cupboard", " \ud800"], "", -8.0), model.score(prefix, [" cupboard", " cellar"])


def questions_asked(path, prefixes=(PREFIX,), identity="one", **limit):
    """How many reach the model in a new run, whose answers must be the model's own."""
    model = Counting()
    cached = CachedModel(AnswerStore(path, **limit), identity, lambda: model)
    assert [ask(cached, prefix) for prefix in prefixes] == [ask(Counting(), prefix) for prefix in prefixes]
    return model.asked


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cache" / "answers"


def test_a_question_is_asked_once_of_each_model(path):
    assert [questions_asked(path), questions_asked(path), questions_asked(path, identity="two")] == [2, 0, 2]


def modes(*files):
    return [file.stat().st_mode & 0o777 for file in files]


def test_only_its_owner_can_read_it(path):
    questions_asked(path)
    assert modes(path.parent, path) == [0o700, 0o600]
    path.chmod(0o644)
    assert questions_asked(path) == 0 and modes(path) == [0o600]


def test_one_that_cannot_be_made_private_is_not_added_to(path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    questions_asked(path)
    path.chmod(0o666)
    before = path.read_bytes()
    monkeypatch.setattr(type(path), "chmod", refuse)
    assert questions_asked(path, ["Another"]) == 2 and path.read_bytes() == before


@pytest.fixture
def check_here(tmp_path, pack, monkeypatch):
    """Checks files one after another as a worker does, with a model that counts its questions."""

    def check(*files):
        task = run.Task(run.ReportFormat.TEXT, fix=False, syntax="plain", changes={}, is_thorough=True)
        before = model.asked
        assert all(isinstance(output, run.PlainOutput) for file in files for output in task.outputs(str(file)))
        return model.asked - before

    install(write_gguf(tmp_path / "tiny.gguf"))
    model, checker = Counting(), Checker(False, pack)
    monkeypatch.setattr(run, "checker", lambda: checker)
    monkeypatch.setattr("purview.engine.installed_model.open_scorer", lambda *_: model)
    return check


def test_the_cache_of_an_earlier_release_is_deleted_and_its_folder_made_private(check_here, tmp_path):
    (folder := paths.cache_folder()).mkdir(parents=True)
    folder.chmod(0o755)
    for name in ("answers-1.sqlite", "answers-1.sqlite-journal"):
        (folder / name).write_text("old")
    (tmp_path / "a.txt").write_text(TEXT)
    assert check_here(tmp_path / "a.txt") and not check_here(tmp_path / "a.txt")
    assert modes(folder, *folder.iterdir()) == [0o700, 0o600]


def test_nothing_is_stored_for_an_encrypted_file_among_others(check_here, tmp_path):
    texts = dict.fromkeys(("a.gpg", "b.AGE", "c.gpg.~2~"), TEXT) | {"d.org": f"* Bank :work:crypt:\n{TEXT}"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.txt").symlink_to("a.gpg")
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=(tmp_path / "pipe").write_text, args=[TEXT], daemon=True).start()
    (plain := tmp_path / "plain.txt").write_text("Here is a smiple thing.")
    assert check_here(tmp_path / "a.gpg") and not paths.cache_folder().exists()
    assert check_here(plain)
    stored = (paths.cache_folder() / store.FILE).read_bytes()
    for name in (*texts, "link.txt", "pipe"):
        assert check_here(tmp_path / name) and not check_here(plain), name
        assert (paths.cache_folder() / store.FILE).read_bytes() == stored, name


def test_it_is_bounded_and_keeps_the_newest(path):
    prefixes = [f"{PREFIX} {number}" for number in range(2000)]
    assert questions_asked(path, prefixes, most_bytes=1 << 16) == 4000
    assert path.stat().st_size <= 1 << 16
    assert questions_asked(path, prefixes[-20:], most_bytes=1 << 16) == 0
    assert questions_asked(path, prefixes[:1], most_bytes=1 << 16) == 2


@pytest.mark.parametrize("damage", [lambda data: b"not a database" * 99, lambda data: data[:4096] + b"\xff" * 8192])
def test_a_damaged_file_is_replaced(path, damage):
    questions_asked(path)
    path.write_bytes(damage(path.read_bytes()))
    assert questions_asked(path) == 2
    questions_asked(path)
    assert questions_asked(path) == 0


@pytest.mark.parametrize("value", ["substr(answer, 1, 20)", "zeroblob(length(answer))", "7", "NULL"])
def test_a_damaged_answer_is_not_believed(path, value):
    questions_asked(path)
    with sqlite3.connect(path) as database:
        database.execute(f"UPDATE answers SET answer = {value}")
    assert [questions_asked(path), questions_asked(path)] == [2, 0]


def test_one_that_cannot_be_written_is_still_read(path):
    questions_asked(path)
    other = sqlite3.connect(path, isolation_level=None)
    other.execute("BEGIN IMMEDIATE")
    assert questions_asked(path, ["Another", PREFIX]) == 2
    other.close()


def test_there_may_be_no_room_or_no_place_for_it(path):
    assert questions_asked(path, most_bytes=4096) == 2
    assert questions_asked(path / "under a file" / "answers") == 2


def test_parallel_runs_share_it(path):
    shares = [[f"{run} {number}" for number in range(30)] for run in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda prefixes: questions_asked(path, prefixes), shares)) == [60] * 4
    with sqlite3.connect(path) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert database.execute("SELECT count(*) FROM answers").fetchone()[0] >= 60


def test_check_asks_only_about_the_paragraph_that_has_changed(tmp_path):
    def check(text, *flags):
        result = purview("check", "--format=json", *flags, stdin=text)
        assert result.stderr == ""
        return result.stdout

    def answers():
        with sqlite3.connect(paths.cache_folder() / store.FILE) as database:
            return database.execute("SELECT count(*) FROM answers").fetchone()[0]

    install(write_gguf(tmp_path / "tiny.gguf"))
    text = TEXT + "\nThe libary is shut on a Sundy, and so is the musuem.\n"
    changed = text.replace("It is a grat", "So far this has been a grat")
    afresh = check(changed, "--no-cache")
    assert not paths.cache_folder().exists()
    check(text)
    at_first = answers()
    assert check(changed) == afresh != check(changed, "--no-neural")
    assert 0 < answers() - at_first < at_first / 2

    # Nothing that is cached needs the model, which could not be loaded now.
    graph = paths.model_folder() / "graph.onnx"
    status = graph.stat()
    graph.write_bytes(os.urandom(status.st_size))
    os.utime(graph, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert check(changed) == afresh
    assert "checking goes on without it" in purview("check", "--no-cache", stdin=changed).stderr
