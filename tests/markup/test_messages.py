import pytest

from grades import assert_grades, assert_parts_agree

CASES = [
    ("mail", "From teh\nOrganization: teh\n teh\nSubject: Re: A wrod\nTo: teh\n\nA wrod\n\nNote: a wrod\n"),
    ("mail", "Sam wrote:\n> teh\n\nA wrod:\n\n    make smiple\n\n```\nteh\n\nteh\n```\nA `teh' wrod\n-- \nteh\n\nteh"),
    ("mail", "Content-Transfer-Encoding: quoted-printable\n\nA smiple"),
    ("commit", "teh: A wrod\n\n- A `teh` wrod and ` smiple\n- a wrod\n\n# teh\nAcked-by: teh\n\ndiff --git a\n\nteh"),
    ("commit", "fixup! A teh\n\nA wrod\n\n$ git smiple\n"),
]
CASES += [
    ("commit", f"{subject}\n\nA wrod\n")
    for subject in [
        "Merge branch 'teh/a' into teh",
        "Merge branches 'teh', 'b' and 'c' of example.org:teh",
        "Merge remote-tracking branch 'origin/teh'",
        "Merge tag 'teh'",
        "Merge pull request #12 from teh/a",
        "Merge teh into main",
        'Revert "A teh"',
        'Reapply "A teh"',
        "squash! A teh",
        "amend! A teh",
        "Merge the two wrod lists",
        "Revert the wrod",
        "Merge branch 'teh'\n\n* teh:\n  A teh\n  A teh\n\n* 'b' of example.org: (30 commits)\n  A teh",
        "Squashed commit of the following:\n\ncommit 3f9ac2e1\nAuthor: teh <a@b>\nDate:   teh\n\n    A teh",
        "A wrod\n\n* A wrod list:\n  a wrod\n\nfixup! A teh",
    ]
]


@pytest.mark.parametrize(("syntax", "text"), CASES)
def test_messages(syntax, text):
    assert_grades(syntax, text)
    assert_parts_agree(syntax, text)
