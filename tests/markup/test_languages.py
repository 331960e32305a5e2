"""Languages that the markup declares. In these texts `teh` is in another language, and `wrod` in English."""

import random
import re

import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree, fixed
from purview.engine.editing.incremental_layout import IncrementalLayout
from purview.markup.annotations import Declared
from purview.markup.layout import joined
from purview.markup.syntaxes import Part
from purview.text.positions import Edit
from support import US


def article(preamble, body, options=""):
    return f"\\documentclass[{options}]{{article}}\n{preamble}\n\\begin{{document}}\n\n{body}\n\n{body}\n\\end{{document}}\n"


# In each, all that is not English is German.
GERMAN = {
    "markdown": [
        "---\ntitle: Teh\nlang: de\n---\n\n# Teh\n\nteh [wrod]{lang=en} teh\n\nteh",
        "---\nlanguage: 'German' # teh\n---\nteh\n\n::: {lang=en-GB}\nwrod\n\nwrod\n:::\n\nteh",
        '+++\nlanguage = "Deutsch"\n+++\nteh\n\nteh',
        'wrod [teh *teh*]{lang=de} wrod [teh]{.a #b lang="de"} wrod [teh [wrod]{lang=en} teh]{lang=de} wrod',
        'wrod *teh*{: lang="de"} wrod [teh](a.html){lang=de} wrod',
        '# Teh {lang=de}\n\nwrod\n\nteh\nteh\n{: lang="de"}\n\nwrod',
        "wrod\n\n::: {.note lang=de}\nteh\n\n::: tip\nteh\n:::\n\nteh\n:::\n\nwrod",
        "wrod\n\n::: note {lang=de}\nteh\n\nteh",
        'wrod <i lang="de">teh <i>teh</i> teh</i> wrod <span lang=de>teh\n\nwrod',
        'wrod\n\n<div lang="de">\n\n# Teh\n\nteh <b lang="en">wrod</b>\n\n</div>\n\nwrod',
    ],
    "mdx": ['wrod <Quote lang="de">teh</Quote> wrod'],
    "plain": ["---\nlang: de\n---\nteh\n\nteh"],
    "html": [
        '<html lang="de">\n<title>Teh</title>\n<p>teh\n<p lang="en">wrod\n<b>wrod</b></p>\n<p>teh</p>\n</html>',
        '<html lang="en">\n<title>Wrod</title>\n<body xml:lang="de">\n<p>teh</p>\n<p>teh</p>',
        "<div lang=DE>\n<div>teh</div>\n<p>teh <q lang='en-US'>wrod</q> teh</p>\n</div>\n<p>wrod</p>",
        "<ul><li lang=de>teh<ul><li>teh</ul>teh<li>wrod<li lang=de>teh</ul>wrod<p lang=de>teh<h2>wrod</h2>",
        '<p>wrod <img alt="teh" lang="de"> <a lang="de" title="teh">teh</a> wrod <span lang=de>teh</p><p>wrod',
    ],
    "org": [
        "#+TITLE: Teh\n#+LANGUAGE: de\n\n* Teh\nteh\n\nteh",
        "#+language: de\nteh\n* Wrod\n:PROPERTIES:\n:EXPORT_LANGUAGE: en\n:END:\nwrod\n** Wrod\nwrod\n* Teh\nteh",
    ],
    "latex": [
        article("\\title{Teh}\\usepackage[english,ngerman]{babel}", "teh \\foreignlanguage{english}{wrod} teh"),
        article("\\usepackage[main=german,% french,\n english]{babel}[2020/01/01]", "teh"),
        article("\\usepackage[ngerman,english]{babel}", "wrod \\foreignlanguage{ngerman}{teh \\emph{teh}} wrod"),
        article("\\usepackage{babel}", "teh", options="a4paper,ngerman"),
        article("\\usepackage[english]{babel}", "teh", options="main=ngerman"),
        article("\\usepackage[english]{babel}", "wrod \\foreignquote{german}{teh} wrod", options="ngerman"),
        article("\\usepackage{babel}\\babelprovide[import, main]{german}\\babelprovide{french}", "teh"),
        article("\\usepackage{ngerman}", "teh"),
        article("\\setmainlanguage[spelling=new]{german}\\setotherlanguage{english}", "teh \\textenglish{wrod} teh"),
        article("\\setdefaultlanguage{german}", "teh \\begin{english}[variant=uk] wrod\n\nwrod \\end{english} teh"),
        article("", "wrod \\selectlanguage{ngerman} teh\n\nteh \\selectlanguage{british} wrod"),
        "% !TeX spellcheck = de\nteh\n\nteh",
        "wrod {\\selectlanguage{german} teh\n\nteh} wrod\n\nwrod",
        "\\begin{abstract}\\selectlanguage{german} teh\n\nteh \\end{abstract} wrod\n\nwrod",
        "\\selectlanguage{german} teh \\begin{itemize} \\item teh\n\n\\item teh \\end{itemize}\n\nteh",
        "\\begin{otherlanguage*}{german} teh\n\n\\foreignlanguage{english}{wrod} teh \\end{otherlanguage*} wrod",
        "wrod \\textgerman[variant=swiss]{teh} \\textlang{de}{teh} wrod \\begin{german} teh \\end{german} wrod",
        "wrod \\foreignblockquote{german}[a]{teh} wrod \\foreigntextquote{german}{teh} wrod",
        "\\begin{foreigndisplayquote}{german} teh \\end{foreigndisplayquote} wrod",
        "\\babeltags{de = german} wrod \\textde{teh teh} wrod \\begin{de} teh \\end{de} wrod",
    ],
    "typst": [
        '#set text(font: "A", lang: "de")\n= Teh\n\nteh #text(lang: "en")[wrod] teh\n\n#set text(lang: "en")\nwrod',
        '#show: paper.with(\n  lang: "de",\n)\n\nteh\n\nteh',
        'wrod #text(lang:"de")[teh #emph[teh]] wrod #text(lang: "de", [teh]) wrod',
        'wrod #block[wrod #set text(lang: "de")\nteh\n\nteh] wrod #{ set text(lang: "de"); [teh] } wrod',
        '#table([wrod], text(lang: "de")[teh], [wrod]) wrod',
    ],
    "asciidoc": ["= Teh\nSam Teh\n:lang: de\n\nteh\n\n== Teh\n\n:lang: en\n\nwrod", "wrod\n\n:lang: de\n\nteh\n\nteh"],
    "texinfo": [
        "@settitle Teh\n\n@documentlanguage de\n\n@node A\nteh\n\n@documentlanguage en_US\n\nwrod",
        "@node A\nwrod\n\n@documentlanguage de\n\nteh\n\nteh",
    ],
    "rst": [
        "Teh\n===\n\n:Author: Sam\n:Language: de\n\nteh :language-en:`wrod` teh\n\nteh",
        ".. meta::\n   :keywords: a\n   :http-equiv=Content-Language: de\n\nteh\n\nteh",
        "wrod\n\n.. class:: language-de\n\nteh\nteh\n\nwrod\n\n.. rst-class:: a language-de\n\n- teh\n\n- teh\n\nwrod",
        "wrod\n\n.. container:: language-de\n\n   teh\n\n   teh\n\nwrod\n\n.. note::\n   :class: language-de\n\n   teh\n\nwrod",
        "A\n==\n\nwrod\n\n.. class:: language-de\n\nTeh\n---\n\nteh\n\nTeh\n~~~\n\nteh\n\nB\n--\n\nwrod",
        ".. role:: language-de\n\nwrod :language-de:`teh` wrod",
        "+--------------------+\n| :language-de:`teh` |\n| smiple             |\n+--------------------+",
    ],
    "mail": [
        "From: a@b.c\nSubject: Teh\nContent-Language: de\n\nteh\n\nteh",
        "From: a@b.c\n\nwrod\n--part\nContent-Language: de, fr\n\nteh\n\nteh\n--part\n\nwrod",
    ],
}
# These declare nothing, or English.
ENGLISH = [
    *(("markdown", f"---\n{line}\n---\nwrod") for line in ("lang: en-GB", "language: python", "lang: ts", "lang:")),
    ("markdown", "---\ncode:\n  lang: de\n---\nwrod `[a]{lang=de}` wrod\n\n```{lang=de}\na\n```\nwrod"),
    ("markdown", '<code lang="de">a</code> wrod <a title="a lang=de" hreflang="de" data-lang="de">wrod</a>'),
    ("html", '<html lang="{{ page.lang }}"><p lang="">wrod</p><script lang="ts">a</script>wrod'),
    ("org", "#+begin_src org\n#+LANGUAGE: de\n#+end_src\nwrod"),
    ("latex", article("% \\usepackage[german]{babel}\n\\usepackage[german]{varioref}\\lstset{language=de}", "wrod")),
    ("latex", article("\\newcommand{\\de}{\\selectlanguage{german}}\\setotherlanguage{german}", "wrod")),
    ("typst", '#show quote: set text(lang: "de")\n#raw("a", lang: "de") wrod\n#set raw(lang: "de")\nwrod'),
    ("typst", '#let de(it) = text(lang: "de", it)\nwrod'),
    ("rst", ".. literalinclude:: a\n   :language: de\n\nwrod\n\n:Language: German\n\nwrod"),
    ("rst", ".. container:: language-switcher\n\n   wrod"),
    ("mail", "From: a@b.c\nContent-Language: de, en\n\nwrod"),
]
each_german_text = pytest.mark.parametrize(
    ("syntax", "text"), [(syntax, text) for syntax, texts in GERMAN.items() for text in texts]
)


