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
    assert terminal.ask("at-start") == [] and "--detach" in terminal.ask("(car started)")


def test_the_doctor_may_be_called_from_the_command_line(terminal):
    terminal.start("-f", "purview-doctor").expect("ok       A trial")
