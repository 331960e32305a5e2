"""A late correction must never land while something else keeps positions in the text."""

import pytest

# In "I am realy inter", the slip is mended only by the pause that follows.
WORDS = "interesting international\n\n"


def needs_emacs(terminal, version):
    if terminal.ask("emacs-major-version") < version:
        pytest.skip(f"needs Emacs {version}")


def test_an_open_completion(terminal):
    terminal.edit(text=WORDS, after="(local-set-key [f5] (quote dabbrev-completion))")
    terminal.type("I am realy inter").press("F5").expect("ompletion").pause()
    terminal.holds(WORDS + "I am realy inter").marks("realy")
    terminal.command("switch-to-completions").press("Enter")
    terminal.holds(WORDS + "I am really interesting")


def test_a_completion_preview(terminal):
    capf = """(setq-local completion-at-point-functions
                (list (lambda () (let ((word (bounds-of-thing-at-point 'word)))
                                   (and word (list (car word) (cdr word) '("interesting")))))))"""
    terminal.edit(after=capf)
    needs_emacs(terminal, 30)
    terminal.ask("(completion-preview-mode)")
    terminal.type("I am realy inter").pause().expect("I am realy interesting").press("Tab")
    terminal.holds("I am really interesting")


def test_company(terminal):
    setup = "(require 'company) (setq company-backends '(company-dabbrev) company-idle-delay 0) (company-mode)"
    terminal.edit(text=WORDS, after=setup).type("I am realy inter").pause().holds(WORDS + "I am realy inter")
    terminal.type("e").press("Enter").holds(WORDS + "I am really interesting")


def test_cycling_through_expansions(terminal):
    terminal.edit(text=WORDS).type("I am realy inter").press("M-/").pause()
    terminal.holds(WORDS + "I am realy international").press("M-/").type(".")
    terminal.holds(WORDS + "I am really interesting.")


def test_evils_replace_state(terminal):
    old = "0123456789 123456789 123456789"
    terminal.edit(text=old, after="(require 'evil) (evil-mode) (goto-char 1)")
    terminal.type("RI am realy so ").pause().press(*["BSpace"] * 14).holds(old)
    terminal.type("I am realy so ").pause().press("Escape").holds("I am really so " + old[14:])


def test_a_snippet(terminal):
    setup = '(require \'yasnippet) (yas-minor-mode) (yas-expand-snippet "${1:a}, and ${2:b}. $0")'
    terminal.edit(after=setup).type("I recieve it").pause().holds("I recieve it, and b. ")
    terminal.press("Tab").type("more").press("Tab").type("So").holds("I receive it, and more. So")


@pytest.mark.parametrize(
    ("begin", "end", "result"),
    [
        (["C-r", "i", "n"], ["Enter"], "I am really in"),
        (["M-:"], ["C-g"], "I am really in"),
        (["F5"], ["y"], "I am really so"),
        (["C-x", "("], ["C-x", ")"], "I am really in"),
        (["C-u"], ["C-g"], "I am really in"),
    ],
    ids=["isearch", "minibuffer", "query-replace", "macro", "transient map"],
)
def test_a_command_under_way(terminal, begin, end, result):
    replace = '(lambda () (interactive) (save-excursion (query-replace "in" "so" t 5 (point-max))))'
    terminal.edit(after=f"(local-set-key [f5] {replace})").type("I am realy in").press(*begin).pause()
    terminal.holds("I am realy in").press(*end).holds(result)


@pytest.mark.parametrize("keys", [["M-:", "C-x", "o"], ["F5"]], ids=["minibuffer", "recursive edit"])
def test_typing_is_mended_while_a_command_waits(terminal, keys):
    terminal.edit(after="(local-set-key [f5] #'recursive-edit)").press(*keys).until("(recursion-depth)", 1)
    terminal.type("I recieve it ").holds("I receive it ")


def test_the_mode_line_shows_that_a_correction_is_held(terminal):
    terminal.edit(after="(setq purview-pause 60)").type("I am realy in").press("M-:").until("(recursion-depth)", 1)
    terminal.ask("(setq purview-pause 0) (purview--check-for-pause purview--session) nil")
    terminal.expect("Purview:held").press("C-g").holds("I am really in").expect("Purview)")


def test_another_package_can_hold_corrections(terminal):
    terminal.edit(after="(defvar busy t) (add-hook 'purview-hold-functions (lambda () busy) nil t)")
    terminal.type("I recieve teh mail. It wasnt late. ").pause().marks("recieve", "teh", "wasnt")
    terminal.ask("(setq busy nil)")
    terminal.type("S").holds("I receive the mail. It wasn't late. S").marks()


def test_a_held_correction_is_dropped_if_the_text_before_it_changes(terminal):
    terminal.edit("a.md", after="(defvar busy t) (add-hook 'purview-hold-functions (lambda () busy) nil t)")
    terminal.type("I recieve it").pause().press("C-a").ask("(setq busy nil)")
    terminal.type("`").press("C-e").type("`").pause().holds("`I recieve it`")