@each_german_text
def test_only_the_english_is_read(syntax, text):
    assert_grades(syntax, text)
    assert_grades(syntax, text.replace("\n", "\r\n"))
    layout = SYNTAXES[syntax].read(text)
    assert {layout.language_at(word.start()) for word in re.finditer("(?<!# )teh", text)} == {"de"}


@each_german_text
def test_the_rest_reads_alike_from_each_restart_point(syntax, text):
    whole = SYNTAXES[syntax].read(text)
    for start, _ in whole.restart_points:
        part = Part(at_start=start == 0, language=whole.language_at(start))
        assert SYNTAXES[syntax].read(text[start:], part=part).prose.count("wrod") == text.count("wrod", start)
        assert "teh" not in SYNTAXES[syntax].read(text[start:], part=part).prose


@each_german_text
def test_only_the_english_is_marked_or_changed(checker, syntax, text):
    text = text.replace("wrod", "We recieve it.").replace("Wrod", "We recieve it").replace("teh", "Literatur")
    marked = [finding.text for finding in checker.window(US).findings(text, syntax) if finding.text != "smiple"]
    assert marked == ["recieve"] * text.count("recieve")
    assert fixed(checker, syntax, text) == text.replace("recieve", "receive")


@pytest.mark.parametrize(("syntax", "text"), ENGLISH)
def test_what_declares_no_other_language(syntax, text):
    assert_grades(syntax, text)
    assert_parts_agree(syntax, text)


