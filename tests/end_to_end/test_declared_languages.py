"""In Emacs and the language server, a language that is declared at the top of a long buffer holds far below it."""

import json

import pytest

from support import emacs

# Long, but with few words to check.
PARAGRAPH = f"Number {10**400}.\n\n"
# The head, and a line that begins a section.
DOCUMENTS = {
    "a.md": ("---\nlang: de\n---\n", "# A\n\n"),
    "a.txt": ("---\nlang: de\n---\n", ""),
    "a.org": ("#+TITLE: A\n#+LANGUAGE: de\n", "* A\n"),
    "a.tex": ("\\documentclass{book}\n\\usepackage[main=de]{babel}\n\\begin{document}\n", "\\section{A}\n"),
    "a.html": ('<html lang="de">\n', "<p>"),
    "a.rst": (":language: de\n\n", ""),
    "a.adoc": ("= A\n:lang: de\n\n", "== A\n\n"),
    "a.typ": ('#set text(lang: "de")\n', "= A\n\n"),
    "a.texi": ("@documentlanguage de\n", "@node A\n"),
    "a.eml": ("From: a@b.c\nContent-Language: de\n--text follows this line--\n", ""),
    "span.md": ("::: {lang=de}\n", ""),
    "span.tex": ("\\begin{otherlanguage}{de}\n", ""),
}
# Types a sentence at the end, and prints the last line and what is marked in it.
TYPE = """(goto-char (point-max)) (typist-type "We recieve it. ")
          (purview--check-now (line-beginning-position) (point-max))
          (typist-print (buffer-substring (line-beginning-position) (point-max)))
          (typist-print (length (purview--marks (line-beginning-position) (point-max))))"""


def in_emacs(folder, name, text, lisp):
    (folder / name).write_text(text)
    mode = "(message-mode)" if name.endswith(".eml") else ""
    start = f'(find-file "{name}") {mode} (switch-to-buffer (current-buffer)) (purview-mode)'
    return emacs(f"{start} {lisp}", cwd=folder, packages=True)


def redeclare(head, language):
    return f"(goto-char {head.rindex('de') + 1}) (delete-char 2) (insert {json.dumps(language)})"


@pytest.mark.parametrize("name", DOCUMENTS)
def test_typing_far_below_a_declaration_before_and_after_it_is_edited(tmp_path, name):
    head, section = DOCUMENTS[name]
    lisp = f"{TYPE} {redeclare(head, 'en')} {TYPE} {redeclare(head, 'fr')} {TYPE}"
    assert in_emacs(tmp_path, name, head + (section + PARAGRAPH) * 170, lisp) == [
        *("We recieve it. ", 0),
        *("We recieve it. We receive it. ", 1),
        *("We recieve it. We receive it. We recieve it. ", 0),
    ]


@pytest.mark.parametrize(
    ("name", "middle", "typed"),
    [("a.org", "", "We recieve it. "), ("a.tex", "\\selectlanguage{english}", "We receive it. ")],
)
def test_a_jump_further_than_is_usually_read(tmp_path, name, middle, typed):
    head, section = DOCUMENTS[name]
    half = (section + PARAGRAPH) * 400
    lisp = f"(setq purview--check-whole-buffer nil) (goto-char (point-max)) (recenter) {TYPE}"
    assert in_emacs(tmp_path, name, head + half + middle + half, lisp) == [typed, 0]


@pytest.mark.parametrize("name", ["a.md", "a.tex", "a.html", "span.md"])
def test_the_language_server_follows_a_declaration_that_is_edited(language_server, tmp_path, name):
    head, section = DOCUMENTS[name]
    at, text = head.rindex("de"), head + (section + PARAGRAPH) * 20 + "A wrod here.\n"
    buffer = language_server().start().open(text, tmp_path / name, "")
    buffer.edit(at, at + 2, "en").awaits("wrod")
    buffer.edit(at, at + 2, "fr").awaits()
    buffer.edit(len(text), len(text), '\nWe recieve it. <b lang="en">A smiple one.</b> \\textenglish{A smiple one.}\n')
    buffer.awaits("smiple")
