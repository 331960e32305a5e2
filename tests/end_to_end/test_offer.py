"""When the question is asked, and what answers it."""

import shutil
import subprocess
import time

from end_to_end.newcomer import APART, MENDED, QUESTION, write_program
from support import BIN, EMACS, ROOT, purview
from terminal import PAUSE

ASKING = "(if (active-minibuffer-window) t :json-false)"


def open_a_file(terminal, lisp=""):
    setup = f'(progn {APART} {lisp} (global-purview-mode) (setq onlooker-buffer (find-file "a.txt")))'
    return terminal.start("--eval", setup)


def test_keys_that_were_meant_for_the_text_reach_it_and_answer_nothing(newcomer, terminal):
    newcomer.has_stand_in_uv()
    open_a_file(terminal).expect(QUESTION).expect("about 345 MB to download").expect("about 27 MB to download")
    terminal.type("yes, no\r").holds("yes, no\n").press("C-x", "C-s").pause()
    assert terminal.ask(ASKING) is False and not newcomer.environments.exists()
    terminal.command("purview-install").expect(QUESTION).type("y\r").expect("Type the whole word").type("yes\r")
    terminal.expect("installed, with the model").type("I recieve it. ").holds("yes, no\nI receive it. ")


def test_no_question_comes_at_a_pause_in_typing_or_in_a_command(newcomer, terminal):
    terminal.start("--eval", f'(progn {APART} (setq onlooker-buffer (find-file "a.txt")))').expect("a.txt")
    terminal.type("Dear ").command("purview-mode").expect("Purview:off").pause()
    assert terminal.ask(ASKING) is False
    terminal.press("C-x", "C-s", "C-x").pause()
    assert terminal.ask(ASKING) is False
    terminal.press("h").expect(QUESTION).press("C-g").expect("M-x purview-install asks again").pause()
    assert terminal.ask(ASKING) is False


def test_a_refusal_outlasts_emacs(newcomer, terminal):
    open_a_file(terminal).expect(QUESTION).type("no\r").expect("nothing was installed").close()
    time.sleep(0.5)
    open_a_file(terminal).expect("Purview:off").pause()
    assert terminal.ask(ASKING) is False


def test_an_environment_that_is_older_than_the_lisp_is_noticed_and_replaced(newcomer, terminal):
    newcomer.has_stand_in_uv().run("(installer-run 'small)")
    purview("stop")
    old = newcomer.environments / newcomer.built()[0]
    shutil.copytree(ROOT / "daemon", old / "daemon")
    (old / "lexicon").symlink_to(ROOT / "lexicon")
    (old / "daemon/purview/version.py").write_text("__version__ = '0.0.1'")
    (old / "record.eld").write_text('(:version "0.0.1")')
    write_program(old / "bin/purview", f'PYTHONPATH={old}/daemon exec "{BIN}/purview" "$@"')
    open_a_file(terminal).expect(QUESTION)
    assert "The program (0.0.1) does not match the Lisp" in terminal.ask("purview--last-error")
    terminal.type("small\r").expect("Purview: installed").type("I recieve it. ").holds(MENDED)
    assert newcomer.has_only(1) and not old.exists()


def test_an_emacs_daemon_with_no_frame_asks_nothing(newcomer):
    report = '(format "%s %s" (length purview--offer-timers) purview--asked-to-install)'
    lisp = f"""(progn {APART} (require 'purview) (global-purview-mode)
                      (run-at-time {2 * PAUSE} nil (lambda () (write-region {report} nil "report") (kill-emacs 0))))"""
    command = [EMACS, "-Q", "--fg-daemon=test", "-L", ROOT / "elisp", "--eval", lisp]
    (newcomer.folder / "runtime").mkdir(mode=0o700)
    subprocess.run(command, cwd=newcomer.folder, stdin=subprocess.DEVNULL, timeout=30, check=True)
    # The offer is still to come.
    assert (newcomer.folder / "report").read_text().split() == ["2", "nil"]
