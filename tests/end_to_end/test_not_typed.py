"""Keys that are not a writer's own typing in one place: those of a paste, and those that something copies."""

import json

import pytest

from support import emacs, purview

AS_SHIPPED = "(custom-reevaluate-setting 'purview-paste-keys)"


@pytest.mark.parametrize(
    ("text", "slips"), [("teh ", ["teh"]), ("I recieve it.\rWe saw teh dog adn", ["recieve", "teh", "adn"])]
)
def test_a_paste_without_brackets_is_only_marked(terminal, text, slips):
    terminal.edit(text="So: ", after=AS_SHIPPED).send_at_once(text).pause().type(" ").marks(*slips).pause()
    terminal.holds("So: " + text.replace("\r", "\n") + " ")


def test_a_slow_emacs_knows_a_paste_too_and_mends_what_is_typed_after_it(terminal):
    slow = "(add-hook 'post-self-insert-hook (lambda () (sleep-for 0.05)))"
    record = '(setq purview-record-directory (expand-file-name "logs")) (purview-record-mode)'
    terminal.edit(after=f"{AS_SHIPPED} {slow} {record}").send_at_once("teh dog. ").holds("teh dog. ").marks("teh")
    terminal.type_in_step("It wasnt so. ").holds("teh dog. It wasn't so. ").ask("(purview-record-mode -1)")
    (log,) = (terminal.folder / "logs").iterdir()
    assert [one["wrong"] for one in json.loads(purview("replay", "--json", log).stdout)["corrections"]] == ["wasnt"]


def test_a_few_keys_that_come_together_are_still_typing(terminal):
    terminal.edit(after=AS_SHIPPED)
    for keys in ["I", " re", "c", "ieve", " ", "it", " "]:
        terminal.type_in_step([keys])
    terminal.holds("I receive it ")


def test_an_input_method_that_reads_ahead_is_not_a_paste(terminal):
    """It holds each of these letters back until it has seen the next."""
    terminal.edit(after=f'{AS_SHIPPED} (set-input-method "latin-1-postfix")').seconds_a_key = 0.3
    terminal.type("a sucess. ").holds("a success. ")


def test_a_field_and_its_mirror_stay_alike(terminal):
    snippet = '(require \'yasnippet) (yas-minor-mode) (yas-expand-snippet "${1:a}: ${2:topic} (re: $2) $0")'
    terminal.edit(after=snippet).type("It wasnt so").press("Tab").type("we recieve it").press("Tab").type("So ")
    terminal.pause().holds("It wasn't so: we recieve it (re: we recieve it) So ").marks("recieve", "recieve")


COPY = "(save-excursion (goto-char (point-max)) (insert last-command-event))"


@pytest.mark.parametrize(
    ("setup", "result"),
    [
        ('(yas-expand-snippet "${2:topic} (re: $2)")', "It wasnt so  (re: It wasnt so )\n"),
        ('(yas-expand-snippet "$1\n${1:$(make-string (length yas-text) ?=)}")', "It wasnt so \n============\n"),
        ('(yas-expand-snippet "${1:$(upcase yas-text)}, $1")', "IT WASNT SO , It wasnt so \n"),
        (f"(add-hook 'post-command-hook (lambda () (when (eq this-command 'self-insert-command) {COPY})) 90 t)", None),
        (f"(add-hook 'post-self-insert-hook (lambda () (let ((inhibit-modification-hooks t)) {COPY})) nil t)", None),
    ],
    ids=["mirror", "underline", "mirror first", "second cursor", "copy behind the hooks' back"],
)
def test_text_that_is_copied_as_it_is_typed_is_not_changed(setup, result):
    lisp = f"""(require 'yasnippet) (typist-buffer "\\n") (goto-char 1) (yas-minor-mode) (typist-wait) {setup}
               (typist-type "It wasnt so ") (yas-exit-all-snippets) (typist-type (kbd "M-<")) (typist-print (buffer-string))"""
    assert emacs(lisp, packages=True) == [result or "It wasnt so \nIt wasnt so "]


@pytest.mark.parametrize("ends_key", ["", "(purview--after-key)"], ids=["at once", "each as a command"])
def test_none_of_many_cursors_is_corrected(ends_key):
    lisp = f"""(typist-buffer (make-string 20 ?\\n)) (goto-char 1) (typist-wait)
               (add-hook 'post-self-insert-hook
                         (lambda () (save-excursion (dotimes (_ 20) (end-of-line 2) (insert last-command-event) {ends_key}))))
               (typist-type "So becuase we ") (typist-print (buffer-string))"""
    assert emacs(lisp) == ["\n".join(["So becuase we "] * 21)]


def test_the_gaps_between_typed_keys_are_sent(terminal):
    note = """(progn (setq sent nil) (advice-remove 'purview--key-intervals #'onlooker-steady-pace)
                     (advice-add 'purview--send :before (lambda (message &rest _)
                                                          (setq sent (vconcat sent (plist-get message :edits))))))"""
    terminal.edit(after=note).type("We go").press("BSpace").type("et it ")
    gaps = "(vconcat (mapcar (lambda (gap) (if gap (if (> gap 0) 1 0) -1)) (apply #'vconcat (mapcar (lambda (edit) (plist-get edit :gaps)) sent))))"
    terminal.until(gaps, [-1, 1, 1, 1, 1, -1, 1, 1, 1, 1, 1])
