"""With no dialect set, a document's own spellings decide."""

import pytest

from purview.engine.editing.document import Configuration
from purview.engine.settings import Settings
from support import Buffer, assert_case, findings, purview

BRITISH = "My neighbour travelled to the centre to see the colours."


def marks(checker, text):
    return [(v.text, v.suggestions[0]) for v in checker.window(Settings()).findings(text)]


def test_a_british_paragraph_passes_and_is_corrected_in_its_own_way(checker):
    assert marks(checker, BRITISH) == []
    assert marks(checker, f"{BRITISH} It is my favuorite place.") == [("favuorite", "favourite")]
    assert marks(checker, "It is my favuorite color.") == [("favuorite", "favorite")]


def test_the_fewer_spellings_are_marked_as_mixed(checker):
    (verdict,) = checker.window(Settings()).findings(f"{BRITISH} It was an honor to go.")
    assert (verdict.text, verdict.suggestions[0], verdict.auto) == ("honor", "honour", False)
    assert "mixed" in verdict.message


@pytest.mark.parametrize(
    ("variables", "marked"),
    [
        ({}, "colour"),
        ({"LC_ALL": "en_GB.UTF-8"}, "flavor"),
        ({"LANGUAGE": "de:en_GB:en"}, "flavor"),
        ({"LANGUAGE": "en_US", "LC_ALL": "en_GB.UTF-8"}, "colour"),
    ],
)
def test_the_locale_breaks_a_tie(checker, monkeypatch, variables, marked):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert [text for text, _ in marks(checker, "We like the colour and the flavor.")] == [marked]


def test_the_locale_does_no_more(checker, monkeypatch):
    monkeypatch.setenv("LC_ALL", "en_GB.UTF-8")
    assert marks(checker, "We like the color and the flavor.") == []


def test_a_dialect_that_is_set_stands(checker):
    assert [v.text for v in findings(checker, BRITISH)] == ["neighbour", "travelled", "centre", "colours"]
    assert purview("check", "--dialect", "en_US", stdin=BRITISH).returncode == 1
    assert purview("check", stdin=BRITISH).returncode == 0


def test_names_and_code_have_no_say(checker):
    text = "Set `color` and `center` at Pearl Harbor for my neighbour."
    assert list(checker.window(Settings()).findings(text, "markdown")) == []


def test_a_buffer_follows_its_edits(checker):
    buffer = Buffer(checker)
    buffer.document.configure(Configuration(Settings()))
    memory = buffer.document.memory
    assert buffer.type("I like the colour of my favuorite coat. ").text == "I like the colour of my favourite coat. "
    assert memory.dialect == "en_GB"
    buffer.edit(0, len(buffer.text), "").type("It is fine. ")
    assert memory.dialect == "en_US"


def test_the_ispell_pipe_keeps_to_the_locale():
    assert "& colour" in purview("pipe", stdin="colour\n").stdout


@pytest.mark.parametrize("case", ["You should [practice→practise] the piano.", "The wall is two [meters→metres] high."])
def test_patterns_hold_only_in_their_dialects(checker, case):
    assert_case(checker, case, dialect="en_GB")
    american = case.replace("[", "").replace("→practise]", "").replace("→metres]", "")
    assert_case(checker, american)
    assert_case(checker, american, dialect="en_GB,en_US")
