import pytest

from support import ROOT, Buffer, assert_case, findings

CASES = [
    "The parcel came [form→from] Spain. Fill in the form from the office.",
    "[Its→It's] going to rain. The dog hurt [it's→its] paw. They sold [there→their] house.",
    "She is taller [then→than] me. We ate, then left. I could [of→have] gone.",
    "Wait five [minuets→minutes] more.",
    "He wants [a→an] apple and [an→a] user guide. We have an SSD, a URL, an hour and a SMALL dog.",
    "It was [a→an] honest mistake, and [a→an] [8 hour→8-hour] wait. Plan A is a one-off.",
    "She works for [an→a] European bank.",
    "[This→These] results are wrong.",
    "The boxes that came with the new printer [is→are] empty. The box of old papers is empty.",
    "The keys to the old cabinet [is→are] lost.",
    "He [go→goes] there daily. She has [wrote→written] twice. They insist that he go.",
    "We need more [informations→information]. He gave me [an advice→advice]. She has a knowledge of Greek.",
    "I saw [the the→the] film. He had had enough. I know that that is true.",
    "We went [to the to the→to the] park.",
    "We want [leave→to leave] early. It is [one→one of] the best.",
    "She handed me the large",
    "The workers’ pay and the students' books are late.",
]
FROM_THE_PAPERS = [
    "[the the→the] brown bear",
    "He [get→gets] up early every day.",
    "There is a [desks→desk] in the room.",
    "I think [a knowledge→knowledge] is useful.",
    "I don't know where you're coming from on this.",
    "We found [our→out] about it later.",
    "It had a big [affect→effect] on us.",
    "The dogs [was→were] barking all night.",
]


@pytest.mark.parametrize("case", CASES + FROM_THE_PAPERS)
def test_cases(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    "case",
    [
        "The parcel came [form→from] Spain.",
        "They sold [there→their] house.",
        "The boxes that came with the new printer [is→are] empty.",
        "He gave me [an advice→advice].",
        "There is a [desks→desk] in the room.",
    ],
)
def test_these_need_no_pattern(checker, case):
    assert_case(checker, case, disable="patterns")


def test_a_fragment_is_an_error_once_its_sentence_has_ended(checker):
    assert findings(checker, "Although the weather was bad") == []
    assert findings(checker, "Although the weather was bad, he went hunting.") == []
    (found,) = findings(checker, "Although the weather was bad.")
    assert (found.verdict, found.rule, found.context) == ("error", "fragment", (0, 29))


def test_the_deciding_context_travels_with_the_verdict(checker):
    text = "We saw that the boxes that came with the new printer is empty."
    (found,) = findings(checker, text, breadth=5)
    assert "boxes" in text[slice(*found.context)]


def test_a_real_word_is_changed_only_if_the_user_opts_in(checker):
    assert Buffer(checker).type("I could of gone home. ").text == "I could of gone home. "
    assert Buffer(checker, auto="all").type("I could of gone home. ").text == "I could have gone home. "


@pytest.mark.xfail(
    strict=True, reason="the name is no longer doubted even at 0.2, so that marks no more than 0.75 does"
)
def test_one_setting_trades_precision_for_recall(checker):
    text = "We sat by the fire and talked abut it. Then he go home with a fiend. Oyelaran was quite nest day."
    counts = [len(findings(checker, text, precision=precision)) for precision in (0.2, 0.75, 0.999)]
    assert counts[0] > counts[1] > counts[2]


def test_a_lower_precision_marks_more_of_a_page(checker):
    text = (ROOT / "tests/pages/slips.txt").read_text() + (ROOT / "tests/pages/postmortem.org").read_text()
    counts = [len(findings(checker, text, precision=precision)) for precision in (0.2, 0.75, 0.999)]
    assert counts[0] > counts[1] > counts[2]


def test_a_verb_that_could_have_another_tense_is_left_alone(checker):
    assert_case(checker, "I was [wandering→wondering] if you came.")


def test_a_verb_that_could_be_in_the_present_is_left_alone(checker):
    assert_case(checker, "She [poured→pored] over the maps.")


def test_a_noun_that_can_be_a_verb_is_left_alone_in_a_compound(checker):
    assert_case(
        checker, "At the prompt, type any replacement: it goes in as typed, whatever completion front end you use."
    )


def test_a_noun_that_can_be_a_verb_is_said_to_have_the_wrong_number(checker):
    assert [verdict.rule for verdict in findings(checker, "These map are old.")] == ["number"]


def test_a_possessive_without_its_apostrophe_does_not_lose_its_s_unasked(checker):
    (verdict,) = findings(checker, "It was hard to get anyones attention.")
    assert "anyone's" in verdict.suggestions[:2] and not (verdict.auto and verdict.suggestions[0] == "anyone")


@pytest.mark.parametrize(
    "case",
    [
        "It was hard to get [anyones→anyone's] attention.",
        "It was impossible to get [anyones→anyone's] attention.",
        "We knew [everyones→everyone's] names.",
        "We knew their names, and [someones→someone's] dog barked.",
    ],
)
def test_such_a_possessive_is_offered_first(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    "case",
    [
        "Were the doors locked?",
        "The will leaves the house to her son.",
        "They moved that the meeting be adjourned.",
        "It was more useful [that→than] I expected.",
        "[Who's→Whose] turn is it now?",
        "We would like [invite→to invite] you to dinner.",
        "The woman with the two red cars [have→has] left.",
        "The children of the new teacher [has→have] arrived.",
        "What philosophers today mean is not clear.",
    ],
)
def test_plain_english_passes_and_plain_errors_are_caught(checker, case):
    assert_case(checker, case)
