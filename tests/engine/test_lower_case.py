"""A capital is no surer than that its place calls for one: a sentence has ended, or a name or the pronoun belongs."""

import pytest

from support import Buffer, findings

OPENING = "The week went well. "


def changed(checker, text):
    """The words that are changed unasked in a file, which must be what typing it changes."""
    words = [verdict.text for verdict in findings(checker, text, auto="slips") if verdict.auto]
    assert (Buffer(checker).type(text).event("moved").text == text) == (not words)
    return words


@pytest.mark.parametrize(
    "text",
    [
        "I will see you on Sat. if you are free.",
        "It was described in J. Neurosci. by the same group.",
        "It was published in Invent. Math. after a long delay.",
        "Each subsp. has its own range.",
        "She is from Mass. and he is not.",
        "The admin. staff were away that day.",
        "He asked who did it? and then he left.",
        # No corpus has these abbreviations.
        "It is in Zeitschr. Kristallogr. and in two books.",
        "Each cultiv. has its own label.",
        "cider-enlighten-mode is a mode that shows values.",
    ],
)
def test_no_capital_is_put_in_after_a_stop_that_may_end_no_sentence(checker, text):
    assert changed(checker, OPENING + text) == []


@pytest.mark.parametrize(
    "text",
    [
        "Several Daphnia spp. were found near the bank.",
        "See pp. 12 ff. for the details.",
        "It was printed in Phys. Rev. Lett. and then forgotten.",
    ],
)
def test_nor_is_one_asked_for_after_a_plain_abbreviation(checker, text):
    assert [verdict.text for verdict in findings(checker, OPENING + text) if verdict.rule == "sentence-capital"] == []


def test_a_respelt_word_after_an_abbreviation_gets_no_capital(checker):
    (verdict,) = findings(checker, OPENING + "The office in Wash. wsa closed then.", auto="slips")
    assert verdict.suggestions[0] == "was"


@pytest.mark.parametrize(
    "text",
    [
        "The user michael owns the files.",
        "The branch is named london.",
        "The option takes monday or sunday.",
        "Suppose that i can be any row.",
    ],
)
def test_a_value_or_a_variable_gets_no_capital(checker, text):
    assert changed(checker, OPENING + text) == []


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("We sat in the sun. it was very warm.", "it"),
        ("They all went to mass. we stayed at home.", "we"),
        ("Who did it? we may never know.", "we"),
        ("My sister moved to london last year.", "london"),
        ("You know that i can help you.", "i"),
    ],
)
def test_the_same_words_get_one_where_it_is_called_for(checker, text, word):
    assert changed(checker, OPENING + text) == [word]


@pytest.mark.parametrize("text", ["IF the light is red THEN you stop.", "WE paid for it, and THEY did not."])
def test_capitals_for_emphasis_stay_if_the_sentence_has_more(checker, text):
    assert findings(checker, OPENING + text, auto="slips") == []


def test_an_acronym_later_in_the_sentence_is_no_emphasis(checker):
    assert changed(checker, OPENING + "WE should write to the people at NASA today.") == ["WE"]
