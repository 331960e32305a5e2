"""`purview-accept`, the suggestion that is shown for it, and the trace that an automatic correction leaves."""

from support import ROOT, emacs, purview, stalled_daemon

BIND = """(global-set-key (kbd "M-o") #'purview-accept) (global-set-key (kbd "C-c z") #'purview-take-back)"""
ACCEPT, SENTENCE, UNDO = r"\M-o", r"\C-u\M-o", r"\C-_"
ONLY_MARK = "(setq purview-auto 'off)"
SUGGESTIONS = "(plist-get (overlay-get (purview--recent-mark) 'purview) :suggestions)"
TRACED = (
    "(vconcat (mapcar (lambda (o) (buffer-substring-no-properties (overlay-start o) (overlay-end o))) purview--traces))"
)


def presses(*runs):
    """Lisp that reports the text and its marks after each run of keys."""
    return "".join(f'(typist-type (vconcat (listify-key-sequence "{keys}"))) (typist-report)' for keys in runs)


def steps(text, *runs, setup=""):
    """The same, in a new buffer of `text`."""
    return f'{BIND} (typist-buffer "{text}") {setup} (typist-wait) {presses(*runs)}'


def refusal(text, setup="", prefix="nil"):
    """Lisp that prints why the command does nothing, and then the text."""
    return f"""(typist-buffer "{text}") (typist-wait) {setup}
               (typist-print (condition-case why (let ((current-prefix-arg {prefix})) (call-interactively 'purview-accept))
                               (error (substring-no-properties (error-message-string why)))))
               (cl-assert (equal (buffer-substring-no-properties 1 (point-max)) "{text}"))"""


def test_make_try_teaches_the_key_and_each_press_says_what_comes_next(terminal):
    terminal.start("-l", ROOT / "examples/try.el").expect("Press M-o").marks("wrod").ask(ONLY_MARK)
    terminal.press("M-o").expect("like this word.").expect("wrod → word (M-o again ")
    terminal.type("A tset of it").expect("? (M-o accepts)")
    suggestions = terminal.ask(SUGGESTIONS)
    assert len(suggestions) > 1 and f"Purview: tset → {suggestions[0]}? (M-o accepts)" in terminal.screen()
    for now, then in zip(suggestions, [*(f'gives "{s}"' for s in suggestions[1:]), 'puts back "tset"'], strict=True):
        terminal.press("M-o").expect(f"A {now} of it").expect(f"tset → {now} (M-o again {then})")
    terminal.press("M-o").expect("A tset of it").expect(f'Put back "tset" (M-o again gives "{suggestions[0]}")')
    terminal.press("M-o").type(" so").expect(f"A {suggestions[0]} of it so")
    assert "accepts" not in terminal.screen()


def test_the_suggestion_takes_no_room_and_gives_way(terminal):
    terminal.edit(after=BIND + "(setq purview-auto 'nonwords purview-announce-duration 60)")
    terminal.type("Teh mail came form Spain ")
    terminal.expect("Purview: Teh → The (C-c z takes it back); form → from? (M-o accepts)")
    assert terminal.screen().splitlines()[1:3] == ["The mail came form Spain", ""]
    terminal.press("C-x", "=").expect("point=").ask(
        "(purview--refresh-view purview--session) (purview--refresh-echo-line)"
    )
    assert "point=" in terminal.screen()
    terminal.ask("(setq purview-show-suggestion nil)")
    terminal.type("t").expect("Spain t").expect("takes it back)")
    assert "accepts" not in terminal.screen()


def test_only_the_final_choice_teaches_though_the_writer_pauses_between_presses():
    typed = steps("", "We have a tset here ", setup=ONLY_MARK) + f"(typist-print {SUGGESTIONS})"
    _, (first, second, *_), *reports = emacs(typed + presses(ACCEPT, ACCEPT, "now "))
    assert reports[:2] == [[f"We have a {first} here |", []], [f"We have a {second} here |", []]]
    assert purview("habits").stdout.split() == ["1", "tset", "->", second]


def test_going_back_or_undoing_teaches_nothing_and_leaves_the_slip():
    # This slip would be corrected unasked, if the writer had not gone back to it.
    round_trip = steps("", "So we recieve" + ACCEPT)
    round_trip += f'(while (not (equal (buffer-string) "So we recieve")) (typist-type "{ACCEPT}"))'
    round_trip += presses(" it as it is. ")
    undone = steps("", "We have a tset here " + ACCEPT * 2 + UNDO, setup=ONLY_MARK) + steps("Go to to it", ACCEPT, UNDO)
    assert emacs(round_trip + undone) == [
        ["So we receive|", []],
        ["So we recieve it as it is. |", []],
        ["We have a tset here |", ["tset"]],
        ["Go to it|", []],
        ["Go to to it|", ["to to"]],
    ]
    assert purview("habits").stdout == ""


