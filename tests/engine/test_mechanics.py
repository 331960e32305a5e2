"""Capitals, punctuation and ordinals."""

import pytest

from purview.languages.english.mechanics import MECHANICS
from support import US, Buffer, assert_case, findings, purview

FINGER_SLIPS = "lower-case-i", "sentence-capital", "space-after-punctuation"
CASES = {
    "lower-case-i": "Yesterday [i→I] went to town.",
    "sentence-capital": "It rained all day. [we→We] stayed at home.",
    "space-before-punctuation": "We came [home ,→home,] and went to bed.",
    "space-after-punctuation": "We came [home,and→home, and] went to bed.",
    "doubled-punctuation": "We came [home,,→home,] and went to bed.",
    "ordinal": "It was on the [23th→23rd] of May.",
    "opening-comma": "It rained. [However→However,] we went out.",
}


@pytest.mark.parametrize("kind", MECHANICS)
def test_each_kind_is_marked_and_can_be_switched_off_and_only_a_slip_of_the_fingers_is_changed(checker, kind):
    assert_case(checker, CASES[kind])
    text = (
        CASES[kind].partition("[")[0] + CASES[kind].partition("[")[2].partition("→")[0] + CASES[kind].partition("]")[2]
    )
    assert [(v.rule, v.auto) for v in findings(checker, text, auto="all")] == [(kind, kind in FINGER_SLIPS)]
    assert [(v.rule, v.auto) for v in findings(checker, text, auto="nonwords")] == [(kind, False)]
    assert findings(checker, text, **{"rules-off": kind}) == []
    assert [v for v in findings(checker, text, precision=0.999) if v.probability < 0.999] == []


@pytest.mark.parametrize(
    "case",
    [
        "We came [home.Then→home. Then] we went to bed.",
        "That was the [end..→end.] Nobody came.",
        "Is it [true ?→true?] I hope so.",
        "She came [2th→2nd], he came [11st→11th] and I came [101th→101st].",
        "I know that [i→I] can do it.",
        "The sun was out. It was warm.\n\n[the→The] birds sang in the trees.",
    ],
)
def test_their_relatives(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    "text",
    [
        "i think so. we can go now. i hope it stays dry.",
        "The index i is then raised by one.",
        "It takes approx. ten minutes, e.g. on the 2nd floor, in the 1990s.",
        '"Stop!" she said. "Why?" he asked.',
        "Wait for it... and then go.",
        "We waited . . . and then we left.",
        "Open the file main.py or call os.Path there.",
        "However hard we tried, it failed. However you do it, be quick.",
        "Bring pens, paper, etc., and a ruler.",
        "It is free. curl fetches it for you.",
        "The 21st, 112th and 3rd are all there.",
    ],
)
def test_what_only_looks_wrong(checker, text):
    assert_case(checker, text)


def test_markup_and_code_are_left_alone(checker):
    text = "We use `a ,b` and `x`, then **more** words.\n\n- first item.\n- second item.\n\n```\nIt ends. then i go ,\n```\n"
    assert list(checker.window(US).findings(text, "markdown")) == []


def test_a_slip_in_the_word_comes_first(checker):
    assert [v.text for v in findings(checker, "We recieve , and then we send.")] == ["recieve"]


def test_they_are_marked_as_they_are_typed(checker):
    buffer = Buffer(checker).type("We came home , and ")
    assert (buffer.marked, buffer.text) == (["home ,"], "We came home , and ")


def test_the_ispell_pipe_speaks_only_of_words():
    assert "&" not in purview("pipe", stdin="We came home , and i went on the 23th.\n").stdout
