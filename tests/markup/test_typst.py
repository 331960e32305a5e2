import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree

CASES = {
    "markup": "= A wrod\n- *wrod* _wrod_\n+ wrod~wrod\n/ wrod: wrod \\$ wrod \\# wrod",
    "raw text": "`teh $` wrod `` wrod\n````teh\nteh ``` #f(\n\nteh\n```` wrod",
    "comments": "wrod // teh $\n/* teh /* teh */\n\nteh */ wrod https://teh.org/teh wrod",
    "labels and references": "wrod <teh:teh> wrod @teh:teh. A wrod@teh",
    "mathematics": '$teh "teh $" \\$ teh$ wrod $ teh\n\nteh #f($teh$)[wrod] $ wrod',
    "expressions": "#teh.teh(teh).teh wrod #teh. A wrod #(teh + teh) wrod #{ teh } wrod #teh; wrod #teh (wrod)",
    "content": "#teh(teh: [wrod #teh[wrod] [wrod] wrod], teh)[wrod][wrod] wrod#footnote[wrod] #[wrod]",
    "strings": '#teh("teh ) \\" teh") wrod #teh(teh: "A smiple one") #raw("teh teh") #image("teh teh.png") "wrod"',
    "statements": '#let teh = teh + 1\nwrod\n#set teh(\n teh: 1,\n\n teh: 2)\n#import "teh": teh; wrod\n#show teh: teh => [wrod]\nwrod',
    "statement in content": "#teh[#set teh(teh)] wrod",
    "conditions and loops": "#if teh [wrod] else if teh { teh } else [wrod] wrod #for teh in teh [wrod] wrod",
    "context": "#context teh.teh() wrod",
    "comments in code": "#teh(teh, // teh )\n teh /* ) */, teh) wrod",
    "other languages": '#text(lang: "de")[teh] #text(lang: "en")[wrod]',
    "unclosed formula": "wrod $smiple\n\nwrod $teh$ wrod",
    "unclosed raw text": "wrod `smiple\n\nwrod\n```\nsmiple\n\nsmiple",
    "unclosed call": "wrod #f(smiple\n\nsmiple $teh$",
    "unclosed comment": "wrod /* smiple\n\nsmiple",
    "unclosed content": "#emph[wrod\n\nwrod",
    "stray closers": "] ) } wrod",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_grades(text):
    assert_grades("typst", text)
    assert_parts_agree("typst", text)


def test_a_comment_switches_checking():
    assert_grades("typst", "wrod\n// purview: off\nteh\n/* purview: on */\nwrod")


@pytest.mark.parametrize(
    "opener", ["[", "#f(", "#f[", "#f([", "#{", "/* ", "$a\n\n", "$#f(", "#if a {", '#f("', "#let a = (", " ", "= "]
)
def test_any_number_of_openers_hides_nothing(opener):
    assert SYNTAXES["typst"].read(opener * 30_001 + "\n\nThe end").prose.endswith("The end")
