"""Grammar errors of each kind, and their look-alikes, judged on evidence alone: no pattern is on."""

import pytest

from support import US, assert_case, findings

CLEAN_PARAGRAPH = (
    "The committee met on Tuesday to go over the plans for the new library. Several members asked how the work would "
    "be paid for, and the treasurer explained that a grant would cover most of it. The rest is to come from the sale of "
    "the old building, which has stood empty for two years. Nobody spoke against the plan, although one member wanted "
    "more room for parking. The chair thanked everyone for coming, and promised to send the minutes within a week. "
    "Work should begin in the spring. "
)
ERRORS = [
    "My neighbors [hasn't→haven't] painted their fence yet.",
    "The pictures on the wall [is→are] very old.",
    "The price of the tickets [have→has] gone up again.",
    "Students who work at night [needs→need] more sleep.",
    "Where [is→are] the children going?",
    "We bought two of those large green [chair→chairs] for the garden.",
    "The printer did not [started→start] after the update.",
    "Why does the engine [makes→make] that noise?",
    "They have [took→taken] the early train.",
    "The letter was [send→sent] to the wrong address.",
    "We hope to [finished→finish] the work by Friday.",
    "The others should [arrives→arrive] before noon.",
    "He [done→did] it yesterday.",
    "The second test was much harder [that→than] the first.",
    "Please give [they→them] the keys.",
    "We walked along [the the→the] river.",
]


@pytest.mark.parametrize("case", ERRORS)
def test_an_error_is_put_right_alone_and_far_into_a_document(checker, case):
    assert_case(checker, case, disable="patterns")
    assert_case(checker, CLEAN_PARAGRAPH * 2 + case, disable="patterns")


def test_clean_text_before_an_error_leaves_its_probability_as_it_was(checker):
    text = "The parcel came form Spain."
    (alone,), (buried,) = findings(checker, text), findings(checker, CLEAN_PARAGRAPH + text)
    assert buried.probability == pytest.approx(alone.probability, abs=0.05)


@pytest.mark.parametrize(
    "case",
    [
        "They insist that he go.",
        "The judge ordered that the old file be sealed.",
        "We ask that she come early and that she bring a pen.",
        "He talks as though the matter were settled.",
        "Were the windows shut?",
        pytest.param(
            "A tin can rusts in the rain.",
            marks=pytest.mark.xfail(strict=True, reason='"can" is taken for the modal, and "rust" given 23%'),
        ),
        "Her will names two heirs.",
        "The can contains beans.",
        "He had had enough.",
        "I know that that is true.",
        "What it is is a mistake.",
        "It was very very cold.",
        "It was a long long time ago.",
        "You can log in in the morning.",
        "I gave her her coat.",
        "We do do that here.",
        "We admire its plain style.",
        "They don't mind your odd hours.",
        "First read the client, and then its configuration under that name.",
    ],
)
def test_unusual_grammar_is_left_alone(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    "case",
    [
        "Volume I has the maps, and Volume II has the notes.",
        "Part I also describes the method.",
        "The reign of Elizabeth I is well known.",
        "The search ends when i is zero.",
        "Add one to the entry in row i of the table.",
        "At home, I [has→have] two cats.",
        "On Friday I went home, and [i→I] slept.",
    ],
)
def test_a_numeral_or_a_variable_is_not_the_pronoun(checker, case):
    assert_case(checker, case)


def test_settings_may_still_name_a_rule_that_is_shipped_no_more(checker):
    assert_case(checker, "I could [of→have] gone.", rules_off="had-had", rules_on="that-that")


@pytest.mark.parametrize("verb", ["show", "shows"])
def test_a_citation_may_take_a_verb_in_either_number(checker, verb):
    assert list(checker.window(US).findings(f"\\citet{{kim2017}} {verb} that the bound is tight.", "latex")) == []
