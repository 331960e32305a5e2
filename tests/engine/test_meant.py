"""Words that were meant: some draw no mark, and none is changed."""

import re

import pytest

from purview.view.verdicts import Verdict
from support import US, Buffer, assert_case, findings


@pytest.mark.parametrize(
    "text",
    [
        "He was runnin' and jumpin' and havin' fun.",
        "“You’re kiddin’ me,” she said.",
        "It was the good ol' days.",
        '"[B]ecause the law is clear, we affirm."',
        "Pick (d)elete, (r)ename or (s)kip.",
        'His letter says "we recieved [sic] nothing".',
        'It reads "we lost there (sic) keys".',
        "That was veeery good, and sooo cheap.",
        "And there'd never been any question about it.",
        "One man's meat is another's poison, and you shouldn't've asked.",
        "We flew to İstanbul in May.",
        "The browser has many add-ons, and we had two run-ins.",
        "They were immedi-\nately sepa-\nrated from the rest.",
        "The inter\u200bnational com\u200bmittee met on Monday.",
        "Add 5 mmol of salt, and pump 30 gpm at 60 psig.",
        "That works for me, btw, and thx for the review.",
        "It is ok with me, but idk about the others.",
        "We dedup the list, since I could not repro the crash.",
        "The analyte was eluted from the column.",
        "Grades:\n\nA\n\nB",
    ],
)
def test_not_marked(checker, text):
    assert_case(checker, text)


@pytest.mark.parametrize(
    "case",
    [
        "We [neeed→need] to talk about it.",
        "It took 3 [dyas→days] to arrive.",
        "In 2019 [teh→the] prices rose.",
        "I was [thinkin→thinking] about you.",
        "It [re-inforces→reinforces] the wall.",
        "I [dont→don't] want to go.",
    ],
)
def test_slips_that_look_like_those_are_marked(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("Change it: paramter -> parameter", "plain"),
        ("We changed enviroment to environment in the help.", "plain"),
        ('People often write "recieve" in their letters.', "plain"),
        ("The commonest typo is definately a hard one.", "plain"),
        ("Teh et al. found the same.", "plain"),
        ("Teh and Lim wrote the first version.", "plain"),
        ("We asked Teh about it.", "plain"),
        ("In Spanish, a profesor teaches at the university.", "plain"),
        ("Yesss, we won the game!", "plain"),
        ("The path is valid iff it ends in a slash.", "plain"),
        ("Set `recieve` first. We recieve the mail.", "markdown"),
        ("We recieve the mail.\n\n    import recieve\n", "markdown"),
        ("Call recieve() first. We recieve the mail.", "plain"),
    ],
)
def test_never_changed(checker, text, syntax):
    assert [verdict.text for verdict in checker.window(US).findings(text, syntax) if verdict.auto] == []


@pytest.mark.parametrize(
    "text",
    [
        "We recieve the mail.",
        "We recieve mail on days when others receive none.",
        "Teh weather was fine.",
        "We speak French adn German.",
        "Call recieve_all() first. We recieve the mail.",
    ],
)
def test_the_same_slips_are_changed_elsewhere(checker, text):
    assert [verdict.auto for verdict in findings(checker, text)] == [True]


@pytest.mark.parametrize(
    "text",
    ['He wrote "we recieved [sic] it". ', "Teh et al. agree. ", "Fix typo: paramter -> parameter ", "deci-\nsion "],
)
def test_nor_while_they_are_typed(checker, text):
    assert Buffer(checker).type(text).event("pause").text == text


@pytest.mark.parametrize("name", ["Meurers", "Oruka", "Hendrycks", "Kuksa"])
def test_a_name_is_not_taken_for_a_far_word(checker, name):
    offered = [s for v in findings(checker, f"We asked {name} about it.", precision=0.01) for s in v.suggestions]
    assert not {"Murders", "Okay", "Handpicks", "Kicks"} & set(offered)


@pytest.mark.parametrize(("typed", "alike"), [("fisishun", True), ("dedupt", False), ("xfaild", False)])
def test_only_what_sounds_alike_is_said_to(checker, typed, alike):
    (verdict,) = (v for v in findings(checker, f"Ask a {typed} about the dose.", precision=0.01) if v.text == typed)
    assert ("sounds like" in verdict.message) == alike


