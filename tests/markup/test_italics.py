"""Which words are in italics. In each text they are those called `leaning`."""

import re

import pytest

from grades import SYNTAXES
from purview.engine.editing.incremental_layout import IncrementalLayout
from purview.engine.editing.stretch import Stretch, StretchReader
from purview.markup.annotations import Declared
from purview.markup.layout import joined
from purview.text.positions import Edit

MARKDOWN = [
    "upright *leaning leaning* upright _leaning_ **upright** __upright__ ~~upright~~ ***leaning*** upright",
    "**upright *leaning*** upright ***leaning** leaning* upright *leaning **leaning*** upright ***leaning* upright**",
    "upright <em>leaning</em> upright <i>leaning <b>leaning</b></i> <b>upright</b>",
    "* upright a_b upright 2 * 3 upright\n* *leaning\n  leaning* upright",
    "---\ntitle: upright\n---\nupright *leaning* upright",
    "upright *leaning leaning\n\nupright",
]
CASES = [
    *((syntax, text) for syntax in ("markdown", "mdx") for text in MARKDOWN),
    ("org", "* upright /leaning/\nupright /leaning *leaning*/ *upright* _upright_ a/b upright"),
    ("org", "upright /usr/bin upright\n\nupright /leaning leaning\n\nupright"),
    ("rst", "upright *leaning leaning* **upright** :emphasis:`leaning` :dfn:`leaning` :strong:`upright`"),
    ("rst", "upright *leaning leaning\n\nupright"),
    ("latex", r"upright \emph{leaning \textbf{leaning} leaning} \textbf{upright} \textit{leaning} \textsl{leaning}"),
    ("latex", r"upright {\em leaning} upright {upright \it leaning} {\itshape leaning \upshape upright} {\bf upright}"),
    ("latex", r"\begin{center}upright \itshape leaning\end{center} upright \begingroup\em leaning\endgroup{} upright"),
    ("latex", "upright \\emph{leaning leaning\n\nupright \\emph{leaning} upright"),
    ("html", "<p>upright <i>leaning</i> <em>leaning <b>leaning</b></em> <cite>leaning</cite> <dfn>leaning</dfn>"),
    ("html", "<p><strong>upright</strong> <i/> upright <EM>leaning<br>leaning</p><p>upright</p>"),
    ("asciidoc", "upright _leaning leaning_ *upright* __leaning__ a_b upright *_leaning_* upright"),
    ("asciidoc", "upright _leaning leaning\n\nupright"),
    ("texinfo", "upright @emph{leaning @b{leaning}} @i{leaning} @dfn{leaning} @cite{leaning} @strong{upright}"),
    ("texinfo", "upright @emph{leaning\n\nupright"),
    ("typst", 'upright _leaning *leaning*_ *upright* a_b #emph[leaning] #text(style: "italic")[leaning] upright'),
    ("typst", "#strong[upright _leaning] upright _leaning\n\nupright _leaning_ upright _leaning"),
]


def assert_italics(layout, text):
    words = list(re.finditer("leaning|upright", text))
    assert [word[0] for word in words] == ["leaning" if layout.is_italic(*word.span()) else "upright" for word in words]


@pytest.mark.parametrize(("syntax", "text"), CASES)
def test_italics_are_recorded_and_bold_is_not(syntax, text):
    for version in (text, text.replace("\n", "\r\n")):
        assert_italics(SYNTAXES[syntax].read(version), version)


def test_they_keep_their_place_in_a_part_and_among_other_texts():
    text = "upright *leaning* upright"
    layout = SYNTAXES["markdown"].read(text)
    assert_italics(layout.after(8), text[8:])
    assert_italics(joined([layout, layout], 2), f"{text}\n\n{text}")
    stretch = Stretch(5000, "leaning* upright", syntax="markdown", lead="upright upright *a ")
    assert_italics(StretchReader(SYNTAXES).read(stretch, Declared()), stretch.text)


def test_no_restart_point_is_within_them():
    text = "<p>upright <em>\n<b>leaning</b></em>\n<p>upright"
    assert [point.offset for point in SYNTAXES["html"].read(text).restart_points] == [text.rindex("<p>")]


def test_they_follow_edits_and_what_gains_or_loses_them_is_reported():
    paragraphs = "upright *leaning* upright\n\n" * 50
    text, at = f"{paragraphs}one two three\n\n{paragraphs}", len(paragraphs)
    kept = IncrementalLayout(SYNTAXES["markdown"], Declared(), text)
    for old, new in (("", "*"), ("*", "")):
        kept.apply_edit(Edit.replacing(at, old, new))
        text = text[:at] + new + text[at + len(old) :]
        changed = kept.parse_around(text, at, at + len(new))
        assert kept.layout.italic == SYNTAXES["markdown"].read(text).italic
        assert any(start <= text.index("three") < end for start, end in changed)
        assert_italics(kept.between(35, 2000), text[35:2000])
