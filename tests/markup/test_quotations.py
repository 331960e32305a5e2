"""Other people's words are protected, in whole files and in the parts that an editor sends."""

from pathlib import PurePath

import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree
from purview.markup.syntaxes import Part
from quoted import ORIGINALS, QUOTATIONS


def assert_protected_while_typed(syntax, text):
    """The text ends with the word, and with no closer. It is read from each restart, as an editor may send it."""
    read = SYNTAXES[syntax].read
    for start in [0, *(restart.offset for restart in read(text).restart_points)]:
        layout = read(text[start:], part=Part(at_start=start == 0))
        at = text.rindex("smiple") - start
        assert layout.protects(at, at + 1), text[start:]


@pytest.mark.parametrize(("name", "opener", "closer"), QUOTATIONS)
def test_a_block_quotation(name, opener, closer):
    syntax, before = SYNTAXES.name_for(PurePath(name)), "A wrod.\n\nA wrod.\n\n"
    text = f"{before}{opener}a smiple one.{closer}\nA wrod.\n"
    assert_grades(syntax, text)
    assert_parts_agree(syntax, text)
    assert_protected_while_typed(syntax, f"{before}{opener}a smiple ")


@pytest.mark.parametrize("opener", ORIGINALS)
def test_the_original_under_a_mail(opener):
    text = f"From: Jo\nTo: Sam\n\nA wrod.\n\n{opener}A smiple.\n\n> teh\n\nA smiple "
    assert_grades("mail", text)
    assert_protected_while_typed("mail", text)


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("markdown", "> [!NOTE]\n> A wrod\n\n!!! note\n\n    A wrod\n\n::: tip\nA wrod\n:::\n"),
        ("markdown", "> A smiple `teh`\n>\n> ```\n> teh\n> ```\n"),
        ("html", "<blockquote>A smiple <code>teh</code></blockquote> A wrod"),
        ("asciidoc", '[quote]\n____\n----\nteh\n----\nA smiple\n____\n\n"A smiple."\n-- Sam\n\n====\nA wrod\n====\n'),
        (
            "rst",
            "Term one\n    A wrod\n\n    A wrod\n\n.. note::\n\n   A wrod\n\n- A wrod\n\n  A wrod\n\n:a: b\n\n  A wrod\n",
        ),
        ("rst", "   A smiple\n\nA wrod::\n\n   teh\n\n..\n\n   A smiple\n"),
        ("mail", "On Monday, Sam wrote:\n\n> teh\n\nA wrod.\nAs I wrote:\n\nA wrod\n"),
        ("python", "# > This is a smiple\n# This is a wrod\n"),
    ],
)
def test_the_writers_own_words_and_code_keep_their_grades(syntax, text):
    assert_grades(syntax, text)
