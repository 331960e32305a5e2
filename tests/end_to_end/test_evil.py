"""Under evil, a correction belongs to the insertion in which the slip was typed."""

import pytest

from support import emacs, purview, stalled_daemon

EVIL = "(require 'evil) (evil-mode)"


def escape(terminal):
    """A key that came hard on the heels of ESC would be read as a meta key."""
    return terminal.press("Escape").until("evil-state", "normal")


def after_each(text, *steps, setup=""):
    """The buffer's text after each of the steps, which are keys."""
    lisp = f'{EVIL} (typist-buffer "{text}") (goto-char 1) {setup} (typist-wait)'
    lisp += "".join(f'(typist-type "{keys}") (typist-print (buffer-string))' for keys in steps)
    return emacs(lisp, packages=True)


def test_escape_finishes_the_word_and_undo_takes_whole_insertions(terminal):
    terminal.edit(text="Top", before=EVIL, after="(setq purview-announce-duration 60)")
    escape(terminal.type("oA line becuase")).holds("Top\nA line because")
    terminal.until("(- (point-max) (point))", 1).expect("becuase → because")
    terminal.type(".").holds("Top\nA line because\nA line because")
    terminal.type("u").pause().holds("Top\nA line because")
    terminal.type("u").holds("Top")
    assert purview("habits").stdout == "" and "→" not in terminal.screen()


def test_a_verdict_that_comes_late_makes_no_undo_step(terminal):
    terminal.edit(text="Top", before=EVIL, after="(setq purview-settle-timeout 0.1)")
    with stalled_daemon():
        escape(terminal.type("oThe enviroment")).holds("Top\nThe enviroment")
    terminal.holds("Top\nThe environment").until("(- (point-max) (point))", 1).type("u").holds("Top")


def test_a_macro_is_played_on_the_text_that_it_was_recorded_on(terminal):
    """The writer mends the slip by counting characters, which would spoil a word that had been corrected."""
    escape(terminal.edit(text="Top", before=EVIL).type("qqoSo becuase")).type("3hxpq").holds("Top\nSo because")
    terminal.type("@q").pause().holds("Top\nSo because\nSo because")


@pytest.mark.parametrize(
    ("text", "keys", "result"),
    [
        ("Top", r"2oThe enviroment\e", "Top\nThe environment\nThe environment"),
        ("", r"3iI recieve it. \e", "I receive it. " * 3),
        ("one\ntwo\nsix", r"\C-vjjIWe recieve \e", "We receive one\nWe receive two\nWe receive six"),
        ("I sent it.", r"wcwrecieve\e", "I receive it."),
        ("It is and", r"wwRbecuase\e", "It is because"),
    ],
    ids=["count of lines", "count", "block", "change", "replace"],
)
def test_every_kind_of_insertion_is_mended_within_its_undo_step(text, keys, result):
    assert after_each(text, keys, "u") == [result, text]


def test_with_fine_undo_the_last_correction_goes_with_the_last_keys():
    assert after_each("", r"iSo becuase\e", "u", setup="(setq evil-want-fine-undo t)") == ["So because", ""]


def test_a_repeat_erases_no_more_than_the_insertion_did():
    """The correction is a character longer than the slip, and so takes one more backspace."""
    erased = r"\d" * len(" The environment ")
    texts = after_each("One.\nTwo.", "A The enviroment ", rf"{erased} So\e", "j.")
    assert texts == ["One. The environment \nTwo.", "One. So\nTwo.", "One. So\nTwo. So"]


def test_a_repeat_takes_back_what_the_insertion_did():
    line = "We recieved [sic] it, as the letter has it"
    texts = after_each("", "oWe recieved ", "[sic] ", r"it, as the letter has it\e", ".")
    assert texts[0] == "\nWe received " and texts[-1] == f"\n{line}\n{line}"


def test_one_command_in_normal_state_does_not_finish_the_word():
    assert after_each("", r"iSo becaus\C-ozz", r"e\e") == ["So becaus", "So because"]
