"""Living with Flymake and org-crypt."""

import re

import pytest

from support import ROOT, emacs, purview

FIRST_RECIPE = """(add-hook 'purview-mode-hook
                    (lambda () (add-hook 'flymake-diagnostic-functions #'purview-flymake nil t) (flymake-mode)))"""
RECIPE = re.search(r"Flymake:\s+```elisp(.*?)```", (ROOT / "docs/emacs.md").read_text(), re.DOTALL)[1]
DIAGNOSTICS = "(length (flymake-diagnostics))"


@pytest.mark.parametrize("recipe", [FIRST_RECIPE, RECIPE], ids=["first", "documented"])
def test_the_mode_turns_off_and_on_under_flymake(terminal, recipe):
    terminal.edit(text="A wrod. ", before=recipe).until(DIAGNOSTICS, 1)
    terminal.command("purview-mode").type("I recieve it. ").pause()
    assert terminal.ask(f"(vector purview-mode {DIAGNOSTICS} (buffer-string))") == [None, 0, "A wrod. I recieve it. "]
    terminal.marks().command("purview-mode").until(DIAGNOSTICS, 2)


@pytest.mark.parametrize(
    ("recipe", "commands"),
    [(FIRST_RECIPE, ["purview-mode"]), (RECIPE, ["purview-mode", "purview-mode"])],
    ids=["first", "documented"],
)
def test_a_key_typed_ahead_of_a_toggle_under_flymake_is_kept(terminal, recipe, commands):
    # If a command signals an error, Emacs discards the keys that are waiting.
    terminal.edit(text="A wrod. ", before=recipe).until(DIAGNOSTICS, 1)
    terminal.send_at_once("".join(f"\x1bx{name}\rI " for name in commands)).holds("A wrod. " + "I " * len(commands))


@pytest.mark.parametrize(
    "change",
    [
        "(let ((this-command 'any)) (flymake-mode))",
        "(let ((flymake-start-on-flymake-mode nil)) (flymake-mode))",
        "(save-window-excursion (with-current-buffer (clone-indirect-buffer nil t) (flymake-start)))",
    ],
    ids=["turned on again by a command", "turned on again without a check", "started in a clone"],
)
def test_flymake_gets_no_report_that_it_would_refuse(change):
    lisp = f"""{RECIPE} (typist-buffer "A wrod. ") (typist-wait) {change}
               (insert "A birdge. ") (purview--refresh-view purview--session) (typist-wait)
               (flymake-start) (typist-print {DIAGNOSTICS})"""
    assert emacs(lisp) == [2]


def test_the_flymake_backend_alone_turns_the_mode_on():
    lisp = """(switch-to-buffer "a") (text-mode) (insert "A wrod.")
              (add-hook 'flymake-diagnostic-functions #'purview-flymake nil t) (flymake-mode) (flymake-start)
              (typist-wait) (typist-report)"""
    assert emacs(lisp) == [["A wrod.|", ["wrod"]]]


@pytest.mark.parametrize(
    ("setup", "heading", "learned"),
    [
        ("", "* Notes", True),
        ("", "* Notes on a crypt :work:", True),
        ("", "* Notes :work:crypt:", False),
        ("", "#+FILETAGS: :crypt:", False),
        ('(setq org-crypt-tag-matcher "secret|hidden")', "* Notes :hidden:", False),
        ('(setq org-crypt-tag-matcher "-public")', "* Notes", False),
    ],
)
def test_only_an_org_file_with_an_encrypted_entry_is_secret(setup, heading, learned):
    lisp = f"""(require 'org-crypt) {setup} (typist-buffer "{heading}\\nWe crossed the birdge" 'org-mode)
               (let ((completing-read-function (lambda (&rest _) "bridge"))) (purview-correct))"""
    emacs(lisp)
    assert ("birdge" in purview("habits").stdout) == learned


def test_a_tag_that_is_typed_later_ends_learning_and_recording(terminal):
    terminal.edit("a.org", before='(require \'org-crypt) (setq purview-record-directory (expand-file-name "logs"))')
    terminal.command("purview-record-mode").type("* Bank :crypt:\rWe crossed the birdge").press("M-$", "1")
    terminal.holds("* Bank :crypt:\nWe crossed the bridge").until("purview-record-mode", None)
    assert purview("habits").stdout == ""
    assert '"W"' not in "".join(log.read_text() for log in (terminal.folder / "logs").iterdir())
