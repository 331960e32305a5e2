"""A real Emacs typing against a real daemon."""

import random

import msgpack

from support import emacs, purview


def test_slips_are_mended_while_the_daemon_is_still_starting():
    lisp = '(typist-buffer) (typist-type "I recieve teh mail ") (typist-report) (typist-print (purview--lighter))'
    assert emacs(lisp) == [["I receive the mail |", []], " Purview"]


def test_one_undo_takes_a_correction_back_and_it_stays():
    lisp = """(typist-buffer) (typist-type "adn ") (typist-report)
              (typist-type (kbd "C-/")) (typist-report) (typist-type "then more. ") (typist-report)"""
    assert emacs(lisp) == [["and |", []], ["adn |", []], ["adn then more. |", []]]
    assert purview("habits").stdout == ""


def test_typing_after_a_correction_is_an_undo_step_of_its_own():
    lisp = '(typist-buffer) (typist-type "I recieve ") (typist-type "it") (typist-type (kbd "C-/")) (typist-report)'
    assert emacs(lisp) == [["I receive |", []]]


def test_no_key_is_lost_in_fast_typing():
    sentence = "I know that teh dog and the cat went home. "
    assert emacs(f'(typist-buffer) (typist-type "{sentence * 12}") (typist-report)') == [
        [sentence.replace("teh", "the") * 12 + "|", []]
    ]


def test_a_word_is_not_changed_under_the_cursor():
    lisp = """(typist-buffer) (typist-type "So. ") (execute-kbd-macro (kbd "I SPC recieve SPC C-b C-b C-b"))
              (typist-wait) (typist-report)"""
    assert emacs(lisp) == [["So. I recie|ve ", ["recieve"]]]


def test_old_and_yanked_text_is_marked_and_never_changed():
    lisp = """(typist-buffer "🎈 I recieve it. ") (kill-new "Then teh dog left.")
              (typist-type (kbd "C-y SPC")) (typist-report)"""
    assert emacs(lisp) == [["🎈 I recieve it. Then teh dog left. |", ["recieve", "teh"]]]


def test_the_command_offers_suggestions_for_the_word_just_typed():
    lisp = """(typist-buffer) (execute-kbd-macro "We crossed the birdge")
              (let ((completing-read-function (lambda (_ table &rest _) (car (all-completions "" table)))))
                (purview-correct))
              (typist-report) (typist-print (vector (mark t) kill-ring))"""
    assert emacs(lisp) == [["We crossed the bridge|", []], [None, None]]
    assert "birdge -> bridge" in purview("habits").stdout


def test_narrowed_indirect_and_read_only_buffers():
    lisp = """(typist-buffer "Head.\\n\\nTail.") (narrow-to-region 7 7) (typist-type "I recieve it. ") (typist-report)
              (widen) (setq base (current-buffer))
              (switch-to-buffer (make-indirect-buffer base "indirect" t)) (goto-char 1)
              (typist-type "We recieve it. ")
              (switch-to-buffer base) (goto-char (point-max)) (typist-type " You recieve it. ") (typist-report)
              (typist-buffer (propertize "A wrod here." 'read-only t)) (typist-wait) (typist-report)"""
    assert emacs(lisp) == [
        ["Head.\nI receive it. |\nTail.", []],
        ["We receive it. Head.\nI receive it. \nTail. You receive it. |", []],
        ["A wrod here.|", ["wrod"]],
    ]


def test_a_missing_program_is_explained_and_typing_goes_on():
    lisp = """(setq purview-program "no-such-purview") (typist-buffer) (typist-keys "teh dog ")
              (typist-report) (typist-print purview--last-error)"""
    typed, trouble = emacs(lisp)
    assert typed == ["teh dog |", []] and "install purview-checker" in trouble


def test_the_lisp_codec_agrees_with_msgpack(tmp_path):
    generator = random.Random(5)
    edges = [sign * 2**bits + step for bits in (0, 5, 7, 8, 15, 16, 31, 32, 62) for step in (-1, 0) for sign in (1, -1)]
    leaves = [*edges, 2**64 - 1, -(2**63), None, True, False, 0.0, -1.5, 0.1, 1e300, 5e-324, float("inf")]
    leaves += ["é🎈\r\n\0" * count for count in (0, 3, 4, 28, 29, 8000)]

    def value(depth):
        size = generator.choice([1, 2, 15, 16])
        if depth == 0:
            return generator.choice([*leaves[:-1], generator.uniform(-1e9, 1e9)])
        items = [value(depth - 1) for _ in range(size)]
        return items if generator.random() < 0.5 else {f"k{n}": item for n, item in enumerate(items)}

    packed = msgpack.packb([leaves, [], list(range(70000)), *(value(2) for _ in range(30))])
    (tmp_path / "in").write_bytes(packed)
    emacs(
        """(with-temp-buffer (set-buffer-multibyte nil) (insert-file-contents-literally "in")
             (let ((coding-system-for-write 'binary))
               (write-region (purview-msgpack-encode (purview-msgpack-decode (buffer-string))) nil "out")))""",
        cwd=tmp_path,
    )
    assert (tmp_path / "out").read_bytes() == packed


def test_the_daemon_is_found_though_no_sentinel_says_that_it_has_started():
    lisp = '(typist-buffer) (set-process-sentinel purview--process #\'ignore) (typist-type "I recieve it ") (typist-report)'
    assert emacs(lisp) == [["I receive it |", []]]
