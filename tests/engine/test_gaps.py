"""Errors between words, and the grammar around them."""

import pytest

from purview.view.verdicts import KINDS
from support import US, Buffer, assert_case, findings

OF_EACH_KIND = {
    "missing-comma": "My brother, who lives in [Paris is→Paris, is] a doctor.",
    "extra-comma": "She told [me, that→me that] the train was late.",
    "missing-hyphen": "It was a [two hour→two-hour] wait at the gate.",
    "plural-unit": "They signed a [five years→five-year] contract with us.",
    "phrasal-verb": "You can [login→log in] with your old password.",
}


@pytest.mark.parametrize(
    "case",
    [
        *OF_EACH_KIND.values(),
        "Although it was raining very [heavily we→heavily, we] decided to go out.",
        "She was born on [March 3 1990→March 3, 1990] in Ohio.",
        "We bought [apples oranges→apples, oranges] and pears.",
        "The people who live next [door, are→door are] very kind.",
        "I [wonder, whether→wonder whether] they have left.",
        "There were [twenty one→twenty-one] people in the room.",
        "This is a [well known→well-known] case of fraud.",
        "She has a [six months old→six-month-old] baby.",
        "[Is→Are] the tickets valid?",
        "The parcel will [delivered→be delivered] on Monday.",
        "We sat [int\nhe→in\nthe] garden.",
        "My brother, who lives in [Paris\nis→Paris,\nis] a doctor.",
    ],
)
def test_what_an_editor_would_mark(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    "text",
    [
        "We bought apples, oranges and pears.",
        "We bought apples, oranges, and pears.",
        "In 2010 we moved north.",
        "In 2010, we moved north.",
        "It is well known that he lied.",
        "They live in a newly built house.",
        "We waited for two hours at the gate.",
        "Your login is on the card.",
        "Have the form ready when you call.",
        "It is vital the patient remain still during the scan.",
        "Smith et al. (2019) argue that this is wrong.",
    ],
)
def test_what_is_right_or_a_matter_of_taste(checker, text):
    assert_case(checker, text)


def test_a_group_takes_a_plural_verb_in_british_english(checker):
    assert_case(checker, "The committee have agreed on a date.", dialect="en_GB")
    assert_case(checker, "The box [have→has] arrived at the office.", dialect="en_GB")


@pytest.mark.parametrize(("kind", "case"), OF_EACH_KIND.items())
def test_each_kind_has_a_name_and_a_reason_and_is_never_changed_below_all(checker, kind, case):
    text = case[: case.index("→")].replace("[", "") + case[case.index("]") + 1 :]
    (finding,) = findings(checker, text, auto="slips")
    assert (finding.rule, finding.auto) == (kind, False) and kind in KINDS and finding.message and finding.text.strip()
    assert kind not in [other.rule for other in findings(checker, text, rules_off=kind)]


def test_a_gap_is_marked_as_it_is_typed_but_not_before_the_words_after_it(checker):
    buffer = Buffer(checker).type("It was a two hour ").event("pause")
    assert buffer.marked == []
    assert buffer.type("wait at the ").event("pause").marked == ["two hour"]
    assert buffer.text == "It was a two hour wait at the "


def test_few_gaps_of_correct_text_are_judged(checker):
    text = "The committee met on Tuesday, and agreed to put off its decision until the figures had been checked again."
    drafts = []
    list(checker.window(US, observer=drafts.append).read(text))
    assert sum(draft.word.status.name == "GAP" for draft in drafts) <= 1


def test_the_comma_in_a_place(checker):
    assert_case(checker, "They met in [Chicago Illinois→Chicago, Illinois] in May.")
    assert_case(checker, "They met Michael Jordan and Virginia Woolf in New York City.")


def test_no_gap_is_marked_in_another_language(checker):
    assert_case(checker, "Questo è un libro molto interessante. Non ho ancora capito perché sia così lungo.")
