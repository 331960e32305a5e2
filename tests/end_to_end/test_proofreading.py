"""Going through a whole text, the lists of findings, and what is remembered of them."""

import subprocess

import pytest

from end_to_end.test_prompt import PROMPT, asked_about
from purview import paths
from support import emacs, json_rows, purview

TEXT = "A wrod here.\n\nIt is smiple.\n\nThe birdge fell.\n"
LAST_MESSAGE = '(with-current-buffer (messages-buffer) (car (last (split-string (buffer-string) "\\n" t))))'
ROWS = """(with-current-buffer "*Purview findings*"
            (if (purview--check-process purview--list-check) "running"
              (vconcat (mapcar (lambda (row) (concat (aref (cadr row) 0) " " (aref (cadr row) 2)))
                               tabulated-list-entries))))"""
AT_POINT = "(with-current-buffer (window-buffer) (vector (buffer-name) (current-word)))"
REOPEN = '(save-buffer) (kill-buffer) (setq onlooker-buffer (find-file "a.txt")) (purview-mode) nil'


def offered(file):
    """What a pass over the file asks about, if each prompt is skipped."""
    (asked,) = emacs(f"""
        (find-file "{file}") (purview-mode)
        (let (asked)
          (advice-add 'purview--ask-choice :override
                      (lambda (verdict beg &rest _)
                        (push (vector (1- beg) (plist-get verdict :text) (plist-get verdict :suggestions)) asked)
                        (list purview--skip-action)))
          (purview-correct-all)
          (typist-print (vconcat (nreverse asked))))""")
    return asked


def found_by_check(file):
    rows = json_rows(purview("check", "--thorough", "--no-cache", "--format", "json", file).stdout)
    return [[row["start"], row["text"], row["suggestions"]] for row in rows]


@pytest.fixture
def slow_program(home):
    """A program whose thorough check reports some progress, and then waits for a file to appear."""
    program = home / "slow"
    program.write_text(f"""#!/bin/sh
if [ "$1" = proofread ]; then
  echo $$ > {home}/pid
  echo '{{"type": "progress", "percent": 40}}'
  until [ -e {home}/go ]; do sleep 0.1; done
fi
exec purview "$@"
""")
    program.chmod(0o755)
    return f'(setq purview-program "{program}")'


@pytest.mark.parametrize("name", ["a.md", "a.org", "a.tex", "a.rst", "a.txt"])
def test_a_pass_offers_just_what_a_thorough_check_finds(home, name):
    filler = "This line is right, and so is the one that comes after it.\n\n" * 60
    (home / name).write_text(
        f"The dataset has a wrod.\n\n{filler}Our data set came form Spain. It is a smiple dataset.\n"
    )
    assert offered(home / name) == found_by_check(home / name)
    assert [text for _, text, _ in offered(home / name)] == ["wrod", "data set", "form", "smiple"]


def test_the_prompt_counts_and_gives_the_reason(terminal):
    terminal.edit(text=TEXT).press("C-u", "M-$")
    terminal.until(PROMPT, '1 of 3. Correct "wrod"? Two letters are swapped (default word): ').press("1")
    terminal.expect('2 of 3. Correct "smiple"').press("M-n").expect("3 of 3.").press("1")
    terminal.until(LAST_MESSAGE, "No more errors. 1 skipped").marks("smiple")


def test_a_pass_keeps_to_the_region(terminal):
    terminal.edit(text=TEXT, after="(set-mark 14) (goto-char 28)").press("C-u", "M-$")
    terminal.expect('1 of 1. Correct "smiple"').press("1").until(LAST_MESSAGE, "No more errors")


def test_a_saved_word_is_not_asked_about_again(terminal):
    terminal.edit(text="The birdge fell.\n\nWe saw the birdge.\n\nIt is smiple.\n").press("C-u", "M-$")
    asked_about(terminal, "birdge").press("@").expect('3 of 3. Correct "smiple"')


def test_a_pass_shows_its_progress_and_waits(terminal, slow_program):
    terminal.edit(text=TEXT, before=slow_program).press("C-u", "M-$").expect("Checking thoroughly, C-g to stop...40%")
    terminal.pause().until(PROMPT, None)
    (terminal.folder / "go").touch()
    terminal.expect('1 of 3. Correct "wrod"')


def test_quitting_ends_the_check(terminal, slow_program):
    terminal.edit(text=TEXT, before=slow_program).press("C-u", "M-$").expect("40%").send_at_once("\a")
    terminal.until("""(and (get-process "purview-proofread") t)""", None).type("So").holds(TEXT + "So")


