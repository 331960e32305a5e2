"""An interactive Emacs in a real terminal, with its timers and redisplay running."""

import shlex
import subprocess

import pytest

from purview.serve.launch import wait_until
from support import EMACS, ROOT


class Terminal:
    def __init__(self, socket):
        self._tmux = ["tmux", "-u", "-f", "/dev/null", "-S", socket]

    def run(self, *arguments):
        return subprocess.run([*self._tmux, *arguments], check=True, capture_output=True, text=True).stdout

    def type(self, text):
        self.run("send-keys", "-l", text)

    def press(self, *keys):
        self.run("send-keys", *keys)

    def expect(self, text, styled=False):
        def screen():
            return self.run("capture-pane", "-p", *["-e"] * styled)

        try:
            wait_until(lambda: text in screen(), f"{text!r} never showed")
        finally:
            print(screen())


@pytest.fixture
def terminal(home):
    terminal = Terminal(home / "tmux")
    command = [EMACS, "-nw", "-Q", "-L", str(ROOT / "elisp"), "-l", str(ROOT / "examples/try.el")]
    terminal.run("new-session", "-d", "-x", "110", "-y", "30", shlex.join(command))
    terminal.expect("(Text Purview ")
    yield terminal
    terminal.run("kill-server")


def test_typing_undoing_and_correcting(terminal):
    terminal.type("I recieve teh mail ")
    terminal.expect("I receive the mail")
    terminal.type("daily. It wasnt ")
    terminal.expect("It wasn't")
    terminal.press("C-_")
    terminal.expect("It wasnt")
    terminal.type("a birdge")
    terminal.press("M-$")
    terminal.expect("1 bridge")
    terminal.press("1")
    terminal.type(" at all.")
    terminal.expect("daily. It wasnt a bridge at all.")


def test_marks_show_and_explain_themselves(terminal):
    terminal.expect("mwrod", styled=True)
    terminal.press("M-x")
    terminal.type("purview-previous\r")
    terminal.expect("Two letters are swapped: word")


def test_an_input_method(terminal):
    terminal.press("M-:")
    terminal.type('(set-input-method "latin-1-postfix")\r')
    terminal.expect('"latin-1-postfix"')
    terminal.type("At the cafe' we recieve the mail ")
    terminal.expect("At the café we receive the mail")
