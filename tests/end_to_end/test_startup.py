"""Nothing is run while Emacs starts."""

WATCH = """(progn (setq started nil)
                  (dolist (runner '(make-process call-process))
                    (advice-add runner :before (lambda (&rest arguments) (push (format "%S" arguments) started)))))"""


def test_the_daemon_is_started_only_after_the_command_lines_files_are_open(terminal):
    (terminal.folder / "a.txt").write_text("A wrod here.")
    # The wait lets timers run, as a slow start would.
    note = "(progn (sleep-for 0.5) (setq onlooker-buffer (current-buffer) at-start (vconcat started)))"
    terminal.start("--eval", WATCH, "-f", "global-purview-mode", "a.txt", "--eval", note)
    terminal.until("(and onlooker-buffer purview--link)", "ready").marks("wrod")
    # Emacs 30 may start another Emacs, to compile its own Lisp.
    assert [command for command in terminal.ask("at-start") if not command.startswith('(:name "Compiling: ')] == []
    assert any("--detach" in command for command in terminal.ask("(vconcat started)"))


def test_the_doctor_may_be_called_from_the_command_line(terminal):
    terminal.start("-f", "purview-doctor").expect("ok       A trial")
