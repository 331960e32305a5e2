"""What is typed in a quotation or in front matter is not changed, wherever Emacs begins its stretch."""

import json

from quoted import QUOTATIONS
from support import emacs

KEYS, MENDED = "we recieve it. ", "We receive it. "
SENTENCES = "All is well here, and the day is long. " * 15
FRONT_MATTER = [(name, f"---\nabstract: |\n  {SENTENCES}\n\n  ", "\n---\n") for name in ("a.txt", "a.html", "a.md")]


def test_only_the_writers_own_words_are_mended(tmp_path):
    # One of each kind of file, and Markdown's quotation that spans blocks.
    kinds = {name: (name, opener, closer) for name, opener, closer in reversed(QUOTATIONS)}
    quotations = [*kinds.values(), next(case for case in QUOTATIONS if case[1].startswith("<blockquote>"))]
    cases = [(name, "Hello.\n\n" + opener.replace("First.", SENTENCES), closer) for name, opener, closer in quotations]
    lisp, expected = "(setq purview-pause 0.05)", []
    for number, (name, opener, closer) in enumerate([*cases, *FRONT_MATTER]):
        before = opener + SENTENCES
        (tmp_path / str(number)).mkdir()
        (tmp_path / str(number) / name).write_text(f"{before}{closer}\n")
        lisp += f"""(find-file "{tmp_path}/{number}/{name}") (text-mode) (purview-mode) (typist-wait)
                    (goto-char {len(before) + 1}) (typist-type {json.dumps(KEYS)})
                    (goto-char (point-max)) (typist-type "We recieve it. ")
                    (typist-print (buffer-substring {len(before) + 1} (point-max)))"""
        expected.append((name, f"{KEYS}{closer}\n{MENDED}"))
    assert [(name, text) for (name, _), text in zip(expected, emacs(lisp), strict=True)] == expected


def test_a_message_that_emacs_forwards_is_not_changed():
    lisp = f"""(require 'message)
               (switch-to-buffer "original")
               (insert "From: sam@example.org\\nSubject: Hello\\n\\n{SENTENCES}\\n\\nHere ")
               (message-forward) (auto-fill-mode -1) (purview-mode)
               (search-forward "Here ") (typist-type "{KEYS}")
               (message-goto-body) (typist-type "We recieve it. ")
               (typist-print (buffer-string))"""
    (text,) = emacs(lisp)
    assert f"Here {KEYS}" in text and MENDED in text
