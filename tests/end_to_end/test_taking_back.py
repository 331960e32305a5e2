"""Undo, `purview-take-back`, and what is learned from them."""

from support import emacs, purview

BIND = '(global-set-key (kbd "C-c z") #\'purview-take-back) (setq purview-announce-duration 60)'


def test_only_the_second_undo_teaches_a_habit_and_that_is_said_and_can_be_reversed(terminal):
    terminal.edit(after=BIND).type("adn ").holds("and ").press("C-_").holds("adn ")
    terminal.type("so adn ").holds("adn so and ")
    assert purview("habits").stdout == ""
    terminal.press("C-_").expect('"adn" will not be corrected again').type("so").expect("M-x purview-forget-habit")
    terminal.type(" adn so it is as it is ").holds("adn so adn so adn so it is as it is ")
    assert "adn -> and  (undone" in purview("habits").stdout
    terminal.command("purview-forget-habit").expect("default adn").press("Enter").expect("Forgot")
    terminal.type("adn so ").holds("adn so adn so adn so it is as it is and so ")


def test_the_last_key_of_take_back_repeats_it(terminal):
    terminal.edit(after=BIND).type("I recieve teh mail adn it wasnt so. ")
    terminal.holds("I receive the mail and it wasn't so. ").expect("Purview: teh → the, adn → and, wasnt → wasn't (")
    terminal.press("C-c", "z", "z", "z").holds("I receive teh mail adn it wasnt so. ")
    terminal.type("Oz").command("purview-take-back").press("Enter").holds("I recieve teh mail adn it wasnt so. Oz\n")


def test_undo_after_a_later_command_undoes_that_command():
    lisp = """(typist-buffer) (typist-wait) (kill-new " of that") (execute-kbd-macro "So becuase\\C-y") (typist-wait)
              (typist-report) (typist-type (kbd "C-/")) (typist-type " ") (typist-report)"""
    assert emacs(lisp) == [["So because of that|", []], ["So becuase |", ["becuase"]]]
