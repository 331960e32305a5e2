import pytest

from purview.engine.editing.stretch import Stretch
from support import Buffer, findings


def test_slips_are_mended_behind_the_cursor(checker):
    assert Buffer(checker).type("I recieve teh mail ").text == "I receive the mail "


def test_an_unfinished_word_gets_no_verdict(checker):
    buffer = Buffer(checker).type("I like teh").event("pause")
    assert buffer.text == "I like teh" and [verdict.text for verdict in buffer.verdicts] == ["I", "like"]


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        *((f"See you {word}", [word]) for word in ("tomorow", "teh", "xqzrtk")),
        ("It is well-docuemnted", ["docuemnted"]),
        *((f"See you {word}", []) for word in ("tomor", "t", "tomorrow", "in Tehr", "doesn", "at Zorv", "x.recieve")),
        ("The parcel came form", []),
    ],
)
def test_an_unfinished_word_is_marked_only_if_no_more_letters_can_mend_it(checker, text, marked):
    buffer = Buffer(checker)
    buffer.document.memory.local = checker.local_words("", ["Zorvik"])
    verdicts = buffer.type(text).event("pause").document.check_unfinished_word(Stretch(0, text), len(text))
    assert [verdict.text for verdict in verdicts] == marked and not any(verdict.auto for verdict in verdicts)


def test_a_word_that_turns_out_to_be_code_is_left_alone(checker):
    assert Buffer(checker).type("See recieve.txt or recieve_all or recieve@example.org ").text.count("recieve") == 3


def test_a_correction_waits_for_the_next_word(checker):
    assert Buffer(checker).type("We went hom ").text == "We went hom "
    assert Buffer(checker).type("We went hom eafter dark. ").text == "We went home after dark. "


def test_what_waits_is_settled_by_a_pause_or_by_leaving(checker):
    assert Buffer(checker).type("adn ").event("pause").text == "and "
    assert Buffer(checker).type("It is what I recieve").move(0).text == "It is what I receive"


def test_lag_and_breadth_limit_the_context(checker):
    def first(text, **settings):
        return findings(checker, text, auto="off", **settings)[0].suggestions[0]

    assert first("The ater of the lake") == "water" and first("The ater years of his life") == "later"
    assert first("The ater of the lake", lag=0) == first("The ater years of his life", lag=0)
    assert first("Drink some ater", lag=0, breadth=1) == first("We left soon ater", lag=0, breadth=1)
    assert first("Drink some ater") != first("We left soon ater")


def test_pasted_and_existing_text_is_marked_and_never_changed(checker):
    buffer = Buffer(checker, "I recieve ").edit(10, 0, "teh mail", "paste").type(" ")
    assert buffer.text == "I recieve teh mail " and buffer.marked == ["recieve", "teh"]
    region = list(buffer.document.check_region(Stretch(100, buffer.text), 100, 119))
    assert [(v.start, v.auto) for v in region if v.verdict != "accept"] == [(102, False), (110, False)]


def test_typing_in_the_middle_of_old_text(checker):
    buffer = Buffer(checker, "I wrote teh letter today.").move(2).type("definately ").move(0)
    assert buffer.text == "I definitely wrote teh letter today."


def test_a_letter_typed_into_an_old_word_does_not_make_it_new(checker):
    buffer = Buffer(checker, "I receive the mail.").move(6).type("e").move(0)
    assert buffer.text == "I receeive the mail." and buffer.marked == ["receeive"]


def test_backspacing_withdraws_a_mark(checker):
    buffer = Buffer(checker).type("We saw xqzrtk ")
    assert buffer.marked == ["xqzrtk"]
    assert buffer.type("\b" * 7 + "them ").verdicts[-1][2:4] == ("them", "accept")


def test_a_file_gets_the_corrections_that_typing_does(checker):
    text = "Thsi is a smiple test, adn it wroks well enuogh for teh purpose. "
    mended = text
    for finding in reversed([finding for finding in findings(checker, text) if finding.auto]):
        mended = mended[: finding.start] + finding.suggestions[0] + mended[finding.end :]
    assert Buffer(checker).type(text).text == mended != text


def test_opaque_spans_are_skipped(checker):
    verdicts = Buffer(checker).document.check_typing(Stretch(50, "Call teh adn now ", ((55, 62),)), 67, "pause")
    assert [verdict.text for verdict in verdicts] == ["Call", "now"]


def test_a_late_event_for_an_earlier_place_leaves_later_typing_to_be_mended(checker):
    buffer = Buffer(checker).edit(0, 0, "Yes, no.\nI reci")
    buffer.document.check_typing(Stretch(0, buffer.text), len("Yes, no."), "moved")
    assert buffer.type("eve it. ").text == "Yes, no.\nI receive it. "
