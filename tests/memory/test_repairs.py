import pytest

from purview.memory.document import DocumentMemory
from support import Buffer


def habits(buffer):
    return [tuple(habit) for habit in buffer.session.memory.lasting]


@pytest.mark.parametrize("keys", ["We saw teh\b\bhe dog ", "We saw teh \b\b\bhe dog "])
def test_backspacing_teaches_a_habit(checker, keys):
    assert habits(Buffer(checker, auto="off").type(keys)) == [("teh", "the", 1, False)]


@pytest.mark.parametrize("keys", ["We saw cat\b\b\bcar ", "We saw hunter\b\b\b\b\b\bdogs ", "We saw elep\b\b\b\beels "])
def test_a_change_of_mind_teaches_nothing(checker, keys):
    assert habits(Buffer(checker).type(keys + "there ")) == []


def test_a_habit_sways_ranking(checker):
    def first(memory):
        return Buffer(checker, memory=memory, auto="off").type("It is a grat ").verdicts[-1].suggestions[0]

    assert first(checker.memory()) == "great"
    teacher = Buffer(checker, "grat grat grat")
    for start in (10, 5, 0):
        teacher.edit(start, 4, "grant", "chosen")
    assert first(DocumentMemory(habits=teacher.session.memory.lasting)) == "grant"


def test_an_error_met_in_this_buffer_sways_ranking(checker):
    def chance(before):
        verdict = Buffer(checker, auto="off").type(f"{before} Then ater ").verdicts[-1]
        return verdict.probability * (verdict.suggestions[0] == "after")

    assert chance("We met ater lunch.") > chance("We met at lunch.")


def undone(checker):
    buffer = Buffer(checker).type("I recieve it ").event("pause")
    assert buffer.text == "I receive it "
    buffer.edit(2, 7, "", "undo").edit(2, 0, "recieve", "undo").point = 13
    return buffer.event("pause")


def test_an_undone_correction_is_left_alone_here_and_only_marked_elsewhere(checker):
    buffer = undone(checker).type("and recieve more ")
    assert buffer.text == "I recieve it and recieve more " and buffer.marked == []
    other = Buffer(checker, memory=DocumentMemory(habits=buffer.session.memory.lasting)).type("We recieve it ")
    assert other.text == "We recieve it " and other.marked == ["recieve"]


def test_undoing_on_past_a_correction_does_not_reject_it(checker):
    buffer = undone(checker).edit(0, 13, "", "undo").event("pause")
    assert habits(buffer) == [] and buffer.type("I recieve it ").text == "I receive it "
