import random

import pytest

from documents import DOCUMENTS
from purview.markup.syntaxes import Syntaxes
from support import US, Buffer


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("syntax", DOCUMENTS)
def test_only_prose_is_checked(checker, syntax, line_end):
    text = DOCUMENTS[syntax].replace("\n", line_end)
    found = list(checker.window(US).findings(text, syntax))
    assert [text[finding.start : finding.end] for finding in found] == ["wrod"] * text.count("wrod")


def test_code_keeps_its_neighbours_apart(checker):
    assert (
        list(checker.window(US).findings("Put the `x` the way an `int` goes.\n# Read the\nthe book", "markdown")) == []
    )


def test_identifiers_are_cut_into_words_and_never_changed(checker):
    text = "Call getUserName, recieveMessage() or max_retrys_allowed and fmt_str."
    found = list(checker.window(US).findings(text, "code"))
    assert [(finding.text, finding.auto) for finding in found] == [("recieve", False), ("retrys", False)]


@pytest.mark.parametrize(
    ("syntax", "keys"),
    [
        ("markdown", "Use `recieve it "),
        ("markdown", "See [this](recieve it "),
        ("markdown", "```\nI recieve it "),
        ("org", "Use =recieve it "),
        ("latex", "Let $recieve it "),
        ("latex", "See \\cite{recieve it "),
        ("rst", "Use ``recieve it "),
    ],
)
def test_nothing_changes_in_code_that_is_still_being_typed(checker, syntax, keys):
    assert Buffer(checker, syntax=syntax).type(keys).event("pause").text == keys


@pytest.mark.parametrize("syntax", DOCUMENTS)
def test_masking_any_text_keeps_its_length_and_invents_no_letter(pack, syntax):
    generator = random.Random(syntax)
    pieces = [piece for text in DOCUMENTS.values() for piece in text.replace("\n", " \n ").split(" ")] + [" "] * 80
    for _ in range(400):
        text = "".join(generator.choices(pieces, k=generator.randint(0, 25)))
        masked = Syntaxes(pack.rules)[syntax].mask(text)
        assert all(new == old for old, new in zip(text, masked, strict=True) if new.isalnum())