def test_slips_that_are_quoted_do_not_make_the_rest_look_wrong(checker):
    clean = (
        "What it is less sure of it only marks, with a reason. It ranks corrections by their context, and runs offline."
    )
    assert [v.text for v in findings(checker, f"I recieve teh mail adn anwser it. {clean}")] == [
        "recieve",
        "teh",
        "adn",
        "anwser",
    ]


def changes(checker, text, syntax="plain"):
    return {v.text: v.suggestions[0] for v in checker.window(US).findings(text, syntax) if v.auto}


@pytest.mark.parametrize("path", ["src/recieve", "teh/repo", "nd/the-index", "(topic/fix-teh-index)", "a/*recieve*"])
def test_a_word_beside_a_slash_is_never_changed(checker, path):
    text = f"We put it in {path} and we beleive it. "
    assert changes(checker, text, "markdown") == {"beleive": "believe"}
    assert Buffer(checker, syntax="markdown").type(text).text == text.replace("beleive", "believe")


def test_a_slash_that_is_markup_or_stands_apart_protects_nothing(checker):
    assert changes(checker, "We /recieve/ it and/or we beleive / hope.", "org").keys() == {"recieve", "beleive"}


def vetoes(checker, case):
    """Those against the correction in `case`, were the judge quite sure of it."""
    before, word, meant, after = re.split(r"[\[→\]]", case)
    drafts = []
    list(checker.window(US, observer=drafts.append).findings(before + word + after))
    draft = [draft for draft in drafts if draft.word.token.start == len(before)][-1]
    draft = draft._replace(
        look=draft.look._replace(words_after=3, stage="final"),
        verdict=Verdict(len(before), len(before + word), word, "correct", (meant,), 1.0),
        may_be_noun=not checker.pack.usage.is_function_word(meant.lower()),
    )
    return [reason for reason, applies in checker.pipeline(US).reasons_not_to_change.items() if applies(draft)]


@pytest.mark.parametrize(
    ("case", "veto"),
    [
        ("[notmuch→not much] is my mail client.", "a name fits"),
        ("[Notmuch→Not much] indexes all of my mail.", "a name fits"),
        ("We read the book by Anna Castels. [Castels→Castles] were her main subject.", "may be a name"),
        ("The socket was [dup'ed→duped] into a child.", "joins an ending"),
        ("I use [notmuch→not much] for mail.", "a name fits"),
        ("We need a notifier. [dunst→dust] shows each message.", "in lower case"),
        ("There are too many [thats→that's] in this sentence.", "the plural"),
        ("Cut the extra [thats→that's] from it.", "the plural"),
        ("Never mind the whys and [whos→who's] of it.", "the plural"),
        ("The old [Fortan→FORTRAN] code is slow.", "in capitals"),
    ],
)
def test_what_is_vetoed_however_sure_the_judge_is(checker, case, veto):
    assert any(veto in name for name in vetoes(checker, case))


@pytest.mark.parametrize(
    "case",
    [
        "[Thisis→This is] my mail.",
        "Put it [onthe→on the] shelf.",
        "It came today. [recieve→receive] it with care.",
        "it came today. [pleasse→please] take care of it.",
        "All [thats→that's] left is the cake.",
        "Think of [whos→who's] next.",
        "It is the one [thats→that's] broken.",
        "It is the [childs→child's] toy.",
    ],
)
def test_slips_that_look_like_those_are_not_vetoed(checker, case):
    assert vetoes(checker, case) == []


@pytest.mark.parametrize(
    ("used", "slip", "offered"),
    [
        ("Fortran", "Fortan", "Fortran"),
        ("FORTRAN", "Fortan", "FORTRAN"),
        ("Unix", "Unxi", "Unix"),
        ("Javascript", "Javascirpt", "Javascript"),
        ("docs/javascript.html", "Javascirpt", "JavaScript"),
    ],
)
def test_a_correction_has_the_capitals_that_the_text_gives_it(checker, used, slip, offered):
    (verdict,) = (
        v for v in findings(checker, f"We use {used} at work. The old {slip} code is slow.") if v.text == slip
    )
    assert verdict.suggestions[0] == offered
