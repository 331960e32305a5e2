from support import emacs, purview


def test_the_protocol():
    lines = [
        "^A wrod xqzrtk here",
        "!",
        "@xqzrtk",
        "*Zorvik",
        "#",
        "^xqzrtk Zorvik",
        "+",
        r"$teh$ \emph{wrod}",
        "a wonder ful",
    ]
    banner, *answers = purview("pipe", "-a", "-m", "-B", stdin="\n".join(lines) + "\n").stdout.split("\n")
    assert banner.startswith("@(#) International Ispell Version 3.1.20")
    assert answers[1].startswith("& wrod ") and " 3: word" in answers[1]
    assert [answers[0], *answers[2:6]] == ["*", "# xqzrtk 8", "*", "", ""]
    assert answers[6].startswith("& wrod ") and answers[8].startswith("& ful ") and " 9: " in answers[8]
    assert purview("words", "list").stdout == "Zorvik\n"


def test_flags():
    assert purview("-l", stdin="A wrod and colour.\n").stdout == "wrod\ncolour\n"
    assert purview("-l", "-d", "british", stdin="A color and colour.\n").stdout == "color\n"
    assert "dialect cannot be 'deutsch'" in purview("-a", "-d", "deutsch", stdin="").stderr


def test_the_real_flyspell_and_ispell():
    lisp = """(setq ispell-program-name "purview") (require 'flyspell) (switch-to-buffer "text") (text-mode) (flyspell-mode)
      (dolist (repeats '(1 100))
        (erase-buffer) (dotimes (_ repeats) (insert "We recieve the wrod here.\\n")) (flyspell-buffer)
        (typist-print (vconcat (sort (delete-dups (mapcar (lambda (o) (buffer-substring (overlay-start o) (overlay-end o)))
                                (seq-filter #'flyspell-overlay-p (overlays-in 1 (point-max))))) #'string<))))
      (goto-char 6) (flyspell-auto-correct-word) (typist-print (buffer-substring 1 11))"""
    assert emacs(lisp) == [["recieve", "wrod"], ["recieve", "wrod"], "We receive"]
