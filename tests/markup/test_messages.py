import pytest

from grades import assert_grades, assert_parts_agree

CASES = [
    ("mail", "From teh\nOrganization: teh\n teh\nSubject: Re: A wrod\nTo: teh\n\nA wrod\n\nNote: a wrod\n"),
    ("mail", "Sam wrote:\n> teh\n\nA wrod:\n\n    make smiple\n\n```\nteh\n\nteh\n```\nA `teh' wrod\n-- \nteh\n\nteh"),
    ("mail", "Content-Transfer-Encoding: quoted-printable\n\nA smiple"),
    ("commit", "teh: A wrod\n\n- A `teh` wrod and ` smiple\n- a wrod\n\n# teh\nAcked-by: teh\n\ndiff --git a\n\nteh"),
    ("commit", "fixup! A smiple\n\nA wrod\n\n$ git smiple\n"),
]


@pytest.mark.parametrize(("syntax", "text"), CASES)
def test_messages(syntax, text):
    assert_grades(syntax, text)
    assert_parts_agree(syntax, text)
