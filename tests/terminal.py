"""An interactive Emacs in a real terminal, with its timers and redisplay running, and a typist of human speed."""

import json
import shlex
import subprocess
import time

from purview.errors import PurviewError
from purview.serve.launch import wait_until
from support import EMACS, ROOT

SECONDS_A_KEY = 0.1
# Long enough for `purview-pause` to run out, and for the verdicts that follow to come.
PAUSE = 2.0
# Compiling in the background would take the processor from the test.
_NO_COMPILING = """(progn (setq native-comp-deferred-compilation nil native-comp-jit-compilation nil comp-files-queue nil
                                native-comp-enable-subr-trampolines nil comp-enable-subr-trampolines nil)
                          (dolist (process (process-list)) (set-process-sentinel process nil) (delete-process process)))"""
# That comes too late for the files that Emacs loads as it starts. Debian's Emacs reads this variable before them.
_NO_COMPILING_AT_START = "EMACS_INHIBIT_AUTOMATIC_NATIVE_COMPILATION=1"


class Terminal:
    def __init__(self, folder):
        self.folder = folder
        self.seconds_a_key = SECONDS_A_KEY
        self._tmux = ["tmux", "-u", "-f", "/dev/null", "-S", folder / "tmux"]

    def start(self, *arguments):
        helpers = [part for name in ("packages", "onlooker") for part in ("-l", ROOT / f"tests/elisp/{name}.el")]
        command = ["env", f"ONLOOKER_FOLDER={self.folder}", _NO_COMPILING_AT_START]
        command += [EMACS, "-nw", "-Q", "--eval", _NO_COMPILING, "-L", ROOT / "elisp", *helpers]
        line = shlex.join(map(str, [*command, *arguments]))
        self._run("new-session", "-d", "-x", "110", "-y", "30", "-c", self.folder, line)
        return self

    def edit(self, name="a.txt", text="", before="", after=""):
        """Opens a file at its end, with the mode on. The Lisp runs `before` it is opened, and `after`."""
        (self.folder / name).write_text(text)
        lisp = f"""(progn (global-set-key (kbd "M-$") #'purview-correct) {before} (find-file "{name}")
                          (goto-char (point-max)) (purview-mode) {after} (setq onlooker-buffer (current-buffer)))"""
        self.start("--eval", lisp)
        self.until("(and onlooker-buffer purview--connection-state)", "ready")
        return self

    def close(self):
        subprocess.run([*self._tmux, "kill-server"], capture_output=True)

    def _run(self, *arguments):
        return subprocess.run([*self._tmux, *arguments], check=True, capture_output=True, text=True).stdout

    def type(self, text):
        for key in text:
            self._run("send-keys", "-H", *(f"{byte:02x}" for byte in key.encode()))
            time.sleep(self.seconds_a_key)
        return self

    def send_at_once(self, text):
        """As a terminal pastes when it does not bracket."""
        self._run("send-keys", "-H", *(f"{byte:02x}" for byte in text.encode()))
        return self

    def type_in_step(self, pieces):
        """Sends each piece once Emacs has taken in the last, so that a busy machine joins none of them."""
        for piece in pieces:
            keys = self.ask("num-input-keys")
            self.send_at_once(piece).until("num-input-keys", keys + len(piece))
            time.sleep(self.seconds_a_key)
        return self

    def press(self, *keys):
        for key in keys:
            self._run("send-keys", key)
            time.sleep(self.seconds_a_key)
            if key == "C-g":
                self._await_quit()
        return self

    def _await_quit(self):
        """Waits until Emacs has read C-g as a key, and presses it once more if need be.

        A terminal sends it as a signal. That discards any key that is waiting, and if it comes while a timer is
        running, as the onlooker's often is, no command sees it.
        """
        was_read = "(eq last-input-event ?\\C-g)"
        deadline = time.monotonic() + PAUSE
        while not self.ask(was_read):
            if time.monotonic() > deadline:
                self._run("send-keys", "C-g")
                break
        self.until(was_read, True)

    def command(self, name):
        return self.press("M-x").type(f"{name}\r")

    def pause(self):
        time.sleep(PAUSE)
        return self

    def screen(self, styled=False):
        return self._run("capture-pane", "-p", *["-e"] * styled)

    def expect(self, text, styled=False):
        try:
            wait_until(lambda: text in self.screen(styled), f"{text!r} never showed")
        finally:
            print(self.screen(styled))
        return self

    def ask(self, lisp):
        """The value of a form in the buffer that is being typed in."""
        answer = self.folder / "answer"
        (self.folder / "asking").write_text(f"(progn {lisp})")
        (self.folder / "asking").rename(self.folder / "question")
        try:
            wait_until(answer.exists, "Emacs does not answer")
        except PurviewError:
            print(self.screen())
            raise
        reply = json.loads(answer.read_text())
        answer.unlink()
        assert "error" not in reply, reply
        return reply["value"]

    def until(self, lisp, expected):
        deadline = time.monotonic() + 20
        while (value := self.ask(lisp)) != expected and time.monotonic() < deadline:
            time.sleep(0.05)
        assert value == expected, f"{value!r} is not {expected!r}\n{self.screen()}"
        return self

    def holds(self, text):
        return self.until("(buffer-string)", text)

    def marks(self, *texts):
        return self.until("(onlooker-marks)", list(texts))
