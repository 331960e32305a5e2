import os
from pathlib import Path

import pytest

from end_to_end.newcomer import documented_form
from purview.lexicon.words import DIALECT_NAMES
from support import emacs, purview


def test_the_protocol():
    lines = [
        "^A wrod xqzrtk here",
        "!",
        "@xqzrtk",
        "*Zorvik",
        "#",
        "^xqzrtk Zorvik",
        "+",
        r"$teh$ \emph{wrod}",
        "a wonder ful",
    ]
    banner, *answers = purview("pipe", "-a", "-m", "-B", stdin="\n".join(lines) + "\n").stdout.split("\n")
    assert banner.startswith("@(#) International Ispell Version 3.1.20")
    assert answers[1].startswith("& wrod ") and " 3: word" in answers[1]
    assert [answers[0], *answers[2:6]] == ["*", "# xqzrtk 8", "*", "", ""]
    assert answers[6].startswith("& wrod ") and answers[8].startswith("& ful ") and " 9: " in answers[8]
    assert purview("words", "list").stdout == "Zorvik\n"


def test_flags():
    assert purview("-l", stdin="A wrod and colour.\n").stdout == "wrod\ncolour\n"
    assert purview("-l", "-d", "british", stdin="A color and colour.\n").stdout == "color\n"
    assert "dialect cannot be 'deutsch'" in purview("-a", "-d", "deutsch", stdin="").stderr


def test_the_real_flyspell_and_ispell():
    lisp = """(setq ispell-program-name "purview") (require 'flyspell) (switch-to-buffer "text") (text-mode) (flyspell-mode)
      (dolist (repeats '(1 100))
        (erase-buffer) (dotimes (_ repeats) (insert "We recieve the wrod here.\\n")) (flyspell-buffer)
        (typist-print (vconcat (sort (delete-dups (mapcar (lambda (o) (buffer-substring (overlay-start o) (overlay-end o)))
                                (seq-filter #'flyspell-overlay-p (overlays-in 1 (point-max))))) #'string<))))
      (goto-char 6) (flyspell-auto-correct-word) (typist-print (buffer-substring 1 11))"""
    assert emacs(lisp) == [["recieve", "wrod"], ["recieve", "wrod"], "We receive"]


@pytest.mark.parametrize(
    "flags", [["-o"], ["--sug-mode=ultra"], ["--run-together", "-W", "2", "-r"], ["", "-i", "UTF-8"]]
)
def test_other_checkers_flags_are_ignored(flags):
    result = purview("-l", *flags, stdin="A wrod.\n")
    assert (result.stdout, result.stderr) == ("wrod\n", "")


def test_html_stays_the_syntax_when_tex_is_switched_off():
    answer = purview("-a", "-H", stdin='!\n-\n^<a title=x class="wrod">a wrod</a>\n').stdout.splitlines()[1:]
    assert [line.split(":")[0].split()[1::2] for line in answer] == [["wrod", "27"], []]


def test_every_dictionary_that_is_listed_can_be_chosen():
    names = {Path(line).name for line in purview("-D", "-a", os.devnull).stdout.splitlines() if line.startswith("/")}
    assert names >= {*DIALECT_NAMES, "default.aff"}
    for name in names - {*DIALECT_NAMES, "default.aff"}:
        assert purview("-l", "-d", name, stdin="A wrod.\n").stdout == "wrod\n"


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        (
            "en.pws",
            b"personal_ws-1.1 en 1 iso8859-1\nbl\xf6rptch",
            b"personal_ws-1.1 en 1 iso8859-1\nbl\xf6rptch\nxqzrtk\n",
        ),
        (".hunspell_en", "blörptch/S\r\n".encode(), "blörptch/S\r\nxqzrtk\r\n".encode()),
    ],
)
def test_a_personal_dictionary_is_read_and_saved_in(tmp_path, name, before, after):
    (tmp_path / name).write_bytes(before)
    answer = purview("-a", "-p", tmp_path / name, stdin="^blörptch xqzrtk\n*xqzrtk\n*xqzrtk\n#\n^xqzrtk\n").stdout
    assert answer.splitlines()[1:] == ["*", "# xqzrtk 10", "", "*", ""]
    assert (tmp_path / name).read_bytes() == after and purview("words", "list").stdout == ""


def test_aspell_can_read_a_personal_dictionary_that_was_begun_here(tmp_path):
    purview("-a", "-p", tmp_path / "new.pws", stdin="*xqzrtk\n#\n")
    assert (
        purview("list", "-d", "en", "-p", tmp_path / "new.pws", stdin="xqzrtk wrod", program="aspell").stdout
        == "wrod\n"
    )


TEXT = "The café isn’t open, and they don't mind its naïve wrod or colour. Zorvikk wouldn’t recieve it."
WAYS = """(require 'flyspell) (switch-to-buffer "text") (text-mode) (setq ispell-skip-html nil)
  (defun marked () (typist-print (vconcat (sort (delete-dups (mapcar (lambda (o) (buffer-substring (overlay-start o) (overlay-end o)))
                                   (seq-filter #'flyspell-overlay-p (overlays-in 1 (point-max))))) #'string<))))
  (defun asked-in (command)
    (let (asked)
      (cl-letf (((symbol-function 'ispell-command-loop) (lambda (_miss _guess word &rest _) (push word asked) nil)))
        (funcall command))
      (typist-print (vconcat (sort (delete-dups asked) #'string<)))))
  (flyspell-mode) (insert text) (flyspell-buffer) (marked)
  (asked-in #'ispell-buffer)
  (asked-in (lambda () (ispell-region 1 (point-max))))
  (asked-in (lambda () (goto-char 1) (while (re-search-forward "\\\\(?:^\\\\| \\\\)[[:alpha:]]" nil t) (save-excursion (ispell-word)))))
  (erase-buffer) (dotimes (_ 20) (insert text "\\n")) (flyspell-buffer) (marked)"""


@pytest.mark.parametrize(
    ("dictionary", "wrong"),
    [("nil", ["colour"]), ('"en_GB"', []), ('"british"', []), ('"american"', ["colour"]), ('"canadian"', [])],
)
def test_the_documented_set_up_in_every_command_of_ispell_el(home, dictionary, wrong):
    (home / "home/words").write_text("Zorvikk\n")
    set_up = documented_form("docs/editors.md", "ispell-program-name")
    choices = f'(setq ispell-dictionary {dictionary} ispell-personal-dictionary "~/words" text "{TEXT}")'
    assert emacs(set_up + choices + WAYS) == [[*wrong, "recieve", "wrod"]] * 5


def test_aspell_finds_the_same_slips_there():
    choices = (
        '(setq ispell-program-name "aspell" ispell-dictionary "en_GB" text "They don\'t recieve its wrod or colour.")'
    )
    assert emacs(choices + WAYS) == emacs(choices.replace("aspell", "purview") + WAYS) == [["recieve", "wrod"]] * 5


def test_a_real_word_on_its_own_is_right():
    assert purview("-l", stdin="its\nIts\npeoples\nthere\nloose\n").stdout == ""
