"""The first word of a heading, a list item or a subject has a capital because of its place."""

import pytest

from support import US


def mended(checker, syntax, text):
    return [(f.text, f.suggestions[0]) for f in checker.window(US.as_if_typed()).findings(text, syntax) if f.auto]


@pytest.mark.parametrize(
    ("syntax", "lead"),
    [
        ("org", "* TODO "),
        ("org", "- [ ] "),
        ("markdown", "## 2.1 "),
        ("markdown", "## Step 2: "),
        ("latex", "\\begin{itemize}\\item "),
        ("commit", "[PATCH] "),
        ("commit", "docs: "),
        ("mail", "Subject: [team] "),
        ("plain", "Things to do\n- "),
        ("plain", "TODO: "),
    ],
)
def test_a_label_before_it_does_not_make_it_a_name(checker, syntax, lead):
    assert mended(checker, syntax, f"{lead}Wirte the summary\n") == [("Wirte", "Write")]


@pytest.mark.parametrize(("syntax", "lead"), [("commit", ""), ("markdown", "- ")])
def test_it_is_often_the_verb_of_a_command(checker, syntax, lead):
    assert mended(checker, syntax, f"{lead}Fxi race in the timer\n") == [("Fxi", "Fix")]


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("plain", "Fxi race cars are built here."),
        ("plain", "We heard the news from\nNASA Wirte and his team."),
        ("markdown", "- Author: Wirte\n"),
        ("markdown", "- Wirte the elder\n\nWe thank Wirte for this.\n"),
        ("commit", "Add a timer\n\nFxi race cars need it.\n"),
    ],
)
def test_what_may_be_a_name_is_still_left(checker, syntax, text):
    assert mended(checker, syntax, text) == []


@pytest.mark.parametrize(("typed", "meant"), [("Renamde", "Renamed"), ("Adsd", "Adds")])
def test_the_verb_may_be_in_the_style_of_a_change_log(checker, typed, meant):
    assert mended(checker, "markdown", f"- {typed} the option for colours\n") in ([], [(typed, meant)])
