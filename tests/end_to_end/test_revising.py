"""Slips are mended where people revise, in the first word of an item, and in a program's documentation."""

import pytest

from support import emacs

PARAGRAPH = (
    "The tide came in very slowly over the long flat sands, and the\n"
    "boats that lay there began to lift, one after another, until the\n"
    "whole harbour was afloat again."
)
WORDS = '(vconcat (split-string (buffer-string) "[ \\n;]+" t))'


def replace_word(terminal, name, text, old, new, setup=""):
    terminal.edit(name, text, after=f'{setup} (search-backward "{old}")')
    return terminal.press("M-d").type(new)


@pytest.mark.parametrize("old", ["slowly", "lift"])
@pytest.mark.parametrize("column", [30, 70, 200])
def test_refilling_does_not_cancel_a_correction(terminal, old, column):
    replace_word(terminal, "a.txt", PARAGRAPH, old, "rapdily", f"(setq fill-column {column})").press("M-q")
    terminal.until(WORDS, PARAGRAPH.replace(old, "rapidly").split())


@pytest.mark.parametrize(("name", "prefix"), [("a.el", ";; "), ("a.org", ""), ("a.md", ""), ("a.tex", "")])
def test_nor_does_a_modes_own_way_of_refilling(terminal, name, prefix):
    text = prefix + PARAGRAPH.replace("\n", "\n" + prefix)
    replace_word(terminal, name, text, "slowly", "rapdily", "(setq fill-column 30)").press("M-q")
    terminal.until(WORDS, PARAGRAPH.replace("slowly", "rapidly").split())


def test_nor_does_indenting(terminal):
    text = "(progn\n;; The tide came in very slowly over the sands.\n1)"
    replace_word(terminal, "a.el", text, "slowly", "rapdily").press("Tab")
    terminal.holds("(progn\n  ;; The tide came in very rapidly over the sands.\n1)")


def test_one_undo_takes_back_the_refilling_with_its_correction(terminal):
    replace_word(terminal, "a.txt", PARAGRAPH, "slowly", "rapdily", "(setq fill-column 30)").press("M-q")
    terminal.until(WORDS, PARAGRAPH.replace("slowly", "rapidly").split())
    terminal.press("C-_").holds(PARAGRAPH.replace("slowly", "rapdily"))


def test_refilling_changes_nothing_that_was_not_typed(terminal):
    text = PARAGRAPH.replace("boats", "baots")
    replace_word(terminal, "a.txt", text, "slowly", "fast", "(setq fill-column 30)").press("M-q").pause()
    terminal.until(WORDS, text.replace("slowly", "fast").split())
    assert "baots" in terminal.ask("(onlooker-marks)")


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("a.org", "* TODO Wirte the summary ", "Write"),
        ("a.txt", "- Wirte the summary ", "Write"),
        ("COMMIT_EDITMSG", "Fxi race in the timer ", "Fix"),
    ],
)
def test_the_first_word_of_an_item(terminal, name, typed, meant):
    slip = next(word for word in typed.split() if word.istitle())
    terminal.edit(name).type(typed).holds(typed.replace(slip, meant))


@pytest.mark.parametrize("closer", ['"""', ""], ids=["closed", "not yet closed"])
def test_a_python_docstring_is_prose(terminal, closer):
    text = f'def pick(itmes):\n    """{closer}\n    return itmes[1]\n'
    terminal.edit("a.py", text, after="(goto-char 25)").type("Take the secnod of the itmes as it is retruned here ")
    terminal.holds(text.replace('"""', '"""Take the second of the itmes as it is returned here ', 1))


def test_a_lisp_docstring_is_prose(terminal):
    text = '(defun pick (list)\n  ""\n  (message ""))\n'
    terminal.edit("a.el", text, after="(goto-char 23)").type("Return the secnod item. ")
    terminal.press("C-n", "C-e", "C-b", "C-b", "C-b").type("It is the secnod item. ").pause()
    terminal.holds('(defun pick (list)\n  "Return the second item. "\n  (message "It is the secnod item. "))\n')


def test_a_doctest_and_another_string_are_left_alone(terminal):
    text = 'def pick(x):\n    """Pick one.\n\n    >>> \n    """\n    return (\n        """""")\n'
    terminal.edit("a.py", text, after='(search-backward ">>> ") (end-of-line)').type("print the secnod item ")
    terminal.press("M->", "C-b", "C-b", "C-b", "C-b", "C-b").type("It is the secnod item ").pause()
    terminal.until('(how-many "secnod" 1 (point-max))', 2)


@pytest.mark.parametrize("comment", ["the secnod item is retruned ", "secnod pass "])
def test_a_comment_after_code(terminal, comment):
    terminal.edit("a.py", "x = f(1)  # ").type(comment)
    terminal.holds("x = f(1)  # " + comment.replace("secnod", "second").replace("retruned", "returned"))


def test_a_space_that_a_program_types_with_no_key_is_not_taken_for_respacing():
    """Each word would be sent at every letter, as finished."""
    lisp = """(typist-buffer)
              (dolist (key (string-to-list "We go"))
                (setq this-command 'self-insert-command last-command-event key)
                (self-insert-command 1)
                (run-hooks 'post-command-hook))
              (typist-print (vconcat (mapcar #'purview--word-event-reason (purview--session-due purview--session))))"""
    assert emacs(lisp) == [["ended"]]
