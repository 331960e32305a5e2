import _winapi
import json
import os
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from sample import PURVIEW, SLIPS, purview, results

FIXED = SLIPS.replace("recieve teh", "receive the")


def write(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(SLIPS.encode())


def checked(*arguments, cwd):
    result = purview("check", "--format=json", *arguments, cwd=cwd)
    assert not result.stderr
    return list(dict.fromkeys(json.loads(line)["path"] for line in result.stdout.splitlines()))


@contextmanager
def held_open(path):
    """As a word processor holds a file: others may only read it."""
    share_read = 1
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, share_read, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def test_a_folder_is_checked_and_fixed_as_on_linux(tmp_path):
    expected = json.loads(Path(os.environ["PURVIEW_SAMPLE_ON_LINUX"]).read_bytes())
    found = results(tmp_path / "sample [1]")
    assert len(found["findings"]) > 20 and found["files"]["unix.md"] == FIXED.encode().decode("latin-1")
    for part in expected:
        assert found[part] == expected[part], part


def test_wildcards_are_expanded_as_no_shell_does_it(tmp_path):
    write(tmp_path, "docs/a.md", "docs/b.txt", "docs/deep/c.md", "[x].md", "x.md")
    assert checked(r"docs\*.md", "[x].md", cwd=tmp_path) == [r"docs\a.md", "[x].md"]
    assert checked(rf"{tmp_path}\docs\**\c.md", cwd=tmp_path) == [str(tmp_path / "docs/deep/c.md")]
    assert b"*.org" in purview("check", "*.org", cwd=tmp_path).stderr


def test_globs_take_backslashes_drives_and_either_case(tmp_path):
    write(tmp_path, "keep.md", "docs/a.md", "Old/x/b.md", "gen/c.md", "set/d.md")
    (tmp_path / ".purview.toml").write_text("exclude = ['set\\d.md']")
    flags = r"--exclude=docs\*.md", "--exclude=old\\x\\", rf"--exclude={tmp_path}\gen"
    assert checked(*flags, ".", cwd=tmp_path) == ["keep.md"]
    # As the commit hook calls it.
    assert checked(*flags, "--force-exclude", "keep.md", "docs/a.md", r"set\d.md", cwd=tmp_path) == ["keep.md"]


def test_a_file_on_another_drive_is_named_in_full(tmp_path):
    write(tmp_path, "a.md")
    path, elsewhere, baseline = tmp_path / "a.md", Path(__file__).parent, tmp_path / "known"
    if elsewhere.drive == path.drive:
        pytest.skip("the checkout is on the same drive")
    assert f"::{path.as_posix()}:1:".encode() in purview("check", "--format=github", path, cwd=elsewhere).stdout
    assert f'"{path.as_uri()}"'.encode() in purview("check", "--format=sarif", path, cwd=elsewhere).stdout
    page = elsewhere.parent / "pages/slips.txt"
    assert purview("check", "--write-baseline", baseline, page, path).returncode == 0
    assert purview("check", "--baseline", baseline, page, path).returncode == 0


def test_a_file_that_another_program_has_open_is_saved(tmp_path):
    write(tmp_path, "a.md")
    with (tmp_path / "a.md").open("rb") as other:
        assert not purview("check", "--fix", "a.md", cwd=tmp_path).stderr
        assert other.read() == FIXED.encode()
    assert [path.name for path in tmp_path.iterdir()] == ["a.md"]


def test_one_that_it_does_not_share_is_left_and_the_rest_are_fixed(tmp_path):
    write(tmp_path, "a.md", "b.md")
    with held_open(tmp_path / "a.md"):
        result = purview("check", "--fix", ".", cwd=tmp_path)
    assert result.returncode == 2 and result.stderr.startswith(b"purview: a.md: another program has it open")
    assert {path.name: path.read_bytes().decode() for path in tmp_path.iterdir()} == {"a.md": SLIPS, "b.md": FIXED}


def test_one_that_is_soon_let_go_is_waited_for(tmp_path, monkeypatch):
    from purview.text import saving

    write(tmp_path, "a.md")
    holder = held_open(tmp_path / "a.md")
    holder.__enter__()
    monkeypatch.setattr(saving.time, "sleep", lambda seconds: seconds and holder.__exit__(None, None, None))
    saving.replace_file(tmp_path / "a.md", b"New.\n")
    assert (tmp_path / "a.md").read_bytes() == b"New.\n"


def test_a_pipe_gets_utf_8_or_the_encoding_that_is_asked_for(tmp_path, monkeypatch):
    write(tmp_path, "日本.md")
    assert purview("check", ".", cwd=tmp_path).stdout.decode().startswith("日本.md:1:21: recieve")
    assert "é日本.txt" in purview("check", "é日本.txt").stderr.decode()
    assert purview("check", "--fix", stdin=SLIPS.encode()).stdout == FIXED.encode()
    monkeypatch.setenv("PYTHONIOENCODING", "cp437")
    assert purview("check", ".", cwd=tmp_path).stdout.startswith(rb"\u65e5\u672c.md:1:21: recieve")


def test_a_reader_that_leaves_ends_the_workers_quietly(tmp_path):
    for name in "abcd":
        (tmp_path / f"{name}.md").write_bytes(SLIPS.encode() * 2000)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([PURVIEW, "check", "--jobs=2", "."], cwd=tmp_path, **pipes) as process:
        assert process.stdout.readline().startswith(b"a.md:1:")
        process.stdout.close()
        # The workers hold this pipe too, so it ends only when they have.
        assert (process.stderr.read(), process.wait()) == (b"", 2)


def test_words_that_are_added_at_once_are_all_kept():
    words = [f"zorp{letter}é" for letter in "abcdef"]
    adders = [threading.Thread(target=purview, args=["words", "add", word]) for word in words]
    for adder in adders:
        adder.start()
    for adder in adders:
        adder.join()
    assert sorted(purview("words", "list").stdout.decode().splitlines()) == words
    assert purview("check", stdin="It is a zorpaé.".encode()).returncode == 0
