import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree
from purview.markup.syntaxes import Part

CASES = {
    "blocks of code": "----\nteh\n\n-----\nteh\n----\nwrod\n\n....\nteh\n....\n++++\nteh\n++++\n```teh\nteh\n```\nwrod",
    "blocks of prose": "====\nA wrod here\n\n----\nteh\n----\n====\n****\nA wrod here\n****\n--\nA wrod here\n--",
    "styles": "[source,teh]\n.A wrod\n--\nteh\n\nteh\n--\n\n[literal]\n\nteh\n* teh\n\n[NOTE]\nwrod\n\n[verse]\nsmiple",
    "literal paragraphs": "wrod\n wrod\n\n teh\nteh\n\nwrod",
    "attributes": ":teh: teh \\\n  teh\n:!teh:\n\nA {teh} wrod",
    "header": "= A wrod\nSmiple Smiple\n:teh: teh\n\nwrod",
    "block macros": "image::teh.png[teh]\n\nifdef::teh[]\nwrod\ninclude::teh[]\nwrod\nendif::teh[]",
    "inline macros": "link:teh[a wrod,window=teh] https://teh.org[wrod] {teh}/teh[wrod] kbd:[teh] mine:teh[smiple] wrod.footnote:[wrod] wrodfootnote:[wrod]",
    "anchors and references": "[[teh]]\n[#teh]\nA [[teh,teh]] wrod <<teh teh>> <<teh,a wrod>> xref:teh#teh[wrod] [.teh]#wrod#",
    "passthroughs": "+teh teh+ ++teh++ +++teh+++ $$teh$$ pass:q[teh] stem:[teh\\] teh] wrod 1 + wrod + 2",
    "C++": "C++ smiple C++ wrod",
    "monospace": '`teh\nteh` wrod ``teh``s "`a wrod`" *wrod* __wrod__',
    "comments": "// teh\nwrod\n// teh `\nwrod\n\n////\nteh\n\nteh\n////\nwrod",
    "tables": "|===\n|wrod 2+|wrod m|teh |wrod\n\na|wrod here\n----\nteh\n----\n|===\nwrod",
    "tables of code": '[cols="1m,2"]\n|===\n|smiple\n\n|smiple\n|===\n\n,===\nsmiple,smiple\n,===\nwrod',
    "lists": "* wrod\n  wrod\n** [x] wrod\n+\n teh\n\n  . wrod\n\n<1> wrod",
    "terms": "wrod:: wrod\nwrod::\n\n  wrod\n\n  teh",
    "underlined titles": "A smiple\n--------\n\nwrod\n\nA smiple\n--------\nwrod",
    "no titles in blocks": "====\n\nwrod\n----\nteh\n----\n====",
    "a word in curved quotes": 'The "`smiple`" wrod',
    "single quotes": "A 'smiple one' isn't a wrod",
    "unclosed monospace": "wrod `smiple\n\nwrod link:a[smiple\n\nwrod",
    "unclosed block": "wrod\n\n----\nsmiple\n\nsmiple",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_grades(text):
    assert_grades("asciidoc", text)
    assert_parts_agree("asciidoc", text)


@pytest.mark.parametrize(
    "reference", ["<<The tides>>", "<<_the_tides,here>>", "xref:the-tides[]", "link:#_the_tides_2[here]"]
)
def test_a_title_that_is_referred_to_is_protected(reference):
    assert_grades("asciidoc", "== A wrod\n\n" + reference)
    assert SYNTAXES["asciidoc"].read("== The tides\n\n" + reference).protects(7, 12)


def test_a_title_in_a_part_is_protected():
    assert SYNTAXES["asciidoc"].read("== The tides\n", part=Part(at_start=False)).protects(7, 12)


def test_a_comment_switches_checking():
    assert_grades("asciidoc", "wrod\n// purview: off\nteh\n\n// purview: on\nwrod")


@pytest.mark.parametrize(
    "opener",
    [
        "[",
        "[[a",
        " `a",
        " +a",
        "<<a",
        "<<a,",
        "link:a[",
        "a:",
        "(((",
        "{a}",
        "====\n",
        "[source]\n",
        "* a\n",
        "|",
        " ",
        "a",
        "http://",
    ],
)
def test_any_number_of_openers_hides_nothing(opener):
    assert SYNTAXES["asciidoc"].read("So " + opener * 30_000 + "\n\n== Title\n\nThe end").prose.endswith("The end")
