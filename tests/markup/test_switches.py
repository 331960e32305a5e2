import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree

COMMENTS = {
    "markdown": "<!-- {} -->",
    "mdx": "{{/* {} */}}",
    "html": "<!-- {} -->",
    "org": "# {}",
    "latex": "% {}",
    "rst": ".. {}",
    "asciidoc": "// {}",
    "typst": "// {}",
    "texinfo": "@c {}",
    "commit": "# {}",
    "plain": "{}",
}
PAIRS = [
    ("purview: off", "purview: on"),
    ("cSpell:disable", "spell-checker: enable"),
    ("codespell:ignore-begin", "codespell:ignore-end"),
    ("vale off", "vale on"),
    ("vale Vale.Spelling = NO", "vale Vale.Spelling = YES"),
    ("LTeX: enabled=false", "LTeX: enabled=true"),
    ("LTeX: language=de-DE", "LTeX: language=en-GB"),
]


@pytest.mark.parametrize("syntax", COMMENTS)
@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair[0])
def test_off_and_on(syntax, pair):
    off, on = map(COMMENTS[syntax].format, pair)
    text = f"A wrod.\n\n{off}\n\nA teh.\n\nA teh.\n\n{on}\n\nA wrod.\n\n{off}\n\nA teh."
    assert_grades(syntax, text)
    assert_parts_agree(syntax, text)


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("markdown", "A wrod\na teh <!-- purview: ignore -->\na wrod"),
        ("markdown", "<!-- cspell:disable-next-line -->\nA teh\na wrod"),
        ("markdown", "[//]: # (purview: off)\n\nA teh"),
        ("python", "a = 'teh'  # noqa  # cspell:disable-line\nb = 'smiple'"),
        ("python", "# It is the teh and the wrod  # codespell:ignore teh,other\n# It is the teh # codespell:ignore"),
        ("python", "# purview: off\n# It is the teh\n# purview: on\n# It is the wrod"),
    ],
)
def test_lines_and_words(syntax, text):
    assert_grades(syntax, text)


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("markdown", "Write purview: off, or `<!-- purview: off -->`.\n\n```\n<!-- vale off -->\n```\nA wrod"),
        ("python", "a = 'purview: off'\n# Write `purview: off` for the wrod, or purview: offset.\n# It is the wrod"),
        ("plain", "Then write purview: off and a wrod."),
    ],
)
def test_only_a_comment_switches(syntax, text):
    assert_grades(syntax, text)


def test_a_file_lists_its_own_words():
    text = "<!-- cspell:ignore Zorvik, blorp -->\n% LocalWords: vrbnx\n/* cSpell:words flim */ more"
    assert SYNTAXES.local_words(text) == ["Zorvik", "blorp", "vrbnx", "flim"]
