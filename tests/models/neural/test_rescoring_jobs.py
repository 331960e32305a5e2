"""Which requests for rescoring are the same job, with a model that goes by the earlier text."""

import select

import pytest

from purview.engine.checker import Checker
from purview.engine.editing.document import Configuration, Document
from purview.engine.editing.rescoring_queue import Priority, RescoringQueue
from purview.engine.editing.stretch import Stretch
from purview.text.positions import Edit
from support import US

SLIP = "It is a grayt day for us all."
# Of one length, so that the slip after either has the same offset.
RAIN, SUN = "The rain came down. ", "The sun came round. "
WAITING = Priority.HIGH | Priority.BLOCKING


class Weather:
    """Expects "gray" if it has read of rain since it last read of the sun, and otherwise "great"."""

    def score(self, prefix, continuations):
        expected = " gray " if prefix.rfind("rain") > prefix.rfind("sun") else " great "
        return [0.0 if expected in text else -40.0 for text in continuations]


class Editor:
    def __init__(self, pack):
        self.checker, self.queue = Checker(personal=False, pack=pack), RescoringQueue(lambda: None, None)
        self.checker.model.rescorer = lambda pipeline: self.rescore
        self.rescorer, self.rescored = self.checker.pipeline(US).rescorer(Weather()), []

    def rescore(self, view, first):
        self.rescored.append(view.word.key)
        return self.rescorer(view, first)

    def open(self):
        return Document(self.checker, self.queue, self.checker.memory(), Configuration(US))

    def delivered(self):
        """Returns the words that are to be judged again, once the jobs queued so far are done."""
        suggestions(self.open(), "Done.")
        assert select.select([self.queue.signal], [], [], 60)[0]
        return self.queue.deliver()


@pytest.fixture
def editor(pack):
    return Editor(pack)


def suggestions(document, text, start=0, priority=WAITING):
    verdicts = document.check_region(Stretch(start, text[start:]), start, len(text), priority)
    return [verdict.suggestions[0] for verdict in verdicts if verdict.suggestions]


def test_two_buffers_do_not_share_a_ranking(editor):
    assert suggestions(editor.open(), RAIN + SLIP) == ["gray"]
    assert suggestions(editor.open(), SUN + SLIP) == ["great"]


def test_two_places_in_a_buffer_do_not_share_a_ranking(editor):
    document, first = editor.open(), f"{RAIN}{SLIP} "
    assert suggestions(document, first) == ["gray"]
    # The first correction would count in favour of the same again.
    document.memory.forget_errors(but=set())
    assert suggestions(document, first + SUN + SLIP, start=len(first)) == ["great"]


def test_a_word_is_rescored_again_when_the_text_before_it_is_edited(editor):
    document = editor.open()
    assert suggestions(document, RAIN + SLIP) == ["gray"]
    document.memory.forget_errors(but=set())
    document.apply_edit(Edit.replacing(0, RAIN, SUN, "paste"))
    assert suggestions(document, SUN + SLIP) == ["great"]


def test_each_buffer_is_told_of_its_own_word(editor):
    documents = editor.open(), editor.open()
    for document in documents:
        suggestions(document, RAIN + SLIP, priority=Priority.HIGH)
    start = (RAIN + SLIP).index("grayt")
    assert editor.delivered() == [(document, (start, start + 5)) for document in documents]


LONG_AGO = "The day began. " + "We walked on. " * 100
TEXT = f"{LONG_AGO}Then teh wind rose. {RAIN}{SLIP}"


@pytest.mark.parametrize(
    "edit",
    [
        pytest.param(Edit.replacing(len(TEXT), "", " We went home."), id="more is typed"),
        pytest.param(Edit.replacing(0, "", "Well. "), id="text out of the model's reach is edited"),
        pytest.param(Edit.replacing(len(LONG_AGO) + 5, "teh", "their", "purview"), id="an earlier slip is corrected"),
    ],
)
def test_a_result_is_collected_by_a_later_event_with_another_stretch(editor, edit):
    document = editor.open()
    suggestions(document, TEXT, start=len(LONG_AGO) - 28, priority=Priority.HIGH)
    document.apply_edit(edit)
    text = TEXT[: edit.at] + edit.new + TEXT[edit.at + edit.removed :]
    start = text.index("grayt")
    assert (document, (start, start + 5)) in editor.delivered()
    assert suggestions(document, text, start=text.index("came down")) == ["gray"]
    assert editor.rescored.count("grayt") == 1


def test_a_ranking_is_not_used_with_a_view_that_begins_at_another_word(editor):
    document, text = editor.open(), RAIN + SLIP
    assert suggestions(document, text) == ["gray"]
    start = text.index("a grayt")
    verdicts = document.check_region(Stretch(start, text[start:]), start, len(text), WAITING)
    assert [verdict.text for verdict in verdicts if verdict.suggestions] == ["grayt"]
    assert editor.rescored.count("grayt") == 2
