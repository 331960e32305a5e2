"""Markup, the commands, and living with the rest of Emacs."""

import json

import pytest

from documents import DOCUMENTS
from end_to_end.newcomer import documented_form
from purview import paths
from support import emacs, json_rows, purview

ALL_CHECKED = "(purview--check-now (point-min) (point-max))"


def choosing(choice):
    """Lisp that runs `purview-correct`, and picks the choice that has this text in it."""
    return f"""(let ((completing-read-function
                      (lambda (_ table &rest _) (seq-find (lambda (c) (string-search "{choice}" c)) (all-completions "" table)))))
                 (purview-correct)) (typist-wait)"""


@pytest.mark.parametrize(
    ("syntax", "name"),
    [("markdown", "a.md"), ("org", "a.org"), ("latex", "a.tex"), ("rst", "a.rst"), ("commit", "COMMIT_EDITMSG")],
)
def test_only_prose_is_marked_wherever_a_stretch_begins(tmp_path, syntax, name):
    # Long blocks, so that most events begin inside one.
    text = (
        DOCUMENTS[syntax]
        .replace("teh\n\nteh\n", "teh\n\nteh\n" * 600)
        .replace("    teh\n\n    teh\n", "    teh\n\n" * 600)
    )
    (tmp_path / name).write_text(text)
    lisp = f'(find-file "{name}") (purview-mode) {ALL_CHECKED} (typist-print (typist-marks))'
    assert emacs(lisp, cwd=tmp_path, packages=syntax == "markdown") == [["wrod"] * text.count("wrod")]


def test_mail():
    lisp = f"""(typist-buffer "To: teh\\nSubject: A wrod\\nX-Odd teh\\n--text follows this line--\\n> teh\\nA wrod.\\n" 'message-mode)
               {ALL_CHECKED} (typist-print (typist-marks))"""
    assert emacs(lisp) == [["wrod", "wrod"]]


def test_in_code_only_comments_and_strings_are_checked_and_only_comments_change():
    lisp = r"""(typist-buffer "" 'python-mode) (electric-indent-local-mode -1)
               (typist-type "teh = 'wrod we recieve it '  # We recieve getUserName now\nteh adn ") (typist-report)"""
    assert emacs(lisp) == [
        ["teh = 'wrod we recieve it '  # We receive getUserName now\nteh adn |", ["wrod", "recieve"]]
    ]


def test_the_table_of_modes_can_be_extended():
    lisp = """(push '((text-mode) :opaque ("%%.*?%%") :faces (bold)) purview-modes)
              (typist-buffer (concat "A wrod, %% a teh %% and " (propertize "adn" 'face 'bold) " here."))
              (cl-letf (((symbol-function 'font-lock-ensure) #'ignore)) (typist-wait)) (typist-print (typist-marks))"""
    assert emacs(lisp) == [["wrod"]]


def test_folded_text_waits_until_it_is_opened():
    lisp = """(typist-buffer "* A wrod\\nIt is a smiple body.\\n* Next\\n" 'org-mode) (org-overview) (typist-wait)
              (typist-print (typist-marks)) (outline-show-all) (typist-type (kbd "C-b")) (typist-print (typist-marks))"""
    assert emacs(lisp) == [["wrod"], ["wrod", "smiple"]]


def test_eldoc_gives_the_reason_and_the_context_lights_up():
    lisp = """(typist-buffer "Well. The parcel came form Spain.") (typist-wait) (goto-char 1) (purview-next)
              (purview--after-command) (purview--eldoc #'typist-print)
              (typist-print (buffer-substring (overlay-start purview--context-overlay) (overlay-end purview--context-overlay)))"""
    reason, context = emacs(lisp)
    assert "fits better here: from" in reason and "came form" in context and "Well" not in context


def test_next_and_previous_reach_unchecked_text():
    lisp = """(typist-buffer (concat "A wrod. " (apply #'concat (make-list 500 "All is well. ")) "A smiple end."))
              (goto-char 9) (purview-next) (typist-print (word-at-point)) (purview-previous) (typist-print (word-at-point))"""
    assert emacs(f"(require 'thingatpt) {lisp}") == ["smiple", "wrod"]


def test_taking_back_and_listing_corrections():
    lisp = """(typist-buffer) (typist-type "I recieve it. It wasnt there. So ") (purview-list-corrections)
              (typist-print (with-current-buffer "*Purview corrections*" (vconcat (split-string (buffer-string)))))
              (purview-take-back) (typist-type "it wasnt good. ") (typist-report)"""
    listed, typed = emacs(lisp)
    assert " ".join(listed) == (
        "1 wasnt wasn't I receive it. It wasn't there. So 1 recieve receive I receive it. It wasn't there. So"
    )
    assert typed == ["I receive it. It wasnt there. So it wasn't good. |", []]


@pytest.mark.parametrize(
    ("choice", "store"),
    [
        ("for good", "config/purview/words.txt"),
        ("directory", ".purview-words"),
        ("this file", "a.txt"),
        ("Emacs exits", None),
    ],
)
def test_saving_a_word(home, choice, store):
    lisp = f"""(find-file "a.txt") (insert "The blorptch met a blorptch.") (purview-mode) {choosing(choice)}
               (typist-print (typist-marks)) (save-buffer)"""
    assert emacs(lisp, cwd=home) == [[]]
    assert purview("check", home / "a.txt").returncode == (0 if store else 1)
    assert not store or "blorptch" in (home / store).read_text().splitlines()[-1]


