import pytest

from grades import assert_grades, assert_parts_agree

SYNTAXES = ["plain", "markdown", "mdx", "html", "org", "latex", "rst", "asciidoc", "typst", "texinfo"]
YAML = """---
# teh
layout: teh
title: A smiple `teh` title: smiple # teh
Description: "A smiple \\" # smiple
  smiple" # teh
tags:
  - teh
seo:
  title: teh
abstract: >- # teh
  A smiple $teh$ text

  and: smiple
author: teh
---
"""
TOML = """+++
slug = "teh"
title = 'A smiple' # teh
description = \"""
A "smiple"

smiple\"""
[params]
title = "teh"
+++
"""


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_what_the_reader_sees_is_protected_and_the_rest_hidden(syntax):
    for front in (YAML, TOML, YAML.replace("\n", "\r\n")):
        assert_grades(syntax, front + "A wrod\n\nA wrod\n")
        assert_parts_agree(syntax, front + "A wrod\n\nA wrod\n")
    assert_grades(syntax, "---\nlayout: smiple\ntitle: A smiple ")


@pytest.mark.parametrize(
    "entry",
    [
        "title:\n  en: teh\n  fr: teh",
        "title:\n  - teh",
        "title: [teh]",
        "title: *teh",
        "title:\nslug: teh",
        "title:\n  A smiple\n  smiple",
        "title: 'It''s smiple' # teh",
        '"title": smiple',
        "title: Smiple: a smiple",
        "subtitle-style: teh",
    ],
)
def test_the_forms_of_a_value(entry):
    assert_grades("html", f"---\n{entry}\n---\n<p>A wrod</p>")


def test_the_body_begins_as_a_document_does():
    assert_grades("asciidoc", "---\nslug: teh\n---\n= A wrod\nSam Smiple\n\nA wrod\n")


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("plain", "---\nA wrod here\n---\nA wrod\n"),
        ("rst", "---\nAPI\n---\n\nA wrod\n"),
        ("commit", "---\nlayout: wrod\n---\n"),
        ("yaml", "---\n# This is a wrod\nlayout: teh\n---\n"),
    ],
)
def test_what_only_looks_like_it(syntax, text):
    assert_grades(syntax, text)
