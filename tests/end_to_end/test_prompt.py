"""The prompt for a correction, and the commands that lead to it."""

import pytest

from purview import paths
from support import purview

FRONT_ENDS = {
    "default": "",
    "fido": "(fido-vertical-mode)",
    "vertico": "(vertico-mode)",
    "flex": "(setq completion-styles '(flex))",
    "ivy": "(ivy-mode)",
    "helm": "(require 'helm-mode) (helm-mode)",
}
PROMPT = "(let ((window (active-minibuffer-window))) (and window (with-selected-window window (minibuffer-prompt))))"


def asked_about(terminal, text):
    return terminal.until(f'(let ((prompt {PROMPT})) (and prompt (cadr (split-string prompt "\\""))))', text)


@pytest.mark.parametrize("front_end", FRONT_ENDS.values(), ids=FRONT_ENDS)
def test_what_is_typed_is_what_is_put_in(terminal, front_end):
    terminal.edit(text="A xqzrtk, a birdge, a smiple and a wrod.", before=front_end).press("C-u", "M-$")
    asked_about(terminal, "xqzrtk").type("word\r")
    asked_about(terminal, "birdge").type("very much? \r")
    asked_about(terminal, "smiple").type("sim\r")
    asked_about(terminal, "wrod").type("1")
    terminal.holds("A word, a very much? , a sim and a word.")
    assert not paths.words_file().exists() and "verymuch" not in purview("habits").stdout


@pytest.mark.parametrize("front_end", ["fido", "vertico", "ivy"])
def test_a_choice_can_still_be_selected_in_the_list(terminal, front_end):
    terminal.edit(text="We crossed the birdge, a wrod.", before=FRONT_ENDS[front_end]).press("C-u", "M-$")
    asked_about(terminal, "birdge").press("Enter")
    second = asked_about(terminal, "wrod").ask("(cadr (purview--suggestions (get-char-property 28 'purview)))")
    terminal.press("Down", "Enter").holds(f"We crossed the bridge, a {second}.")


def test_skipping_going_back_and_quitting(terminal):
    terminal.edit(text="A wrod. It is smiple. The birdge fell. I recieve it.").press("C-u", "M-$")
    asked_about(terminal, "wrod").press("M-p")
    asked_about(terminal, "wrod").press("M-n")
    asked_about(terminal, "smiple").press("1")
    asked_about(terminal, "birdge").press("M-p")
    asked_about(terminal, "wrod").press("1")
    asked_about(terminal, "birdge").press("C-g")
    asked_about(terminal, None).holds("A word. It is simple. The birdge fell. I recieve it.").until("(eobp)", True)


def test_the_plain_prompt_moves_between_marks(terminal):
    terminal.edit(text="A wrod. It is smiple. The birdge fell.").press("M-$")
    for word, key in [("birdge", "M-p"), ("smiple", "M-p"), ("wrod", "M-p"), ("wrod", "M-n"), ("smiple", "1")]:
        asked_about(terminal, word).press(key)
    asked_about(terminal, None).holds("A wrod. It is simple. The birdge fell.").until("(eobp)", True)


def test_every_occurrence_is_corrected_but_not_in_code(terminal):
    text = "Birdge tolls rose. The `birdge` fell on a BIRDGE and a birdgehead.\n\n```\nbirdge\n```\n\nWe crossed the birdge"
    terminal.edit("a.md", text).press("M-$")
    asked_about(terminal, "birdge").press("%").expect('Correct every "birdge"').press("1")
    terminal.holds(text.replace("Birdge", "Bridge").replace("BIRDGE", "BRIDGE").replace("the birdge", "the bridge"))
    assert purview("habits").stdout.split() == ["1", "birdge", "->", "bridge"]
    terminal.press("C-_").holds(text)


def test_a_real_word_is_corrected_only_where_it_is_marked(terminal):
    text = "The parcel came form Spain. Fill in the form today. The letter came form Italy."
    terminal.edit(text=text).press("M-$")
    asked_about(terminal, "form").press("%").expect("Correct every").press("1")
    terminal.holds(text.replace("came form", "came from"))


def test_suggestions_for_a_word_with_no_mark(terminal):
    terminal.edit(text="A wrod. We saw the desert. ").marks("wrod").press("C-u", "C-u", "M-$")
    asked_about(terminal, "desert").expect("1 dessert").press("1").holds("A wrod. We saw the dessert. ")


def test_a_real_word_that_is_saved_is_not_doubted_again(terminal):
    text = "It is just a small thing, and it is nit a problem."
    terminal.edit(text=text).marks("nit").press("M-$")
    asked_about(terminal, "nit").press("@").marks().type(" This is nit the end. ").pause().marks()
    assert purview("check", stdin=text).returncode == 0
    terminal.command("purview-remove-word").type("nit\r").marks("nit", "nit")
    assert purview("words", "list").stdout == ""


@pytest.mark.parametrize("key", "/*+")
def test_a_word_is_removed_from_wherever_it_was_saved(terminal, key):
    terminal.edit(text="We saw a xqzrtk there.\n").marks("xqzrtk").press("M-$")
    asked_about(terminal, "xqzrtk").type(key).marks()
    terminal.command("purview-remove-word").type("xqzrtk\r").marks("xqzrtk")


def test_checking_afresh_forgets_what_was_ignored(terminal):
    terminal.edit(text="A wrod here.").press("M-$")
    asked_about(terminal, "wrod").press("=").marks().command("purview-recheck").marks("wrod")


@pytest.mark.parametrize(("key", "kept"), [("b", False), ("f", True), ("p", True)])
def test_switching_the_dialect(terminal, key, kept):
    terminal.edit(text="The colour and the color.\n").marks("colour")
    terminal.command("purview-switch-dialect").type("en_GB\r").expect("Keep it for").type(key).marks("color")
    terminal.ask('(save-buffer) (kill-buffer) (setq onlooker-buffer (find-file "a.txt")) (purview-mode)')
    terminal.marks("color" if kept else "colour")
    assert (terminal.folder / ".purview.toml").exists() == (key == "p")


FOLDED = "* One\nIt is a smiple body.\n* Two\nAll is well.\n"


@pytest.mark.parametrize("style", ["overlays", "text-properties"])
def test_folded_text_is_shown_before_it_is_visited_or_changed(terminal, style):
    terminal.edit("a.org", FOLDED, f"(setq org-fold-core-style '{style})", "(goto-char 1) (org-overview)")
    terminal.press("C-u", "M-$")
    asked_about(terminal, "smiple").expect("It is a smiple body").press("C-g").until("(and (invisible-p 15) t)", True)
    terminal.command("purview-next").expect("It is a smiple body").until("(invisible-p (point))", None)


def test_text_that_cannot_be_shown_is_passed_over(terminal):
    terminal.edit(text="A wrod. It is smiple.", after="(put-text-property 1 8 'invisible t)").press("C-u", "M-$")
    asked_about(terminal, "smiple").press("1").holds("A wrod. It is simple.")
    asked_about(terminal, None)
