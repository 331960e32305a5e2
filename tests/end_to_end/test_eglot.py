"""The documented set-up of the language server, in a real Eglot at a human pace."""

from end_to_end.newcomer import documented_form

MARKS = """(vconcat (mapcar (lambda (d) (buffer-substring-no-properties (flymake-diagnostic-beg d) (flymake-diagnostic-end d)))
                            (sort (flymake-diagnostics) (lambda (a b) (< (flymake-diagnostic-beg a) (flymake-diagnostic-beg b))))))"""


def test_marks_mends_and_actions(terminal, home):
    (home / "a.md").write_text("😀 A wrod, a xqzrtk and `a teh b`.\n\n")
    set_up = documented_form("docs/editors.md", "eglot-ensure")
    terminal.start("--eval", f'(progn {set_up} (find-file "a.md") (setq onlooker-buffer (current-buffer)))')
    terminal.expect("A wrod").press("M->").until("(and (fboundp 'eglot-managed-p) (eglot-managed-p))", True)
    terminal.until(MARKS, ["wrod", "xqzrtk"])
    terminal.type("I recieve teh mail, and it came form Spain in a envelope. ").until(MARKS, ["wrod", "xqzrtk", "a"])
    terminal.holds("😀 A wrod, a xqzrtk and `a teh b`.\n\nI receive the mail, and it came from Spain in a envelope. ")

    terminal.press("C-r").type("rod\r").command("eglot-code-actions").expect("Pick an action").press("Enter")
    terminal.until(MARKS, ["xqzrtk", "a"]).until("(buffer-substring-no-properties 1 10)", "😀 A word,")
    terminal.press("C-s").type("xqz\r").command("eglot-code-actions").expect("Pick an action")
    terminal.press("S", "a", "Tab").type("y\t\r").until(MARKS, ["a"])


def test_nothing_is_written_over_after_a_lone_carriage_return(terminal, home):
    (home / "a.md").write_bytes(b"A wrod, so\rit is.\nSee teh end.\nPay 1234567 now.\n")
    set_up = documented_form("docs/editors.md", "eglot-ensure")
    terminal.start("--eval", f'(progn {set_up} (find-file "a.md") (setq onlooker-buffer (current-buffer)))')
    terminal.expect("A wrod").press("C-f").until(
        "(and (fboundp 'flymake-diagnostics) (length (flymake-diagnostics)))", 2
    )
    terminal.press("M-:").send_at_once('(eglot-code-actions (point-min) (point-max) "source.fixAll.purview" t)\r')
    terminal.holds("A word, so\rit is.\nSee teh end.\nPay 1234567 now.\n")
