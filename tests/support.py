"""Helpers that several test files share."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import msgpack

from purview import paths
from purview.engine.editing.document import Configuration, Document
from purview.engine.editing.rescoring_queue import RescoringQueue
from purview.engine.editing.stretch import Stretch
from purview.engine.sentences import sentences
from purview.engine.settings import Settings
from purview.serve.endpoint import Endpoint
from purview.text.positions import Edit
from purview.view.passage import Passage

ROOT = Path(__file__).resolve().parents[1]
BIN = Path(sys.executable).parent
EMACS = os.environ.get("EMACS", "emacs")
US = Settings(dialect=("en_US",))
_QUEUE = RescoringQueue(lambda: None, None)
_CHANGE = re.compile(r"\[([^\[\]]*?)→([^\[\]]*?)\]")


def purview(*arguments, stdin=None, program=BIN / "purview", cwd=None):
    command = [program, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", cwd=cwd, timeout=120)


@contextmanager
def stalled_daemon():
    """Keeps the test's own daemon from answering meanwhile."""
    pid = Endpoint(paths.socket_file()).holder()
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


def json_rows(output):
    return [json.loads(line) for line in output.splitlines()]


def findings(checker, text, **settings):
    return list(checker.window(US.updated(settings)).findings(text))


def sentences_of(checker, text):
    """As the language has read them, with no word judged."""
    read = sentences(
        checker.pipeline(US).language, checker.memory(), Passage.of_prose(text), (0, len(text)), (0, len(text)), US.lag
    )
    return [sentence for sentence in read if len(sentence.words) > 1]


def assert_case(checker, case, **settings):
    """In `case`, each [wrong→right] must be mended by a first suggestion, and nothing else may be marked."""
    text, expected = _CHANGE.sub(r"\1", case), _CHANGE.sub(r"\2", case)
    found = findings(checker, text, **settings)
    for finding in reversed(found):
        text = text[: finding.start] + (*finding.suggestions, "???")[0] + text[finding.end :]
    assert (text, len(found)) == (expected, len(_CHANGE.findall(case))), text


def emacs(lisp, load_path=ROOT / "elisp", cwd=None, packages=False):
    """Runs `lisp` in a batch Emacs that has the typing helpers, and returns what it printed as JSON."""
    # A daemon that is still starting would be missed when the test ends, and left to run.
    settle = "(typist-wait (lambda () (not (eq purview--connection-state 'starting))))"
    command = [
        EMACS,
        "-Q",
        "--batch",
        "-L",
        load_path,
        "-l",
        ROOT / "tests/elisp/typist.el",
        "--eval",
        f"(progn {lisp} {settle})",
    ]
    command[3:3] = ["-l", ROOT / "tests/elisp/packages.el"] * packages
    # An interactive Emacs ignores SIGPIPE. A batch one would die of writing to a daemon that has just been killed.
    result = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, timeout=180, restore_signals=False)
    assert result.returncode == 0 and "Error " not in result.stderr, f"status {result.returncode}: {result.stderr}"
    return json_rows(result.stdout)


def answer(requests, message):
    """The daemon's reply, without a socket."""
    work = requests.answer(b"client", [message if isinstance(message, bytes) else msgpack.packb(message)])
    while True:
        try:
            next(work)
        except StopIteration as done:
            return done.value


class Buffer:
    """A minimal editor around a document. "\\b" is a backspace."""

    def __init__(self, checker, text="", memory=None, syntax="plain", **settings):
        self.syntax = syntax
        self.document = Document(checker, _QUEUE, memory or checker.memory(), Configuration(US.updated(settings)))
        self.text, self.point, self.verdicts = text, len(text), []

    def edit(self, at, removed, new, by="typed"):
        edit = Edit.replacing(at, self.text[at : at + removed], new, by)
        self.document.apply_edit(edit)
        self.text = self.text[:at] + new + self.text[at + removed :]
        self.point = edit.move(self.point) if by == "purview" else at + len(new)
        return self

    def type(self, keys):
        for key in keys:
            if key == "\b":
                self.edit(self.point - 1, 1, "")
            elif not self.edit(self.point, 0, key).text[self.point - 1].isalnum():
                self.event("ended")
        return self

    def move(self, point):
        self.event("moved")
        self.point = point
        return self

    def event(self, reason):
        self.verdicts = self.document.check_typing(Stretch(0, self.text, (), self.syntax), self.point, reason)
        for verdict in reversed(self.verdicts):
            if verdict.auto:
                self.edit(verdict.start, len(verdict.text), verdict.suggestions[0], "purview")
        return self

    @property
    def marked(self):
        return [verdict.text for verdict in self.verdicts if verdict.verdict != "accept" and not verdict.auto]