def test_a_language_that_a_macro_names_is_protected():
    assert_grades("latex", r"wrod \foreignlanguage{\mine}{smiple} wrod \selectlanguage{\mine} smiple")


def test_a_role_may_be_defined_to_have_a_language():
    assert_grades("rst", ".. role:: german(emphasis)\n   :class: language-de\n\nwrod :german:`teh` wrod")


@pytest.mark.parametrize(
    ("written", "code"),
    [("naustrian", "de-AT"), ("pt_br.UTF-8", "pt-BR"), ("zh-Hant", "zh-Hant"), ("FRENCH", "fr"), ("klingon", "mis")],
)
def test_a_language_is_recorded_by_its_code(written, code):
    text = f"One \\foreignlanguage{{{written}}}{{two}} three"
    layout, start = SYNTAXES["latex"].read(text), text.index("two")
    assert layout.languages == [(start, start + 3, code)]
    assert layout.after(start + 1).languages == [(0, 2, code)]
    assert joined([layout, layout], 2).language_at(len(text) + 2 + start) == code


def test_the_sentence_goes_on_through_a_span(checker):
    for text in ("We say [un exemple]{lang=fr} when we can.", "---\nlang: de\n---\nEs heißt [the end]{lang=en} hier."):
        assert not list(checker.window(US).findings(text, "markdown"))


@pytest.mark.parametrize(
    ("syntax", "head"),
    [
        ("markdown", "---\nlang: de\n---\n"),
        ("org", "#+TITLE: A\n#+LANGUAGE: de\n"),
        ("latex", "\\selectlanguage{de}"),
        ("html", '<html lang="de">'),
        ("html", '<div lang="de">'),
    ],
)
def test_reading_around_an_edit_gives_what_reading_the_whole_does(syntax, head):
    chance, text = random.Random(1), head + "\n\n<b>one</b> two\n\n" * 100
    kept = IncrementalLayout(SYNTAXES[syntax], Declared(), text)
    for language in ("en", "fr", "de", "en", "de"):
        far = text.index("two", chance.randrange(500, 1500))
        for edit in (Edit(head.index("de"), 2, 2, new=language), Edit.replacing(far, "", "three ")):
            kept.apply_edit(edit)
            text = text[: edit.at] + edit.new + text[edit.at + edit.removed :]
            kept.parse_around(text, edit.at, edit.at + edit.inserted)
            whole = SYNTAXES[syntax].read(text)
            assert (kept.layout.prose, kept.layout.languages) == (whole.prose, whole.languages)
            assert ("three" in kept.layout.prose) == (language == "en" and "three" in text)


@pytest.mark.parametrize(
    ("syntax", "piece"),
    [
        ("html", "<b lang=de>a </i>"),
        ("markdown", "[a]{lang=de} "),
        ("markdown", "::: {lang=de}\n"),
        ("latex", "{\\selectlanguage{german} a "),
        ("typst", '#text(lang: "de")[a '),
        ("rst", ".. class:: language-de\n\nA\n==\n\n"),
        ("org", "* A\n:PROPERTIES:\n:EXPORT_LANGUAGE: de\n:END:\n"),
    ],
)
def test_any_number_of_declarations_is_read_in_good_time(syntax, piece):
    assert SYNTAXES[syntax].read(piece * 10_000).languages
