"""In these documents wrod is prose, smiple is protected and teh is opaque."""

import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree
from purview.markup.syntaxes import Part

read = SYNTAXES["org"].read

DOCUMENTS = {
    "code blocks": "#+begin_src teh\nteh\n\n,* teh\n#+END_SRC\nA wrod.\n  #+BEGIN_EXPORT teh\nteh\n#+end_export",
    "comment block": "#+begin_comment\nteh\n#+end_comment\nA wrod.",
    "prose blocks": "#+begin_center\nA wrod.\n#+begin_teh teh\nA wrod =teh=.\n#+end_teh\n#+end_center\nA wrod.",
    "verse": "#+begin_verse\n: A wrod\n# wrod ~teh~\n#+end_verse",
    "blocks of mathematics": "#+begin_equation\nsmiple\n#+end_equation\nA wrod.",
    "dynamic block": "#+BEGIN: teh :teh\nsmiple\n#+END:\nA wrod.",
    "block without a closer": "#+begin_src teh\nsmiple\n\nsmiple\n* A wrod\nA wrod.\n#+end_src",
    "closer outside the container": "#+begin_quote\n#+begin_src\nsmiple\n#+end_quote\nA wrod.\n#+end_src",
    "quotation without a closer": "#+begin_quote\nA smiple.",
    "prose block without a closer": "#+begin_center\nA wrod.",
    "drawers": "* A\n:PROPERTIES:\n:teh: teh\n:END:\n:logbook:\n- teh\n:end:\n:teh:\nA wrod.\n:END:\nA wrod.",
    "drawer without a closer": ":teh:\n\nA wrod.\n* A\n:PROPERTIES:\n:a: smiple",
    "keywords": "#+title: A wrod\n#+teh: teh\n#+CAPTION[teh]: A wrod =teh=\n#+call: teh()\n#+teh smiple",
    "planning": "* A\nDEADLINE: <2020-01-01 teh>\nCLOCK: [2020-01-01 teh]\n%%(teh)\nDeadline: a wrod",
    "fixed width and comments": ": teh\n  : teh\n:\n# teh\n#wrod :wrod",
    "environment": "\\begin{teh*}\nteh\n\nteh \\end{teh*}\nA wrod.\n\\begin{a} teh \\end{a}\nA wrod.",
    "environment without a closer": "\\begin{teh}\nsmiple\n\nsmiple\n* A wrod",
    "mathematics": "A $teh$, $$teh teh$$ wrod \\(teh\nteh\\) \\[teh\\] wrod \\teh{teh} \\teh wrod x^{smiple}.",
    "prices": "From $5 wrod to $6 wrod.\n\nOr 7$ wrod.",
    "prices that Org takes for mathematics": "From $6 teh, or 7$ wrod.",
    "verbatim": "A =teh= (~teh teh~) wrod =teh=teh teh=, =teh\nteh= a=b wrod = wrod =.",
    "openers within verbatim": "A ~\\begin{teh}~ wrod =\\[teh= wrod ~$$~ wrod ~[[~ wrod.",
    "verbatim that Org does not see": "A “=smiple=” wrod.",
    "verbatim over three lines": "A =smiple\nsmiple\nsmiple= wrod.",
    "verbatim without a closer": "A wrod =smiple\nsmiple\n\nA wrod= here.\n- A ~smiple\n- A wrod~",
    "item ends at its indentation": "- A =smiple\nA wrod= here.",
    "emphasis": "A *wrod /wrod =teh=/* _wrod_ +wrod+ *~teh~* /wrod",
    "links": "[[teh teh]] [[teh\\]teh][a *wrod* =teh=]] file:teh <mailto:teh teh> https://a.org/(teh) a:wrod <<teh>>",
    "link being typed": "A wrod [[smiple smiple\n\nA [[teh][wrod",
    "macros and snippets": "{{{teh}}} wrod {{{teh(teh, teh)}}} wrod @@teh:teh teh@@ wrod",
    "citations": "A wrod [cite/teh:teh @teh [teh]] wrod.",
    "footnotes": "A wrod[fn:teh] [fn::a wrod [[teh]]] [fn:teh:a wrod].\n[fn:teh] A wrod.",
    "timestamps": "A <2020-01-01 teh> wrod [2020-01-01 teh 10:00] wrod <%%(teh)>.",
    "inline source": "A src_teh[:teh]{teh {teh} teh} wrod call_teh[teh](teh)[teh] wrod src_a{smiple",
    "headline": "** TODO [#A] COMMENT A wrod [1/2] :teh:teh:\n* SMIPLE wrod\n*wrod*",
    "items": "- [X] wrod :: wrod\n  1) [@3] wrod\n   * wrod",
    "table": "| smiple | =teh= |\n|---+---|\n| =smiple | smiple= |\n#+TBLFM: teh\nA wrod.",
    "table.el table": "+--------+\n| smiple |\n+--------+\nA wrod.",
    "results as a paragraph": "#+RESULTS:\nteh\nteh\n\nA wrod.",
    "results as a list": "#+results[teh]: teh\n- teh\n\n  teh\n- teh\n  - teh\nA wrod.",
    "results as a list that blank lines end": "#+RESULTS:\n- teh\n\n\n- A wrod.",
    "results as a table": "#+RESULTS:\n#+CAPTION: teh\n| teh |\n| teh |\nA wrod.",
    "results as a drawer": "#+RESULTS:\n:teh:\nteh\n\nteh\n:end:\nA wrod.",
    "results as a block": "#+RESULTS:\n#+begin_quote\nteh\n\nteh\n#+end_quote\n- A wrod.",
    "results in an item": "- A wrod\n  #+RESULTS:\n  - teh\n  - teh\n- A wrod",
    "results in a block": "#+begin_quote\n#+RESULTS:\nteh\n#+end_quote\nA wrod.",
    "no results": "#+RESULTS:\n\nA wrod.\n#+RESULTS:\n* A wrod\n- A wrod\n  #+RESULTS:\n- A wrod",
    "radio targets": "A big\nSmiple, a wrod and a <<<big smiple>>>.",
    "radio target of one word": "A smiple wrod <<<smiple>>>.",
    "switches": "A wrod.\n# purview: off\nteh\n# purview: on\nA wrod.",
}


