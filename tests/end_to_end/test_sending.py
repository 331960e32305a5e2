"""Finishing a commit message or a mail that still has marks."""

import pytest

from end_to_end.test_prompt import PROMPT, asked_about

QUESTION = '"xqzrtk" is marked.  Go through it first?'
MAIL = "To: a@example.org\nFrom: b@example.org\nSubject: Plans\n--text follows this line--\nIt was smiple.\n"
SEND = """(require 'message) (defvar sent nil)
          (setq message-send-mail-function (lambda () (setq sent (buffer-string))) message-kill-buffer-on-exit nil)"""
WAS_SENT = '(and sent (car (last (split-string sent "\\n" t))))'


def write_mail(terminal, option="unknown"):
    return terminal.edit(
        "draft", MAIL, f"{SEND} (setq purview-ask-before-sending '{option})", "(message-mode) (purview-mode)"
    )


def test_a_mail_is_sent_after_its_marks_are_gone_through(terminal):
    write_mail(terminal).type("We saw a xqzrtk there").press("C-c", "C-s").expect(QUESTION).type("y")
    terminal.expect('1 of 1. Correct "xqzrtk"').type("fox\r").until(WAS_SENT, "We saw a fox there")


def test_declining_sends_the_mail_as_it_is(terminal):
    write_mail(terminal).type("We saw a xqzrtk there").press("C-c", "C-s").expect(QUESTION).type("n")
    terminal.until(WAS_SENT, "We saw a xqzrtk there")


def test_quitting_leaves_the_mail_unsent(terminal):
    write_mail(terminal).type("We saw a xqzrtk there").press("C-c", "C-s").expect(QUESTION).type("y")
    asked_about(terminal, "xqzrtk").press("C-g").until(PROMPT, None).pause().until("sent", None)


@pytest.mark.parametrize(
    ("option", "typed", "asks"),
    [("unknown", "He go there daily.", False), ("all", "He go there daily.", True), ("nil", "A xqzrtk ran.", False)],
)
def test_the_option_widens_or_ends_the_question(terminal, option, typed, asks):
    write_mail(terminal, option).type(typed).until("(length (onlooker-marks))", 2).press("C-c", "C-s")
    if asks:
        terminal.expect('"go" is marked').type("n")
    terminal.until(WAS_SENT, typed)


def test_a_commit_message_is_asked_about_once_as_it_is_saved(terminal):
    terminal.edit("COMMIT_EDITMSG").type("Mend the xqzrtk timer").press("C-x", "C-s").expect(QUESTION).type("n")
    terminal.until("(buffer-modified-p)", None).type(" now").press("C-x", "C-s").until("(buffer-modified-p)", None)


def test_quitting_leaves_the_commit_message_unsaved(terminal):
    terminal.edit("COMMIT_EDITMSG").type("Mend the xqzrtk timer").press("C-x", "C-s").expect(QUESTION).type("y")
    asked_about(terminal, "xqzrtk").press("C-g").until(PROMPT, None).pause().until("(buffer-modified-p)", True)


def test_with_editor_asks_when_it_finishes_and_not_when_it_saves(terminal):
    terminal.edit("COMMIT_EDITMSG", before="(require 'with-editor)", after="(with-editor-mode)")
    terminal.type("Mend the xqzrtk timer").press("C-x", "C-s").until("(buffer-modified-p)", None)
    terminal.press("C-c", "C-c").expect(QUESTION).type("y")
    asked_about(terminal, "xqzrtk").ask("(setq onlooker-buffer nil)")
    terminal.type("old\r").until('(get-buffer "COMMIT_EDITMSG")', None)
    assert (terminal.folder / "COMMIT_EDITMSG").read_text().strip() == "Mend the old timer"


def test_the_log_buffer_of_version_control(terminal):
    setup = """(defvar logged nil) (require 'log-edit) (log-edit-mode) (purview-mode)
               (setq-local log-edit-callback (lambda () (interactive) (setq logged (buffer-string))))"""
    terminal.edit("log", after=setup).type("Mend the xqzrtk timer").press("C-c", "C-c").expect(QUESTION).type("y")
    asked_about(terminal, "xqzrtk").type("old\r").until("(and logged (string-trim logged))", "Mend the old timer")
