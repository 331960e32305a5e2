"""The two lists of reasons, as `purview explain` prints them."""

import re

import pytest

from purview.evaluate.explain import explain
from support import ROOT, US, findings, purview


def reasons(checker, text, word, syntax="plain", **settings):
    output = "\n".join(explain(checker, US.updated(settings), text, syntax=syntax))
    (section,) = (part for part in re.split(r"\n(?! )", output) if part.startswith(f"{word}:"))
    return re.findall(r"not (?:marked|changed unasked): (.*)", section)


def test_every_reason_that_applies_is_printed_and_not_only_the_first(checker):
    printed = reasons(checker, '> A "recieve" call.', "recieve", "markdown", auto="off")
    assert printed[:2] == ["automatic corrections are off", "the text is protected"]
    assert printed[-1] == "it is in quotation marks of its own"


@pytest.mark.parametrize(
    ("text", "word", "reason"),
    [
        ("The parcel came form Spain.", "came", "it is not likely enough to be wrong"),
        ("The gauge read 60 psig today.", "psig", "it may be a unit"),
        ("He wrote that we recieve [sic] it.", "recieve", "it is followed by [sic]"),
    ],
)
def test_a_word_that_is_not_marked_has_its_reason(checker, text, word, reason):
    assert reason in reasons(checker, text, word, eager=True)
    assert word not in [finding.text for finding in findings(checker, text)]


def test_a_word_that_is_changed_has_no_reason(checker):
    assert reasons(checker, "We did not recieve it.", "recieve") == []


def test_both_lists_are_printed_whole_if_asked(checker):
    pipeline = checker.pipeline(US)
    output = purview("explain", "--all-reasons", "src/recieve").stdout
    listed = re.findall(r"^    \[(.)\] (.*)", output.partition("recieve:")[2], re.M)
    assert [reason for _, reason in listed] == [*pipeline.reasons_not_to_mark, *pipeline.reasons_not_to_change]
    assert ("x", "it may be part of a path") in listed and (" ", "automatic corrections are off") in listed


def test_every_reason_can_be_tried_on_any_word(checker):
    """Checking stops at the first that applies, so the later ones seldom meet a word that has failed an earlier."""
    text = (ROOT / "tests/pages/slips.txt").read_text() + "\n\nxqzrtk. i THe a;b İ 3 A, thats' \u200b-"
    lines = list(explain(checker, US.as_if_typed(), text, all_reasons=True))
    assert "    [x] there is no correction" in lines and lines.count("    [ ] there is no correction") > 10
