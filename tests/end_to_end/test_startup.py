"""Nothing is run while Emacs starts."""

from support import emacs

WATCH = """(progn (setq started nil)
                  (dolist (runner '(make-process call-process))
                    (advice-add runner :before (lambda (&rest arguments) (push (format "%S" arguments) started)))))"""


def test_the_daemon_is_started_only_after_the_command_lines_files_are_open(terminal):
    (terminal.folder / "a.txt").write_text("A wrod here.")
    # The wait lets timers run, as a slow start would.
    note = "(progn (sleep-for 0.5) (setq onlooker-buffer (current-buffer) at-start (vconcat started)))"
    terminal.start("--eval", WATCH, "-f", "global-purview-mode", "a.txt", "--eval", note)
    terminal.until("(and onlooker-buffer purview--connection-state)", "ready").marks("wrod")
    # Emacs 30 may start another Emacs, to compile its own Lisp.
    assert [command for command in terminal.ask("at-start") if not command.startswith('(:name "Compiling: ')] == []
    assert any("--detach" in command for command in terminal.ask("(vconcat started)"))


def test_the_installer_is_loaded_only_when_it_is_needed():
    loaded = "(typist-print (vconcat (seq-filter #'featurep '(purview-install generator))))"
    lisp = f"""(typist-buffer) (typist-type "I recieve it. ") (purview--lighter) (typist-print (buffer-string)) {loaded}
               (purview-doctor) {loaded}"""
    assert emacs(lisp) == ["I receive it. ", [], ["purview-install", "generator"]]


def test_the_doctor_may_be_called_from_the_command_line(terminal):
    terminal.start("-f", "purview-doctor").expect("ok       A trial")


def test_on_windows_the_mode_refuses_in_one_line():
    lisp = """(let ((system-type 'windows-nt))
                (dolist (command '(purview-mode purview-install))
                  (condition-case refusal (funcall command) (user-error (typist-print (cadr refusal)))))
                (text-mode)
                (global-purview-mode)
                (typist-print (if (or purview-mode global-purview-mode) "on" "off")))"""
    refusal = "Purview: the mode needs Unix sockets; on Windows use Eglot with purview lsp"
    assert emacs(lisp) == [refusal, refusal, "off"]
