"""Marks follow changes that are not to their own text."""

import pytest

from purview import paths
from support import purview

BODY = "A wrod here.\n\n" + "All is well.\n\n" * 8 + "It is smiple.\n"


def test_text_is_marked_once_its_block_is_gone(terminal):
    terminal.edit("a.org", f"#+begin_example\n{BODY}#+end_example\n").pause().marks()
    terminal.press("Up", "C-k", "M-<", "C-k").marks("wrod", "smiple")


def test_marks_go_when_their_text_is_fenced_and_come_back_with_undo(terminal):
    terminal.edit("a.md", BODY).marks("wrod", "smiple")
    terminal.type("```").press("M-<", "C-o").type("```").marks().press("C-_").marks("wrod", "smiple")


def test_marks_follow_inline_code(terminal):
    terminal.edit("a.md", "A wrod is here, and all the rest of the line is fine.").marks("wrod")
    terminal.type("`").press("C-a").type("`").marks().press("BSpace").marks("wrod")


def test_marks_follow_a_comment(terminal):
    terminal.edit("a.c", f"/*\n{BODY}*/\n").marks("wrod", "smiple").press("M-<", "C-d").marks()


def test_an_edit_out_of_view_reaches_text_that_was_checked(terminal):
    terminal.edit("a.md", "Top.\n\n" + "All is well.\n\n" * 400 + BODY, after="(recenter -1)").marks("wrod", "smiple")
    terminal.ask('(save-excursion (goto-char 1) (insert "```\\n"))')
    terminal.marks()


@pytest.mark.parametrize("setter", ["setq", "setq-local", "customize-set-variable"])
def test_a_change_of_dialect(terminal, setter):
    terminal.edit(text="The colour and the color.").marks("colour")
    terminal.ask(f"""({setter} {"'" * ("-set-" in setter)}purview-dialect "en_GB")""")
    terminal.marks("color")


def test_words_that_are_saved_from_the_command_line(terminal):
    terminal.edit(text="We saw a xqzrtk there.").marks("xqzrtk")
    purview("words", "add", "xqzrtk")
    terminal.marks()
    purview("words", "remove", "xqzrtk")
    terminal.marks("xqzrtk")


def test_files_that_another_editor_has_changed(terminal):
    terminal.edit(text="We saw a xqzrtk there. I like the colour and the flavor.").marks("xqzrtk", "colour")
    paths.words_file().parent.mkdir(parents=True)
    paths.words_file().write_text("xqzrtk\n")
    (terminal.folder / ".purview.toml").write_text('dialect = "en_GB"\n')
    terminal.pause().press("C-b").marks("flavor")
