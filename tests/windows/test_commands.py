import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import pytest
from sample import TESTS, copy_tree, purview

import purview as package
from lsp_client import LanguageClient
from purview import paths
from purview.errors import PurviewError
from purview.memory.habits import Habits


@pytest.mark.parametrize("command", ["serve", "serve --detach", "status", "stop", "replay a.keylog"])
def test_what_needs_the_daemon_refuses_in_one_line(command):
    result = purview(*command.split())
    assert (result.returncode, result.stdout, result.stderr.count(b"\n")) == (2, b"", 1)
    assert b"needs Unix sockets" in result.stderr


def test_the_users_folders_are_the_usual_ones(monkeypatch):
    for kind in ("CONFIG", "DATA", "CACHE"):
        monkeypatch.delenv(f"XDG_{kind}_HOME")
    assert paths.words_file() == Path(os.environ["APPDATA"], "purview/words.txt")
    assert paths.model_folder() == Path(os.environ["LOCALAPPDATA"], "purview/model")
    assert paths.cache_folder() == Path(os.environ["LOCALAPPDATA"], "purview/Cache")


def test_the_python_functions():
    assert package.fix("I recieve teh mail.\r\n") == "I receive the mail.\r\n"
    assert [found.text for found in package.check("A `teh` wrod here.", "markdown")] == ["wrod"]


def test_it_runs_from_a_folder_whose_name_the_code_page_lacks(tmp_path):
    copy = copy_tree(Path(package.__file__).parent, tmp_path / "Łukasz 日本/purview")
    script = "import purview; assert 'ukasz' in purview.__file__; print(purview.fix('I recieve it.'))"
    result = subprocess.run([sys.executable, "-c", script], cwd=copy.parent, input=b"", capture_output=True)
    assert (result.stderr, result.stdout) == (b"", b"I receive it.\r\n")


def test_explain_rules_and_model():
    assert b"receive" in purview("explain", "I recieve “it” → now").stdout
    assert purview("rules", "list").returncode == 0
    assert purview("model", "status").stdout == b"no model is installed\n"
    assert b"install purview-checker[neural]" in purview("model", "install").stderr


def test_the_ispell_pipe():
    banner, *answers = purview("pipe", stdin="^fiancée recieve\r\n".encode()).stdout.split(b"\n")
    assert banner.startswith(b"@(#) ") and not banner.endswith(b"\r")
    assert answers[0] == b"*" and answers[1].startswith(b"& recieve") and answers[2:] == [b"", b""]


def test_the_commit_hook(tmp_path):
    (message := tmp_path / "COMMIT_EDITMSG").write_bytes(b"Mend the parser\r\n\r\nIt did not recieve it.\r\n# teh\r\n")
    result = purview("check", "--syntax", "commit", message)
    assert result.stdout.startswith(f"{message}:3:12: recieve".encode()) and result.stdout.count(b"\n") == 1


def test_released_stores_open():
    for name, place in (("habits.sqlite", paths.habits_file()), ("words.txt", paths.words_file())):
        place.parent.mkdir(parents=True)
        shutil.copy(TESTS / "fixtures/format-1" / name, place)
    assert b"->" in purview("habits").stdout and purview("words", "list").stdout
    assert purview("habits", "forget", "--all").stdout.startswith(b"forgot") and not purview("habits").stdout


def test_damaged_habits_are_set_aside():
    (path := paths.habits_file()).parent.mkdir(parents=True)
    path.write_bytes(b"no database" * 100)
    with pytest.raises(PurviewError, match=r"is now habits\.sqlite\.damaged-1"):
        Habits(path).forget()


@pytest.mark.parametrize("address", [Path.as_uri, lambda path: "file:///" + quote(path.as_posix().lower())])
def test_the_language_server(tmp_path, address):
    (project := tmp_path / "my café").mkdir()
    (project / ".purview-words").write_text("zorpal\n")
    client = LanguageClient("--mend-as-you-type").start(root=project)
    buffer = client.open("A zorpal and a xqzrtk.\r\n\r\n", address(project / "a.md"), "markdown").awaits("xqzrtk")
    assert buffer.type("I recieve the mail ").text.endswith("I receive the mail ")
    buffer.act("xqzrtk", 'Save "xqzrtk" in the project').awaits()
    assert (project / ".purview-words").read_text().split() == ["zorpal", "xqzrtk"]
    client.request("shutdown")
    client.notify("exit")
    assert (client.process.wait(60), client.shown) == (0, [])


def test_a_language_is_added_and_removed(tmp_path):
    words = ["ja", "čitam", "svaki", "dan", "novu", "knjigu", "i", "pišem", "pismo"]
    (folder := tmp_path / "Łukasz 日本").mkdir()
    (folder / "sh.aff").write_text("SET UTF-8\n", encoding="utf-8")
    (folder / "sh.dic").write_text("\n".join([str(len(words)), *words, ""]), encoding="utf-8")
    (letter := tmp_path / "a.txt").write_text("Ja čitam svaki dan novu knijgu i pišem pismo.\n", encoding="utf-8")
    added = purview("languages", "add", "sh", str(folder / "sh.dic"))
    assert added.returncode == 0, added.stderr
    assert b"knijgu -> knjigu" in purview("check", str(letter)).stdout
    assert purview("languages", "remove", "sh").returncode == 0
    assert b"knjigu" not in purview("check", str(letter)).stdout