def test_a_check_that_dies_is_not_taken_for_a_clean_one(terminal, slow_program):
    terminal.edit(text=TEXT, before=slow_program).press("C-u", "M-$").expect("40%")
    subprocess.run(["kill", (terminal.folder / "pid").read_text().strip()], check=True)
    terminal.until(LAST_MESSAGE, "The pass is incomplete. Not checked: the check ended at 40%: its process was ended")


def test_a_pass_names_the_text_that_it_could_not_check(terminal):
    german = "Wir haben gestern nicht über die Ergebnisse gesprochen.\nDas müssen wir morgen unbedingt noch machen.\n"
    terminal.edit(text=f"A wrod here.\n\n{german}", after="(put-text-property 1 8 'invisible t)").press("C-u", "M-$")
    ending = "Errors in hidden text: line 1. Not checked: lines 3 to 4 (German has not been added)"
    terminal.until(LAST_MESSAGE, f"The pass is incomplete. {ending}")


def test_what_is_ignored_outlasts_the_buffer_and_edits_elsewhere(terminal):
    text = "A wrod here. A wrod here. It is smiple.\n"
    terminal.edit(text=text).press("C-u", "M-$").expect("1 of 3.").press("M-n").expect("2 of 3.").press("=")
    asked_about(terminal, "smiple").press("C-g").ask(REOPEN)
    terminal.marks("wrod", "smiple").until("(overlay-start (car (purview--marks 1 40)))", 3)
    assert (terminal.folder / "a.txt").read_text() == text

    terminal.ask("(kill-buffer) (setq onlooker-buffer nil)")
    (terminal.folder / "a.txt").write_text("New lines\ncome first.\n\n" + text.replace("here. It", "here.\nIt"))
    terminal.ask('(setq onlooker-buffer (find-file "a.txt")) (purview-mode) nil')
    terminal.marks("wrod", "smiple").press("C-u", "M-$").expect("1 of 2.").press("C-g")
    terminal.command("purview-recheck").marks("wrod", "wrod", "smiple").ask(REOPEN)
    terminal.marks("wrod", "wrod", "smiple")


def test_what_is_ignored_follows_its_new_neighbours_and_is_a_baseline(terminal):
    terminal.edit(text="It is smiple. A wrod here").marks("smiple", "wrod").press("M-$")
    asked_about(terminal, "wrod").press("=").press("M-BSpace").type("now").ask(REOPEN)
    terminal.marks("smiple")
    baseline = paths.habits_file().with_name("ignored.baseline")
    assert '"after":"now"' in baseline.read_text()
    rows = json_rows(purview("check", "--format", "json", "--baseline", baseline, terminal.folder / "a.txt").stdout)
    assert [row["text"] for row in rows] == ["smiple"]


def test_nothing_is_stored_of_encrypted_text(terminal):
    terminal.edit(text="A wrod here.", after='(setq-local epa-file-encrypt-to \'("me"))').marks("wrod").press("M-$")
    asked_about(terminal, "wrod").press("=").marks()
    assert not paths.habits_file().with_name("ignored.baseline").exists()


def test_a_baseline_of_a_later_format_is_left_as_it_is(terminal):
    baseline, later = paths.habits_file().with_name("ignored.baseline"), '{"purview-baseline": 2}\n'
    baseline.parent.mkdir(parents=True)
    baseline.write_text(later)
    terminal.edit(text="A wrod here.").marks("wrod").press("M-$")
    asked_about(terminal, "wrod").press("=").marks().expect("cannot store what is ignored")
    assert baseline.read_text() == later


def test_the_list_of_a_buffer(terminal):
    terminal.edit(text=TEXT).command("purview-list-findings").until(ROWS, ["1 word", "3 simple", "5 bridge"])
    terminal.expect("Two letters are swapped").press("a").until(ROWS, ["3 simple", "5 bridge"])
    terminal.press("=").until(ROWS, ["5 bridge"]).holds(TEXT.replace("wrod", "word")).marks("birdge")
    terminal.press("g").until(ROWS, ["5 bridge"]).press("Enter").until(AT_POINT, ["a.txt", "birdge"])


@pytest.fixture
def project(terminal):
    top = terminal.folder / "paper"
    (top / "parts").mkdir(parents=True)
    subprocess.run(["git", "init", "-q", top], check=True)
    (top / ".gitignore").write_text("built.txt\n")
    (top / "built.txt").write_text("It is smiple.\n")
    (top / "parts/b.tex").write_bytes("\\section{Café}\r\nThe birdge fell. It is smiple.\r\n".encode())
    terminal.edit("paper/a.txt", "A wrod here.\n", before="(require 'vc-git)")
    return top