@pytest.mark.parametrize("text", DOCUMENTS.values(), ids=DOCUMENTS)
def test_grades(text):
    assert_grades("org", text)


@pytest.mark.parametrize("link", ["*My title", "my  title", "*My title][it", "file:a.org::*My title", "#my-title"])
@pytest.mark.parametrize("headline", ["My title", "TODO [#B] My title [1/2] :tag:", "LATER My title"])
def test_a_headline_that_a_link_refers_to_is_protected(link, headline):
    text = f"* {headline}\n* Another title\n[[{link}]]"
    layout, linked, other = read(text), text.index("title"), text.index("Another")
    assert layout.protects(linked, linked + 5)
    assert not layout.protects(other, other + 13)


def test_a_state_that_the_file_declares_is_protected():
    layout = read("* Later on\n#+TODO: Later(l) | Over\n")
    assert layout.protected == [(2, 7)]


@pytest.mark.parametrize("text", ["- the\n- the", "* the\nthe", "- the :: the", "| the | the |", "#+title: the\nthe"])
def test_items_headlines_terms_and_cells_end_the_sentence(text):
    assert "\u2029" in read(text).prose.split("the")[1]


def test_a_scan_restarts_at_top_level_elements():
    text = "* a\nb\nb\n\n- c\n  - d\n- e\n:f:\ng\n\ng\n:end:\nh\n"
    assert [text[offset:].split("\n")[0] for offset, _ in read(text).restart_points] == [
        "* a",
        "b",
        "- c",
        "- e",
        ":f:",
        "h",
    ]
    assert_parts_agree("org", text)


def test_a_block_may_close_beyond_a_part():
    assert read("a\n#+begin_src\nb\n\n", part=Part(more=True)).cut == 2


MANY = 60_000
HOSTILE = {
    **{piece: piece * MANY for piece in ["=a ", "*a ", "[[a", "[[a][", "[fn::", "\\(", "$a ", "{{{a(", "src_a{", "*"]},
    **{piece: piece * MANY for piece in ["<a:", "<<a", "http:", "a^{", "\\a{", ":a:\n", "#+RESULTS:\n", " ", "<%%("]},
    "one distant closer": "=a " * MANY + "\n\\\n" + "a=",
    "distinct blocks": "".join(f"#+begin_a{n}\n" for n in range(MANY)),
    "nested blocks": "".join(f"#+begin_a{n}\n" for n in range(5000))
    + "".join(f"#+end_a{n}\n" for n in reversed(range(5000))),
    "nested footnotes": "[fn::" * MANY + "]" * MANY,
    "radio targets": "".join(f"<<<a b{n}>>> " for n in range(MANY)),
    "tags": "* a" + " :a" * MANY + ":a" * MANY,
    "keyword": "#+a" + "[]" * MANY,
}


@pytest.mark.parametrize("text", HOSTILE.values(), ids=HOSTILE)
def test_hostile_text_is_read_to_its_end(text):
    """In quadratic time these would take many minutes."""
    assert_grades("org", text + "\n* A wrod")