def test_which_word_the_key_is_for():
    cases = {
        # A sure slip that has no verdict yet is not mended behind the key's back.
        ("A wrod. ", "So we recieve"): ["A wrod. So we receive|", ["wrod"]],
        ("A wrod. ", "It is teh"): ["A wrod. It is the|", ["wrod"]],
        ("A wrod. ", "See you tomor"): ["A word. See you tomor|", []],
        ("A wrod.\n\n", "It is so becaus"): ["A wrod.\n\nIt is so because|", ["wrod"]],
        ("A wrod and a xqzzvkj here", ""): ["A word and a xqzzvkj here|", ["xqzzvkj"]],
        ("A wrod and a birdge", r"\C-b\C-b"): ["A wrod and a brid|ge", ["wrod"]],
        ("A wrod and a birdge", r"\M-b\M-b"): ["A word and |a birdge", ["birdge"]],
        ("A wrod and a birdge", ACCEPT + r"\C-e"): ["A word and a bridge|", []],
    }
    lisp = "".join(steps(text, keys + ACCEPT) for text, keys in cases)
    assert emacs(lisp) == list(cases.values())


def test_a_prefix_takes_the_sentence_as_one_step_of_undo():
    text = "A wrod. It is a smiple xqzzvkj on the birdge. "
    lisp = steps(text, SENTENCE, UNDO) + steps(text + "A wrod.", r"\C-a\M-f\M-f\M-f" + SENTENCE)
    assert emacs(lisp) == [
        ["A wrod. It is a simple xqzzvkj on the bridge. |", ["wrod", "xqzzvkj"]],
        [text + "|", ["wrod", "smiple", "xqzzvkj", "birdge"]],
        ["A wrod. It| is a simple xqzzvkj on the bridge. A wrod.", ["wrod", "xqzzvkj", "wrod"]],
    ]


def test_it_says_why_it_changes_nothing():
    lisp = [
        refusal("All is well."),
        refusal("A wrod.\nAll is well.", "(set-window-start nil 9)"),
        refusal("A wrod here.", "(put-text-property 1 8 'invisible t)"),
        refusal("A wrod.\n\nA xqzzvkj here."),
        refusal("A wrod here.", "(put-text-property 1 8 'read-only t)"),
        refusal("A wrod. All is well.", prefix="'(4)"),
        refusal("A wrod here.", "(read-only-mode)"),
    ]
    *reasons, read_only = emacs("".join(lisp))
    assert reasons == [
        *["No mark in view before point"] * 3,
        'No suggestion for "xqzzvkj" (M-x purview-correct offers other choices)',
        '"wrod" is read-only',
        "No suggestion in this sentence",
    ]
    assert read_only.startswith("Buffer is read-only")


def test_a_stalled_daemon_does_not_send_the_key_to_a_distant_mark(terminal):
    terminal.edit(text="A wrod.\n\n", after=BIND + "(setq purview-settle-timeout 0.1)").marks("wrod")
    with stalled_daemon():
        terminal.type("A tset").press("M-o").expect("no verdict yet").holds("A wrod.\n\nA tset")


def test_evil_repeats_and_undoes_it_with_the_insertion():
    insertion = rf"oOn a birdge here {ACCEPT}now\e"
    inserted = steps("A wrod.", insertion, ".", "u", setup=ONLY_MARK)
    # A second undo goes further back only if it follows the first in one run of keys.
    inserted += steps("A wrod.", insertion + ".uu", setup=ONLY_MARK)
    commanded = steps("A wrod is so", r"A on\e" + ACCEPT, ".")
    reports = emacs("(require 'evil) (evil-mode)" + inserted + commanded, packages=True)
    assert [text.replace("|", "") for text, _ in reports] == [
        *("A wrod." + "\nOn a bridge here now" * lines for lines in (1, 2, 1, 0)),
        "A word is so on",
        "A word is so on on",
    ]


def test_point_on_a_trace_names_the_slip_and_takes_that_one_back(terminal):
    terminal.edit(after=BIND + "(setq purview-flash-duration 0)").type("I recieve teh mail ")
    terminal.holds("I receive the mail ").expect("\x1b[4mreceive", styled=True)
    terminal.press("C-a", "C-f", "C-f", "C-f").expect("Purview: recieve → receive (C-c z takes it back)")
    terminal.press("C-c", "z").holds("I recieve the mail ").until(TRACED, ["the"])


def test_a_trace_answers_the_mouse_and_fades_some_sentences_on():
    lisp = f"""(typist-buffer) (typist-type "I recieve it. It wasnt so. So becuase of that. ")
               (typist-print (get-char-property 4 'help-echo))
               (let ((menu (purview-context-menu (make-sparse-keymap) `(mouse-3 (,(selected-window) 20 (0 . 0) 0)))))
                 (typist-print (nth 2 (cadr menu))) (funcall (nth 3 (cadr menu))))
               (typist-type "Yes. It") (typist-print (buffer-string)) (typist-print {TRACED})
               (typist-type " is so. No") (typist-print {TRACED})
               (typist-print (length (purview--intact-corrections)))
               (purview-mode -1) (typist-print (length (overlays-in 1 (point-max))))"""
    assert emacs(f"(setq purview-flash-duration 0 purview-trace-sentences 3) {lisp}") == [
        'You typed "recieve"; right-click to take it back',
        "Take back wasnt → wasn't",
        "I receive it. It wasnt so. So because of that. Yes. It",
        ["because"],
        ["because"],
        2,
        0,
    ]


def test_a_mark_between_words_is_seen_and_accepted_and_teaches_no_habit(terminal):
    terminal.edit(before='(global-set-key (kbd "M-o") #\'purview-accept)').type("It was a two hour wait at the gate. ")
    terminal.marks("two hour").press("M-o").type("So ").holds("It was a two-hour wait at the gate. So ").pause()
    assert purview("habits").stdout == ""