def test_ignoring_an_instance_and_switching_a_rule_off():
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_text("# Mine\nlag = 3\n")
    lisp = f"""(typist-buffer "A wrod, and a wrod") {choosing("Ignore")} (purview--recheck-all) (typist-wait) (typist-report)
               (typist-buffer "We discussed about it") {choosing("Switch off")} (typist-report)"""
    assert [marks for _, marks in emacs(lisp)] == [["wrod"], []]
    assert paths.settings_file().read_text() == '# Mine\nlag = 3\nrules-off = ["discuss-about"]\n'


def test_correct_all_and_the_context_menu():
    lisp = """(typist-buffer "A wrod. It is smiple. The birdge fell.") (typist-wait)
              (let ((menu (purview-context-menu (make-sparse-keymap) `(mouse-3 (,(selected-window) 4 (0 . 0) 0)))))
                (funcall (nth 3 (cadr menu))))
              (typist-report)
              (let ((completing-read-function (lambda (&rest arguments) (nth 6 arguments)))) (purview-correct-all))
              (typist-report)"""
    assert emacs(lisp) == [
        ["A word. It is smiple. The birdge fell.|", ["smiple", "birdge"]],
        ["A word. It is simple. The bridge fell.|", []],
    ]


def test_options_apply_per_file_and_directory(tmp_path):
    (tmp_path / ".dir-locals.el").write_text("((nil (purview-auto . off)))")
    (tmp_path / "a.txt").write_text('-*- purview-dialect: "en_GB" -*-\n\nThe colour and the color. ')
    lisp = '(global-purview-mode) (find-file "a.txt") (goto-char (point-max)) (typist-type "I recieve it. ") (typist-report)'
    assert emacs(lisp, cwd=tmp_path)[0][1] == ["color", "recieve"]


@pytest.mark.parametrize(
    ("setup", "keys", "result"),
    [
        ('(insert "xxxxxxxxxxxxxxx") (goto-char 1) (overwrite-mode)', '"I recieve it "', "I receive it |xx"),
        (
            '(define-abbrev text-mode-abbrev-table "wr" "we really") (abbrev-mode)',
            '"So wr recieve it "',
            "So we really receive it |",
        ),
        ("(setq fill-column 10) (auto-fill-mode)", '"We will recieve the mail "', "We will\nreceive\nthe mail |"),
        ("(electric-quote-local-mode)", '"It\'s so. It wasnt mine "', "It’s so. It wasn’t mine |"),
        ("(require 'evil) (evil-local-mode)", '(kbd "i I SPC recieve SPC it SPC <escape>")', "I receive it| "),
        ('(setq default-directory "/ssh:nowhere.invalid:/")', '"I recieve it "', "I receive it |"),
    ],
)
def test_living_with_other_modes(setup, keys, result):
    lisp = f"(typist-buffer) {setup} (typist-type {keys}) (typist-report)"
    assert emacs(lisp, packages=True) == [[result, []]]


def test_it_stays_out_of_terminals_and_learns_nothing_from_encrypted_files():
    lisp = f"""(global-purview-mode) (require 'comint) (switch-to-buffer "shell") (comint-mode) (purview-mode) (typist-print purview-mode)
               (typist-buffer "We crossed the birdge") (setq buffer-file-name "/nowhere/notes.gpg") {choosing("bridge")}
               (typist-report) (typist-print (ignore-errors (purview-record-mode) t))"""
    assert emacs(lisp) == [None, ["We crossed the bridge|", []], None]
    assert purview("habits").stdout == ""


def test_flymake_lists_the_errors():
    lisp = """(typist-buffer (concat "A wrod.\\n" (make-string 500 ?\\n) "A smiple end."))
              (add-hook 'flymake-diagnostic-functions #'purview-flymake nil t) (flymake-mode) (flymake-start) (typist-wait)
              (typist-print (vconcat (sort (mapcar #'flymake-diagnostic-beg (flymake-diagnostics)) #'<)))"""
    assert emacs(lisp) == [[3, 511]]


def test_a_recording_replays_to_the_same_text(tmp_path):
    lisp = f"""(setq purview-record-directory "{tmp_path}") (typist-buffer "🎈 Old wrod. ") (purview-record-mode)
               (typist-type "I recieve teh mail. ") (kill-new "A smiple paste") (typist-type (kbd "C-y M-b M-DEL C-e"))
               (with-silent-modifications (insert "!")) (typist-type " It wasnt so. ") (purview-record-mode -1)
               (typist-print (buffer-string))"""
    (text,) = emacs(lisp)
    (log,) = tmp_path.iterdir()
    assert json.loads(purview("replay", "--json", log).stdout)["text"] == text and "receive the" in text
    assert {row.get("by") for row in json_rows(log.read_text())} == {None, "typed", "paste", "purview"}
    assert log.stat().st_mode & 0o077 == 0


def test_the_doctor_and_the_form_that_loads_the_programs_own_lisp():
    form = documented_form("docs/install.md", '"elisp-dir"')
    report = '(purview-doctor) (typist-print (with-current-buffer "*Purview doctor*" (buffer-string)))'
    (healthy,) = emacs(f'(require \'use-package) {form} (switch-to-buffer "a") (text-mode) {report}', packages=True)
    assert "PROBLEM" not in healthy and "word" in healthy and "mode on" in healthy
    (sick,) = emacs(f'(setq purview-program "no-such-purview") {report}')
    assert "PROBLEM  Program" in sick and "install purview-checker" in sick