def test_the_list_of_a_project_has_its_unsaved_buffers(terminal, project):
    terminal.ask('(insert "I recieve it.") (with-current-buffer (find-file-noselect "new.md") (insert "A mistkae."))')
    terminal.command("purview-list-project-findings")
    rows = ["a.txt:1 word", "a.txt:2 receive", "parts/b.tex:2 bridge", "parts/b.tex:2 simple", "new.md:1 mistake"]
    terminal.until(ROWS, rows).until("""(and (get-buffer "b.tex") t)""", None)
    terminal.press("n", "n", "=", "a").until(ROWS, [*rows[:2], rows[4]])
    terminal.until(
        """(with-current-buffer "b.tex" (buffer-string))""", "\\section{Café}\nThe birdge fell. It is simple.\n"
    )
    terminal.ask("""(with-current-buffer "b.tex" (save-buffer) (kill-buffer))""")
    terminal.press("g").until(ROWS, [*rows[:2], rows[4]])


def test_next_error_goes_through_the_list(terminal, project):
    terminal.command("purview-list-project-findings").until(f"(length {ROWS})", 3)
    terminal.press("M-g", "n").until(AT_POINT, ["a.txt", "wrod"]).press("M-d").type("word")
    terminal.press("M-g", "n").until(AT_POINT, ["b.tex", "birdge"])
    terminal.press("M-g", "n").until(AT_POINT, ["b.tex", "smiple"]).press("M-g", "n").expect("No more findings")
    terminal.press("M-g", "p").until(AT_POINT, ["b.tex", "birdge"])


def test_a_file_that_cannot_be_read_is_listed(terminal, project):
    (project / "bad.ipynb").write_text("{")
    terminal.command("purview-list-project-findings").until(f"(length {ROWS})", 4).expect("Not checked")


def test_a_rarer_form_is_marked_when_the_file_is_opened_or_saved(terminal):
    terminal.edit(text="The dataset is small. Our dataset is new. A data set is here. ").marks("data set")
    terminal.type("We use the data set and that data set. ").pause().marks("data set")
    terminal.press("C-x", "C-s").marks("dataset", "dataset")


def test_the_mode_line_counts_the_marks(terminal):
    terminal.edit(text=TEXT).expect("Purview[3]").press("M-$")
    asked_about(terminal, "birdge").press("1").expect("Purview[2]")


def test_switching_between_correcting_and_marking(terminal):
    terminal.edit().command("purview-toggle-correcting").type("I recieve it. ").pause()
    terminal.expect("Purview:marking[1]").command("purview-toggle-correcting").type("We recieve it. ")
    terminal.holds("I recieve it. We receive it. ").expect("Purview[1]")


def test_correcting_can_be_switched_on_against_the_settings_file(terminal):
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_text('auto = "off"\n')
    terminal.edit().command("purview-toggle-correcting").type("We recieve it. ").holds("We receive it. ")


def test_the_menu_runs_its_commands(terminal):
    terminal.edit(text=TEXT).ask(
        "(run-at-time 0 nil #'tmm-prompt (lookup-key purview-mode-map [menu-bar purview])) nil"
    )
    terminal.expect("List Findings in Project").expect("Correct While Typing").press("C-g")
    commands = """(let (found)
                    (map-keymap (lambda (_ item) (when (nth 2 item) (push (commandp (nth 2 item)) found)))
                                (lookup-key purview-mode-map [menu-bar purview]))
                    (vconcat found))"""
    assert terminal.ask(commands) == [True] * 18


def test_no_process_is_deleted_while_a_checks_output_is_being_read(home):
    """Emacs 28 would crash now and then."""
    (home / "a.txt").write_text(TEXT)
    lisp = f"""(find-file "{home}/a.txt") (purview-mode)
               (defvar reading nil) (defvar deleted-while-reading 0)
               (advice-add 'purview--read-check :around (lambda (read &rest args) (dlet ((reading t)) (apply read args))))
               (advice-add 'delete-process :before (lambda (&rest _) (when reading (cl-incf deleted-while-reading))))
               (let ((check (purview--check-and-wait (point-min) (point-max))))
                 (typist-wait (lambda () (not (or (get-process "purview-proofread") (get-process "purview-proofread-errors")))))
                 (typist-print (vector (length (purview--check-findings check)) deleted-while-reading)))"""
    assert emacs(lisp) == [[3, 0]]
