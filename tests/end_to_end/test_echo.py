"""What the echo area says, and what the mode leaves behind."""

import pytest

from support import ROOT


def test_each_correction_is_named_while_typing_goes_on(terminal):
    terminal.start("-l", ROOT / "examples/try.el").expect("(Text Purview")
    terminal.type("I recieve mail").expect("Purview: recieve → receive (C-c z takes it back)")
    terminal.press("C-c", "z").expect("I recieve mail").expect('Put back "recieve"')


def test_corrections_that_come_together_are_all_named(terminal):
    terminal.edit(after="(setq purview-announce-duration 20)").type("I recieve teh mail ")
    terminal.expect("recieve → receive, teh → the (M-x purview-take-back takes the last back)")


def test_a_correction_is_listed_again_when_undo_brings_it_back(terminal):
    listed = "(length (purview--intact-corrections))"
    terminal.edit().type("I recieve ").holds("I receive ").press("C-_").holds("I recieve ").until(listed, 0)
    terminal.press("C-g", "C-_").holds("I receive ").until(listed, 1)
    terminal.press("C-a", "C-k").until(listed, 0).press("C-_").until(listed, 1)
    terminal.command("purview-take-back").holds("I recieve ")


@pytest.mark.parametrize("before", ["", "(add-hook 'text-mode-hook #'purview-mode)", "(global-purview-mode)"])
def test_eldoc_is_left_off_and_the_reason_still_shows(terminal, before):
    terminal.edit(text="A wrod here.", before=before).marks("wrod").press("M-b", "M-b")
    terminal.expect("Two letters are swapped: word").until("eldoc-mode", None)


def test_eldoc_gives_the_reason_where_it_is_on(terminal):
    terminal.edit("a.el", ";; A wrod here.").marks("wrod").until("eldoc-mode", True).press("M-b", "M-b")
    terminal.expect("Two letters are swapped: word")
    terminal.until("(purview-mode -1) (memq 'purview--eldoc eldoc-documentation-functions)", None)
    terminal.until("eldoc-mode", True)
