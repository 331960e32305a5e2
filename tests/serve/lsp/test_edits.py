"""What an edit costs and leaves behind, with no process between, and with the time in the test's hands."""

import random
import re
import select
import threading
import time

import pytest

from purview.engine.decision import Decider
from purview.engine.editing.incremental_layout import IncrementalLayout
from purview.markup.annotations import Declared
from purview.markup.syntaxes import Syntaxes
from purview.serve.lsp.positions import Positions
from purview.serve.lsp.workspace import Workspace
from purview.text.positions import Edit
from support import ROOT, US

SAMPLES = {path.name.split(".")[0]: path.read_text() for path in (ROOT / "tests/samples").iterdir()}
PIECES = [
    "",
    " ",
    "\n",
    "\n\n",
    "teh ",
    "`",
    "```\n",
    "$",
    "*",
    "<!--",
    "-->",
    "{",
    "}",
    "#+end_src\n",
    "::\n\n  ",
    '"""',
]
# Where one hidden block ends and the next begins may differ.
BLANK = re.compile(r"[\s\u200b]")
LONG = "All is well in this part of the text.\n\n" * 300


def random_edit(chance, text, pieces):
    at = chance.randrange(len(text) + 1)
    return Edit.replacing(at, text[at : at + chance.choice([0, 0, 1, 2, 30])], chance.choice(pieces))


class Editor:
    def __init__(self, monkeypatch):
        self.now, self.told, self.judged = time.monotonic(), [], []
        monkeypatch.setattr(time, "monotonic", lambda: self.now)
        verdict = Decider.verdict
        monkeypatch.setattr(
            Decider,
            "verdict",
            lambda *given: self.judged.append(given[1].words[given[2]].token.text) or verdict(*given),
        )
        self.workspace = Workspace({"dialect": "en_US"}, lambda _, findings: self.told.append(findings))

    def open(self, text, language="markdown"):
        if "untitled:1" in self.workspace:
            self.workspace.close("untitled:1")
        self.workspace.open("untitled:1", 1, language, text)
        self.document = self.workspace["untitled:1"].document
        return self

    def change(self, start, end, new):
        self.workspace["untitled:1"].replace(start, end, new)
        self.workspace.edited("untitled:1", self.workspace["untitled:1"].version + 1)
        return self

    def work(self, after=0):
        self.now += after
        while self.workspace.work() == 0:
            pass
        return [finding.text for finding in self.told[-1]]


@pytest.fixture
def editor(monkeypatch):
    return Editor(monkeypatch)


def test_lines_are_kept_through_any_edits():
    chance, text, kept = random.Random(1), "", Positions("", "utf-16")
    for _ in range(3000):
        edit = random_edit(chance, text, ["", "\r", "\n", "\r\n", "a😀", "b\rc\n"])
        text = text[: edit.at] + edit.new + text[edit.at + edit.removed :]
        kept.apply_edit(edit)
        offsets, fresh = range(len(text) + 1), Positions(text, "utf-16")
        assert [*map(kept.position, offsets)] == [*map(fresh.position, offsets)]


@pytest.mark.parametrize("name", SAMPLES)
def test_reading_around_a_word_gives_what_reading_the_whole_does(pack, name):
    chance, text, syntax = random.Random(1), SAMPLES[name] * 2, Syntaxes(pack.rules)[name]
    kept = IncrementalLayout(syntax, Declared(), text)
    for _ in range(150):
        at = text.index(" the ", chance.randrange(len(SAMPLES[name])))
        edit = Edit.replacing(at, "", chance.choice([" teh", " `a b`", " {a}", "\n\n"]))
        new = text[:at] + edit.new + text[at:]
        kept.apply_edit(edit)
        kept.parse_around(text := new, at, at + edit.inserted)
        assert BLANK.sub(" ", kept.layout.prose) == BLANK.sub(" ", syntax.read(text).prose)


@pytest.mark.parametrize("name", SAMPLES)
def test_after_any_edits_the_slips_are_marked_as_in_a_new_document(editor, name):
    chance = random.Random(2)
    editor.open(SAMPLES[name].replace(" the ", " teh ") * 3, name)
    for _ in range(40):
        edit = random_edit(chance, editor.document.text, PIECES)
        editor.change(edit.at, edit.at + edit.removed, edit.new)
        for _ in range(chance.randrange(4)):
            editor.workspace.work()
    editor.work(after=60)
    text, kept = editor.document.text, editor.told[-1]
    editor.open(text, name).work()
    assert all(text[finding.start : finding.end] == finding.text for finding in kept)
    assert [f.span for f in kept if f.text == "teh"] == [f.span for f in editor.told[-1] if f.text == "teh"]


def test_only_what_an_edit_touched_is_checked_again(editor):
    editor.open(LONG).work()
    editor.judged.clear()
    at = LONG.index("the", 5000)
    assert editor.change(at, at + 3, "teh").work() == ["teh"] and len(editor.judged) < 30
    assert editor.work(after=60) == ["teh"] and len(editor.judged) < 70
    assert editor.workspace.work() is None


def test_work_on_text_that_has_gone_is_dropped(editor):
    editor.open(LONG).workspace.work()
    assert editor.change(0, len(LONG), "A wrod.").work() == ["wrod"] and len(editor.judged) < 200


def test_an_edit_comes_before_the_rest_of_a_first_check(editor):
    editor.open(LONG).workspace.work()
    editor.change(at := LONG.index("the", 9000), at + 3, "teh").workspace.work()
    assert [finding.text for finding in editor.told[-1]] == ["teh"]


def test_a_word_is_not_marked_while_it_is_being_typed(editor):
    editor.open("").work()
    for at, key in enumerate("A wrod is extraordin"):
        editor.change(at, at, key).work(after=0.2)
    assert {finding.text for findings in editor.told for finding in findings} == {"wrod"}
    assert editor.work(after=2) == ["wrod", "extraordin"]


def test_checking_a_slip_again_does_not_make_it_surer(editor):
    editor.open("It was a grat day for us all, and we were glad of it.").work()
    first = editor.told[-1][0].probability
    for new in ("you", "all") * 3:
        editor.change(25, 28, new).work(after=60)
    assert editor.told[-1][0].probability == pytest.approx(first, abs=0.02)


class FondOfGray:
    def __init__(self):
        self.may_answer = threading.Event()

    def score(self, prefix, continuations):
        assert self.may_answer.wait(60)
        return [0.0 if " gray " in text else -40.0 for text in continuations]


def test_a_second_opinion_revises_a_diagnostic_however_long_the_text(editor, monkeypatch):
    model, workspace = FondOfGray(), editor.workspace
    rescorer = workspace.checker.pipeline(US).rescorer(model)
    monkeypatch.setattr(workspace.checker.model, "rescorer", lambda pipeline: rescorer)
    slip = "It is a grayt day for us all.\n\n"
    numbered = "".join(f"We saw {number} of them on the way home.\n\n" for number in range(400))
    editor.open(slip + numbered + slip.replace("day", "sky")).work()
    assert editor.told[-1][0].suggestions[0] == "great" and workspace.queue.backlog < 300
    model.may_answer.set()
    for _ in range(1200):
        select.select([workspace.queue.signal], [], [], 0.05)
        editor.work()
        if not workspace.queue.backlog and not editor.document.has_unrescored_text and not editor.work()[2:]:
            break
    assert [finding.suggestions[0] for finding in editor.told[-1]] == ["gray", "gray"]
