import pytest

from purview.engine.editing.stretch import Stretch
from purview.memory.document import DocumentMemory
from support import Buffer


def habits(buffer):
    return [tuple(habit) for habit in buffer.document.memory.stored_habits]


@pytest.mark.parametrize("keys", ["We saw teh\b\bhe dog ", "We saw teh \b\b\bhe dog "])
def test_backspacing_teaches_a_habit(checker, keys):
    assert habits(Buffer(checker, auto="off").type(keys)) == [("teh", "the", 1, False)]


@pytest.mark.parametrize("keys", ["We saw cat\b\b\bcar ", "We saw hunter\b\b\b\b\b\bdogs ", "We saw elep\b\b\b\beels "])
def test_a_change_of_mind_teaches_nothing(checker, keys):
    assert habits(Buffer(checker).type(keys + "there ")) == []


def test_a_habit_affects_ranking(checker):
    def first(memory):
        return Buffer(checker, memory=memory, auto="off").type("It is a grat ").verdicts[-1].suggestions[0]

    assert first(checker.memory()) == "great"
    teacher = Buffer(checker, "grat grat grat")
    for start in (10, 5, 0):
        teacher.edit(start, 4, "grant", "chosen")
    assert first(DocumentMemory(habits=teacher.document.memory.stored_habits)) == "grant"


def test_an_error_met_in_this_buffer_affects_ranking(checker):
    def probability(before):
        verdict = Buffer(checker, auto="off").type(f"{before} Then ater ").verdicts[-1]
        return verdict.probability * (verdict.suggestions[0] == "after")

    assert probability("We met ater lunch.") > probability("We met at lunch.")


def undo_a_correction(buffer):
    """Types a slip at the end, and undoes its correction in two edits, as Emacs does."""
    start = len(buffer.text) + 2
    assert buffer.type("I recieve it ").event("pause").text.endswith("I receive it ")
    buffer.edit(start, 7, "", "undo").edit(start, 0, "recieve", "undo").point = len(buffer.text)
    return buffer.event("pause")


def undone(checker):
    return undo_a_correction(Buffer(checker))


def another(checker, buffer):
    return Buffer(checker, memory=DocumentMemory(habits=buffer.document.memory.stored_habits))


def marked_anywhere(buffer):
    verdicts = buffer.document.check_region(Stretch(0, buffer.text), 0, len(buffer.text))
    return [verdict.text for verdict in verdicts if verdict.verdict != "accept"]


def test_one_undo_protects_that_place_alone(checker):
    buffer = undone(checker).type("and recieve more ")
    assert buffer.text == "I recieve it and receive more " and habits(buffer) == []
    assert another(checker, buffer).type("We recieve it ").text == "We receive it "
    assert buffer.document.memory.take_rejections() == []


def test_the_place_follows_its_word_until_that_is_changed(checker):
    buffer = undone(checker).edit(2, 0, "do ", "paste").edit(0, 0, "So ", "paste")
    assert buffer.text == "So I do recieve it " and marked_anywhere(buffer) == []
    assert marked_anywhere(buffer.edit(15, 0, "d")) == ["recieved"]


def test_a_slip_that_is_typed_again_over_its_correction_stays(checker):
    buffer = Buffer(checker).type("It wasnt ").event("pause").type("\b\b\bt so far. ")
    assert buffer.text == "It wasnt so far. " and habits(buffer) == []
    buffer = Buffer(checker).type("adn ").event("pause").type("\b\b\b\badn so on. ")
    assert buffer.text == "adn so on. " and habits(buffer) == []


def test_a_correction_undone_twice_is_left_alone_here_and_only_marked_elsewhere(checker):
    buffer = undo_a_correction(another(checker, undone(checker))).type("and recieve more ")
    assert buffer.text == "I recieve it and recieve more " and buffer.marked == []
    assert [buffer.document.memory.take_rejections() for _ in range(2)] == [[("recieve", "receive")], []]
    other = another(checker, buffer).type("We recieve it ")
    assert other.text == "We recieve it " and other.marked == ["recieve"]


def test_forgetting_the_habit_starts_the_count_again(checker):
    buffer = undo_a_correction(undone(checker))
    assert buffer.document.memory.stored_habits.forget("recieve") == 1
    assert habits(undo_a_correction(buffer)) == []
    assert habits(undo_a_correction(buffer)) == [("recieve", "receive", 0, True)]


def test_undoing_on_past_a_correction_does_not_reject_it(checker):
    buffer = undone(checker).edit(0, 13, "", "undo").event("pause")
    assert habits(buffer) == [] and buffer.type("I recieve it ").text == "I receive it "


def test_undoing_on_past_a_second_correction_leaves_the_count_at_one(checker):
    buffer = undo_a_correction(undone(checker)).edit(13, 13, "", "undo").event("pause")
    assert habits(buffer) == [] and buffer.document.memory.take_rejections() == []
    assert habits(undo_a_correction(buffer)) == [("recieve", "receive", 0, True)]


def test_a_correction_that_is_undone_with_other_text_is_not_taken_back(checker):
    buffer = Buffer(checker).type("I recieve it ").event("pause")
    buffer.edit(2, 7, "", "undo").edit(2, 0, "recieve", "undo").edit(10, 3, "", "undo").event("pause")
    assert marked_anywhere(buffer) == ["recieve"] and habits(undo_a_correction(buffer)) == []


def test_a_correction_that_is_redone_is_not_taken_back(checker):
    buffer = undone(checker).edit(2, 7, "", "undo").edit(2, 0, "receive", "undo")
    buffer.point = len(buffer.text)
    assert habits(undo_a_correction(buffer.event("pause"))) == []
