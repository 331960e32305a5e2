"""Only what is known to be prose is changed."""

import pytest

PLAIN_KEYS = "(electric-indent-local-mode -1)"
UNKNOWN = '(define-derived-mode odd-mode text-mode "Odd") (push \'("odd" . odd-mode) auto-mode-alist)'
AUCTEX = "(test-packages-load-auctex)"
# Text also stays as it is if nothing checks it, so this notes how far the daemon's verdicts on typed text have come.
NOTE_VERDICTS = """(defvar checked-to nil)
                   (advice-add 'purview--apply-verdicts :after
                               (lambda (_session reply _beg end &optional existing)
                                 (when (and (plist-member reply :verdicts) (not existing)) (setq checked-to end))))"""
IS_ALL_CHECKED = "(and (eql checked-to (point-max)) (not (purview--session-in-flight purview--session)))"


@pytest.mark.parametrize(
    ("name", "before", "text", "keys"),
    [
        ("a.html", "", "<script>\n", "let lenght = widht + 1; "),
        ("a.texi", "", "", "Call @code{we recieve it} now "),
        ("a.texi", AUCTEX, "@example\n", "we recieve the mail "),
        ("a.yml", "", "", "enviroment: we recieve it\r# enviroment: the recieve one "),
        ("a.yml", "(setq auto-mode-alist nil)", "", "run: we recieve it "),
        ("a.xml", "", "", "<a>we recieve it</a> "),
        ("a.dtx", "", "", "we recieve the mail "),
        ("a.py", "", "", "# lenght = widht + 1\r# return lenght or 1\r# print('we recieve it') "),
        ("a.js", "", "", "// String lenght = the widht; "),
        ("a.el", "", "", ";; (setq lenght the widht) "),
    ],
)
def test_code_is_never_changed(terminal, name, before, text, keys):
    terminal.edit(name, text, before, PLAIN_KEYS + NOTE_VERDICTS).type(keys).pause()
    terminal.until(IS_ALL_CHECKED, True).holds(text + keys.replace("\r", "\n"))


def test_an_unknown_mode_is_only_marked_until_it_is_declared(terminal):
    terminal.edit("a.odd", before=UNKNOWN).type("I recieve the mail every single day. ").pause().marks("recieve")
    terminal.ask("(push 'odd-mode purview-plain-modes)")
    terminal.type("It wasnt so. ").holds("I recieve the mail every single day. It wasn't so. ")


@pytest.mark.parametrize(
    ("name", "before", "mode", "keys"),
    [
        ("a.md", "", "Markdown", "We recieve `a teh b` here "),
        ("a.tex", AUCTEX, "LaTeX/P", "We recieve $a teh b$ and \\cite{teh} "),
        ("a.yml", "", "YAML", "teh: 1 # We recieve the mail "),
        ("a.c", "", "C/*l", "int teh; // so we recieve the mail "),
    ],
)
def test_prose_is_mended_beside_code(terminal, name, before, mode, keys):
    terminal.edit(name, before=before).expect(f"({mode} ").type(keys).pause()
    terminal.holds(keys.replace("recieve", "receive")).marks()
