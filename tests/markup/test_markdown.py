import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree

CASES = {
    "indented code": "# A wrod\n    teh\n\n- A wrod:\n\n      teh\n\n  A wrod.\n\n> A smiple\n>\n>     teh\n",
    "fences": "1. A wrod\n   ```teh\n   teh\n   ```\n\n> ~~~\n> teh\n\nA wrod\n\n````\n```\nteh\n````\nA wrod",
    "code spans": "A `teh\nteh` wrod, ``a ` teh`` and {ref}`teh`.\n\n- the ` smiple\n- a `teh` wrod",
    "a code span in a quotation": "> A smiple `teh\n> teh` and <a\n> href='teh'>a smiple</a>",
    "cells": "| wrod | `teh \\| teh` |\n|---|---|\n| ` smiple | wrod |\n|wrod|wrod|",
    "links": 'A [wrod](teh "teh"), [a wrod][teh], ![a wrod](<teh teh>), [a `]` wrod](a_(teh)) and <http://teh>.',
    "labels": "A [smiple], a [smiple][] and [see @a, smiple] wrod.\n\n[teh]: teh 'teh'\n\nA wrod",
    "a link being typed": "A wrod [here](smiple smiple\n\nA wrod [smiple smiple\n\nA wrod",
    "addresses": "A wrod https://a.org/*teh*/_teh_?a&teh;b and wrod.",
    "wiki links": "A [[smiple page]], [[smiple|smiple]] and ![[smiple]] wrod.",
    "emphasis": "A *wrod*, **_wrod_**, ~~wrod~~, teh**teh**, *teh*'s, __smiple__, *smiple and a\\_teh.",
    "references": "A&nbsp;wrod&mdash;wrod, teh&eacute; and teh&rsquo;s.",
    "footnotes": "A wrod[^teh].\n\n[^teh]: A wrod\n\n    A wrod.\n\n        teh",
    "definitions": "Wrod\n\n:   A wrod.\n\n    A wrod.\n\n        teh",
    "tasks and alerts": "- [x] A wrod\n\n> [!TEH]\n> A wrod",
    "admonitions": '!!! teh "A wrod"\n\n    A wrod.\n\n        teh\n\n??? note\n    A wrod\n\n=== "Tab"\n\n    A wrod',
    "containers": ":::teh A smiple\nA wrod\n:::\n\n::: {.teh}\nA wrod\n:::\n\n:::{code-block} teh\nteh\n\nteh\n:::\nA wrod",
    "directives": "(teh)=\n```{note} A smiple\n:class: teh\n\nA wrod\n\n    teh\n```\n\n```{r}\nteh\n```\n\n```{py:function} teh\nA wrod\n```",
    "front matter": "---\ntitle: smiple\n\nmore: teh\n---\nA wrod\n\n---\nA wrod\n\n---\n",
    "front matter being typed": "---\ntitle: smiple ",
    "mathematics": "A $teh + 1$ wrod, $$teh$$, \\(teh^2\\), $5 wrod and $6.\n\n$$\nteh\n\nteh\n$$\n\n\\begin{align}\nteh\n\n\\end{align}\nA wrod",
    "openers that open nothing": "A $$ smiple.\n\nA wrod.\n\nA <style> smiple.\n\nA wrod `smiple\n\nA <!-- smiple\n\nA wrod $$ </style>",
    "dollars beside code": "It has $$) a wrod and `$$` a wrod.",
    "a tag that is left open": "<sup>\nA wrod\n\nA wrod</sup> and <code>smiple\n\nA wrod\n\n<p><code>smiple\n\nsmiple",
    "tags": '<div class="teh" title="A smiple">\nA wrod <code>teh</code> <b>wrod</b><br>wrod\n<pre>\nteh\n\nteh\n</pre>\n</div>\n\nA wrod',
    "comments": "A wrod <!-- teh --> here.\n\n<!--\nteh\n\nteh\n-->\nA wrod",
    "liquid": "A {{ teh }} wrod.\n\n{% highlight c %}\nteh\n\nteh\n{% endhighlight %}\n\n{% if teh %}\nA wrod\n{% endif %}",
    "hugo": "{{< highlight go >}}\nteh\n{{< /highlight >}}\n\n{{< odd teh >}}\n\nsmiple\n\n{{< /odd >}}\n\n{{% note %}}A wrod{{% /note %}}",
    "hugo's links": 'A [wrod]({{< ref "teh" >}}) here.',
    "attributes": "# A wrod {#teh .teh}\n\nA {smiple or two} wrod.",
    "modules": "import teh from './teh'\n\nimport duties are a wrod\n\nexport function teh() {\n  teh\n\nteh\n}\n\nA wrod",
    "jsx": "<Chart teh={rows.map(teh => teh.x)}\n  teh />\n\n<Note>A wrod</Note>",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_markdown(text):
    assert_grades("markdown", text)


@pytest.mark.parametrize("kind", [kind for kind in CASES if kind not in ("definitions", "hugo")])
def test_its_parts(kind):
    assert_parts_agree("markdown", CASES[kind])


def test_a_heading_that_is_linked_to_is_protected():
    text = "# First `one`\n\n# Second\n\nThird one\n---\n\nSee [it](#first-one-1) and [[#Third one]]."
    layout = SYNTAXES["markdown"].read(text)
    places = [text.index(word) for word in ("First", "Second", "Third")]
    assert [layout.protects(place, place + 5) for place in places] == [True, False, True]


def test_mdx_has_expressions_and_no_indented_code():
    assert_grades("mdx", "A {teh + teh} wrod. {/* teh */}\n\n<Tabs>\n\n    A wrod\n\n</Tabs>\n\n{teh(\n\nteh)}")


def test_settings_say_what_a_directive_holds():
    text = "```{mine}\nA wrod\n```\n\n```{note}\nteh\n```"
    assert_grades("markdown", text, prose_directives=("mine",), code_directives=("note",))


@pytest.mark.parametrize(
    "piece",
    [
        "[",
        "[a](",
        "![a][",
        "`a ``b ",
        "*a ",
        "{",
        "{{ ",
        "{% code %}",
        "<a ",
        "<a b='",
        "<pre>",
        "$a ",
        "$$ ",
        "> ",
        "\\begin{a}",
        "<!-- ",
        "- a\n",
    ],
)
def test_hostile_text_is_read_in_good_time(piece):
    text = "a " + piece * 20_000
    assert len(SYNTAXES["markdown"].mask(text)) == len(text)
