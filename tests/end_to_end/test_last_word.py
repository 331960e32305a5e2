"""The last word that is typed has no key after it to end it."""

import pytest

from support import emacs, stalled_daemon

SENT = "(lambda (&rest _) (interactive) (typist-print (buffer-string)) t)"


def test_it_is_marked_after_a_pause_and_not_changed(terminal):
    terminal.edit().type("See you tomor").pause().marks().type("ow").marks("tomorow").holds("See you tomorow")
    terminal.press("BSpace", "BSpace").type("row").marks()


def test_saving_settles_it(terminal):
    terminal.edit(after="(setq purview-pause 60 purview-announce-duration 60)").type("Read the docuemnt.")
    terminal.press("C-x", "C-s").until("(buffer-modified-p)", None).expect("docuemnt → document")
    assert (terminal.folder / "a.txt").read_text() == "Read the document.\n"


def test_a_timer_that_saves_does_not_finish_it(terminal):
    terminal.edit().type("So becaus").ask("(save-buffer)")
    assert (terminal.folder / "a.txt").read_text() == "So becaus\n"


def test_a_stalled_daemon_does_not_stop_a_save_or_change_the_text_after_it(terminal):
    terminal.edit(after="(custom-reevaluate-setting 'purview-settle-timeout)")
    with stalled_daemon():
        terminal.type("The docuemnt.").press("C-x", "C-s").until("(buffer-modified-p)", None)
    terminal.marks("docuemnt").holds("The docuemnt.\n").until("(buffer-modified-p)", None)


def test_the_end_of_an_emacsclient_edit_settles_it(terminal):
    (terminal.folder / "COMMIT_EDITMSG").write_text("\n# Please enter the message.\n")
    terminal.edit(before="(global-purview-mode) (setq-default major-mode 'text-mode) (server-start)")
    terminal.ask("""(setq client (make-network-process :name "client" :family 'local :noquery t
                                                       :service (expand-file-name server-name server-socket-dir)))
                    (process-send-string client (format "-current-frame -file %s\\n" (expand-file-name "COMMIT_EDITMSG")))""")
    terminal.expect("Please enter").type("Fix the docuemnt").press("C-x", "#").expect("Save file").type("y")
    terminal.until("(process-live-p client)", None)
    assert (terminal.folder / "COMMIT_EDITMSG").read_text().startswith("Fix the document\n")


@pytest.mark.parametrize(
    "begin",
    [
        f"""(require 'message) (setq message-send-method-alist (list (list 'mail #'always {SENT})))
            (message-mail "a@example.org" "Plans") (message-goto-body)""",
        f"""(require 'sendmail) (setq send-mail-function {SENT}) (mail nil "a@example.org" "Plans") (mail-text)""",
        f"""(require 'log-edit) (log-edit {SENT} t nil (get-buffer-create "log")) (erase-buffer)
            (insert "Summary: \\nAuthor: \\n\\n") (goto-char 10)""",
        f"""(require 'org-capture) (setq org-capture-templates `(("n" "" plain (file ,(expand-file-name "a.org")) "%?")))
            (add-hook 'org-capture-before-finalize-hook {SENT}) (org-capture nil "n")""",
    ],
    ids=["message", "mail", "log-edit", "org-capture"],
)
def test_sending_or_committing_settles_it(home, begin):
    lisp = f'{begin} (purview-mode) (typist-wait) (execute-kbd-macro "Read the docuemnt\\C-c\\C-c")'
    (sent,) = emacs(lisp, cwd=home)
    assert "Read the document" in sent


def test_a_customized_hook_of_a_package_that_is_loaded_later_is_kept():
    lisp = """(custom-set-variables '(message-send-hook '(ignore))) (typist-buffer) (require 'message)
              (typist-print (vconcat (default-value 'message-send-hook)))"""
    assert emacs(lisp) == [["ignore"]]


def test_saving_from_an_indirect_buffer_settles_it(home):
    lisp = """(find-file "a.txt") (save-excursion (insert "\\n")) (purview-mode)
              (switch-to-buffer (clone-indirect-buffer nil nil)) (typist-wait) (execute-kbd-macro "The docuemnt\\C-x\\C-s")"""
    emacs(lisp, cwd=home)
    assert (home / "a.txt").read_text() == "The document\n"


def test_saving_needs_no_daemon(home):
    lisp = """(setq purview-program "no-such-purview" purview-settle-timeout 600) (find-file "a.txt") (purview-mode)
              (execute-kbd-macro "The docuemnt\\C-x\\C-s")"""
    emacs(lisp, cwd=home)
    assert (home / "a.txt").read_text() == "The docuemnt\n"
