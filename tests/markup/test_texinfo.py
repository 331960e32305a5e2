import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree

CASES = {
    "code": "@code{teh @var{teh} @} teh\nteh} wrod @samp{teh, teh} @verb{|teh } @example|} wrod",
    "prose": "@emph{a wrod, @strong{wrod}} wrod@footnote{A wrod.\n\nA wrod.} wrod@dots{} ``wrod''",
    "accents": "teh@'eteh teh@,{c}teh teh@ss{}teh teh@dotless{i}teh teh@@teh wrod@tie{}wrod",
    "comments": "\\input teh\nwrod @c teh @example\n@comment teh\n@ignore\nteh\n\nteh\n@end ignore\nwrod",
    "examples": "@example\nteh\n@example\n@end example\n\n@@end example teh\n@end example\nwrod",
    "raw output": "@tex\nteh {\n@end tex\nwrod\n@html\nteh\n@end html\n@iftex\nwrod\n@end iftex",
    "displays": "@display\nsmiple\n\nsmiple\n@end display\nwrod",
    "definitions": "@deffn {teh teh} teh @\n teh\n@deffnx teh teh\nA wrod.\n@end deffn",
    "menus": "@menu\n* teh teh::  A wrod.\n\n* teh: (teh)teh teh.  A wrod.\n@end menu\n* A wrod: wrod",
    "index entries": "@cindex a smiple\n@findex teh\nwrod",
    "macros": "@macro teh{teh}\nteh\n@end macro\n@mine{a smiple, smiple} wrod\n@mine smiple\nwrod",
    "flags": "@set teh teh\n@ifset teh\nA @value{teh} wrod\n@end ifset",
    "table of code": "@table @code\n@item teh\nwrod\n@itemize\n@item wrod\n@end itemize\n\n@itemx teh\n@end table",
    "table of words": "@table @asis\n@item wrod\n@end table\n@table @mine\n@item smiple\n@end table",
    "multitable": "@multitable {teh} {teh}\n@item wrod @tab wrod\n@end multitable",
    "nodes": "@node teh, teh\n@section A wrod\n@anchor{teh teh}@xref{teh teh, smiple, smiple, teh, smiple}, wrod",
    "addresses": "@uref{teh, a wrod} @email{teh, smiple}",
    "unclosed braces": "wrod @code{smiple\n\nwrod @xref{smiple\n\nwrod } wrod",
    "unclosed example": "wrod\n@example\nsmiple\n\nsmiple\n@example\nteh\n@end example\nsmiple",
    "after the end": "wrod\n@bye\n\nsmiple",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_grades(text):
    assert_grades("texinfo", text)
    assert_parts_agree("texinfo", text)


def test_a_comment_switches_checking():
    assert_grades("texinfo", "wrod\n@c purview: off\nteh\n@c purview: on\nwrod")


@pytest.mark.parametrize(
    "opener",
    ["{", "@code{", "@footnote{", "@xref{a,", "@verb{|", "@example\n", "@example ", "@tex\n", "@table @code\n", "@section ", "@end a\n", " "],
)  # fmt: skip
def test_any_number_of_openers_hides_nothing(opener):
    assert SYNTAXES["texinfo"].read(opener * 30_000 + "\n\nThe end").prose.endswith("The end")
