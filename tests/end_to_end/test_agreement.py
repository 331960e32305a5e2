"""Emacs, which sends a buffer in stretches, marks what `purview check` finds in the whole file."""

import pytest

from grades import SYNTAXES
from support import ROOT, emacs, json_rows, purview

ALL_MARKS = """(purview-mode) (purview--check-now (point-min) (point-max))
               (typist-print (vconcat (mapcar (lambda (mark) (1- (overlay-start mark))) (purview--marks 1 (point-max)))))"""
FILLER = "All is well here, and the day is long.\n\n"
LONG_BLOCKS = {
    "a.md": ("```\n", "```\n"),
    "a.org": ("#+begin_src text\n", "#+end_src\n"),
    "a.tex": ("\\begin{verbatim}\n", "\\end{verbatim}\n"),
    "a.html": ("<pre>\n", "</pre>\n"),
    "a.adoc": ("----\n", "----\n"),
    "a.texi": ("@example\n", "@end example\n"),
    "a.typ": ("```\n", "```\n"),
    "a.txt": ("purview: off\n", "purview: on\n"),
    "a.el": (";; purview: off\n(", ")\n;; purview: on\n;;"),
}


def marks_in_emacs(folder, name, lisp=ALL_MARKS):
    return emacs(f'(find-file "{name}") {lisp}', cwd=folder, packages=True)[0]


@pytest.mark.parametrize("sample", sorted((ROOT / "tests/samples").iterdir()), ids=lambda path: path.name)
def test_the_same_words_are_marked(tmp_path, sample):
    # One slip throughout, so that what was learned on the way makes no difference.
    name, text = sample.name.removesuffix(".txt"), sample.read_text()
    text = "\n".join(text.replace(word, " wrod ") for word in (" the ", " and ", " is ", " a "))
    (tmp_path / name).write_text(text)
    found = [row["start"] for row in json_rows(purview("check", "--format=json", tmp_path / name).stdout)]
    slips = [
        [start for start in marks if text.startswith("wrod", start)]
        for marks in (marks_in_emacs(tmp_path, name), found)
    ]
    assert slips[0] == slips[1] and len(slips[0]) > 5


@pytest.mark.parametrize("name", LONG_BLOCKS)
def test_a_block_longer_than_any_message(tmp_path, name):
    opener, closer = LONG_BLOCKS[name]
    text = opener + '"a teh here"\n\n' * 6000 + closer + "A wrod here.\n"
    (tmp_path / name).write_text(text)
    assert marks_in_emacs(tmp_path, name) == [text.index("wrod")]


@pytest.mark.parametrize("name", ["a.md", "a.org", "a.tex"])
@pytest.mark.parametrize("paragraphs", [2_000, 20_000], ids=["run-up", "anchor"])
def test_typing_far_into_a_buffer(tmp_path, name, paragraphs):
    opener, closer = LONG_BLOCKS[name]
    section = {"a.md": "# ", "a.org": "* ", "a.tex": "\\section{} "}[name] + FILLER * 4 + opener + FILLER * 46 + closer
    (tmp_path / name).write_text(section * (paragraphs // 50))
    lisp = f"""(switch-to-buffer (current-buffer)) (purview-mode) (goto-char (- (point-max) {len(closer) + 1}))
               (typist-type "I recieve it. ") (goto-char (point-max)) (typist-type "We recieve it. ")
               (typist-print (buffer-substring (- (point-max) 29 {len(closer) + 1}) (point-max)))"""
    assert marks_in_emacs(tmp_path, name, lisp).endswith(f"I recieve it. \n{closer}We receive it. ")


def test_a_fence_may_open_on_the_line_from_which_an_anchor_is_sought(tmp_path):
    text = "```\nIn code.\n\nStill code.\n```\n\nProse again.\n\nThe end.\n"
    (tmp_path / "a.md").write_text(text)
    lisp = "(typist-print (1- (purview-markdown-anchor 1 (point-max))))"
    assert marks_in_emacs(tmp_path, "a.md", lisp) == text.index("The end")


def test_emacs_knows_every_name_that_the_command_line_does():
    index = SYNTAXES._index
    names = {
        name: "nil" if syntax in ("plain", "unknown") else syntax
        for syntax, entry in index.items()
        for name in [*(f"a{suffix}" for suffix in entry.get("extensions", ())), *entry.get("names", ())]
    }
    lisp = "".join(
        f"""(with-temp-buffer (text-mode) (setq buffer-file-name "/{name.replace("*", "a")}")
              (typist-print (format "%s %s" (plist-get (purview--mode-entry) :syntax) (plist-get (purview--mode-entry) :protected)))
              (setq buffer-file-name nil))"""
        for name in names
    )
    assert emacs(lisp) == [
        f"{syntax} {'t' if name in index['unknown']['names'] else 'nil'}" for name, syntax in names.items()
    ]
