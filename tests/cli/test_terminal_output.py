import contextlib
import json
import os
import pty
import re
import subprocess

import pytest

from purview import paths
from purview.memory.habits import Habits
from support import BIN, purview

TITLE = "\x1b]0;title\x07\x9b2J"
TEXT = f"We recieve a xqzrtk here. {TITLE}\n"


def on_terminal(*arguments, stdin="", cwd=None):
    ours, theirs = pty.openpty()
    streams = {"stdin": subprocess.PIPE, "stdout": theirs, "stderr": theirs}
    environment, shown = os.environ | {"TERM": "xterm", "NO_COLOR": ""}, b""
    with subprocess.Popen([BIN / "purview", *arguments], cwd=cwd, env=environment, **streams) as process:
        os.close(theirs)
        with contextlib.suppress(BrokenPipeError), process.stdin:
            process.stdin.write(stdin.encode())
        with contextlib.suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    return shown.decode()


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "."),
        ("check", "--color=never", "."),
        ("check", "--format=html", "."),
        ("check", "--diff", "."),
        ("check", "--fix"),
        ("check", f"absent{TITLE}"),
        ("check", f"--{TITLE}"),
        ("explain", f"A wrod{TITLE} here"),
        ("words", "list"),
        ("words", "remove", f"{TITLE}x"),
        ("habits",),
        ("replay", "a.keylog"),
    ],
)
def test_no_control_character_reaches_a_terminal(tmp_path, arguments):
    (tmp_path / f"{TITLE}.txt").write_text(TEXT)
    keys = [{"t": n, "at": n, "del": 0, "ins": key} for n, key in enumerate("A wrod here. ")]
    (tmp_path / "a.keylog").write_text("\n".join(map(json.dumps, [{"log": TITLE, "text": ""}, *keys])))
    paths.words_file().parent.mkdir(parents=True)
    paths.words_file().write_text(f"a{TITLE}\n")
    Habits(paths.habits_file()).learn(TITLE, "b")
    shown = re.sub(r"\x1b\[[\d;]*m", "", on_terminal(*arguments, stdin=TEXT, cwd=tmp_path))
    assert not {"\x1b", "\x07", "\x9b"} & set(shown) and "Traceback" not in shown
    assert ("wrod" if "explain" in arguments else "title") in shown


def test_a_pipe_gets_the_text_as_it_is():
    assert f"+{TEXT.replace('recieve', 'receive')}" in purview("check", "--diff", stdin=TEXT).stdout
    assert purview("check", "--fix", stdin=TEXT).stdout == TEXT.replace("recieve", "receive")


def test_a_terminal_is_shown_a_diff_of_utf_16(tmp_path):
    (tmp_path / "a.txt").write_bytes("We recieve the café.\r\n".encode("utf-16"))
    assert on_terminal("check", "--diff", "a.txt", cwd=tmp_path).endswith("\r\n+We receive the café.\r\n")


def test_a_scan_ends_with_its_counts(tmp_path):
    for name, data in (("a.md", b"Fine."), ("b.md", b"Fine."), ("c.py", b""), ("d.md", b"\x81\xff")):
        (tmp_path / name).write_bytes(data)
    assert on_terminal("check", ".", cwd=tmp_path).endswith("purview: read 2 files; passed over 1 file\r\n")
    assert "passed over" not in on_terminal("check", "a.md", cwd=tmp_path)
